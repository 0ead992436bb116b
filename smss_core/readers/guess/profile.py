"""What the values of a table's columns are like. Each fact is worked out when it is first needed."""

import re
from collections import Counter
from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property

import numpy as np

from smss_core.readers.cells import split_cell, whole_number
from smss_core.readers.guess import headings
from smss_core.readers.guess.lists import has_bare_bars, list_separator
from smss_core.readers.table import Table, numbered
from smss_core.readers.words import GAPS, is_date, is_number, loose

SAMPLE = 2000
LONGEST_NAME = 80
INTEGER = re.compile(r"\d+(\.0)?", re.ASCII)
CODE = re.compile(r"(?=.*\d)[A-Za-z0-9_:./-]{2,40}")
ADDRESS = re.compile(r"(https?://|www\.|/)\S+|\S+@\S+\.\w+|\S+\.(jpe?g|png|gif|html?)", re.I)
AMOUNT = re.compile(
    r"[-+<>~≤≥$€£]? ?\d[\d.,/]*( ?[-–] ?\$?\d[\d.,]*)?(\+| ?[a-z°%'\"]{1,7}\.?( ?\d+ ?[a-z\"]{0,4})?)?"
    r"( oz)?( \(\d[\d.]* ?[a-z]{1,3}\))?"
    r"|[(\[]?-?\d+\.\d+[, ]+-?\d+\.\d+[)\]]?|[+(]*\d[\d ().-]{6,}|=\"\w*\"",
    re.I,
)
FLAGS = frozenset(("true", "false", "yes", "no", "y", "n", "t", "f"))


class Content(Enum):
    """What most cells of a column hold, or most items of its lists."""

    NOTHING = auto()
    INTEGERS = auto()
    CODES = auto()
    WORDS = auto()
    ADDRESSES = auto()
    PROSE = auto()
    DATES = auto()
    AMOUNTS = auto()
    FLAGS = auto()


# People write these in many ways, so fewer cells need to fit.
UNEVEN = (Content.DATES, Content.AMOUNTS, Content.ADDRESSES)


class Column:
    """The values of one column, without its gaps.

    >>> table = Table.from_records("a", [{"a": "x|y", "b": 1}, {"a": "y", "b": 2}, {"a": "NA", "b": 2}])
    >>> a, b = Profile(table).columns
    >>> a.separator, sorted(a.items), a.gaps, b.content.name, b.determines(a)
    ('|', ['x', 'y'], ('NA',), 'INTEGERS', True)
    """

    def __init__(self, table: Table, heading: str) -> None:
        self.table, self.heading = table, heading

    @cached_property
    def _numbered(self) -> tuple[np.ndarray, np.ndarray, tuple[str, ...]]:
        codes, texts = numbered(self.table[self.heading])
        gap = np.array([not text or (len(text) < 5 and text.lower() in GAPS) for text in texts], dtype=bool)
        if (minus := texts == "-1").any() and (
            headings.says_id(self.heading) or not all(map(is_number, texts[~gap][:20]))
        ):
            gap |= minus
        if gap.any() and self._is_code("NA", texts[~gap]):
            gap &= texts != "NA"
        if len(texts) == len(codes) > 20:  # among values that all differ, "None" is a title
            gap &= texts == ""
        places = np.where(gap, -1, np.cumsum(~gap) - 1)
        return places[codes], texts[~gap], tuple(filter(None, texts[gap]))

    def _is_code(self, text: str, others: np.ndarray) -> bool:
        """Among "EU" and "AF", "NA" is North America, unless other columns have it for a gap."""
        if not (len(others) > 2 and all(len(other) == len(text) and other.isupper() for other in others)):
            return False
        return sum(bool((cells == text).any()) for cells in self.table.columns.values()) == 1

    @property
    def codes(self) -> np.ndarray:
        """For each row, the place of its cell among `values`, or -1 in a gap."""
        return self._numbered[0]

    @property
    def values(self) -> np.ndarray:
        """The distinct cells."""
        return self._numbered[1]

    @property
    def gaps(self) -> tuple[str, ...]:
        """The ways in which the column says that a value is missing."""
        return self._numbered[2]

    @cached_property
    def count(self) -> int:
        """The number of rows that have a value."""
        return int((self.codes >= 0).sum())

    @property
    def filled(self) -> float:
        """The share of rows that have a value."""
        return self.count / max(len(self.table), 1)

    @property
    def uniqueness(self) -> float:
        """Distinct values for each row that has one: 1 for a key."""
        return len(self.values) / max(self.count, 1)

    @cached_property
    def sample(self) -> list[str]:
        """Cells from all over the column."""
        return self.values[self.codes[self.codes >= 0][:: self.count // SAMPLE + 1]].tolist()

    @cached_property
    def separator(self) -> str | None:
        """What parts the items, if the cells are lists."""
        titles = headings.parts(self.heading)[-1:] in (("title",), ("name",)) and not (
            headings.is_plural(self.heading) or headings.kind(self.heading) in headings.PERSONS
        )
        numbers = self.sample[:: len(self.sample) // 50 + 1]
        if (titles and not (self.uniqueness < 0.9 and has_bare_bars(self.sample))) or any(
            _share(numbers, test) > 0.8 for test in (is_date, ADDRESS.fullmatch)
        ):
            return None
        if _share(numbers, is_number) > 0.8 and not headings.says_id(self.heading):
            return None
        return list_separator(self.heading, self.sample) if self.sample else None

    @property
    def may_be_list(self) -> bool:
        """Whether cells that were not split have commas between parts that also stand alone."""
        if self.separator or self.content is not Content.WORDS or headings.says_name(self.heading):
            return False
        lists = [cell.split(",") for cell in self.sample if "," in cell]
        whole = set(self.sample)
        alone = sum(all(part.strip() in whole for part in parts) for parts in lists)
        return len(lists) > max(0.05 * len(self.sample), 3) and alone > 0.3 * len(lists)

    @cached_property
    def sample_items(self) -> list[str]:
        """The sample, with its lists taken apart."""
        if not self.separator:
            return self.sample
        items: list[str] = []
        for cell in self.sample:
            items += filter(None, split_cell(cell, self.separator))
            if len(items) > 10 * SAMPLE:
                break
        return items

    @cached_property
    def content(self) -> Content:
        """What the column holds."""
        cells = self.sample_items[:: len(self.sample_items) // 200 + 1]
        if not cells:
            return Content.NOTHING
        named = headings.says_id(self.heading)
        tests: dict[Content, Callable[[str], object]] = {
            Content.INTEGERS: INTEGER.fullmatch,
            Content.DATES: is_date,
            Content.FLAGS: lambda cell: cell.lower() in FLAGS,
            Content.ADDRESSES: ADDRESS.fullmatch,
            Content.AMOUNTS: lambda cell: not named and _is_amount(cell),
            Content.CODES: CODE.fullmatch,
        }
        for content, test in tests.items():
            if _share(cells, test) > (0.7 if content in UNEVEN else 0.9):
                return content
        length = sum(map(len, cells)) / len(cells)
        if headings.says_name(self.heading):
            return Content.WORDS
        told = headings.parts(self.heading)[-1:] in [(word,) for word in headings.PROSE]
        loose_text = told and (length > 40 or self.uniqueness > 0.5 or self.separator)
        structured = _share(cells, lambda cell: cell[0] in "{<") > 0.5
        return Content.PROSE if length > LONGEST_NAME or loose_text or structured else Content.WORDS

    @cached_property
    def has_points(self) -> bool:
        """Whether whole numbers are written as "12.0", as pandas does in a column with a gap."""
        return self.content is Content.INTEGERS and any(cell.endswith(".0") for cell in self.sample)

    @cached_property
    def items(self) -> set[str]:
        """Every distinct value, or item of a list."""
        if self.separator:
            return {item for cell in self.values for item in split_cell(cell, self.separator)} - {""}
        return set(map(whole_number, self.values) if self.has_points else self.values)

    @cached_property
    def probes(self) -> list[str]:
        """Some distinct items, to look for in other columns."""
        items = list(dict.fromkeys(self.sample_items))
        items = items[:: len(items) // 300 + 1]
        return list(map(whole_number, items)) if self.has_points else items

    @cached_property
    def span(self) -> tuple[int, int]:
        """The least and the greatest of a column of integers."""
        numbers = [int(item) for item in self.items if len(item) < 30 and item.isascii() and item.isdigit()]
        return min(numbers, default=0), max(numbers, default=0)

    @cached_property
    def is_serial(self) -> bool:
        """Whether the values are numbers so close together that those of any other list would match some."""
        if self.content is not Content.INTEGERS:
            return False
        numbers = [int(probe) for probe in self.probes if len(probe) < 30 and probe.isdecimal()]
        in_runs = sum(str(number + 1) in self.items for number in numbers) > 0.7 * len(numbers)
        return (in_runs and self.span[0] < 2) or len(self.items) > 0.2 * (self.span[1] - self.span[0] + 1)

    @property
    def is_id(self) -> bool:
        """Whether the values are ids, by their heading or their form."""
        if self.content in (Content.INTEGERS, Content.WORDS, Content.ADDRESSES):
            return headings.says_id(self.heading)
        return self.content is Content.CODES and not headings.says_name(self.heading)

    @cached_property
    def uses(self) -> Counter[str]:
        """How often each item comes in the sample."""
        return Counter(map(loose, self.sample_items))

    @property
    def recurs(self) -> bool:
        """Whether items come again often enough for rows to share them."""
        if self.separator:
            return len(self.uses) < 0.9 * len(self.sample_items)
        return self.uniqueness < 0.9

    def within(self, other: "Column") -> float:
        """The share of this column's distinct items that the other one holds."""
        return _share(self.probes, other.items.__contains__)

    def determines(self, other: "Column") -> bool:
        """Whether rows that agree here agree in the other column too, a few slips apart."""
        rows = np.flatnonzero((self.codes >= 0) & (self.codes < SAMPLE) & (other.codes >= 0))[: 10 * SAMPLE]
        pairs, counts = np.unique(
            self.codes[rows] * len(other.values) + other.codes[rows], return_counts=True
        )
        if not len(pairs):
            return False
        starts = np.flatnonzero(np.diff(pairs // len(other.values), prepend=-1))
        slips = len(rows) - np.maximum.reduceat(counts, starts).sum()
        return bool(slips <= 0.05 * (len(rows) - len(starts)))

    def repeats(self, other: "Column") -> bool:
        """Whether the two columns mostly have the same cell in a row."""
        rows = np.flatnonzero((self.codes >= 0) & (other.codes >= 0))[:SAMPLE]
        same = self.values[self.codes[rows]] == other.values[other.codes[rows]]
        return bool(same.sum() > 0.7 * len(rows))


class Profile:
    """A table and its columns."""

    def __init__(self, table: Table) -> None:
        self.table, self.name = table, table.name
        self._columns = {heading: Column(table, heading) for heading in table.columns}
        self.columns = list(self._columns.values())

    def __getitem__(self, heading: str | None) -> Column:
        return self._columns[self.table.heading(heading or "1")]


def _share(cells: list[str], test: Callable[[str], object]) -> float:
    return sum(map(bool, map(test, cells))) / max(len(cells), 1)


def _is_amount(cell: str) -> bool:
    return len(cell) < 40 and (is_number(cell) or bool(AMOUNT.fullmatch(cell)))
