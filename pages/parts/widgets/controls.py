"""Widgets that show a value held elsewhere, and report a change through a callback."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import text
from smss_core.glossary import define
from smss_core.objects import Objects

MOST_LISTED = 300


def controlled(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Keyword arguments that make a widget show `value`, and call `on_change` with a new one."""
    # Even if it is unchanged: a widget that is new on this page shows only what this run assigns.
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def tied(field: str) -> dict[str, Any]:
    """Keyword arguments that tie a widget to a setting: `st.toggle("Local", **tied("local"))`."""
    value = getattr(state.current(), field)
    shown = list(value) if isinstance(value, tuple) else value
    return controlled(f"setting-{field}", shown, lambda new: state.update(**{field: new}))


def in_url(name: str, choices: Sequence[Any], default: Any = None) -> dict[str, Any]:
    """Keyword arguments that tie a widget to one of the page's own options. See `state.option`.

    size = st.segmented_control("Size", sizes, required=True, **in_url("size", sizes, default=20))
    """
    value = state.option(name, choices, default)
    return controlled(f"option-{name}", value, lambda new: state.set_option(name, new))


def pick_object(
    label: str, objects: Objects, chosen: str, on_pick: Callable[[str], object], key: str, help: str = ""
) -> None:
    """A select box that shows the object with id `chosen`, and calls `on_pick` with the id of another.

    A large type lists only some objects. Typing a name and pressing Enter searches them all: one match is
    picked at once, and several become the list.
    """
    searching = len(objects) > MOST_LISTED
    owner, query = st.session_state.get(f"{key}-query", (None, ""))
    query = query if owner == id(objects) else ""
    found = objects.search(query, MOST_LISTED) if query else []
    position = objects.positions[chosen]
    listed = found or range(min(len(objects), MOST_LISTED))
    options = {objects.labels[at]: at for at in ([position, *listed] if searching else listed)}

    def pick(words: str | None) -> None:
        matches = [options[words]] if words in options else _search(objects, words or "")
        if len(matches) == 1:
            on_pick(objects.ids[matches[0]])
        st.session_state[f"{key}-query"] = (id(objects), "" if len(matches) == 1 else words)

    hint = f"Type any of the {len(objects):,} names, or part of one, and press Enter." if searching else ""
    with st.container(gap="xsmall"):
        st.selectbox(
            text.escape(label),
            list(options),
            help=f"{help} {hint}".strip() or None,
            accept_new_options=searching,
            filter_mode="contains",
            **controlled(key, objects.labels[position], pick),
        )
        if found:
            count = f"{len(found)}{' or more' * (len(found) == MOST_LISTED)}"
            text.caption(f'{count} names contain "{query}". Open the list to pick one.')
        elif query:
            text.caption(f'No name contains "{query}". Try a shorter part.')


def pick_source(label: str = "Source", key: str = "pick-source") -> None:
    """The picker for the shared source."""
    pick_object(
        label, state.objects(), state.source(), lambda new: state.update(source=new), key, define("source")
    )


def pick_target(label: str = "Target", key: str = "pick-target") -> None:
    """The picker for the shared target."""
    pick_object(
        label, state.objects(), state.target(), lambda new: state.update(target=new), key, define("target")
    )


def _search(objects: Objects, words: str) -> list[int]:
    return objects.matches(words) or objects.search(words, 2)
