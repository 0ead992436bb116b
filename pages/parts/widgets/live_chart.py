"""A Plotly figure that follows a slider without flicker, and that reports clicks on heatmap cells.

`st.plotly_chart` builds its chart anew for every change of the figure, and reports no heatmap clicks.
"""

import json
from collections.abc import Callable

import plotly.graph_objects as go
import streamlit as st

from pages.parts.widgets import assets

_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage"]], "toImageButtonOptions": {"scale": 3}}

# Plotly puts its styles in the page's head, where a shadow root would not see them.
_chart = st.components.v2.component("smss_live_chart", js=assets.read("live-chart.js"), isolate_styles=False)


def load_library() -> None:
    """Have Streamlit load its copy of Plotly. Call it once on the page, outside any fragment."""
    st.plotly_chart(go.Figure(go.Scatter(), {"template": "none"}), key="plotly-library", theme=None)


def show(figure: go.Figure, key: str, description: str, on_cell: Callable[[int, int], object]) -> None:
    """Draw a figure. A click on a cell calls `on_cell(row, column)` before the script runs again."""

    def clicked() -> None:
        if cell := st.session_state[key].get("cell"):
            on_cell(*cell)

    drawn = json.loads(figure.to_json())
    # The page's theme gives the colours and the font.
    drawn["layout"].pop("template", None)
    _chart(
        key=key, data={"figure": drawn, "config": _CONFIG, "description": description}, on_cell_change=clicked
    )
