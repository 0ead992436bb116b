"""Which matching rule is in use, whose it is and why, with the others one click away."""

import html

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import text
from pages.parts.widgets.controls import tied
from smss_core.glossary import define
from smss_core.rules import AUTO, RULES

HELP = "\n\n".join(
    [
        define("matching rule"),
        f"**{AUTO}**: the paper's rule where it finds matches, and otherwise our open rule.",
        *(
            f"**{name}** ({'ours' if rule.ours else 'from the paper'}): {rule.summary}"
            for name, rule in RULES.items()
        ),
    ]
)


def show() -> None:
    """The rules to pick from, and the sentence. The sidebar draws this."""
    with st.container(key="rule", gap="xsmall"):
        st.segmented_control(
            "Matching rule", [AUTO, *RULES], required=True, width="stretch", help=HELP, **tied("match")
        )
        text.caption(state.choice())


def show_line() -> None:
    """The sentence for the top of a page. It is seen only while the sidebar is shut, and opens it."""
    st.html(f'<p class="smss-rule-line">{html.escape(state.choice())} <button>Change</button></p>')
