"""What is selected on the map, and the closest pairs."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.map.collection import Picture
from pages.parts.session import state
from pages.parts.widgets import text
from smss_core.export import csv_bytes

_MOST_EXAMPLES = 10


def download(shown: Picture, table: pd.DataFrame, label: str, name: str) -> None:
    """A button that saves a table of this picture, with the edits that it was made under."""

    def content() -> bytes:
        return csv_bytes(table.drop(columns="nearest", errors="ignore").assign(what_if=shown.what_if))

    st.download_button(label, content, name, key=name, icon=":material/download:", on_click="ignore")


def selection(shown: Picture, title: str, rows: list[int]) -> str:
    """Buttons that list the selected objects, save them, and ask for more like them. Gives a sentence."""
    members = shown.map.typical(rows)
    with st.popover("List", icon=":material/list:"):
        text.caption("The most typical come first.")
        st.dataframe(members[["name", "group"]].rename(columns=str.title), hide_index=True, width=560)
    download(shown, members, "CSV", "smss-selection.csv")
    tip = f"Open Similarity with the {_MOST_EXAMPLES} most typical." if len(rows) > _MOST_EXAMPLES else None
    if st.button("Use as examples", type="primary", help=tip):
        first, *others = members["id"].head(_MOST_EXAMPLES)
        state.update(source=first, like=tuple(others), unlike=(), text="", target="", in_url=False)
        st.switch_page("pages/similarity.py")
    return f"{len(rows):,} selected: {title}." if title else f"{len(rows):,} selected."


def closest_pairs(shown: Picture, pairs: pd.DataFrame) -> None:
    """The table of pairs. Picking one opens its explanation."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(gap="xsmall"):
            text.heading("Closest pairs")
            text.caption("Duplicates come first here, if there are any. Tick a pair to see why it is close.")
        download(shown, pairs, "Pairs", "smss-pairs.csv")
    columns: dict[str, Any] = {
        "name": "One",
        "other_name": "The other",
        "score": st.column_config.NumberColumn("Score", format="%.3f"),
    }
    picked = st.dataframe(
        pairs[list(columns)],
        column_config=columns,
        hide_index=True,
        on_select="rerun",
        selection_mode="single-row",
        key="closest-pairs",
    )
    for row in picked["selection"]["rows"]:
        state.update(source=pairs["id"][row], target=pairs["other_id"][row], in_url=False)
        st.switch_page("pages/similarity.py")
