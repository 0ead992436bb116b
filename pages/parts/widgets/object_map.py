"""A map of objects that can be zoomed, pointed at and clicked. The Map page and Compare both draw this."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import assets
from smss_core.figures.cluster_map import Colouring, legend, scene

_NO_MARKS: dict[str, Any] = {"examples": [], "counter_examples": [], "matches": [], "passing": None}

_map = st.components.v2.component(
    "smss_map",
    html=assets.read("map.html"),
    css=assets.read("map.css"),
    js=assets.read("map-paint.js") + assets.read("map.js"),
)


def show(
    places: pd.DataFrame,
    colouring: Colouring,
    key: str,
    shapes: Mapping[str, Any] | None = None,
    marks: Mapping[str, Any] = _NO_MARKS,
) -> None:
    """Draw the result of `smss.map_objects`. A click opens a ranking.

    The Map page passes the `geometry` that it keeps as `shapes`. Its map takes the window's height, zooms at
    any turn of the wheel, and reports a `selection`. `marks` replaces values of `_NO_MARKS`.
    """
    data = {**shapes, **legend(colouring)} if shapes else scene(places, colouring)
    data |= {**_NO_MARKS, **marks}
    data["description"] = f"A map of {len(places):,} objects, on which similar ones lie together."
    data |= {"fills": shapes is not None, "selected": selection(key, data["token"]) is not None}
    opened = _map(key=key, data=data, on_opened_change=lambda: None, on_selection_change=lambda: None).opened
    if opened and opened["token"] == data["token"]:
        open_ranking(places["id"].iloc[opened["row"]])


def selection(key: str, token: str) -> tuple[str, list[int]] | None:
    """The name and the rows of what is selected on the map with this token. A drawn selection has no name."""
    chosen = st.session_state.get(key, {}).get("selection")
    return (chosen["title"], chosen["rows"]) if chosen and chosen["token"] == token else None


def open_ranking(source: str) -> None:
    """Go to the Similarity page, with this source."""
    state.update(source=source, target="", in_url=False)
    st.switch_page("pages/similarity.py")
