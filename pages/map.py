"""What is in this collection?"""

import streamlit as st

from pages.parts import shell
from pages.parts.map import collection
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

with panel("map"):
    places = collection.places()
    marked, whereabouts = collection.whereabouts(places)
    with toolbar:
        st.space("stretch")
        object_map.download(places)
    with st.container(gap="xsmall"):
        text.caption(f"{collection.extent(places)} {whereabouts}")
        object_map.show(places, collection.colouring(places, attribute), "map", marked, fills=True)
        text.caption(define("map"))
