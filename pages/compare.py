"""Is SMSS better here than a meta path I would pick myself?"""

import streamlit as st

from pages.parts import shell
from pages.parts.compare import builder, graded, labelled, measures, rankings
from pages.parts.widgets.controls import in_url

VIEWS = {
    "rankings": (":material/format_list_numbered: Rankings", rankings.show),
    "labels": (":material/scatter_plot: Clusters and labels", labelled.show),
    "grades": (":material/grading: Graded relevance", graded.show),
}

shell.enter("Compare", "Is SMSS better here than a meta path I would pick myself?")

measures.check_address()

with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    # Not tabs, because those would compute all three views on every run.
    view = st.segmented_control(
        "View",
        list(VIEWS),
        format_func=lambda name: VIEWS[name][0],
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **in_url("view", list(VIEWS)),
    )
    if view == "rankings":
        st.toggle("Build a path on the schema", key=builder.OPEN)

VIEWS[view or "rankings"][1]()
