"""Where does each number come from?"""

import streamlit as st

from pages.parts import shell
from pages.parts.matrices import paper, place, trace, what_if
from pages.parts.session import state
from pages.parts.widgets import controls, sliders, text
from pages.parts.widgets.panel import panel

shell.enter()

SHOW = {"trace": trace.show, "what-if": what_if.show, "paper": paper.show}


def toolbar(here: place.Place) -> None:
    views = [view for view in place.VIEWS if view != "paper" or state.current().example == "toy"]
    if here.view not in views:
        here.view = views[0]
    st.segmented_control(
        "View",
        views,
        format_func=place.VIEWS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **controls.controlled("matrices-view", here.view, lambda view: setattr(here, "view", view)),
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
        toolbar(here)
    with panel(here.view):
        SHOW[here.view]()
    place.write_url()


# The matrix, its arithmetic and the graph need the whole height of a projector, so the pair stands aside.
with st.sidebar, panel("pair"):
    controls.pick_source()
    controls.pick_target()
live()
