"""Numbers, dates and categories as links to values (ours).

A column of numbers has four anchors, at the quantiles 0, ⅓, ⅔ and 1. A value shares one unit of weight
between the anchors on either side of its mid-rank, so near values overlap, and outliers do not matter.
Each unit of a column has anchors of its own.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from smss_core.attributes import DATE, Numbers, is_blank, tidy
from smss_core.objects import Objects

_ANCHORS = 4
# Two values are called alike when no more than this share of the column lies between them.
_ALIKE = 1 / 8
_LARGE = ((1e12, " trillion"), (1e9, " billion"), (1e6, " million"))


@dataclass(frozen=True, eq=False)
class Scale:
    """A column of numbers or dates, with each object's mid-rank in its unit, from 0 to 1.

    `heading` is the column's name in a sentence, and "" for the one date that an object is "from".
    """

    heading: str
    dates: bool
    numbers: Numbers
    ranks: np.ndarray

    @classmethod
    def of(cls, objects: Objects, column: str) -> "Scale":
        numbers, dates = objects.numbers(column), objects.kinds[column] == DATE
        ranks = np.full(len(objects), np.nan)
        for unit in range(len(numbers.units)):
            own = (numbers.unit == unit) & ~np.isnan(numbers.values)
            _, places, counts = np.unique(numbers.values[own], return_inverse=True, return_counts=True)
            ranks[own] = (np.cumsum(counts) - (counts + 1) / 2)[places] / max(own.sum() - 1, 1)
        return cls("" if dates and column == objects.main_date else _spoken(column), dates, numbers, ranks)

    def links(self) -> tuple[list[str], sparse.csr_array]:
        """The anchors' names, and each object's weight on them."""
        rows = np.flatnonzero(~np.isnan(self.ranks))
        places = self.ranks[rows] * (_ANCHORS - 1)
        below = np.minimum(places.astype(int), _ANCHORS - 2)
        upper, columns = np.round(places - below, 12), below + _ANCHORS * self.numbers.unit[rows]
        names = [
            self._anchor(unit, place) for unit in range(len(self.numbers.units)) for place in range(_ANCHORS)
        ]
        ends = (np.r_[rows, rows].astype(np.int32), np.r_[columns, columns + 1].astype(np.int32))
        matrix = sparse.csr_array((np.r_[1 - upper, upper], ends), shape=(len(self.ranks), len(names)))
        matrix.eliminate_zeros()
        return names, matrix

    def likeness(self, others: np.ndarray, one: int) -> str:
        """How the value of `one` agrees with the nearest among `others`, or "" if none is near."""
        others = others[self.numbers.unit[others] == self.numbers.unit[one]]
        gaps = np.nan_to_num(np.abs(self.ranks[others] - self.ranks[one]), nan=1)
        if not len(others) or gaps.min() > _ALIKE:
            return ""
        first, second = self.numbers.values[[others[gaps.argmin()], one]]
        same = math.floor(first) == math.floor(second) if self.dates else first == second
        value = self._said((first + second) / 2, self.numbers.unit[one], rounded=not same)
        return f"{self.heading or 'both from'} {'' if same else 'about '}{value}"

    def _anchor(self, unit: int, place: int) -> str:
        values = self.numbers.values[(self.numbers.unit == unit) & ~np.isnan(self.ranks)]
        # The outer anchors stand for a third of the column each, and not for its extremes.
        usual = np.quantile(values, (1 / 9, 1 / 3, 2 / 3, 8 / 9)[place]) if len(values) else 0
        sides = ("early", "", "", "late") if self.dates else ("low", "", "", "high")
        text = f"{self.heading or 'from'} about {self._said(usual, unit, rounded=True)}"
        return f"{text} ({sides[place]})" if sides[place] else text

    def _said(self, value: float, unit: int, rounded: bool) -> str:
        if self.dates:
            return str(math.floor(value))
        size, word = next(((size, word) for size, word in _LARGE if abs(value) >= size), (1, ""))
        digits = f"{float(f'{value / size:.{2 if rounded else 6}g}'):,.10g}{word}"
        sign = self.numbers.units[unit]
        if sign and sign[-1] in "$€£¥₹₩₽":
            return sign + digits
        return f"{digits} {sign}" if sign[:1].isalpha() else digits + sign


def category_links(objects: Objects, column: str) -> tuple[list[str], sparse.csr_array]:
    """The names of a column's categories, and each object's link to its own. Letter case is ignored."""
    cells = objects.attributes[column]
    rows = [row for row, cell in enumerate(cells) if not is_blank(cell)]
    found: dict[str, tuple[int, str]] = {}
    places = {}
    for cell in dict.fromkeys(cells[row] for row in rows):
        places[cell] = found.setdefault(tidy(cell).casefold(), (len(found), tidy(cell)))[0]
    ends = (np.array(rows, np.int32), np.array([places[cells[row]] for row in rows], np.int32))
    matrix = sparse.csr_array((np.ones(len(rows)), ends), shape=(len(cells), len(found)))
    return [f"{_spoken(column)}: {text}" for _, text in found.values()], matrix


def _spoken(column: str) -> str:
    return " ".join(column.replace("_", " ").split()) or column
