"""Known classes for some objects of one type."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from smss_core.attributes import DATE, NUMBER
from smss_core.datasets import Example
from smss_core.errors import InputError, SettingError, UnknownNameError, suggestion
from smss_core.evaluation.rows import Row, identify, is_file, no_match, rows_of
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.settings import checked_count
from smss_core.network import Network
from smss_core.objects import Objects

_LOPSIDED = 0.75


@dataclass(frozen=True)
class Labels:
    """The `classes` of the objects with these `ids`, in the network's order. `notes` says what was skipped.

    `linked_type` names the type whose objects the classes are, if they were taken from the links.

    >>> import smss_core as smss
    >>> given = {"xifeng yan": "mining", "Jiawei Han": "mining", "Chuan Shi": "search"}
    >>> Labels.read(smss.load("toy"), "Author", given).ids
    ('Chuan Shi', 'Jiawei Han', 'Xifeng Yan')
    """

    ids: tuple[str, ...]
    classes: tuple[str, ...]
    notes: tuple[str, ...] = ()
    linked_type: str = ""

    @classmethod
    def read(cls, network: Network, type: str, given: Any, limits: Limits = DEFAULT_LIMITS) -> "Labels":
        """Match a mapping, a table or a file of object and class to a type, and check that it can judge."""
        if isinstance(given, Labels):
            return given
        objects = network.objects[network.find_type(type)]
        rows = rows_of(given, ("object", "class"), limits)
        rows = rows[1:] if is_file(given) and _has_heading(rows, objects) else rows
        filled = [row for row in rows if all(row)]
        if not filled:
            raise InputError("There are no labels. Give one row for each object, with its class.")
        ids, notes = identify(objects, (name for name, _ in filled), "labels")
        if not ids:
            raise no_match(network, objects.type, [name for name, _ in filled], "labels")
        if len(filled) < len(rows):
            notes.append(f"Skipped {len(rows) - len(filled):,} of {len(rows):,} labels, for an empty cell.")
        found: dict[str, str] = {}
        for name, label in filled:
            if name in ids and found.setdefault(ids[name], label) != label:
                raise InputError(f'"{name}" has two classes, "{found[ids[name]]}" and "{label}". Keep one.')
        _check_classes(list(found.values()), len({label for _, label in filled}), objects.type)
        order = sorted(found, key=objects.positions.__getitem__)
        return cls(tuple(order), tuple(found[key] for key in order), tuple(notes))

    @classmethod
    def of_column(cls, network: Network, type: str, name: str) -> "Labels":
        """The classes that an attribute gives, or a linked type of which each object has at most one."""
        objects, linked = network.objects[type], class_types(network, type, most_classes=math.inf)
        if name in objects.attributes:
            return cls.read(network, type, attribute_labels(objects, name))
        if name not in linked:
            advice = suggestion(name, [*objects.attributes, *linked])
            raise UnknownNameError(f'Type {type} has no attribute "{name}" that can give classes. {advice}')
        rows, columns = network.links(type, name).nonzero()
        classes = network.objects[name].labels
        given = {objects.ids[row]: classes[column] for row, column in zip(rows, columns, strict=True)}
        return replace(cls.read(network, type, given), linked_type=name)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def class_count(self) -> int:
        """The number of distinct classes."""
        return len(set(self.classes))

    def part(self, chosen: np.ndarray) -> "Labels":
        """The labels where a mask is true."""
        places = np.flatnonzero(chosen)
        return Labels(tuple(self.ids[at] for at in places), tuple(self.classes[at] for at in places))

    def sample(self, most: int | None, seed: int) -> "Labels":
        """At most so many labels, with each class in proportion, and a note if that is not all of them."""
        if most is None or checked_count(most, "sample") >= len(self):
            return self
        if most <= self.class_count:
            raise SettingError(
                f"A sample of {most:,} is too small for {self.class_count:,} classes. Take a larger one."
            )
        turn = shuffled_turns(self.classes, seed)
        sizes = Counter(self.classes)
        # The first of every class comes before the second of any, so no class is lost.
        order = np.argsort(turn / np.array([sizes[label] for label in self.classes]), kind="stable")
        part = self.part(np.isin(np.arange(len(self)), order[:most]))
        note = f"Judged on a seeded sample of {most:,} of the {len(self):,} labelled objects."
        return Labels(part.ids, part.classes, (*self.notes, note))


def shuffled_turns(groups: tuple[Any, ...], seed: int) -> np.ndarray:
    """Number the members of each group from 0, in a seeded random order."""
    seen: Counter[Any] = Counter()
    turns = np.empty(len(groups), dtype=np.int64)
    for place in np.random.default_rng(seed).permutation(len(groups)):
        turns[place] = seen[groups[place]]
        seen[groups[place]] += 1
    return turns


def attribute_labels(objects: Objects, attribute: str) -> dict[str, str]:
    """The value of an attribute, by id, for each object that has one."""
    if attribute not in objects.attributes:
        raise UnknownNameError(
            f'Type {objects.type} has no attribute "{attribute}". {suggestion(attribute, objects.attributes)}'
        )
    return {
        key: value for key, value in zip(objects.ids, objects.attributes[attribute], strict=True) if value
    }


def example_labels(example: Example | None, network: Network, type: str) -> dict[str, str]:
    """The labels that an example brings for a type. Empty if it has none."""
    labels = example.labels(network) if example and example.source_type == type else None
    return labels or {}


def class_attributes(objects: Objects, most_classes: int = 50) -> list[str]:
    """The attributes that could be labels: with a few values, of which some repeat. The fewest first."""
    values = {name: [value for value in column if value] for name, column in objects.attributes.items()}
    counts = {name: len(set(filled)) for name, filled in values.items()}
    usable = [name for name, count in counts.items() if 1 < count <= min(most_classes, len(values[name]) - 1)]
    return sorted(usable, key=counts.__getitem__)


def class_types(network: Network, type: str, most_classes: float = 50) -> list[str]:
    """The linked types that could be labels: with a few objects, and at most one for each of `type`."""
    found = []
    for other in network.schema.neighbours(type):
        links = network.links(type, other)
        single = other != type and np.diff(links.indptr).max(initial=0) == 1
        if single and 1 < len(np.unique(links.indices)) <= min(most_classes, links.nnz - 1):
            found.append(other)
    return sorted(found, key=network.counts.__getitem__)


def class_columns(network: Network, type: str) -> list[str]:
    """The attributes and linked types that could be labels. Numbers and lopsided classes come last."""
    objects = network.objects[type]

    def drawbacks(name: str) -> tuple[bool, bool]:
        if name in objects.attributes:
            sizes = np.array(list(Counter(filter(None, objects.attributes[name])).values()))
        else:
            sizes = network.links(type, name).sum(axis=0)
        return bool(sizes.max() > _LOPSIDED * sizes.sum()), objects.kinds.get(name) in (NUMBER, DATE)

    return sorted(dict.fromkeys([*class_attributes(objects), *class_types(network, type)]), key=drawbacks)


def _has_heading(rows: list[Row], objects: Objects) -> bool:
    if not rows or any(label == rows[0][1] for _, label in rows[1:]):
        return False
    return not objects.matches(rows[0][0]) or rows[0][0].casefold() == objects.type.casefold()


def _check_classes(found: list[str], named: int, type: str) -> None:
    if len(found) < named:
        raise InputError(
            f"There are fewer objects than classes: the labels have {named:,} classes, but match only "
            f"{len(found):,} of type {type}. Label more objects, or merge classes."
        )
    if len(set(found)) == 1:
        raise InputError(
            f'Every labelled object has the single class "{found[0]}", so there is nothing to tell apart. '
            "Give at least two classes."
        )
    if len(set(found)) == len(found):
        raise InputError(
            f"Each of the {len(found):,} labelled objects has a class of its own, so there is nothing to "
            "group. Label more objects than there are classes."
        )
