"""Judging by labels: from the example, from an attribute, or from an uploaded file."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.compare import maps, memory, results
from pages.parts.session import state
from pages.parts.widgets import text, uploads
from pages.parts.widgets.controls import controlled, in_url
from pages.parts.widgets.panel import panel
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.labels import Labels, attribute_labels, class_attributes, example_labels
from smss_core.glossary import define

_NONE = "None, or a new file"
_METRICS = ["nmi", "precision_at_k"]


def show() -> None:
    """The results for the chosen labels, and the maps. With no labels, a drop zone and one map."""
    origins, choices = _origins(), memory.choices()
    origin = choices.label_origin if choices.label_origin in origins else next(iter(origins))
    keep = controlled("compare-labels", origin, partial(setattr, choices, "label_origin"))
    pick_origin = partial(st.selectbox, "Labels", list(origins), help=define("labels"), **keep)
    if origin == _NONE:
        _unlabelled(pick_origin if len(origins) > 1 else None)
        return
    with (toolbar := st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")):
        pick_origin(width=215)
        given = origins[origin]()
        every = (
            given if isinstance(given, Labels) else memory.result(("labels", origin), lambda: _read(given))
        )
        size = maps.pick_size(len(every), "A seeded sample, with each class in proportion.", first=200)
        metric = st.selectbox(
            "Judge by",
            _METRICS,
            format_func=METRICS.__getitem__,
            width=160,
            **in_url("metric", _METRICS),
        )
        st.space("stretch")
    labels = every.sample(size, seed=0)
    results.show(labels, metric, toolbar)
    with st.container(border=True), panel("maps"):
        maps.by_cluster_and_label(labels)


def _origins() -> dict[str, Callable[[], Any]]:
    """Where labels can come from. None of these is a path."""
    origins: dict[str, Callable[[], Any]] = {}
    objects, example = state.objects(), state.example()
    if file := memory.choices().label_file:
        origins[f"File: {file[0]}"] = lambda: file[1]
    own = partial(example_labels, example, state.whole_network(), objects.type)
    if memory.result("example labels", lambda: bool(own())):
        origins["The example's own"] = own
    for name in memory.result("attributes", lambda: class_attributes(objects)):
        origins[f"Attribute: {name}"] = partial(attribute_labels, objects, name)
    return origins | {_NONE: dict}


def _read(given: Any) -> Labels:
    return Labels.read(state.network(), state.current().type, given, state.limits())


def _unlabelled(pick_origin: Callable[[], object] | None) -> None:
    left, right = st.columns([2, 1], gap="medium")
    with right, st.container(border=True), panel("label file"):
        text.heading("Which measure is right?")
        text.plain(
            "Add known classes to judge every measure by them. The file needs two columns: "
            f"the {state.current().type}, by id or name, and its class."
        )
        if pick_origin:
            pick_origin()
        for name, contents in uploads.take("Labels file", "compare-label-file").items():
            choices = memory.choices()
            choices.label_file, choices.label_origin = (name, _read(contents)), f"File: {name}"
            st.rerun()
    with left, panel("map"):
        maps.by_cluster()
