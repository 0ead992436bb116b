"""Cards that say who an object is: its attributes and its neighbours."""

from collections.abc import Iterator
from html import escape
from itertools import islice

import streamlit as st

from pages.parts.session import state
from smss_core.figures.graph import shortened
from smss_core.neighbourhood import Node, neighbours

_NEIGHBOURS = 6
_ATTRIBUTES = 6
_LETTERS = 160
_LETTERS_IN_A_LIST = 44


def show_pair(positions: tuple[int, int]) -> None:
    """A card for each object of a pair. The neighbours that they share come first, and are marked."""
    first, second = ((state.current().type, position) for position in positions)
    cards = _card(first, None) if first == second else _card(first, second) + _card(second, first)
    st.html(f'<div class="smss-cards">{cards}</div>')


def _card(node: Node, other: Node | None) -> str:
    objects = state.network().objects[node[0]]
    facts = [(name, values[node[1]]) for name, values in objects.attributes.items() if values[node[1]]]
    rows = [_row(name, _cut(value)) for name, value in facts]
    further = "".join(rows[_ATTRIBUTES:])
    if further:
        further = f"<details><summary>{len(rows) - _ATTRIBUTES} more</summary><dl>{further}</dl></details>"
    listed = "".join([*_neighbour_rows(node, other), *rows[:_ATTRIBUTES]]) or _row("Links", "None")
    return f"<section><h3>{_cut(objects.labels[node[1]])}</h3><dl>{listed}</dl>{further}</section>"


def _neighbour_rows(node: Node, other: Node | None) -> Iterator[str]:
    network = state.network()
    for type, ends in neighbours(network, node, other).items():
        names = network.objects[type].names
        listed = [_named("mark" if ends[end] else "span", names[end]) for end in islice(ends, _NEIGHBOURS)]
        more = [f"{len(ends) - _NEIGHBOURS:,}&nbsp;more"] * (len(ends) > _NEIGHBOURS)
        yield _row(type, " · ".join(listed + more))


def _named(tag: str, name: str) -> str:
    return f'<{tag} title="{escape(name)}">{_cut(name, _LETTERS_IN_A_LIST)}</{tag}>'


def _row(name: str, markup: str) -> str:
    return f"<dt>{escape(name)}</dt><dd>{markup}</dd>"


def _cut(words: str, most: int = _LETTERS) -> str:
    return escape(shortened(words, most))
