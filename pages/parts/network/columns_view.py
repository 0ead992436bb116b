"""A network with no links, such as a table of numbers: its columns and rows stand in for the graphs."""

import pandas as pd
import streamlit as st

from pages.parts.widgets import text
from smss_core import features
from smss_core.network import Network

MOST_ROWS = 200
MOST_COLUMNS = 50


def show_columns(network: Network, height: int) -> None:
    """Each column's kind, and whether it counts."""
    text.heading("Columns")
    text.caption("There are no links, so the objects are compared by these.")
    rows = [
        (column.type, column.name, column.kind, f"No: {column.unused}" if column.unused else "Yes")
        for column in features.columns(network)
    ]
    table = pd.DataFrame(rows, columns=["Type", "Column", "Kind", "Usable"])
    shown = table if len(network.types) > 1 else table.drop(columns="Type")
    st.dataframe(shown, hide_index=True, height=height if len(rows) > 8 else "auto")


def show_rows(network: Network, type: str, height: int) -> None:
    """The first objects of a type, with their attributes."""
    objects = network.objects[type]
    text.heading(type)
    count = len(objects)
    text.caption(f"The first {MOST_ROWS} of {count:,} objects." if count > MOST_ROWS else "Every object.")
    columns = {name: cells[:MOST_ROWS] for name, cells in list(objects.attributes.items())[:MOST_COLUMNS]}
    table = pd.DataFrame(columns, index=pd.Index(objects.display_names[:MOST_ROWS]))
    st.dataframe(table, height=height if count > 8 else "auto")
