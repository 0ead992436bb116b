"""Tables, formulas and arithmetic in the browser. Their scripts write text nodes only."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from pages.parts.widgets import assets

_components = {
    name: st.components.v2.component(
        f"smss_matrix_{name}",
        html='<div class="root"></div>',
        css=assets.read("matrix.css"),
        js=assets.read("matrix-text.js") + assets.read(f"matrix-{name}.js"),
    )
    for name in ("chain", "heading", "grid", "working")
}


def show(
    name: str,
    key: str,
    data: dict[str, Any],
    on_click: Callable[[Any], object] | None = None,
    of: Hashable = "",
) -> None:
    """Draw a component. `on_click` runs as a callback, with what the component's script sends.

    `of` identifies what is drawn. A click on an earlier drawing of something else is dropped.
    """
    stamp = str(hash(of))

    def clicked() -> None:
        click = st.session_state[key].get("clicked")
        if on_click and click and click["stamp"] == stamp:
            on_click(click["message"])

    extras = {"clickable": on_click is not None, "stamp": stamp}
    _components[name](key=key, data=data | extras, on_clicked_change=clicked)
