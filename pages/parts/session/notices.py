"""Messages that wait for a place on the page, since a callback has none."""

from collections.abc import Callable

import streamlit as st

from pages.parts.widgets import text

Offer = tuple[str, Callable[[], object]]

_KEY = "smss-notices"


def add(words: str, kind: text.Kind = "warning", offer: Offer | None = None) -> None:
    """Show a message once: at the top of the page or, in a fragment's rerun, in its first panel.

    `offer` is a way out: the label of a button, and what it does.
    """
    st.session_state.setdefault(_KEY, {})[words] = (kind, offer)


def show() -> None:
    """Show the waiting messages here."""
    for words, (kind, offer) in st.session_state.pop(_KEY, {}).items():
        text.notice(words, kind)
        if offer:
            st.button(text.escape(offer[0]), on_click=_take, args=(offer[1],))


def _take(action: Callable[[], object]) -> None:
    action()
    # From inside a fragment, the sidebar and the other panels must follow too.
    st.rerun()
