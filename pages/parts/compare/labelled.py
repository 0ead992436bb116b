"""Judging by labels: from the example, from an attribute, or from an uploaded file."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.compare import maps, memory, results
from pages.parts.session import additions, state
from pages.parts.widgets import text, uploads
from pages.parts.widgets.controls import in_url
from pages.parts.widgets.panel import panel
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.labels import Labels, class_columns, example_labels
from smss_core.glossary import define

_NONE = "None, or a new file"
_METRICS = ["nmi", "precision_at_k"]


def show() -> None:
    """The results for the chosen labels, and the maps. With no labels, a drop zone and one map."""
    origins = _origins()
    names = [*origins, _NONE]
    origin = state.option("labels", names)
    pick_origin = partial(st.selectbox, "Labels", names, help=define("labels"), **in_url("labels", names))
    if origin == _NONE:
        _unlabelled(pick_origin if origins else None)
        return
    with (toolbar := st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")):
        pick_origin(width=215)
        labels = origins[origin]()
        size = maps.pick_size(len(labels), "A seeded sample, with each class in proportion.", first=200)
        metric = st.selectbox(
            "Judge by",
            _METRICS,
            format_func=METRICS.__getitem__,
            width=160,
            **in_url("metric", _METRICS),
        )
        st.space("stretch")
    results.show(labels, origin, metric, size, toolbar)
    with st.container(border=True), panel("maps"):
        maps.by_cluster_and_label(labels, size)


def _origins() -> dict[str, Callable[[], Labels]]:
    """Where labels can come from. None of these is a path."""
    whole, type = state.whole_network(), state.current().type
    origins: dict[str, Callable[[], Labels]] = {}
    if file := additions.get("labels", None):
        rows = tuple(map(tuple, file[1]))
        origins[f"File: {file[0]}"] = partial(memory.result, ("labels", rows), partial(_read, rows))
    if own := memory.result("example labels", partial(example_labels, state.example(), whole, type)):
        origins["The example's own"] = partial(memory.result, "own labels", partial(_read, own))
    for name in memory.result("class columns", partial(class_columns, whole, type)):
        kind = "Attribute" if name in state.objects().attributes else "Linked type"
        read = partial(Labels.of_column, whole, type, name)
        origins[f"{kind}: {name}"] = partial(memory.result, ("column", name), read)
    return origins


def _read(given: Any) -> Labels:
    return Labels.read(state.whole_network(), state.current().type, given, state.limits())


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
            labels = _read(contents)
            rows = tuple(zip(labels.ids, labels.classes, strict=True))
            additions.keep("labels", [name, rows])
            # Reading the kept rows again would lose the notes on what the file's own rows lacked.
            memory.keep(("labels", rows), labels)
            state.set_option("labels", None)
            st.rerun()
    with left, panel("map"):
        maps.by_cluster()
