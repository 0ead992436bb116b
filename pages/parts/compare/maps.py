"""Maps of the objects as one measure sees them, coloured by cluster and by label."""

from typing import Any

import pandas as pd
import streamlit as st

import smss_core as smss
from pages.parts.compare import lineup, memory, results
from pages.parts.session import state
from pages.parts.widgets import text
from smss_core.evaluation.candidates import MEASURES, Candidate
from smss_core.evaluation.clustering import best_connected
from smss_core.evaluation.labels import Labels
from smss_core.figures.cluster_map import cluster_map
from smss_core.glossary import define

_MOST_CLUSTERS = 30
_SIZES = (50, 200, 1000)
_TOOLS = {"displayModeBar": False}


def by_cluster() -> None:
    """One map, with a chosen number of clusters."""
    with (controls := st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")):
        candidate = _pick_measure()
        size = pick_size(len(state.objects()), "Those with the most links.", first=50)
        most = min(size, _MOST_CLUSTERS)
        start = 4 if most >= 12 else min(2, most)
        keep: dict[str, Any] = {"key": f"compare-k-{most}", "persist_state": "session"}
        k = st.number_input("Clusters, k", 1, most, start, help=define("clusters"), width=130, **keep)
    places = _places(candidate, best_connected(state.network(), state.current().type, size), k)
    with controls:
        results.download("Clusters", places, "smss-clusters.csv")
    _draw(places, None, "cluster", height=400)
    text.caption(f"{_about(candidate)} Try another measure, or another k.")


def by_cluster_and_label(labels: Labels) -> None:
    """The same map twice. Where its two colourings differ, the clusters are wrong."""
    choice, hint, save = st.columns([1, 4, 1], vertical_alignment="bottom")
    with choice:
        candidate = _pick_measure()
    with hint:
        text.caption(f"{_about(candidate)}\nWhere the two maps differ in colour, its clusters are wrong.")
    places = _places(candidate, labels.ids, labels.class_count)
    with save, st.container(horizontal_alignment="right"):
        results.download("Clusters", places.assign(label=labels.classes), "smss-clusters.csv")
    for column, by in zip(st.columns(2, gap="medium"), ("cluster", "label"), strict=True):
        with column, st.container(gap="xsmall"):
            text.heading(f"By {by}")
            _draw(places, labels.classes, by, height=360)


def pick_size(total: int, help: str, first: int) -> int:
    """How many of `total` objects take part. A few need no control."""
    most = min(total, state.limits().matrix_side)
    sizes = [*(size for size in _SIZES if size < most), most]
    if len(sizes) == 1:
        return most
    return st.selectbox(
        "Objects",
        sizes,
        index=sizes.index(min(first, most)),
        format_func=lambda size: f"All {size:,}" if size == total else f"{size:,} of {total:,}",
        help=help,
        width=160,
        key=f"compare-size-{total}-{first}",
        persist_state="session",
    )


def _pick_measure() -> Candidate:
    measure = st.selectbox(
        "Map of", MEASURES, help=define("map"), width=130, key="compare-map", persist_state="session"
    )
    return lineup.candidates()[MEASURES.index(measure)]


def _about(candidate: Candidate) -> str:
    return f"Near objects have similar scores under {candidate.measure}, {candidate.detail}."


def _places(candidate: Candidate, ids: tuple[str, ...], k: int) -> pd.DataFrame:
    def compute() -> pd.DataFrame:
        places = smss.cluster(candidate.matrix(lineup.model(candidate), ids), k)
        places.insert(0, "id", ids)
        return places

    return memory.result(("map", candidate, ids, k), compute)


def _draw(places: pd.DataFrame, classes: tuple[str, ...] | None, by: str, height: int) -> None:
    figure = cluster_map(places, classes, by, height)
    st.plotly_chart(figure, key=f"compare-map-{by}", config=_TOOLS, alt=f"The objects, coloured by {by}.")
