"""Widgets that show a value held elsewhere, and report a change through a callback."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from pages.parts.session import internals, state
from pages.parts.widgets import assets
from pages.parts.widgets.progress import progress
from smss_core.glossary import define
from smss_core.objects import PLAIN_LETTERS, Objects

SHORT_LIST = 300

_picker = st.components.v2.component(
    "smss_picker", html=assets.read("picker.html"), css=assets.read("picker.css"), js=assets.read("picker.js")
)


def controlled(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Keyword arguments that make a widget show `value`, and call `on_change` with a new one."""
    # Even if it is unchanged: a widget that is new on this page shows only what this run assigns.
    st.session_state[key] = value
    fragment = internals.running_fragment()

    def changed() -> None:
        # Each message has every widget's value. One from elsewhere may have left before `value` arrived.
        if internals.runs_without(fragment):
            st.session_state[key] = value
        else:
            on_change(st.session_state[key])

    return {"key": key, "on_change": changed}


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


def lazy_popover(label: str, icon: str) -> Any:
    """A popover whose `open` says whether to draw its contents, and which `close_popover` can shut."""
    key = f"popover-{label}-{st.session_state.get(f'closed-{label}', 0)}"
    return st.popover(label, icon=icon, key=key, on_change="rerun")


def close_popover(label: str) -> None:
    """Put a new popover in its place. A message that is on its way would open the old one again."""
    st.session_state[f"closed-{label}"] = st.session_state.get(f"closed-{label}", 0) + 1


def turn_features_on(in_url: bool = True) -> None:
    """Where features come by themselves they are left to, so that another source type can do without."""
    state.update(features=None, in_url=False)
    state.update(features=None if state.current().spec.features else True, in_url=in_url)


@st.fragment
def search_box(
    objects: Objects, shown: dict[str, Any], on_pick: Callable[[dict[str, Any]], object], key: str
) -> None:
    """A box that searches some objects' names. assets/picker.js says what is `shown`, and what a pick holds.

    The browser searches. It asks for a long list of names when a box first opens, and only this reruns then.
    """
    wanted = f"{key}-wanted"

    def picked() -> None:
        message = st.session_state[key].get("picked")
        if message and message["list"] == objects.fingerprint:
            on_pick(message)
        st.rerun()

    data = shown | {"list": objects.fingerprint, "letters": PLAIN_LETTERS}
    if st.session_state.pop(wanted, False) or len(objects) <= SHORT_LIST:
        names = objects.display_names
        data |= {"names": names, "ids": None if objects.ids == names else objects.ids}
    _picker(
        key=key,
        data=data,
        on_picked_change=picked,
        on_wanted_change=lambda: st.session_state.update({wanted: True}),
    )


def pick_object(
    label: str, objects: Objects, chosen: str, on_pick: Callable[[str], object], key: str, help: str = ""
) -> None:
    """A search box that shows the object with id `chosen`, and calls `on_pick` with the id of another."""
    position = objects.positions[chosen]
    shown = {"label": label, "help": help, "chosen": position, "name": objects.display_names[position]}
    search_box(objects, shown, lambda pick: on_pick(objects.ids[pick["position"]]), key)


def pick_source(label: str = "Source", key: str = "pick-source") -> None:
    """The picker for the shared source."""
    pick_object(
        label, state.objects(), state.source(), lambda new: state.update(source=new), key, define("source")
    )


def pick_target(label: str = "Target", key: str = "pick-target") -> None:
    """The picker for the shared target."""
    with st.container(gap=None):
        # Finding the first in the ranking can take long. If that is abandoned, a new run follows.
        target = state.current().target or state.source()
        with progress():
            target = state.target()
        pick_object(
            label, state.objects(), target, lambda new: state.update(target=new), key, define("target")
        )
