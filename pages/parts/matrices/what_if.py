"""Add or remove links, and see which scores change."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.parts.matrices import components, place
from pages.parts.session import state
from pages.parts.widgets import graph, text
from pages.parts.widgets.controls import pick_object
from pages.parts.widgets.panel import panel
from smss_core.figures.grids import changes_grid, links_grid, number
from smss_core.figures.workings import edits_graph
from smss_core.glossary import define
from smss_core.inspection import Cell
from smss_core.inspection.what_if import LinkGrid, ScoreChanges, is_linked, link_grid, score_changes
from smss_core.inspection.working import Link, Node

MOST_LISTED = 5


def show() -> None:
    """Draw the view. The editor needs no model, so it stands even where an edit makes the model too large."""
    pair = [_node((state.current().type, key)) for key in (state.source(), state.target())]
    network = state.network()
    edited = [(_node(edit.first), _node(edit.second)) for edit in state.edits()]
    edited = [link for link in edited if all(type in network.types for type, _ in link)]
    left, right = st.columns((6, 7))
    with left, st.container(gap="xsmall"), panel("links"):
        _editor(pair)
        figure = edits_graph(state.network(edited=False), network, pair, edited, state.styles())
        graph.show(figure, "edits-graph", 250, grow=140)
    with right, st.container(gap="xsmall"), panel("changes"):
        _scores(edited)


def _node(end: tuple[str, str]) -> Node:
    return end[0], state.whole_network().objects[end[0]].find(end[1])


def _end(node: Node) -> tuple[str, str]:
    return node[0], state.whole_network().objects[node[0]].ids[node[1]]


def _name(node: Node) -> str:
    return state.whole_network().objects[node[0]].labels[node[1]]


def _change(edit: Callable[[], object]) -> None:
    edit()
    # The sidebar counts the edits, and lies outside this fragment.
    st.rerun()


def _flip(first: Node, second: Node) -> None:
    _change(
        partial(state.edit_link, _end(first), _end(second), not is_linked(state.network(), first, second))
    )


def _editor(pair: list[Node]) -> None:
    network, source = state.network(), state.current().type
    turned = (types[::-1] if types[1] == source else types for types in network.schema.pairs)
    pairs = sorted(turned, key=lambda types: source not in types)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        types = st.selectbox(
            "Relation",
            pairs,
            format_func=" – ".join,
            label_visibility="collapsed",
            persist_state="session",
            key="relation",
        )
        links = link_grid(state.network(edited=False), network, types, pair)
        if not links.whole:
            with st.popover("Others"):
                _any_link(links)
        st.button(
            "Undo",
            icon=":material/undo:",
            disabled=not state.edits(),
            on_click=_change,
            args=(state.undo_edit,),
        )
        st.button("Reset", disabled=not state.edits(), on_click=_change, args=(state.reset_edits,))

    def flip(at: list[int]) -> None:
        _flip(links.rows[at[0]], links.columns[at[1]])

    drawing = links_grid(links, network, state.styles()) | {"tall": True}
    components.show("grid", "links", drawing, flip, of=(links.rows, links.columns))
    part = "" if links.whole else " These objects are near the pair. To link any others, open Others."
    text.caption(f"Click a 0 to add that link, or a 1 to remove it.{part}")


def _any_link(links: LinkGrid) -> None:
    chosen = st.session_state.setdefault("what-if-ends", {})
    ends = []
    for index, (type, position) in enumerate((links.rows[0], links.columns[0])):
        objects, slot = state.whole_network().objects[type], (index, type)
        key = chosen[slot] if chosen.get(slot) in objects.positions else objects.ids[position]
        label = f"{('From', 'To')[index]} {type}"
        pick_object(label, objects, key, partial(chosen.__setitem__, slot), f"what-if-end-{index}")
        ends.append((type, objects.positions[key]))
    label = "Remove this link" if is_linked(state.network(), *ends) else "Add this link"
    st.button(
        label, key="what-if-flip", type="primary", help=define("what if"), on_click=_flip, args=tuple(ends)
    )


def _scores(edited: list[Link]) -> None:
    settings, models = state.current(), (state.model(edited=False), state.model())
    touched = [node for link in reversed(edited) for node in link]
    changes = score_changes(
        *models, state.source(), state.target(), settings.decay, settings.weights, touched
    )

    def trace(at: list[int]) -> None:
        place.current().follow([Cell(place.LAST, (changes.objects[at[0]],), (changes.objects[at[1]],))])

    text.heading(_summary(changes))
    drawing = changes_grid(changes, state.network(), state.styles()) | {"tall": True}
    components.show("grid", "scores", drawing, trace, of=changes.objects)
    part = (
        ""
        if changes.whole
        else " Only objects near the pair are shown, but their scores come from the whole network."
    )
    text.caption(f"Rows are sources. Click a score to trace it through the matrices.{part}")
    if state.edits():
        _story(changes)


def _summary(changes: ScoreChanges) -> str:
    if not state.edits():
        return "The scores, before any change"
    which = "the" if changes.whole else "these"
    return f"{len(changes.largest())} of {which} {changes.change.size} scores changed"


def _story(changes: ScoreChanges) -> None:
    text.heading("Your changes")
    text.bullets(
        f"{'Added' if edit.present else 'Removed'} {_name(_node(edit.first))} – {_name(_node(edit.second))}"
        for edit in state.edits()
    )
    if len(largest := changes.largest().head(MOST_LISTED)):
        text.heading("Largest effects")
        text.bullets(
            f"{row.source} to {row.target}: {number(row.before, 3)} → {number(row.after, 3)}"
            for row in largest.itertuples()
        )
