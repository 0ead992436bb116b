"""Is SMSS better here than a meta path I would pick myself?"""

import streamlit as st

from pages.parts import shell
from pages.parts.compare import builder, graded, labelled, rankings

VIEWS = {
    "Rankings": (":material/format_list_numbered:", rankings.show),
    "Clusters and labels": (":material/scatter_plot:", labelled.show),
    "Graded relevance": (":material/grading:", graded.show),
}

shell.enter("Compare", "Is SMSS better here than a meta path I would pick myself?")

with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    # Not tabs, because those would compute all three views on every run.
    view = st.segmented_control(
        "View",
        list(VIEWS),
        default="Rankings",
        format_func=lambda name: f"{VIEWS[name][0]} {name}",
        required=True,
        label_visibility="collapsed",
        key="compare-view",
        persist_state="session",
    )
    if view == "Rankings":
        st.toggle("Build a path on the schema", key=builder.OPEN)

VIEWS[view or "Rankings"][1]()
