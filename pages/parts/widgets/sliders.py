"""The sliders for λ and the weights, alone or with the heatmap and the ranking that follow them.

Draw them inside an `st.fragment`: a drag then reruns only that fragment, and its release the whole page.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import assets
from smss_core import live
from smss_core.errors import SMSSError
from smss_core.live import scene

Message = dict[str, Any]

_KEY = "view"
_SERIAL = "view-serial"
_SETTINGS = {"decay", "weights", "importance", "source", "target", "suggest", "relation"}

# Plotly puts its styles in the page's head, where a shadow root would not see them.
_view = st.components.v2.component(
    "smss_view",
    css=live.web("view.css"),
    js=live.view_script() + assets.read("live.js"),
    isolate_styles=False,
)


def show() -> None:
    """Draw the sliders alone, in the paper's notation. Every move reruns the fragment."""
    settings = state.current()
    try:
        shares = state.model().shares(state.source(), settings.decay, settings.weights)
    except SMSSError:
        # The panel that needs the model says why there is none.
        shares = None
    draw({"sliders": scene.sliders(state.structure(), notation=True), "shares": shares})


def _rerun_on_release(message: Message) -> None:
    if message["kind"] == "release":
        st.rerun()


def draw(shown: dict[str, Any], on_message: Callable[[Message], object] = _rerun_on_release) -> None:
    """Draw a scene. `on_message` hears what the browser sent, once its changes are applied.

    A message's `kind` is "move", "release", "pick" or, for a table, "ask". See assets/live.js.
    """

    def heard() -> None:
        message = st.session_state[_KEY].get("message")
        if not message or message["serial"] <= st.session_state.get(_SERIAL, 0):
            return
        st.session_state[_SERIAL] = message["serial"]
        changes = {name: value for name, value in message["changes"].items() if name in _SETTINGS}
        if changes:
            state.update(**changes, in_url=message["kind"] != "move")
        on_message(message)

    now = state.current()
    settings = {"decay": now.decay, "weights": now.weights, "importance": dict(now.importance)}
    data = shown | {"settings": settings, "serial": st.session_state.get(_SERIAL, 0)}
    _view(key=_KEY, data=data, on_message_change=heard)
