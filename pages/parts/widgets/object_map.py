"""A map of objects that can be zoomed, pointed at and clicked. The Map page and Compare both draw this."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import assets
from smss_core.export import csv_bytes
from smss_core.figures.cluster_map import Colouring, scene

_map = st.components.v2.component(
    "smss_map",
    html=assets.read("map.html"),
    css=assets.read("map.css"),
    js=assets.read("map-paint.js") + assets.read("map.js"),
)


def show(
    places: pd.DataFrame, colouring: Colouring, key: str, marked: Sequence[str] = (), fills: bool = False
) -> None:
    """Draw the result of `smss.map_objects`, with rings round the `marked` ids. A click opens a ranking.

    A map that `fills` takes the window's height, and zooms at any turn of the wheel.
    """
    description = f"A map of {len(places):,} objects, on which similar ones lie together."
    data = scene(places, colouring) | {"marked": list(marked), "fills": fills, "description": description}
    if opened := _map(key=key, data=data, on_opened_change=lambda: None).get("opened"):
        open_ranking(opened)


def open_ranking(source: str) -> None:
    """Go to the Similarity page, with this source."""
    state.update(source=source, target="", in_url=False)
    st.switch_page("pages/similarity.py")


def download(places: pd.DataFrame) -> None:
    """A button that saves each object's group and place."""
    table = csv_bytes(places.drop(columns="nearest"))
    st.download_button("CSV", table, "smss-map.csv", icon=":material/download:", on_click="ignore")
