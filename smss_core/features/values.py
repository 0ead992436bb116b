"""Numbers, dates and categories as links to values (ours).

A column of numbers has four anchors, at the quantiles 0, ⅓, ⅔ and 1. A value shares one unit of weight
between the anchors on either side of its mid-rank, so near values overlap, and outliers do not matter.
Each unit of a column has anchors of its own.
"""

import calendar
import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from smss_core.attributes import DATE, Numbers, heading_words, is_blank, tidy
from smss_core.objects import Objects

_ANCHORS = 4
# Two values are called alike when no more than this share of the column lies between them,
_ALIKE = 1 / 8
# and they differ by no more than this share of the larger, or by these many years.
_ALIKE_NUMBERS, _ALIKE_YEARS = 1 / 4, 6
# A value that more than this share of the objects have, and more than a few, is no reason.
_COMMON, _FEW = 1 / 3, 3
# As shares of a year, a little early, so that they hold in leap years too.
_MONTH_STARTS = (np.cumsum([0, 31, 28.5, 31, 30, 31, 30, 31, 31, 30, 31, 30]) - 0.5) / 365.5
_LARGE = ((1e12, " trillion"), (1e9, " billion"), (1e6, " million"))
_NUMBER_RANGES = (
    ("up to {}", "low"),
    ("up to {}", "lower middle"),
    ("{} or more", "upper middle"),
    ("{} or more", "high"),
)
_DATE_RANGES = (
    ("{} or earlier", "early"),
    ("{} or earlier", "middle"),
    ("{} or later", "middle"),
    ("{} or later", "late"),
)
# Dates of the record, and others that an object is not "from".
_BOOKKEEPING = frozenset("added created updated modified timestamp".split())
_EVENTS = _BOOKKEEPING | {"birth", "birthdate", "birthday", "born", "death", "died", "end", "due"}


@dataclass(frozen=True, eq=False)
class Scale:
    """A column of numbers or dates, with each object's mid-rank in its unit, from 0 to 1.

    `heading` is the column's name in a sentence, and "" for the one date that an object is "from".
    A second date that is `bookkeeping` counts, but is no reason.
    """

    heading: str
    dates: bool
    numbers: Numbers
    ranks: np.ndarray
    bookkeeping: bool

    @classmethod
    def of(cls, objects: Objects, column: str) -> "Scale":
        numbers, dates = objects.numbers(column), objects.kinds[column] == DATE
        ranks = np.full(len(objects), np.nan)
        for unit in range(len(numbers.units)):
            own = (numbers.unit == unit) & ~np.isnan(numbers.values)
            _, places, counts = np.unique(numbers.values[own], return_inverse=True, return_counts=True)
            ranks[own] = (np.cumsum(counts) - (counts + 1) / 2)[places] / max(own.sum() - 1, 1)
        words, main = set(heading_words(column)), column == objects.main_date
        heading = "" if main and not words & _EVENTS else _spoken(column)
        return cls(heading, dates, numbers, ranks, dates and not main and bool(words & _BOOKKEEPING))

    def links(self) -> tuple[list[str], sparse.csr_array]:
        """The anchors' names, and each object's weight on them."""
        rows = np.flatnonzero(~np.isnan(self.ranks))
        places = self.ranks[rows] * (_ANCHORS - 1)
        below = np.minimum(places.astype(int), _ANCHORS - 2)
        upper, columns = np.round(places - below, 12), below + _ANCHORS * self.numbers.unit[rows]
        ends = (np.r_[rows, rows].astype(np.int32), np.r_[columns, columns + 1].astype(np.int32))
        shape = (len(self.ranks), _ANCHORS * len(self.numbers.units))
        matrix = sparse.csr_array((np.r_[1 - upper, upper], ends), shape=shape)
        matrix.eliminate_zeros()
        holders = np.split((across := matrix.tocsc()).indices, across.indptr[1:-1])
        return [self._anchor(*divmod(place, _ANCHORS), own) for place, own in enumerate(holders)], matrix

    def likeness(self, others: np.ndarray, one: int) -> str:
        """How the value of `one` agrees with the nearest among `others`, or "" if that says little."""
        unit = self.numbers.unit[one]
        others = others[(self.numbers.unit[others] == unit) & ~np.isnan(self.ranks[others])]
        if self.bookkeeping or not len(others) or self._common[one]:
            return ""
        pair = [others[np.abs(self.ranks[others] - self.ranks[one]).argmin()], one]
        (low, high), (first, last) = sorted(self.numbers.values[pair].tolist()), sorted(self.ranks[pair])
        reach = _ALIKE_YEARS if self.dates else _ALIKE_NUMBERS * max(abs(low), abs(high))
        near = high - low <= reach and last - first <= _ALIKE
        if self._steps(low) == self._steps(high):
            value = self._said(low, unit, 6)
        elif near and low.is_integer() and high.is_integer() and 0 <= low < high <= 10:
            # Half a season is no amount.
            value = f"{low:.0f} to {self._said(high, unit, 2)}"
        elif near:
            value = f"about {self._said(low / 2 + high / 2, unit, 2)}"
        elif last - first <= 2 / len(self.ranks):
            # In a short table, or at the end of a long one, the very next value may be far off.
            value = f"{self._said(low, unit, 2, ROUND_FLOOR)} to {self._said(high, unit, 2, ROUND_CEILING)}"
        else:
            return ""
        heading = self.heading or "both from"
        return f"{heading}: {value}" if heading[-1].isdigit() else f"{heading} {value}"

    @cached_property
    def _monthly(self) -> bool:
        """Whether the dates lie so close that they are told by month."""
        values = self.numbers.values[~np.isnan(self.ranks)]
        return self.dates and bool(np.ptp(values) < 3 and (values % 1).any())

    def _steps(self, values: Any) -> Any:
        """Values as they are told apart in words: dates by their year or month."""
        if self._monthly:
            return 12 * np.floor(values) + np.searchsorted(_MONTH_STARTS, values % 1, side="right") - 1
        return np.floor(values) if self.dates else values

    @cached_property
    def _common(self) -> np.ndarray:
        _, places, counts = np.unique(
            self._steps(self.numbers.values), return_inverse=True, return_counts=True
        )
        return counts[places] > max(_COMMON * len(places), _FEW)

    def _anchor(self, unit: int, place: int, holders: np.ndarray) -> str:
        """A name that is true of every holder."""
        layout, side = (_DATE_RANGES if self.dates else _NUMBER_RANGES)[place]
        if not len(holders):
            return f"{self.heading or 'date'} ({side})"
        values = self.numbers.values[holders]
        bound, rounding = (values.max(), ROUND_CEILING) if place < 2 else (values.min(), ROUND_FLOOR)
        return f"{self.heading or 'from'} {layout.format(self._said(bound, unit, 3, rounding))} ({side})"

    def _said(self, value: float, unit: int, figures: int, rounding: str = ROUND_HALF_UP) -> str:
        if self._monthly:
            year, month = divmod(int(self._steps(value)), 12)
            return f"{calendar.month_name[month + 1]} {year}"
        if self.dates:
            return str(math.floor(value))
        value = float(Context(figures, rounding).create_decimal(f"{value:.15g}"))
        size, word = next(((size, word) for size, word in _LARGE if abs(value) >= size), (1, ""))
        digits, sign = f"{value / size:,.10g}{word}", self.numbers.units[unit]
        if sign and sign[-1] in "$€£¥₹₩₽":
            return sign + digits
        if digits == "1" and len(sign) > 3:
            sign = sign.removesuffix("s")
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
    said = {"0": "no", "1": "yes"} if set(found) == {"0", "1"} else {}
    return [f"{_spoken(column)}: {said.get(text, text)}" for _, text in found.values()], matrix


def _spoken(column: str) -> str:
    return " ".join(column.replace("_", " ").split()) or column
