"""What is most like this object, and why?"""

import streamlit as st

from pages.parts import shell
from pages.parts.session import state
from pages.parts.similarity import downloads, explanation, scores, turns
from pages.parts.widgets import controls, text
from pages.parts.widgets.panel import panel
from smss_core.glossary import define
from smss_core.rules import AUTO

shell.enter("Similarity", "What is most like this object, and why?")
scores.load_plotly()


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
    # assets/tour.js hears the click.
    st.button("Tour", key="tour", icon=":material/explore:", type="tertiary")
    with st.popover("Heatmap", icon=":material/tune:"):
        scores.options()
    saving = st.popover("Save", icon=":material/download:")

notes = None
with panel("coverage"):
    coverage = state.model().coverage()
    if coverage.offers_any:
        with st.container(horizontal=True, vertical_alignment="center"):
            text.notice(coverage.note, "warning")
            st.button(
                "Choose the rule for me",
                type="primary",
                on_click=lambda: state.update(match=AUTO, local=False),
            )
    notes = " ".join([*state.structure().remarks, "" if coverage.offers_any else coverage.note]).strip()

if notes is not None:
    scores.show()
    with saving:
        scores.save_button()
        downloads.show()
    with st.container(key="settled"):
        if notes:
            text.caption(notes)
        with st.container(key="explanation", border=True), panel("explanation"):
            explanation.show()
turns.end()
