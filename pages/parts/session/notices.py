"""Messages that wait for a place on the page, since a callback has none."""

from collections.abc import Callable

import streamlit as st

from pages.parts.widgets import text

Offer = tuple[str, Callable[[], object]]

_KEY = "smss-notices"
# Whether the messages at the top of the page are outdated. Absent if there are none.
_OUTDATED = "smss-notices-outdated"


def add(words: str, kind: text.Kind = "warning", offer: Offer | None = None) -> None:
    """Show a message once: at the top of the page or, in a fragment's rerun, in its first panel.

    `offer` is a way out: the label of a button, and what it does.
    """
    st.session_state.setdefault(_KEY, {})[words] = (kind, offer)


def outdate() -> None:
    """The settings have changed, so the messages at the top of the page must go."""
    if _OUTDATED in st.session_state:
        st.session_state[_OUTDATED] = True


def show_at_top() -> None:
    """Show the waiting messages at the start of a whole run."""
    st.session_state.pop(_OUTDATED, None)
    if st.session_state.get(_KEY):
        st.session_state[_OUTDATED] = False
    with st.container(key="notices"):
        show()


def show() -> None:
    """Show the waiting messages here."""
    if st.session_state.get(_OUTDATED):
        # A fragment's rerun cannot remove what lies outside it.
        st.html("<style>div:has(> .st-key-notices) { display: none; }</style>")
    for words, (kind, offer) in st.session_state.pop(_KEY, {}).items():
        text.notice(words, kind)
        if offer:
            st.button(text.escape(offer[0]), on_click=_take, args=(offer[1],))


def _take(action: Callable[[], object]) -> None:
    action()
    # From inside a fragment, the sidebar and the other panels must follow too.
    st.rerun()
