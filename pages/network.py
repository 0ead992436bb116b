"""What is in this network?"""

import pandas as pd
import streamlit as st

from pages.parts import shell
from pages.parts.importing import doubts
from pages.parts.network import columns_view, examples, forget, objects_view, recent, transfer, welcome
from pages.parts.session import state
from pages.parts.session.settings import source_types
from pages.parts.widgets import graph, text
from pages.parts.widgets.panel import panel
from smss_core.figures.schema import schema_graph
from smss_core.glossary import define
from smss_core.network import Network

shell.enter()

SPLIT = (2, 3)
HEIGHT = 340
GROW = 160


def show_summary(network: Network) -> None:
    example = state.example()
    sizes = {
        "Objects": sum(network.counts.values()),
        "Links": network.link_count,
        "Types": len(network.types),
        "Relations": len(network.relations),
    }
    named, counted = st.columns((3, 2), vertical_alignment="center")
    with named, st.container(gap="xxsmall"):
        text.heading(example.title if example else network.name)
        if example:
            text.caption(f"{example.description} {example.credit}")
        elif upload := state.upload():
            text.caption(forget.where_kept(upload.workspace))
    with counted:
        text.facts(
            {name: f"{size:,}" for name, size in sizes.items()},
            {"Types": define("type"), "Relations": define("relation")},
        )


def show_schema(network: Network) -> None:
    lit = [state.current().type]
    figure = schema_graph(network, state.styles(), lit, clickable=source_types(network), fade=False)
    figure.note = "Schema, with counts of objects and links"
    graph.show(figure, "schema", HEIGHT, on_click=lambda type: state.update(type=type), grow=GROW)
    text.caption("Click a type to compare its objects. Examples are below.")


def show_relations(network: Network) -> None:
    text.heading("Relations")
    rows = [(one.name, " – ".join(one.types), one.links) for one in network.relations]
    table = pd.DataFrame(rows, columns=["Relation", "Between", "Links"])
    named = any(one.name != "-".join(one.types) for one in network.relations)
    st.dataframe(
        table if named else table.drop(columns="Between"),
        hide_index=True,
        height=280 if len(rows) > 7 else "auto",
        column_config={"Links": st.column_config.NumberColumn(format="%,d")},
    )


def show_report(network: Network) -> None:
    text.heading("Import report")
    if network.notes:
        with st.container(height=260 if len(network.notes) > 8 else "content", border=False):
            text.bullets(network.notes)
    else:
        text.caption("Nothing was merged or skipped.")


network = state.network(features=False)

left, right = st.columns((3, 2))
with left:
    welcome.show()
with right:
    transfer.show_upload()

with panel("recent"):
    recent.show()

if network.doubts:
    with panel("doubts"):
        doubts.show_in_use()

show_summary(network)

left, right = st.columns(SPLIT)
if network.relations:
    with left, panel("schema"):
        show_schema(network)
    with right, panel("objects"):
        objects_view.show(HEIGHT, GROW)
    left, right = st.columns(2, gap="medium")
    with left:
        show_relations(network)
    with right:
        show_report(network)
else:
    with left, st.container(gap="xsmall"), panel("columns"):
        columns_view.show_columns(network, HEIGHT)
    with right, st.container(gap="xsmall"), panel("objects"):
        columns_view.show_rows(network, state.current().type, HEIGHT)
    show_report(network)

examples.show()
