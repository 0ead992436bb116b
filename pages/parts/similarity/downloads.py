"""The Similarity page's results as files."""

import streamlit as st

from pages.parts.similarity import scores
from smss_core.export import csv_bytes
from smss_core.figures.heatmap import heatmap


def show() -> None:
    """Buttons for the heatmap's values, the ranking and the figure. A file is made when asked for."""
    if (view := scores.on_screen()) is None:
        return
    files = {
        "Scores": ("smss-scores.csv", lambda: csv_bytes(view.scores, index=True)),
        "Ranking": ("smss-ranking.csv", lambda: csv_bytes(view.ranking)),
        "Figure": ("smss-heatmap.html", lambda: heatmap(view.scores, height=760).to_html()),
    }
    with st.container(horizontal=True):
        for label, (name, make) in files.items():
            st.download_button(label, make, name, icon=":material/download:", on_click="ignore")
