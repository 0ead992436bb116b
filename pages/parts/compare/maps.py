"""Maps of the objects as one measure sees them, coloured by cluster and by label."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

import smss_core as smss
from pages.parts.compare import measures, memory, results
from pages.parts.session import state
from pages.parts.widgets import object_map, text
from pages.parts.widgets.controls import in_url
from smss_core.evaluation.candidates import MEASURES, Candidate
from smss_core.evaluation.held_out import without_classes
from smss_core.evaluation.labels import Labels
from smss_core.figures.cluster_map import by_class, by_group
from smss_core.glossary import define
from smss_core.maps.mapping import MOST_OBJECTS
from smss_core.measures.spec import ModelSpec

_MOST_CLUSTERS = 30
_SIZES = (50, 200, 1000)


def by_cluster() -> None:
    """One map, with a chosen number of clusters."""
    with (controls := st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")):
        candidate = _pick_measure()
        size = pick_size(len(state.objects()), "Those with the most links.", first=200, most=MOST_OBJECTS)
        counts = range(1, min(size, _MOST_CLUSTERS) + 1)
        start = 4 if size >= 12 else min(2, size)
        k = st.number_input(
            "Groups", 1, counts[-1], help=define("clusters"), width=130, **in_url("groups", counts, start)
        )
    places = _places(candidate, None, size, k)
    with controls:
        _download(places, candidate)
    object_map.show(places, by_group(places), "compare-map-cluster")
    text.caption(f"{_about(candidate)} Try another measure, or another number of groups.")


def by_cluster_and_label(given: Labels, size: int) -> None:
    """The same map twice. Where its two colourings differ, the clusters are wrong."""
    every = given.sample(size, seed=0)
    labels = every.sample(max(MOST_OBJECTS, every.class_count + 1), seed=0)
    choice, hint, save = st.columns([1, 4, 1], vertical_alignment="bottom")
    with choice:
        candidate = _pick_measure(without_classes(state.current().spec, memory.whole_network(), given)[0])
    with hint:
        part = f" They show a sample of {len(labels):,}." if len(labels) < len(every) else ""
        text.caption(f"{_about(candidate)}\nWhere the two maps differ in colour, its groups are wrong.{part}")
    places = _places(candidate, labels.ids, len(labels), labels.class_count)
    with save, st.container(horizontal_alignment="right"):
        _download(places.assign(label=labels.classes, labelled=len(given), seed=0), candidate)
    views = {
        "cluster": ("The groups that it finds", by_group(places, labels.classes)),
        "label": ("The known labels", by_class(labels.classes)),
    }
    for column, (name, (title, colouring)) in zip(st.columns(2, gap="medium"), views.items(), strict=True):
        with column, st.container(gap="xsmall"):
            text.heading(title)
            object_map.show(places, colouring, f"compare-map-{name}")


def pick_size(total: int, help: str, first: int, most: int | None = None) -> int:
    """How many of `total` objects take part. A few need no control."""
    most = min(total, most or total, state.limits().matrix_side)
    sizes = [*(size for size in _SIZES if size < most), most]
    if len(sizes) == 1:
        return most
    return st.selectbox(
        "Objects",
        sizes,
        format_func=lambda size: f"All {size:,}" if size == total else f"{size:,} of {total:,}",
        help=help,
        width=160,
        **in_url("objects", sizes, min(first, most)),
    )


def _download(places: pd.DataFrame, candidate: Candidate) -> None:
    settings = candidate.file_columns(candidate.spec.network(memory.whole_network()))
    results.download(places.drop(columns="nearest").assign(**settings, sample=len(places)), "smss-map.csv")


def _pick_measure(spec: ModelSpec | None = None) -> Candidate:
    tip = "The measure whose scores place the objects. Choose the others' paths under Rankings."
    measure = st.selectbox("Map of", MEASURES, help=tip, width=130, **in_url("map", MEASURES))
    return measures.candidates(spec)[MEASURES.index(measure)]


def _about(candidate: Candidate) -> str:
    return f"Objects lie together if they are similar under {candidate.measure}, {candidate.detail}."


def _places(candidate: Candidate, ids: Sequence[str] | None, most: int, k: int) -> pd.DataFrame:
    def compute() -> pd.DataFrame:
        model = candidate.biased(measures.model(candidate))
        return smss.map_objects(model, ids, most=most, k=k, **candidate.arguments)

    return memory.result(("map", candidate, ids, most, k), compute)
