"""The objects of the network: all of a small one, and a patch round one object of a large one."""

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import graph, text
from pages.parts.widgets.controls import pick_object
from smss_core.figures.objects import object_graph
from smss_core.inspection.neighbourhood import Node, around, links_of

SIZES = (40, 150)

_FOCUS = "objects-focus"


def show(height: int, grow: int) -> None:
    """The graph, with the links of one object lit. That is the source, until another is clicked."""
    network, limit = state.network(features=False), state.limits().graph_objects
    total = sum(network.counts.values())
    focus = _focus()
    whole = total <= min(SIZES[-1], limit)
    drawing = st.container()
    if whole:
        most = total
        text.caption("Click an object to light up its links. Drag objects to untangle them.")
    else:
        most = _show_controls(focus, [size for size in SIZES if size < limit] + [min(limit, total)])
    chosen = around(network, [focus], most)
    figure = object_graph(
        network,
        chosen,
        state.styles(),
        lit=[focus],
        lit_links=links_of(network, focus, chosen),
        fade=False,
        original=state.network(edited=False, features=False) if state.edits() else None,
        most=limit,
    )
    if len(chosen) < total:
        figure.note = f"A selection: {len(chosen):,} of {total:,} objects. {figure.note}".strip()
    with drawing:
        graph.show(figure, "objects", height, on_click=_move_focus, grow=grow)


def _show_controls(focus: Node, sizes: list[int]) -> int:
    group = state.network(features=False).objects[focus[0]]
    left, right = st.columns((3, 2))
    with left:
        pick_object(
            "In the centre",
            group,
            group.ids[focus[1]],
            lambda new: _move_focus((group.type, group.positions[new])),
            "objects-centre",
        )
    return right.segmented_control(
        "Objects drawn",
        sizes,
        default=sizes[0],
        required=True,
        width="stretch",
        key="objects-most",
        persist_state="session",
    )


def _scene() -> tuple[object, ...]:
    return id(state.whole_network()), state.current().without, state.current().type, state.source()


def _focus() -> Node:
    scene, node = st.session_state.get(_FOCUS, (None, None))
    return node if scene == _scene() else (state.current().type, state.objects().positions[state.source()])


def _move_focus(node: Node) -> None:
    if node[0] == state.current().type:
        state.update(source=state.objects().ids[node[1]])
    st.session_state[_FOCUS] = (_scene(), node)
