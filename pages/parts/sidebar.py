"""The controls that every page shares."""

import streamlit as st

from pages.parts.session import state
from pages.parts.session.settings import MATCHES, source_types
from pages.parts.widgets import text
from pages.parts.widgets.controls import tied
from smss_core.glossary import define


def show() -> None:
    """Draw the controls where the caller is."""
    titles = state.choices()
    st.selectbox(
        "Network", list(titles), format_func=titles.__getitem__, help=define("network"), **tied("example")
    )
    st.selectbox("Source type", source_types(state.network()), help=define("source type"), **tied("type"))
    st.segmented_control(
        "Matching rule",
        MATCHES,
        required=True,
        width="stretch",
        help=define("matching rule"),
        **tied("match"),
    )
    _leave_out()
    st.toggle("Local approximation", help=define("local approximation"), **tied("local"))
    if count := len(state.edits()):
        with st.container(gap="xsmall"):
            text.notice(f"What if: {count} link{'s' * (count > 1)} changed.", "warning")
            st.button(
                "Restore the links", icon=":material/undo:", type="tertiary", on_click=state.reset_edits
            )


def _leave_out() -> None:
    whole = state.whole_network()
    names = dict.fromkeys([*whole.types, *(relation.name for relation in whole.relations)])
    st.multiselect(
        "Leave out",
        list(names),
        placeholder="Types or relations",
        select_all=False,
        help=define("leave out"),
        **tied("without"),
    )
