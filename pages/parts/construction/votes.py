"""Under the scaled rule: how much each relation of the source type counts in the first step."""

from html import escape

import pandas as pd
import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import text
from pages.parts.widgets.panel import panel
from smss_core.errors import counted
from smss_core.inspection.votes import vote_table
from smss_core.rules.scaled import ScaledRule

LISTED = 6


def show() -> None:
    """The relations that count most, with the rest folded. Under another rule, nothing is drawn."""
    if not isinstance(state.rule(), ScaledRule):
        return
    with st.container(key="votes", border=True, gap="xsmall"), panel("votes"):
        table = vote_table(state.model())
        text.heading(f"How much each relation counts in the step from {state.current().type}")
        text.caption(
            "A vote is importance × factor, which is larger the more rarely two objects agree. Share is the "
            "mean over the objects, and Blank counts those with no link in the relation."
        )
        st.html(_table(table.head(LISTED)))
        if len(rest := table.iloc[LISTED:]):
            with st.expander(
                f"{counted(len(rest), 'more relation')}, with {rest['share'].sum():.0%} together"
            ):
                st.html(_table(rest))


def _table(table: pd.DataFrame) -> str:
    titles = ("Relation", "Vote", "Share", "Blank")
    head = "".join(f'<th scope="col">{title}</th>' for title in titles)
    rows = "".join(
        f"<tr><td>{escape(row.relation)}</td><td>{row.importance:g} × {row.factor:.3g}</td>"
        f"<td>{row.share:.1%}</td><td>{row.blank:,}</td></tr>"
        for row in table.itertuples()
    )
    frame = 'class="smss-layers" style="table-layout: fixed"'
    return f"<table {frame}><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
