"""What is most like this object, and why?"""

import streamlit as st

from pages.parts import shell
from pages.parts.session import state
from pages.parts.similarity import explanation, scores
from pages.parts.widgets import controls, live_chart, sliders, text
from pages.parts.widgets.panel import panel
from smss_core.glossary import define

shell.enter("Similarity", "What is most like this object, and why?")


@st.fragment
def live(size: int, order: str) -> None:
    with st.container(key="live"):
        sliders.show()
        with panel("scores"):
            scores.show(size, order)


def new_source(key: str) -> None:
    state.update(source=key, target="")


with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
    with st.container(width=205):
        controls.pick_object(
            "Source", state.objects(), state.source(), new_source, "pick-source", define("source")
        )
    with st.container(width=205):
        controls.pick_target()
    st.space("stretch")
    sliders.presets()
    options = st.popover("View and save", icon=":material/tune:")
    with options:
        size, order = scores.layout()

coverage = None
with panel("coverage"):
    coverage = state.model().coverage()
    if coverage.offers_any:
        with st.container(horizontal=True, vertical_alignment="center"):
            text.notice(coverage.note, "warning")
            st.button('Use the "any" rule', type="primary", on_click=lambda: state.update(match="any"))

if coverage is not None:
    with options:
        scores.downloads(size, order)
    live(size, order)
    live_chart.load_library()
    with st.container(key="settled"):
        if notes := " ".join(
            [*state.structure().notes, "" if coverage.offers_any else coverage.note]
        ).strip():
            text.caption(notes)
        with st.container(border=True), panel("explanation"):
            explanation.show()
