"""The examples as cards. Each shows its credit and terms before the button that opens or downloads it."""

import streamlit as st

from pages.parts.session import state, store
from pages.parts.widgets import text
from pages.parts.widgets.panel import panel
from smss_core.datasets import EXAMPLES, Example

ACROSS = 3


def show() -> None:
    """Draw a card for every example."""
    text.heading("Examples")
    examples = list(EXAMPLES.values())
    for start in range(0, len(examples), ACROSS):
        for column, example in zip(st.columns(ACROSS), examples[start : start + ACROSS], strict=False):
            with (
                column,
                st.container(key=f"example-{example.name}", border=True, height="stretch", gap="xsmall"),
            ):
                _card(example)


def _card(example: Example) -> None:
    text.heading(example.title)
    text.plain(example.description)
    text.caption(f"{example.credit}\nTerms: {example.terms}")
    st.space("stretch")
    is_open = example is state.example()
    label = "In use" if is_open else "Open" if example.cached else "Download and open"
    icon = ":material/check:" if is_open else None if example.cached else ":material/download:"
    if not example.cached:
        label += f" ({sum(file.size for file in example.files) / 1e6:.1f} MB)"
    if st.button(label, key=f"open-{example.name}", icon=icon, disabled=is_open):
        with panel(f"example-{example.name}"):
            store.shared(example.name, download=True)
            state.update(example=example.name)
            st.toast(f"Opened: {text.escape(example.title)}")
            st.rerun()
