"""Add or remove links, and see which scores change."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.parts.matrices import components, place
from pages.parts.session import state
from pages.parts.session.edits import Edit
from pages.parts.widgets import graph, text
from pages.parts.widgets.controls import pick_object
from pages.parts.widgets.panel import panel
from smss_core.figures.grids import changes_grid, links_grid, number
from smss_core.figures.workings import edits_graph
from smss_core.glossary import define
from smss_core.inspection import Cell
from smss_core.inspection.what_if import LinkGrid, ScoreChanges, is_linked, link_grid, score_changes
from smss_core.inspection.working import Link, Node
from smss_core.network import Network

MOST_LISTED = 5


def show() -> None:
    """Draw the view. The editor needs no model, so it stands even where an edit makes the model too large."""
    # Links to words and values follow from the columns, so only the file's own can be edited.
    original, network = state.network(edited=False, features=False), state.network(features=False)
    if not network.relations:
        text.notice(
            "There are no links to change here: every score comes from the columns. "
            "To see what a column does, take it out in the sidebar."
        )
        return
    pair = [_node((state.current().type, key)) for key in (state.source(), state.target())]
    edited = [(_node(edit.first), _node(edit.second)) for edit in state.edits() if _takes_part(edit)]
    left, right = st.columns((6, 7))
    with left, st.container(gap="xsmall"), panel("links"):
        _editor(original, network, pair)
        graph.show(edits_graph(original, network, pair, edited, state.styles()), "edits-graph", 250, grow=140)
    with right, st.container(gap="xsmall"), panel("changes"):
        _scores(edited)


def _takes_part(edit: Edit) -> bool:
    ends = {edit.first[0], edit.second[0]}
    return any(
        set(each.types) == ends and edit.relation in ("", each.name) for each in state.network().relations
    )


def _node(end: tuple[str, str]) -> Node:
    return end[0], state.whole_network().objects[end[0]].find(end[1])


def _end(node: Node) -> tuple[str, str]:
    return node[0], state.whole_network().objects[node[0]].ids[node[1]]


def _name(node: Node) -> str:
    return state.whole_network().objects[node[0]].display_names[node[1]]


def _change(edit: Callable[[], object]) -> None:
    edit()
    # The sidebar counts the edits, and lies outside this fragment.
    st.rerun()


def _flip(first: Node, second: Node, relation: str) -> None:
    present = not is_linked(state.network(features=False), first, second, relation)
    _change(partial(state.edit_link, _end(first), _end(second), present, relation))


def _title(choice: tuple[str, tuple[str, str]]) -> str:
    name, types = choice
    return (
        " – ".join(types)
        if name in ("-".join(types), "-".join(types[::-1]))
        else f"{name}: {' – '.join(types)}"
    )


def _editor(original: Network, network: Network, pair: list[Node]) -> None:
    source = state.current().type
    turned = (
        (each.name, each.types[::-1] if each.types[1] == source else each.types) for each in network.relations
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        relation, types = st.selectbox(
            "Relation",
            sorted(turned, key=lambda choice: source not in choice[1]),
            format_func=_title,
            label_visibility="collapsed",
            persist_state="session",
            key="relation",
        )
        links = link_grid(original, network, types, pair, relation)
        if not links.whole:
            with st.popover("Others"):
                _any_link(links, relation)
        st.button(
            "Undo",
            icon=":material/undo:",
            disabled=not state.added().edits,
            on_click=_change,
            args=(state.undo_edit,),
        )
        st.button("Reset", disabled=not state.edits(), on_click=_change, args=(state.reset_edits,))

    def flip(at: list[int]) -> None:
        _flip(links.rows[at[0]], links.columns[at[1]], relation)

    drawing = links_grid(links, network, state.styles()) | {"tall": True}
    components.show("grid", "links", drawing, flip, of=(relation, links.rows, links.columns))
    hints = ["Click a 0 to add that link, or a 1 to remove it."]
    if any(each.weights is not None for each in network.find_relations(relation)):
        hints.append("A new link has weight 1; one that you put back has its own.")
    if not links.whole:
        hints.append("These objects are near the pair. To link any others, open Others.")
    if state.network().has_features:
        hints.append("Words and values follow from the columns, and stay as they are.")
    text.caption(" ".join(hints))


def _any_link(links: LinkGrid, relation: str) -> None:
    chosen = st.session_state.setdefault("what-if-ends", {})
    ends = []
    for index, (type, position) in enumerate((links.rows[0], links.columns[0])):
        objects, slot = state.whole_network().objects[type], (index, type)
        key = chosen[slot] if chosen.get(slot) in objects.positions else objects.ids[position]
        label = f"{('From', 'To')[index]} {type}"
        pick_object(label, objects, key, partial(chosen.__setitem__, slot), f"what-if-end-{index}")
        ends.append((type, objects.positions[key]))
    linked = is_linked(state.network(features=False), ends[0], ends[1], relation)
    label, tip = "Remove this link" if linked else "Add this link", define("what if")
    st.button(label, key="what-if-flip", type="primary", help=tip, on_click=_flip, args=(*ends, relation))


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
    text.bullets(map(_told, state.edits()))
    if len(largest := changes.largest().head(MOST_LISTED)):
        text.heading("Largest effects")
        text.bullets(
            f"{row.source} to {row.target}: {number(row.before, 3)} → {number(row.after, 3)}"
            for row in largest.itertuples()
        )


def _told(edit: Edit) -> str:
    """An edit in words, with its relation where there is a choice, and why it does nothing if so."""
    words = (
        f"{'Added' if edit.present else 'Removed'} {_name(_node(edit.first))} – {_name(_node(edit.second))}"
    )
    ends = {edit.first[0], edit.second[0]}
    if edit.relation and sum(set(each.types) == ends for each in state.whole_network().relations) > 1:
        words += f" in {edit.relation}"
    if not _takes_part(edit):
        return f"{words}. That relation is left out, so this has no effect."
    if dict(state.current().importance).get(edit.relation) == 0:
        return f"{words}. That relation has importance 0, so this has no effect."
    return words
