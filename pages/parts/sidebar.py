"""The controls that every page shares."""

import streamlit as st

from pages.parts.session import kept, state
from pages.parts.session.settings import source_types
from pages.parts.widgets import rule, text
from pages.parts.widgets.controls import controlled, tied
from smss_core.glossary import define

KEPT = (
    f"The server keeps this upload in memory for {kept.HOURS} hours after its last use, and anyone with "
    "this page's address can open it. Forgetting it ends that at once."
)


def show() -> None:
    """Draw the controls where the caller is."""
    _network()
    st.selectbox("Source type", source_types(state.network()), help=define("source type"), **tied("type"))
    rule.show()
    _leave_out()
    if state.whole_network().weighted:
        _link_weights()
    st.toggle("Local approximation", help=define("local approximation"), **tied("local"))
    if count := len(state.edits()):
        with st.container(gap="xsmall"):
            text.notice(f"What if: {count} link{'s' * (count > 1)} changed.", "warning")
            st.button(
                "Restore the links", icon=":material/undo:", type="tertiary", on_click=state.reset_edits
            )


def _network() -> None:
    titles, settings = state.choices(), state.current()
    chosen = controlled(
        "setting-example",
        (settings.example, settings.upload),
        lambda new: state.update(example=new[0], upload=new[1]),
    )
    with st.container(gap="xxsmall"):
        st.selectbox(
            "Network", list(titles), format_func=titles.__getitem__, help=define("network"), **chosen
        )
        if state.upload():
            st.button(
                "Forget this upload",
                icon=":material/delete:",
                type="tertiary",
                help=KEPT,
                on_click=state.forget_upload,
            )


def _link_weights() -> None:
    used = not state.current().unweighted
    switch = controlled("setting-weighted", used, lambda new: state.update(unweighted=not new))
    with st.container(gap="xxsmall"):
        st.toggle("Use link weights", help=define("link weights"), **switch)
        if used and not state.rule().takes_link_weights:
            text.caption(f'The "{state.rule().name}" rule ignores them.')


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
