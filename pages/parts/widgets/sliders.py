"""The sliders for λ and the weights. They report while they are dragged.

Call `show` inside an `st.fragment`: a drag then reruns only that fragment, and its release the whole page.
"""

from typing import Any

import streamlit as st

from pages.parts.session import notices, state
from pages.parts.session.settings import MOST_DECAY
from pages.parts.widgets import assets
from smss_core.errors import SMSSError
from smss_core.glossary import define
from smss_core.measures.settings import rebalanced

_KEY = "sliders"
_SERIAL = "sliders-serial"
_DRAGGING = "sliders-dragging"
_REFUSED = "sliders-refused"

_sliders = st.components.v2.component(
    "smss_sliders", css=assets.read("sliders.css"), js=assets.read("sliders.js")
)


def show() -> None:
    """Draw the sliders, each weight with its structure and its term's real share for the source."""
    settings, structure = state.current(), state.structure()
    recurrent = None if structure.finite else structure.h0 - 1
    decay = {
        "symbol": "λ",
        "title": "decay",
        "tip": define("decay"),
        "hint": "No effect: nothing recurs here"
        if structure.finite
        else "The higher, the more long walks count",
        "share": None,
        "value": settings.decay,
        "most": MOST_DECAY,
        "disabled": structure.finite,
    }
    weights = [
        {
            "symbol": f"w{index}",
            "title": term,
            "tip": f"{define('weights')}\nReal share: {define('share')}",
            "hint": ""
            if share is None
            else f"Real share {share:.0%}" + ", with its recurrences" * (index == recurrent),
            "share": share,
            "value": weight,
            "most": 1,
            "disabled": structure.h0 == 1,
        }
        for index, (term, weight, share) in enumerate(
            zip(structure.terms, settings.weights, _shares(), strict=True)
        )
    ]
    data = {"sliders": [decay, *weights], "serial": st.session_state.get(_SERIAL, 0)}
    _sliders(key=_KEY, data=data, on_moves_change=_moved)


def presets() -> None:
    """Buttons that set the weights. Draw them outside the sliders' fragment."""
    example, count = state.example(), state.structure().h0
    if count > 1:
        st.button("Equal weights", on_click=lambda: state.update(weights=()), help=define("weights"))
        st.button("Equal shares", on_click=_equal_shares, help=define("share"))
    if example and example.name == "toy" and state.current().type == example.source_type and count == 2:
        st.button(
            "Paper's values", on_click=lambda: state.update(decay=example.decay, weights=example.weights)
        )


def dragging() -> bool:
    """Whether the current values are those of a slider that is still held."""
    return st.session_state.get(_DRAGGING, False)


def _shares() -> tuple[float | None, ...]:
    settings = state.current()
    try:
        return state.model().shares(state.source(), settings.decay, settings.weights)
    except SMSSError:
        # The panel that needs the model says why there is none.
        return (None,) * len(settings.weights)


def _equal_shares() -> None:
    try:
        state.update(weights=state.model().balanced_weights(state.source(), state.current().decay))
    except SMSSError as error:
        notices.add(str(error))


def _moved() -> None:
    message: dict[str, Any] | None = st.session_state[_KEY].get("moves")
    if not message:
        return
    done = st.session_state.get(_SERIAL, 0)
    for move in sorted(message["moves"], key=lambda move: move["serial"]):
        if move["serial"] > done:
            _apply(move["index"], float(move["value"]))
    st.session_state[_SERIAL] = message["serial"]
    st.session_state[_DRAGGING] = not message["final"]
    if message["final"]:
        if refused := st.session_state.pop(_REFUSED, ""):
            notices.add(f"{refused} It keeps its value.")
        st.rerun()


def _apply(index: int, value: float) -> None:
    weights = state.current().weights
    # A slider stays within its range, but a typed value need not.
    if index == 0 and not 0 <= value <= MOST_DECAY:
        st.session_state[_REFUSED] = f"λ runs from 0 to {MOST_DECAY}, so it cannot be {value:g}."
    elif index == 0:
        state.update(decay=value, in_url=False)
    elif not 0 <= value <= 1:
        st.session_state[_REFUSED] = f"A weight runs from 0 to 1, so it cannot be {value:g}."
    elif index <= len(weights):
        state.update(weights=rebalanced(weights, index - 1, value), in_url=False)
