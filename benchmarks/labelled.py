"""The labelled networks on which the measures are judged."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import smss_core as smss
from benchmarks.common import data_folder
from smss_core.evaluation.labels import attribute_labels

# The arguments of `smss.evaluate`: network, type and labels.
Case = tuple[smss.Network, str, Any]


def dblp_venues() -> Case:
    return smss.load(data_folder() / "dblp"), "venue", data_folder() / "venue_areas.csv"


def acm_papers() -> Case:
    recipe = str(files("smss_core.datasets") / "recipes" / "acm.toml")
    return smss.load(recipe, data_folder() / "acm"), "paper", data_folder() / "acm_labels.csv"


def _with_classes(source: Any, type: str) -> Case:
    network = smss.load(source)
    return network, type, attribute_labels(network.objects[type], "class")


CASES: dict[str, Callable[[], Case]] = {
    "DBLP venues": dblp_venues,
    "ACM papers": acm_papers,
    "PubMed diseases": lambda: _with_classes(data_folder() / "pubmed", "DISEASE"),
    "Synthetic authors": lambda: _with_classes("synthetic-bibliographic", "Author"),
    "Synthetic genes": lambda: _with_classes("synthetic-biological", "Gene"),
}
