"""Where does each number come from?"""

import streamlit as st

from pages.parts import shell, sliders, state, text, widgets
from pages.parts.matrices import paper, place, trace, what_if
from pages.parts.panel import panel

shell.enter()

SHOW = {"trace": trace.show, "what-if": what_if.show, "paper": paper.show}


def controls(here: place.Place) -> None:
    views = [view for view in place.VIEWS if view != "paper" or state.current().example == "toy"]
    if here.view not in views:
        here.view = views[0]
    st.segmented_control(
        "View",
        views,
        format_func=place.VIEWS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **widgets.controlled("matrices-view", here.view, lambda view: setattr(here, "view", view)),
    )
    with (
        st.popover("λ and weights", disabled=here.view == "paper"),
        st.container(width=290),
        panel("sliders"),
    ):
        sliders.show()


@st.fragment
def live() -> None:
    here = place.current()
    with st.container(horizontal=True, vertical_alignment="center"):
        text.title("Matrices", "Where does each number come from?")
        controls(here)
    with panel(here.view):
        SHOW[here.view]()
    place.write_url()


# The matrix, its arithmetic and the graph need the whole height of a projector, so the pair stands aside.
with st.sidebar, panel("pair"):
    widgets.pick_source()
    widgets.pick_target()
live()
