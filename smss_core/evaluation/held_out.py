"""Keeps the classes that a measure is judged by away from that measure."""

from collections.abc import Sequence
from dataclasses import replace

from smss_core.attributes import is_blank
from smss_core.errors import listing
from smss_core.evaluation.labels import Labels
from smss_core.measures.smss import Weights
from smss_core.measures.spec import ModelSpec
from smss_core.network import Network
from smss_core.rules import RULES


def without_classes(spec: ModelSpec, whole: Network, labels: Labels | None) -> tuple[ModelSpec, list[str]]:
    """The spec without any feature or linked type that holds the labels, and a note if there was one.

    A column is known by its values, so it does not matter whether the labels came from it or from a file.
    """
    if labels is None:
        return spec, []
    network = spec.network(whole)
    objects = network.objects[spec.source_type]
    positions = [objects.positions[key] for key in labels.ids]
    features = network.features.columns if network.features else ()
    columns = [
        name
        for name, values in objects.attributes.items()
        if (objects.type, name) in features
        and _groups_alike([values[at] for at in positions], labels.classes)
    ]
    types = [labels.linked_type] if labels.linked_type in network.types else []
    if not columns and not types:
        return spec, []
    kept = tuple((type, name) for type, name in features if type != objects.type or name not in columns)
    plain = whole.without_features()
    known = {*plain.types, *(relation.name for relation in plain.relations)}
    without = [name for name in spec.without if name in known]
    if not kept:
        without += whole.feature_types
    rest = replace(spec, features=kept or False, without=(*without, *types))
    remaining = {relation.name for relation in rest.network(whole).relations}
    importance = tuple((name, value) for name, value in spec.importance if name in remaining)
    note = f"No measure sees {listing(columns + types)}, since that would give the classes away."
    return replace(rest, importance=importance), [note]


def kept_weights(weights: Weights, before: ModelSpec, after: ModelSpec, whole: Network) -> Weights:
    """The weights, or None for equal ones if leaving out the classes changed the number of terms."""
    if before == after:
        return weights
    rule = RULES.get(before.match, RULES["open"])
    old, new = (rule.structure(spec.network(whole).schema, spec.source_type) for spec in (before, after))
    return weights if old.h0 == new.h0 else None


def _groups_alike(values: Sequence[str], classes: Sequence[str]) -> bool:
    """Whether each value goes with one class and each class with one value, for most of the objects."""
    pairs = [(value, label) for value, label in zip(values, classes, strict=True) if not is_blank(value)]
    distinct = dict(pairs)
    return 2 * len(pairs) > len(values) and 1 < len(set(pairs)) == len(distinct) == len(
        set(distinct.values())
    )
