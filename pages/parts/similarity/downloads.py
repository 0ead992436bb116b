"""The Similarity page's results as files."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from pages.parts.session import state
from pages.parts.similarity import scores
from pages.parts.widgets.panel import panel
from smss_core.export import csv_bytes
from smss_core.figures.heatmap import heatmap
from smss_core.measures.tables import ranking_table

_MOST_EACH = 100
_MADE = "every-ranking"


def show() -> None:
    """Buttons for the ranking, the heatmap's values and the figure. A file is made when asked for."""
    if (view := scores.on_screen()) is None:
        return
    ranking = partial(_table(), state.source(), max(1, len(view.ranking)))
    files = {
        "Ranking": ("smss-ranking.csv", lambda: csv_bytes(ranking())),
        "Scores": ("smss-scores.csv", lambda: csv_bytes(view.scores, index=True)),
        "Figure": ("smss-heatmap.html", lambda: heatmap(view.scores, height=760).to_html()),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for label, (name, make) in files.items():
            st.download_button(label, make, name, icon=":material/download:", on_click="ignore")
    _every_ranking()


def _table() -> Callable[[str | None, int], pd.DataFrame]:
    """`ranking_table` at the present settings. A download calls it on a thread that has no session."""
    settings = state.current()
    more = {"left_out": ", ".join(settings.without), "edited_links": str(len(state.edits()))}
    return partial(ranking_table, state.model(), decay=settings.decay, weights=settings.weights, more=more)


@st.fragment
def _every_ranking() -> None:
    settings, count = state.current(), len(state.objects())
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        top = st.number_input("Nearest for each", 1, _MOST_EACH, 10, key="nearest-for-each", width=130)
        action = st.container(width="content")
    request = (state.model_key(), settings.decay, settings.weights, top)
    if st.session_state.get(_MADE, (None,))[0] != request:
        st.session_state.pop(_MADE, None)
        place = action.empty()
        if not place.button(f"Rank all {count:,}", key="rank-all"):
            return
        # A click on this starts a new run, which abandons the work.
        place.button("Stop", key="rank-all-stop")
        with panel("every-ranking"):
            st.session_state[_MADE] = (request, csv_bytes(_table()(None, top)))
        place.empty()
    if _MADE in st.session_state:
        made = st.session_state[_MADE][1]
        action.download_button(
            "All rankings",
            made,
            "smss-rankings.csv",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
