"""What is in this network?"""

import streamlit as st

from pages.parts import graph, shell, state
from smss_core.figures.objects import object_graph
from smss_core.figures.schema import schema_graph
from smss_core.neighbourhood import around

shell.enter("Network", "What is in this network?")
network = state.network()
left, right = st.columns([2, 3])
with left:
    graph.show(schema_graph(network, state.styles()), "schema", on_click=lambda type: state.update(type=type))
with right:
    centre = (state.current().type, state.objects().positions[state.source()])
    graph.show(object_graph(network, around(network, [centre], 60), state.styles(), lit=[centre]), "objects")
