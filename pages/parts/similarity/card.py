"""Cards that say who an object is: its attributes and its neighbours."""

from collections.abc import Iterator
from html import escape
from itertools import islice

import streamlit as st

from pages.parts.session import state
from smss_core.attributes import CATEGORY, DATE, ID, NUMBER, TEXT
from smss_core.errors import shortened
from smss_core.inspection.neighbourhood import Node, neighbours
from smss_core.network import Network

_KINDS = (DATE, TEXT, CATEGORY, NUMBER, ID)
_NEIGHBOURS = 6
_ATTRIBUTES = 6
_LETTERS = 160
_LETTERS_IN_A_LIST = 44
_LETTERS_OF_TEXT = 700
_DRAWN = "cards-drawn"


def show_pair(positions: tuple[int, int]) -> None:
    """A card for each object of a pair. The neighbours that they share come first, and are marked."""
    subject = (state.model_key(), state.current().text, positions)
    if st.session_state.get(_DRAWN, (None,))[0] != subject:
        st.session_state[_DRAWN] = subject, _cards(positions)
    st.html(f'<div class="smss-cards">{st.session_state[_DRAWN][1]}</div>')


def _cards(positions: tuple[int, int]) -> str:
    first, second = ((state.current().type, position) for position in positions)
    if first[1] == len(state.objects()):
        typed = _cut(state.current().text, _LETTERS_OF_TEXT)
        return f"<section><h3>Your text</h3><p>{typed}</p></section>{_card(second, None)}"
    return _card(first, None) if first == second else _card(first, second) + _card(second, first)


def _card(node: Node, other: Node | None) -> str:
    objects = state.network().objects[node[0]]
    facts = [(name, values[node[1]]) for name, values in objects.attributes.items() if values[node[1]]]
    facts.sort(key=lambda fact: _KINDS.index(objects.kinds[fact[0]]))
    rows = [_row(name, _cut(value)) for name, value in facts]
    further = "".join(rows[_ATTRIBUTES:])
    if further:
        further = f"<details><summary>{len(rows) - _ATTRIBUTES} more</summary><dl>{further}</dl></details>"
    listed = "".join([*_neighbour_rows(node, other), *rows[:_ATTRIBUTES]]) or _row("Links", "None")
    return f"<section><h3>{_cut(objects.display_names[node[1]])}</h3><dl>{listed}</dl>{further}</section>"


def _neighbour_rows(node: Node, other: Node | None) -> Iterator[str]:
    network = state.network(features=False)
    silent = {name for name, value in state.current().importance if value == 0}
    voting = [relation for relation in network.relations if relation.name not in silent]
    shared = neighbours(Network(network.objects.values(), voting) if silent else network, node, other)
    for type, ends in neighbours(network, node, other).items():
        names, marked = network.objects[type].names, shared.get(type, {})
        listed = [
            _named("mark" if marked.get(end) else "span", names[end]) for end in islice(ends, _NEIGHBOURS)
        ]
        if len(ends) > _NEIGHBOURS:
            listed.append(f"{len(ends) - _NEIGHBOURS:,}&nbsp;more")
        yield _row(type, " · ".join(listed))


def _named(tag: str, name: str) -> str:
    return f'<{tag} title="{escape(name)}">{_cut(name, _LETTERS_IN_A_LIST)}</{tag}>'


def _row(name: str, markup: str) -> str:
    return f"<dt>{escape(name)}</dt><dd>{markup}</dd>"


def _cut(words: str, most: int = _LETTERS) -> str:
    return escape(shortened(words, most))
