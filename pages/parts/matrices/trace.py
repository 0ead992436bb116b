"""The chain of matrices, one of them in full, and the arithmetic and links of one cell."""

from functools import partial
from typing import Any

import streamlit as st

from pages.parts.matrices import components, place
from pages.parts.session import state
from pages.parts.widgets import graph, text
from pages.parts.widgets.controls import controlled
from smss_core.figures.grids import extent, matrix_grid
from smss_core.figures.overview import chain_strip
from smss_core.figures.workings import arithmetic, working_graph
from smss_core.glossary import define
from smss_core.inspection import Cell, Excerpt, Inspector, Working
from smss_core.inspection.inspector import PARTS

MOST_PARTS = 30


def show() -> None:
    """Draw the view."""
    here = place.current()
    inspector = _inspector(edited=True)
    cell = _picked(inspector, here)
    working = inspector.working(cell, MOST_PARTS if here.expanded else PARTS) if cell else None

    components.show("chain", "chain", chain_strip(inspector, here.matrix, working), here.open)
    left, right = st.columns((8, 5))
    with left, st.container(gap="xsmall"):
        if here.matrix in inspector.votes and len(inspector.votes) > 1:
            _pick_vote(inspector, here)
        _matrix(inspector.table(here.matrix, cell), cell, here)
        if working:
            _arithmetic(inspector, working, here)
    with right, st.container(gap="xsmall"):
        if working:
            figure = working_graph(state.network(), state.current().type, working, state.styles(), here.part)
            graph.show(figure, "cell-graph", 370, grow=150)
        if inspector.tuples_are_few:
            switch = controlled("empty-tuples", here.empty_tuples, partial(setattr, here, "empty_tuples"))
            st.toggle("Show empty tuples", help=define("empty tuples"), **switch)
        if working:
            text.caption(
                "Click a cell to light its links. In the arithmetic, click a name to light that part alone, "
                "or a boxed number to follow it back."
            )


def _inspector(edited: bool) -> Inspector:
    settings, pair = state.current(), (state.source(), state.target())
    return Inspector(
        state.model(edited), *pair, settings.decay, settings.weights, place.current().empty_tuples
    )


def _picked(inspector: Inspector, here: place.Place) -> Cell | None:
    """The picked cell, after dropping what a change of network, pair or rule has made stale."""
    context = (state.whole_network().fingerprint, inspector.pair)
    if here.matrix not in inspector.headings:
        text.notice(f'This structure has no matrix "{here.matrix[:40]}", so here are the scores.')
        here.open(place.LAST)
    if here.context not in (None, context) or not all(map(inspector.holds, here.trail)):
        here.open(here.matrix)
    here.context = context
    return here.trail[-1] if here.trail else inspector.opening(here.matrix)


def _pick_vote(inspector: Inspector, here: place.Place) -> None:
    """The relations' votes share one place in the chain."""
    st.selectbox(
        "Whose vote",
        inspector.votes,
        format_func=lambda key: inspector.headings[key].title,
        label_visibility="collapsed",
        **controlled("matrices-vote", here.matrix, here.open),
    )


def _matrix(table: Excerpt, cell: Cell | None, here: place.Place) -> None:
    heading = table.heading
    words = {"formula": heading.formula, "title": heading.title, "meaning": heading.meaning}
    components.show("heading", "heading", words | {"size": extent(table), "tip": define(heading.term)})
    if cell is None:
        text.notice("Nothing occurs here. Try another source type or rule, or add a link under What if.")
        return

    def pick(at: list[int]) -> None:
        here.follow([Cell(heading.key, table.rows[at[0]], table.columns[at[1]])])

    picked = [table.rows.index(cell.row), table.columns.index(cell.column)]
    change = _inspector(edited=False).change_to(table) if state.edits() else None
    drawing = matrix_grid(table, state.styles(), change) | {"picked": picked}
    components.show("grid", "matrix", drawing, pick, of=(heading.key, table.rows, table.columns))
    if change is not None and change.any():
        text.caption(
            "Your what-if changes raised the cells with a solid outline, and lowered the dashed ones."
        )


def _arithmetic(inspector: Inspector, working: Working, here: place.Place) -> None:
    trail = here.trail or [working.cell]
    symbols = [inspector.headings[cell.matrix].symbol for cell in trail]
    lines, cells = arithmetic(working, symbols[-1], inspector.network)

    def act(message: list[Any]) -> None:
        if message[0] == "more":
            here.expanded, here.part = True, None
        elif message[0] == "part":
            here.part = None if here.part == message[1] else message[1]
        else:
            here.follow([*trail, cells[message[1]]] if message[0] == "cell" else trail[: message[1] + 1])

    drawing = lines | {"trail": symbols, "expandable": not here.expanded, "lit": here.part}
    components.show("working", "arithmetic", drawing, act, of=(*trail, None, *cells))
