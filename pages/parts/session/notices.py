"""Messages that wait for a place on the page, since a callback has none."""

import streamlit as st

from pages.parts.widgets import text

_KEY = "smss-notices"


def add(words: str, kind: text.Kind = "warning") -> None:
    """Show a message once: at the top of the page or, in a fragment's rerun, in its first panel."""
    st.session_state.setdefault(_KEY, {})[words] = kind


def show() -> None:
    """Show the waiting messages here."""
    for words, kind in st.session_state.pop(_KEY, {}).items():
        text.notice(words, kind)
