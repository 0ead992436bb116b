"""Graded relevance: how related some targets are to a source, from 0 to 3."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from smss_core.errors import InputError
from smss_core.evaluation.rows import identify, is_file, no_match, rows_of
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.network import Network
from smss_core.objects import Objects

HIGHEST_GRADE = 3

Grade = tuple[str, str, float]


@dataclass(frozen=True)
class Grades:
    """`rows` of source id, target id and grade. A target with no grade takes no part.

    >>> import smss_core as smss
    >>> given = [("Jiawei Han", "Xifeng Yan", 3), ("Jiawei Han", "Chuan Shi", 0)]
    >>> Grades.read(smss.load("toy"), "Author", given).by_source
    {'Jiawei Han': {'Chuan Shi': 0.0, 'Xifeng Yan': 3.0}}
    """

    rows: tuple[Grade, ...]
    notes: tuple[str, ...] = ()

    @classmethod
    def read(cls, network: Network, type: str, given: Any, limits: Limits = DEFAULT_LIMITS) -> "Grades":
        """Match a table or a file of source, target and grade to a type, and check that it can judge."""
        if isinstance(given, Grades):
            return given
        objects = network.objects[network.find_type(type)]
        rows = rows_of(given, ("source", "target", "grade"), limits)
        if is_file(given) and rows and math.isnan(_number(rows[0][2])) and not objects.matches(rows[0][0]):
            rows = rows[1:]
        rows = [row for row in rows if row[2]]
        names = list(dict.fromkeys(name for row in rows for name in row[:2]))
        ids, notes = identify(objects, names, "grades")
        if names and not ids:
            raise no_match(network, objects.type, names, "grades")
        found: dict[tuple[str, str], float] = {}
        for source, target, text in rows:
            grade, pair = _number(text), f'"{target}" for "{source}"'
            if not 0 <= grade <= HIGHEST_GRADE:
                raise InputError(f'The grade of {pair} is "{text}". Give a number from 0 to {HIGHEST_GRADE}.')
            counts = source in ids and target in ids and ids[source] != ids[target]
            if counts and found.setdefault((ids[source], ids[target]), grade) != grade:
                raise InputError(f"There are two grades of {pair}. Keep one.")
        usable = informative((*pair, grade) for pair, grade in sorted(found.items()))
        if not usable:
            raise InputError(
                "nDCG needs a source with at least two targets of different grades. "
                f"Grade some as related (1 to {HIGHEST_GRADE}) and some as unrelated (0)."
            )
        if idle := len({source for source, _ in found}) - len({row[0] for row in usable}):
            notes.append(f"Skipped {idle:,} of the graded sources, for giving all their targets one grade.")
        return cls(usable, tuple(notes))

    @property
    def by_source(self) -> dict[str, dict[str, float]]:
        """The grade of each target, for each source."""
        grouped: dict[str, dict[str, float]] = defaultdict(dict)
        for source, target, grade in self.rows:
            grouped[source][target] = grade
        return dict(grouped)

    @property
    def ids(self) -> tuple[str, ...]:
        """Every source and target, once."""
        return tuple(dict.fromkeys(key for source, target, _ in self.rows for key in (source, target)))


def informative(rows: Iterable[Grade]) -> tuple[Grade, ...]:
    """The rows of those sources that have two different grades. For the others every order is perfect."""
    every = Grades(tuple(rows))
    varied = {source for source, grades in every.by_source.items() if len(set(grades.values())) > 1}
    return tuple(row for row in every.rows if row[0] in varied)


def grade_table(objects: Objects, rows: Iterable[Grade]) -> pd.DataFrame:
    """Grades as `Grades.read` takes them: by name, or by id where the name would not find the object."""

    def written(key: str) -> str:
        position = objects.positions[key]
        return (
            objects.names[position] if list(objects.matches(objects.names[position])) == [position] else key
        )

    cells = [(written(source), written(target), grade) for source, target, grade in rows]
    return pd.DataFrame(cells, columns=["source", "target", "grade"])


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
