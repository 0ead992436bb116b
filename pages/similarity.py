"""What is most like this object, and why?"""

import streamlit as st

from pages.parts import shell
from pages.parts.session import state
from pages.parts.similarity import downloads, explanation, only, question, scores, suggestions
from pages.parts.widgets import text
from pages.parts.widgets.panel import panel
from smss_core.rules import AUTO

shell.enter("Similarity", "What is most like this object, and why?")
scores.load_plotly()

with st.container(key="asking", horizontal=True, vertical_alignment="bottom", gap="xsmall"):
    with st.container(width=205):
        question.show_source()
    if not state.current().suggest:
        with st.container(key="target", width=205):
            question.show_target()
    with st.container(width="content"):
        only.show()
    st.space("stretch")
    # assets/tour.js hears the click.
    st.button("Tour", key="tour", icon=":material/explore:", type="tertiary")
    with st.popover("Heatmap", icon=":material/tune:"):
        scores.options()
    with st.container(width="content"):
        downloads.show()

notes = None
# One place for all that comes and goes, so that the view below is never drawn anew.
with st.container(key="remarks", gap="xsmall"):
    question.show_chips()
    downloads.show_rank_all()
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
        if state.current().suggest:
            suggestions.show_check()
        remarks = [question.skipped_words(), *state.structure().remarks]
        notes = " ".join([*remarks, "" if coverage.offers_any else coverage.note]).strip()

if notes is not None:
    # A check and a finished Rank all say which settings they are of.
    scores.show(
        () if state.current().suggest or downloads.has_rank_all() else (question.TARGET, explanation.KEY)
    )
    with st.container(key="settled"):
        if notes:
            text.caption(notes)
        explanation.show()
