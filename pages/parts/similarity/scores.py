"""The heatmap and the ranking of the Similarity page."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import bars, live_chart, sliders, text
from smss_core.export import csv_bytes
from smss_core.figures.heatmap import heatmap
from smss_core.nearest import ORDERS, Nearest, movements, nearest

_HEIGHT = 460
_SIZES = (10, 20, 30, 50, 100, 200)
_HISTORY = "ranking-history"


@dataclass
class _History:
    """The ranking where the sliders last came to rest, and the one before that."""

    subject: Any
    tuning: Any
    settled: list[str]
    earlier: list[str]


def _request(size: int, order: str) -> tuple[Any, ...]:
    settings = state.current()
    return state.model(), state.source(), size, order, settings.decay, settings.weights, state.target()


def layout() -> tuple[int, str]:
    """The controls for the heatmap's size and order, and their values."""
    most = state.limits().heatmap_side
    sizes = [*(size for size in _SIZES if size < most), most]
    kept: dict[str, Any] = {"required": True, "persist_state": "session"}
    size = st.segmented_control("Objects a side", sizes, default=sizes[:2][-1], key="heatmap-size", **kept)
    # A small type is shown whole, and then rows that stay in place are easier to follow.
    default = "file" if len(state.objects()) <= _SIZES[0] else "rank"
    order = st.segmented_control(
        "Order by",
        ORDERS,
        default=default,
        format_func=str.capitalize,
        key=f"heatmap-order-{default}",
        **kept,
    )
    return size or most, order or default


def show(size: int, order: str) -> None:
    """The heatmap, with the source's ranking beside it."""
    view = nearest(*_request(size, order))
    left, right = st.columns([2.1, 1], gap="medium")
    with left:
        _heatmap(view)
    with right:
        _ranking(view)


def downloads(size: int, order: str) -> None:
    """Buttons for the heatmap's values, the ranking and the figure. A file is made when asked for."""
    request = _request(size, order)
    files = {
        "Scores": ("smss-scores.csv", lambda: csv_bytes(nearest(*request).scores, index=True)),
        "Ranking": ("smss-ranking.csv", lambda: csv_bytes(nearest(*request).ranking)),
        "Figure": ("smss-heatmap.html", lambda: heatmap(nearest(*request).scores, height=760).to_html()),
    }
    with st.container(horizontal=True):
        for label, (name, make) in files.items():
            st.download_button(label, make, name, icon=":material/download:", on_click="ignore")


def _explain(source: str, target: str) -> None:
    state.update(source=source, target=target)
    st.rerun()


def _heatmap(view: Nearest) -> None:
    def clicked(row: int, column: int) -> None:
        if max(row, column) < len(view.ids):
            _explain(view.ids[row], view.ids[column])

    marked = (view.ids.index(state.source()), view.ids.index(state.target()))
    figure = heatmap(view.scores, marked=marked, dark=st.context.theme.type == "dark", height=_HEIGHT)
    live_chart.show(figure, "heatmap", "Heatmap of scores. Rows are sources.", clicked)
    text.caption(" ".join(["Rows are sources.", *view.remarks]))


def _ranking(view: Nearest) -> None:
    objects, source = state.objects(), state.source()
    name = objects.labels[objects.positions[source]]
    text.heading(f"Most like {name}")
    if view.ranking.empty:
        text.notice(
            f"No other object scores above 0 against {name}. Pick another source, or change the rule."
        )
        return
    ids = view.ranking["id"].tolist()
    rows = [
        bars.Bar(objects.labels[objects.positions[key]], score, str(place), _mark(moved), key)
        for place, (key, score, moved) in enumerate(
            zip(ids, view.ranking["score"], movements(ids, _earlier(ids)), strict=True), start=1
        )
    ]
    bars.show(
        "Ranking",
        rows,
        "ranking",
        height=_HEIGHT - 40,
        chosen=state.target(),
        on_pick=lambda key: _explain(source, key),
    )
    text.caption("Drag a slider: ▲ and ▼ mark who moved. Click a name or a cell, and read why below.")


def _mark(moved: int | None) -> str:
    return "new" if moved is None else f"▲{moved}" if moved > 0 else f"▼{-moved}" if moved else ""


def _earlier(ids: list[str]) -> list[str]:
    """The ranking before the latest change of λ, weights, rule or links, for the same source."""
    settings = state.current()
    subject = (
        state.whole_network().name,
        settings.type,
        state.source(),
        st.session_state.get("heatmap-size"),
    )
    tuning = (
        settings.decay,
        settings.weights,
        settings.rule,
        settings.local,
        settings.without,
        state.edits(),
    )
    history = st.session_state.get(_HISTORY)
    if history is None or history.subject != subject:
        history = st.session_state[_HISTORY] = _History(subject, tuning, ids, ids)
    if sliders.dragging():
        return history.settled
    if history.tuning != tuning:
        history.tuning, history.settled, history.earlier = tuning, ids, history.settled
    return history.earlier
