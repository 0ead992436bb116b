"""A line for each match: what a pair shares or, if it shares nothing directly, what connects it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import joined
from smss_core.numerics.arrays import normalised, reciprocal, with_data
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.elements import Elements, SideBySide
from smss_core.rules.matrices import Matrices

# A download gives the same line as the screen.
REASONS_IN_A_LINE = 3

_MOST_RECURRENCES = 8
_NAMES_OF_A_TYPE = 3


def reason_line(names: list[str], direct: bool) -> str:
    """Reasons as one line.

    >>> reason_line(["Christopher Nolan", "Sci-Fi"], True), reason_line(["Memento"], False)
    ('Christopher Nolan · Sci-Fi', 'via Memento')
    """
    return ("" if direct or not names else "via ") + " · ".join(names)


def with_reason_lines(ranking: pd.DataFrame) -> pd.DataFrame:
    """A ranking for a table or a CSV file: its reasons, if it has any, become one line each."""
    if "reasons" not in ranking:
        return ranking
    lines = list(map(reason_line, ranking["reasons"], ranking["direct"]))
    return ranking.drop(columns="direct").assign(reasons=pd.array(lines, dtype="str"))


def rare_first(merits: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """The order from the highest merit down. Among those equal but for rounding, the rare come first."""
    return np.lexsort((degrees, -merits.astype(np.float32)))


class _Meeting:
    """A layer on which two walks may meet. `step` leads there from the layer before."""

    def __init__(self, matrices: Matrices, elements: Elements, step: sparse.csr_array) -> None:
        network = matrices.network
        self.step = step
        self.objects = SideBySide.of_layer(network, elements.types)
        self.members = elements.membership(self.objects)
        self.names = [name for type in elements.types for name in network.objects[type].names]
        self.degrees = np.concatenate([network.degrees(type) for type in elements.types])
        self.source = self.objects.offset(matrices.structure.source)

    def shared(self, rows: sparse.csr_array, pair: np.ndarray) -> sparse.csr_array:
        """What each object adds to the overlap of the first row with each other one, the pair left out."""
        others = rows[1:]
        products = with_data(others, others.data * rows[:1].toarray()[0][others.indices])
        values = products if self.members is None else products @ self.members
        if self.source is not None:
            places = values.indices - self.source
            values.data[(places == pair[0]) | (places == np.repeat(pair[1:], np.diff(values.indptr)))] = 0
        return values

    def leading(self, places: np.ndarray, merits: np.ndarray, most: int) -> list[str]:
        """The names with the highest merit."""
        order = rare_first(merits, self.degrees[places])
        return list(dict.fromkeys(self.names[place] for place in places[order[: 4 * most]]))[:most]


class Reasons:
    """Reasons depend on the links and the rule, but not on λ or the weights, so they hold still in a drag."""

    def __init__(self, matrices: Matrices) -> None:
        self._matrices = matrices
        network, rule, layers = matrices.network, matrices.rule, matrices.structure.layers
        near = rule.side_by_side(network, layers[0], layers[1], EntryBudget(2 * network.link_count))
        self._near = _Meeting(matrices, near.lower, rule.step(near.matrix))
        self._types = np.repeat(np.arange(len(layers[1])), self._near.objects.counts)
        self._onward = np.isin(layers[1], matrices.structure.onward)

    def between(self, source: int, targets: np.ndarray, most: int) -> tuple[list[list[str]], list[bool]]:
        """The names for each target, and whether they are neighbours of both."""
        pair = np.concatenate([[source], targets]).astype(np.int64)
        names = [
            self._near.leading(*self._counting(places, values), most)
            for places, values in _positive_rows(self._near.shared(self._near.step[pair], pair))
        ]
        direct = [bool(found) for found in names]
        waiting = np.flatnonzero([True, *(not found for found in names)])
        rows = None
        for meeting, usual in self._further if len(waiting) > 1 else ():
            rows = meeting.step[pair[waiting]] if rows is None else rows @ meeting.step
            if usual is None:
                continue
            for row, (places, values) in zip(
                waiting[1:], _positive_rows(meeting.shared(rows, pair[waiting])), strict=True
            ):
                # Words such as "of" lie on most walks, so what counts is how far above the usual it is.
                merits = np.sqrt(values) * np.log(values / usual[places])
                names[row - 1] = meeting.leading(places, merits, most)
            left = np.flatnonzero([True, *(not names[row - 1] for row in waiting[1:])])
            if len(left) == 1:
                break
            waiting, rows = waiting[left], rows[left]
        return names, direct

    def sentence(self, source: int, target: int) -> str:
        """All that a pair shares, type by type, or else what connects the two."""
        pair, near = np.array([source, target]), self._near
        places, values = self._counting(*next(_positive_rows(near.shared(near.step[pair], pair))))
        if not len(places):
            names = self.between(source, pair[1:], _NAMES_OF_A_TYPE)[0][0]
            onward = f", but chains of links connect them, above all through {joined(names)}" if names else ""
            return f"They share nothing directly{onward}."
        types, parts = self._types[places], []
        for index in sorted(set(types.tolist()), key=lambda index: -values[types == index].max()):
            own = types == index
            # "1 more" would take as much room as its name.
            names = near.leading(
                places[own], values[own], _NAMES_OF_A_TYPE + int(own.sum() == _NAMES_OF_A_TYPE + 1)
            )
            more = [f"{own.sum() - len(names):,} more"] * int(own.sum() > len(names))
            parts.append(f"{joined([*names, *more])} ({near.objects.types[index]})")
        return f"They share {'; '.join(parts)}."

    def _counting(self, places: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As part of a tuple, a dead end adds nothing unless the pair shares one object of every type."""
        types = self._types[places]
        if not self._matrices.rule.tuples or len(set(types.tolist())) == len(self._onward):
            return places, values
        return places[self._onward[types]], values[self._onward[types]]

    @cached_property
    def _further(self) -> list[tuple[_Meeting, np.ndarray | None]]:
        """Each layer from 1 on and, past the first, what its objects add for two objects drawn at random."""
        matrices, back = self._matrices, self._matrices.recurrence
        if back is None:
            return []
        meetings = [
            _Meeting(matrices, each.lower, matrices.rule.step(each.matrix)) for each in matrices.descent
        ]
        meetings += [
            _Meeting(matrices, back.upper, normalised(back.reversed().matrix)),
            _Meeting(matrices, back.lower, normalised(back.matrix)),
        ] * (_MOST_RECURRENCES // 2)
        count = meetings[0].step.shape[0]
        mean, found = np.full(count, reciprocal(np.array(count))), []
        for meeting in meetings:
            mean = mean @ meeting.step
            found.append(mean**2 if meeting.members is None else mean**2 @ meeting.members)
        return list(zip(meetings, [None, *(np.maximum(usual, 1e-300) for usual in found[1:])], strict=True))


def _positive_rows(matrix: sparse.csr_array) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    for start, end in zip(matrix.indptr[:-1], matrix.indptr[1:], strict=True):
        kept = start + np.flatnonzero(matrix.data[start:end] > 0)
        yield matrix.indices[kept], matrix.data[kept]
