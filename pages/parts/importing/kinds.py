"""The kind of each column that is kept as an attribute, and why one plays no part in the ranking."""

from functools import partial

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.importing.form import spoken
from pages.parts.importing.work import Work
from pages.parts.widgets import text
from pages.parts.widgets.controls import controlled
from smss_core import features
from smss_core.attributes import KINDS, is_blank
from smss_core.errors import shortened
from smss_core.network import Network
from smss_core.readers import editing

AT_ONCE = 40


def show(work: Work) -> None:
    """A row for each column of one type."""
    network = work.network
    columns = features.columns(network) if network else []
    if not (network and columns):
        text.caption('No column is kept as an attribute. Choose some under "Columns".')
        return
    text.caption(
        "Objects are alike if they share the words of a text, have near numbers or dates, or are in one "
        "category. An id plays no part."
    )
    types = list(dict.fromkeys(column.type for column in columns))
    key = f"import-{work.token}-kinds"
    type = st.selectbox("Columns of", types, key=key) if len(types) > 1 else types[0]
    columns = [column for column in columns if column.type == type]
    start = 0
    if len(columns) > AT_ONCE:
        start = st.selectbox(
            "Columns",
            range(0, len(columns), AT_ONCE),
            format_func=lambda at: (
                f"{at + 1:,} to {min(at + AT_ONCE, len(columns)):,}, from {columns[at].name}"
            ),
            key=f"{key}-start",
        )
    for column in columns[start : start + AT_ONCE]:
        _show_row(work, network, column, f"{key}-{type}-{column.name}")


def _show_row(work: Work, network: Network, column: features.Column, key: str) -> None:
    objects = network.objects[column.type]
    is_title = column.name not in objects.attributes
    cells = objects.attributes.get(column.name, objects.names)
    values = list(dict.fromkeys(cell for cell in cells[:200] if not is_blank(cell)))[:3]
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        with st.container(gap=None):
            text.plain(f"{column.name} (the objects’ names)" if is_title else column.name)
            text.caption(shortened(" · ".join(values), 56))
            if column.unused:
                text.caption(f"Plays no part: {column.unused}.")
        st.selectbox(
            f"Kind of {spoken(column.name)}",
            KINDS,
            format_func=str.capitalize,
            label_visibility="collapsed",
            disabled=is_title,
            width=130,
            **controlled(key, column.kind, partial(_change, work, column)),
        )


def _change(work: Work, column: features.Column, kind: str) -> None:
    import_state.revise(editing.with_kind(work.recipe, column.type, column.name, kind))
