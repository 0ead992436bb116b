"""Where a visitor is on the page. It outlasts a visit to another page; the view and matrix are in the URL."""

from dataclasses import dataclass, field

import streamlit as st

from pages.parts.session import notices, state
from smss_core.inspection import Cell

VIEWS = {"trace": "Trace a number", "what-if": "What if", "paper": "The paper"}
LAST = "SMSS"

_KEY = "matrices-place"


@dataclass
class Place:
    """`trail` is the cells that were followed, ending on the picked one, and `part` the part lit alone.

    They hold only while the network and pair stay as in `context`.
    """

    view: str = "trace"
    matrix: str = LAST
    trail: list[Cell] = field(default_factory=list)
    context: object = None
    part: int | None = None
    expanded: bool = False
    empty_tuples: bool = False

    def open(self, matrix: str) -> None:
        """Show a matrix, at its opening cell."""
        self.view, self.matrix, self.trail = "trace", matrix, []
        self.context, self.part, self.expanded = None, None, False

    def follow(self, trail: list[Cell]) -> None:
        """Show the last cell of a trail."""
        self.open(trail[-1].matrix)
        self.trail = trail


def current() -> Place:
    """The visitor's place, at first the one in the URL."""
    if _KEY not in st.session_state:
        query = st.query_params
        place = Place(
            query.get("view", "trace"), query.get("matrix", LAST), empty_tuples=query.get("empty") == "1"
        )
        if place.view not in VIEWS:
            notices.add(f'This page has no view "{place.view[:40]}", so it shows the first.')
            place.view = "trace"
        st.session_state[_KEY] = place
    return st.session_state[_KEY]


def write_url() -> None:
    """Put the place in the URL, leaving out what is as it opens."""
    place = current()
    values = {
        "view": (place.view, "trace"),
        "matrix": (place.matrix, LAST),
        "empty": (f"{place.empty_tuples:d}", "0"),
    }
    for name, (value, opening) in values.items():
        state.set_option(name, None if value == opening else value)
