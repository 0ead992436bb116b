"""The top of the Similarity page: the sliders, with the heatmap and the ranking that follow them."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pages.parts.session import state
from pages.parts.similarity import turns
from pages.parts.widgets import controls, sliders
from pages.parts.widgets.panel import panel
from smss_core.live import scene, shelf
from smss_core.live.page import WebPage
from smss_core.nearest import ORDERS, Nearest, nearest
from smss_core.rules import AUTO

_SIZES = (10, 20, 30, 50, 100, 200)
_ORDERS = {"rank": "Score", "cluster": "Likeness", "file": "File"}
_NOTHING = go.Figure(go.Scatter(), {"template": "none"})
_KEY = "similarity-view"
_BEHIND = "similarity-behind"
# The messages of a browser that lacks its table, with the seconds for which a run waits for one.
_PATIENCE = {"ask": 0.25, "move": 0.0}


@dataclass
class _Shown:
    """What this tab was last sent. Its heatmap keeps its objects for as long as `basis` holds."""

    scene: dict[str, Any] = field(default_factory=dict)
    view: Nearest | None = None
    balanced: tuple[float, ...] = ()
    basis: tuple[Any, ...] = ()
    request: tuple[Any, ...] = ()
    asked: str = ""
    dragging: bool = False


def options() -> None:
    """The controls for the heatmap's size and order."""
    size, order = _choices()
    st.segmented_control("Objects in the heatmap", size[1], required=True, **controls.in_url(*size))
    st.segmented_control(
        "Order them by", ORDERS, format_func=_ORDERS.__getitem__, required=True, **controls.in_url(*order)
    )


def layout() -> tuple[int, str]:
    """The heatmap's size and order."""
    size, order = _choices()
    return state.option(*size), state.option(*order)


def _choices() -> tuple[tuple[str, list[int], int], tuple[str, tuple[str, ...], str]]:
    most = state.limits().heatmap_side
    sizes = [*(size for size in _SIZES if size < most), most]
    # A small type is shown whole, and then rows that stay in place are easier to follow.
    order = "file" if len(state.objects()) <= _SIZES[0] else "rank"
    return ("size", sizes, sizes[:2][-1]), ("order", ORDERS, order)


def on_screen() -> Nearest | None:
    """The ranking and the heatmap's scores that `show` drew last, if it could."""
    return _shown().view


def save_button() -> None:
    """The button that downloads the view as one HTML file. The file is made when it is asked for."""
    if on_screen() is None:
        return
    settings, edits = state.current(), len(state.edits())
    credit = f"For this page, {edits} link{'s were' if edits > 1 else ' was'} changed by hand." * bool(edits)
    chosen = (state.source(), settings.decay, settings.weights, settings.target or None, *layout(), credit)
    make = partial(WebPage, state.model(), *chosen)
    st.download_button(
        "Save as a web page",
        lambda: make().html,
        "smss-page.html",
        "text/html",
        help="One file with these sliders, this heatmap and this ranking. It works with no connection.",
        icon=":material/web:",
        on_click="ignore",
    )


def load_plotly() -> None:
    """A hidden chart, for which Streamlit loads the Plotly that draws the view's axes. Call it early."""
    st.plotly_chart(_NOTHING, key="plotly-library", theme=None)


def show() -> None:
    """Draw the view."""
    st.session_state[_BEHIND] = False
    _follow()


@st.fragment
def _follow() -> None:
    shown, delivery = _shown(), {}
    with st.container(key="live", gap=None):
        # If a newer move abandons this work, the last scene is drawn again, so the hand keeps its slider.
        with st.container(key="working"), panel("scores"):
            try:
                _answer(shown)
                delivery = _delivery(shown)
            except Exception:
                st.session_state[_KEY] = shown = _Shown()
                raise
        behind = st.session_state[_BEHIND]
        sliders.draw({"sliders": _sliders(shown), "behind": behind} | shown.scene | delivery, _heard)
    if behind and not shown.dragging and turns.take():
        st.rerun()


def _shown() -> _Shown:
    return st.session_state.setdefault(_KEY, _Shown())


def _basis() -> tuple[Any, ...]:
    return state.current(), state.edits(), *layout()


def _heard(message: sliders.Message) -> None:
    shown, kind = _shown(), message["kind"]
    shown.asked, shown.dragging = kind, kind == "move"
    # The objects stay in place under a hand that drags or clicks, and are chosen afresh on release.
    if kind != "ask":
        shown.basis = () if kind == "release" else _basis()
    if kind == "release" and set(message["changes"]) <= {"decay", "weights"}:
        # The ranking is confirmed first, and the rest of the page follows.
        st.session_state[_BEHIND] = True
    elif kind in ("release", "pick"):
        st.rerun()


def _answer(shown: _Shown) -> None:
    model, settings, source = state.model(), state.current(), state.source()
    (size, order), basis, token = layout(), _basis(), shelf.token(model)
    if shown.basis == basis and shown.request == (token, basis):
        return
    target = state.target()
    stays = shown.view and shown.basis == basis and {source, target} <= set(shown.view.ids)
    among = shown.view.ids if shown.view and stays else None
    view = nearest(model, source, size, order, settings.decay, settings.weights, target, among)
    frame = scene.frame(model, source, target, view.ids, size - 1)
    if among:
        frame["centre"] = shown.scene["frame"]["centre"]
    shown.balanced = model.balanced_weights(source, settings.decay)
    shown.scene = {
        "frame": frame | {"advice": "Click a name or a cell, and read why below."},
        "reading": scene.reading(model, source, view),
        "shares": model.shares(source, settings.decay, settings.weights),
        "subject": f"{token} {model.objects.positions[source]}",
        "coming": True,
    }
    shown.view, shown.basis, shown.request = view, basis, (token, basis)


def _delivery(shown: _Shown) -> dict[str, Any]:
    """The table, if the browser has just said that it lacks this one. So the first answer never waits."""
    asked, shown.asked = shown.asked, ""
    if asked not in _PATIENCE or not shown.view:
        return {}
    found = shelf.fetch(state.model(), state.source(), shown.view.ids, _PATIENCE[asked])
    if isinstance(found, bool):
        shown.scene["coming"] = found
        return {}
    return {"table": found}


def _sliders(shown: _Shown) -> dict[str, Any]:
    structure, settings = state.structure(), state.current()
    spec = scene.sliders(structure)
    if state.rule().takes_importance or (settings.match == AUTO and not settings.local):
        spec["relations"] = scene.relations(state.network(), structure)
        spec["relationsNote"] = "" if state.rule().takes_importance else 'A change moves to the "open" rule.'
    spec["presets"] = scene.presets(structure, state.example())
    if settings.importance:
        # The rule may change with the importances, and the number of weights with it.
        spec["presets"][0]["changes"] |= {"importance": {}, "weights": []}
    if (balanced := shown.balanced) and max(balanced) - min(balanced) > 1e-6:
        tip = "Set the weights so that each gives the same part of the result"
        spec["presets"].insert(1, scene.preset("Balance", tip, settings.decay, balanced))
    return spec
