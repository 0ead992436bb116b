"""Filters on what is ranked: a range for a number or a date, and a choice for a category or a linked type."""

import math
from collections.abc import Callable

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import controls, text
from smss_core.attributes import CATEGORY, DATE, NUMBER
from smss_core.glossary import define, plural
from smss_core.measures.filters import LINKED, Condition, Field, fields, passing

# Gives the conditions that the form holds when Apply is pressed.
Reader = Callable[[], list[Condition]]

_MOST_CHOICES = 1_000
_KINDS = (DATE, LINKED, CATEGORY, NUMBER)


def _ranked() -> tuple[str, str, tuple[str, ...]]:
    """The type that is ranked, the setting that holds its filters, and those filters."""
    settings = state.current()
    if settings.suggest:
        return settings.suggest, "suggest_where", settings.suggest_where
    return settings.type, "where", settings.where


def remove(condition: str) -> None:
    """Take one filter away."""
    _, setting, where = _ranked()
    state.update(in_url=True, **{setting: tuple(other for other in where if other != condition)})


def passing_line() -> str:
    """How many objects pass the filters."""
    (type, _, where), network = _ranked(), state.network()
    return f"{int(passing(network, type, where).sum()):,} of {network.counts[type]:,} {plural(type)} pass"


@st.fragment
def show() -> None:
    """The button that opens the filters. Nothing is listed until it does."""
    if (opened := controls.lazy_popover("Only", ":material/filter_alt:")).open:
        with opened, st.container(width=300):
            _form()


def _form() -> None:
    type = _ranked()[0]
    listed = sorted(fields(state.network(features=False), type), key=lambda field: _KINDS.index(field.kind))
    offered = {field.name: field for field in listed}
    if not offered:
        text.plain(f"These {plural(type)} have no column or link to filter by.")
        return
    label = text.escape(f"Only {plural(type)} whose")
    field = offered[st.selectbox(label, list(offered), help=define("filter"), key=f"only-{type}")]
    conditions = _range(field) if field.kind in (NUMBER, DATE) else _choice(field)
    st.button("Apply", type="primary", on_click=_apply, args=(conditions,))


def _range(field: Field) -> Reader:
    unit = field.units[0]
    if len(field.units) > 1:
        unit = st.selectbox("is in", field.units, key="only-unit")
    ends = (math.floor(field.low), math.floor(field.high)) if field.kind == DATE else (field.low, field.high)
    keys = {">=": f"only-from-{field.name}", "<=": f"only-to-{field.name}"}
    with st.container(horizontal=True):
        for label, key, end in zip(("is at least", "and at most"), keys.values(), ends, strict=True):
            st.text_input(label, placeholder=f"{end:.12g}" if unit == field.units[0] else "", key=key)
    suffix = f" {unit}" if len(field.units) > 1 else ""
    return lambda: [
        Condition(field.name, sign, f"{value}{suffix}")
        for sign, key in keys.items()
        if (value := st.session_state[key].strip())
    ]


def _choice(field: Field) -> Reader:
    signs, key = {"=": "is", "!=": "is not"}, f"only-value-{field.name}"
    sign = st.segmented_control(
        "Test",
        list(signs),
        default="=",
        required=True,
        format_func=signs.__getitem__,
        label_visibility="collapsed",
    )
    # A long list offers the commonest, and takes any other name as typed.
    st.selectbox(
        "Value",
        field.choices[:_MOST_CHOICES],
        index=None,
        placeholder="Choose or type one",
        accept_new_options=len(field.choices) > _MOST_CHOICES,
        label_visibility="collapsed",
        key=key,
    )
    return lambda: [Condition(field.name, sign, value) for value in [st.session_state[key]] if value]


def _apply(read: Reader) -> None:
    _, setting, where = _ranked()
    new = read()
    # A new end of a range takes the place of the old one.
    ends = {(each.name, each.sign) for each in new if each.sign in (">=", "<=")}
    kept = [each for each in map(Condition.parse, where) if (each.name, each.sign) not in ends]
    state.update(in_url=True, **{setting: tuple(map(str, [*kept, *new]))})
    controls.close_popover("Only")
    st.rerun()
