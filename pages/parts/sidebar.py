"""The controls that every page shares."""

from functools import partial

import streamlit as st

from pages.parts.network import forget
from pages.parts.session import state
from pages.parts.session.settings import source_types
from pages.parts.widgets import rule, text
from pages.parts.widgets.controls import controlled, tied, turn_features_on
from smss_core import features
from smss_core.glossary import define


def show() -> None:
    """Draw the controls where the caller is."""
    _network()
    types = source_types(state.network(features=False))
    st.selectbox("Source type", types, help=define("source type"), **tied("type"))
    _features()
    if state.whole_network().relations:
        _leave_out()
    if state.whole_network().weighted:
        _link_weights()
    rule.show()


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
        forget.show_button()


def _features() -> None:
    columns, used = features.columns(state.network(features=False)), state.current().spec.features
    if all(column.unused for column in columns):
        return
    with st.container(gap="xxsmall"):
        switch = controlled("setting-features", bool(used), _switch_features)
        st.toggle("Use text and numbers", help=define("features"), **switch)
        if used:
            _columns(columns, None if isinstance(used, bool) else used)


def _switch_features(on: bool) -> None:
    if on:
        turn_features_on()
    else:
        state.update(features=False)


def _columns(columns: list[features.Column], used: tuple[tuple[str, str], ...] | None) -> None:
    usable = [(column.type, column.name) for column in columns if not column.unused]
    used = tuple(usable) if used is None else used
    several = len({column.type for column in columns}) > 1

    def switch(pair: tuple[str, str], on: bool) -> None:
        state.update(features=tuple(each for each in usable if (on if each == pair else each in used)))

    with st.popover(f"Columns: {len(used)} of {len(usable)}", type="tertiary", key="columns"):
        for column in sorted(columns, key=lambda column: bool(column.unused)):
            pair = (column.type, column.name)
            name = f"{column.name} of {column.type}" if several else column.name
            if column.unused:
                text.caption(f'"{name}" is not used: {column.unused}.')
                continue
            box = controlled(f"column-{usable.index(pair)}", pair in used, partial(switch, pair))
            st.checkbox(f"{text.escape(name)} ({column.kind})", **box)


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
