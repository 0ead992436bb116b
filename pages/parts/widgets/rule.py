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
        f"**{AUTO}**: the paper's rule where it finds matches, and otherwise one of ours.",
        *(
            f"**{name}** ({'ours' if rule.ours else 'from the paper'}): {rule.summary}"
            for name, rule in RULES.items()
        ),
    ]
)


def show() -> None:
    """A fold that names the rule in use, and holds the choice and the approximation. It is the sidebar's."""
    rule = state.rule()
    whose = "ours" if rule.ours else "the paper's"
    line = f"Rule: {rule.name}, local" if state.current().local else f"Rule: {rule.name} ({whose})"
    with st.container(key="rule"), st.expander(line, key="rule-fold"):
        st.pills("Matching rule", [AUTO, *RULES], required=True, help=HELP, **tied("match"))
        text.caption(state.choice())
        st.toggle("Local approximation", help=define("local approximation"), **tied("local"))


def show_line() -> None:
    """The sentence for the top of a page. It is seen only while the sidebar is shut, and opens it."""
    st.html(f'<p class="smss-rule-line">{html.escape(state.choice())} <button>Change</button></p>')
