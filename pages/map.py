"""What is in this collection?"""

import streamlit as st

from pages.parts import shell
from pages.parts.map import collection, tables
from pages.parts.map.marks import marks
from pages.parts.session import state
from pages.parts.widgets import controls, object_map, text
from pages.parts.widgets.panel import panel
from smss_core.glossary import define

shell.enter("Map", "What is in this collection?")

with (toolbar := st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")):
    with st.container(width=250):
        controls.pick_source("Find")
    attribute = ""
    if attributes := collection.attributes():
        attribute = st.selectbox(
            "Colour by",
            choices := ["", *attributes],
            format_func=lambda name: name or "Group",
            width=170,
            **controls.in_url("colour", choices),
        )
    if st.button("Open its ranking", icon=":material/arrow_forward:", icon_position="right"):
        object_map.open_ranking(state.source())
    bar = st.container(horizontal=True, vertical_alignment="center", key="map-job")

shown = None
with panel("map"), st.container(gap="xsmall"):
    shown = collection.picture(bar)
    if shown:
        places = shown.map.places
        marked, whereabouts = marks(places)
        selected = object_map.selection("map", shown.shapes["token"])
        with toolbar:
            st.space("stretch")
            if selected:
                whereabouts = tables.selection(shown, *selected)
            elif shown.pairs is not None:
                tables.download(shown, places, "CSV", "smss-map.csv")
        text.caption(f"{collection.extent(shown)} {whereabouts}")
        object_map.show(places, collection.colouring(places, attribute), "map", shown.shapes, marked)
        text.caption(define("map"))

if shown and shown.pairs is not None and len(shown.pairs):
    with panel("pairs"):
        tables.closest_pairs(shown, shown.pairs)
