"""Draw a figure from `smss_core.figures` with the vis-network script that pyvis ships."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import streamlit as st

from pages.parts.widgets import assets

if TYPE_CHECKING:
    from smss_core.figures.graph import Graph


def _library_script() -> str:
    # Found without importing pyvis, which is slow and which not every page needs.
    spec = find_spec("pyvis")
    assert spec is not None and spec.origin is not None
    script = max(Path(spec.origin).parent.glob("templates/lib/vis-*/vis-network.min.js"))
    return assets.read("graph-library.js").replace("/* vis-network */", script.read_text(encoding="utf-8"))


_library = st.components.v2.component("smss_graph_library", js=_library_script())
_graph = st.components.v2.component(
    "smss_graph",
    html=assets.read("graph.html"),
    css=assets.read("graph.css"),
    js=assets.read("graph-paint.js") + assets.read("graph.js"),
)


def load_library() -> None:
    """The shell calls this. The script has a component of its own with no data, so it is sent only once."""
    _library(key="graph-library")


def show(
    figure: "Graph",
    key: str,
    height: int = 420,
    on_click: Callable[[Any], object] | None = None,
    grow: int = 0,
) -> None:
    """Draw a figure, `height` pixels high without its legend. Zoom and dragged nodes survive reruns.

    With `on_click`, a click on a node, or Tab, arrow keys and Enter, calls it with what the node stands for:
    a type's name in a schema, a (type, position) among objects. It runs as a callback, before the script.
    In a tall window the figure grows by up to `grow` pixels.
    """
    values = figure.values if on_click else {}

    def clicked() -> None:
        node = st.session_state[key].get("clicked")
        if on_click and node in values:
            on_click(values[node])

    data = figure.drawing() | {"height": height, "grow": grow, "clickable": list(values)}
    _graph(key=key, data=data, on_clicked_change=clicked)
