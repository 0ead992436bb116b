"""What the values of a table's columns are like. A costly fact is worked out when first needed."""

import re
from collections import Counter
from collections.abc import Callable
from enum import Enum, auto
from functools import cache, cached_property
from itertools import chain, islice

import numpy as np

from smss_core.readers.cells import split_cell, whole_number
from smss_core.readers.columns import headings
from smss_core.readers.columns.lists import list_separator
from smss_core.readers.table import Table, numbered
from smss_core.readers.words import GAPS, is_date, is_number, loose

SAMPLE = 2000
MOST_COLUMNS = 100
LONGEST_NAME = 80
INTEGER = re.compile(r"\d+(\.0)?", re.ASCII)
CODE = re.compile(r"(?=.*\d)[A-Za-z0-9_:./-]{2,40}")
ADDRESS = re.compile(r"(https?://|www\.|/)\S+|\S+@\S+\.\w+|\S+\.(jpe?g|png|gif|html?)", re.I)
AMOUNT = re.compile(
    r"[-+<>~≤≥$€£]? ?\d[\d.,/]*( ?[-–] ?\$?\d[\d.,]*)?(\+| ?[a-z°%'\"]{1,7}\.?( ?\d+ ?[a-z\"]{0,4})?)?"
    r"( oz( [a-z]{3,7})?)?( \(\d[\d.]* ?[a-z]{1,3}\))?"
    r"|[\d.]+( x [\d.]+)+ ?[a-z]*|[(\[]?-?\d+\.\d+[, ]+-?\d+\.\d+[)\]]?|[+(]*\d[\d ().-]{6,}|=\"\w*\"",
    re.I,
)
# JSON, HTML or what PHP serialises.
STRUCTURED = re.compile(r"[{<]|a:\d+:\{")
# No way to write one number has two commas so close together.
CODE_LIST = re.compile(r"\d{1,2}(,\d{1,2}){2,}")
YES = frozenset(("true", "yes", "y", "t", "1", "1.0", "x", "checked"))
NO = frozenset(("false", "no", "n", "f", "0", "0.0", "unchecked"))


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
    """The values of one column, without its gaps, and what its heading says.

    `values` are the distinct cells, and `codes` has each row's place among them, or -1 in a gap. `gaps` are
    the ways in which it says that a value is missing. `count` is the number of rows that have a value,
    `filled` their share, and `repeats` the number whose value an earlier row has. A key's `uniqueness` is 1.

    >>> table = Table.from_records("a", [{"a": "x|y", "b": 1}, {"a": "y", "b": 2}, {"a": "NA", "b": 2}])
    >>> a, b = Profile(table).columns
    >>> a.separator, sorted(a.items), a.gaps, b.content.name, b.determination(a)
    ('|', ['x', 'y'], ('NA',), 'INTEGERS', 1.0)
    """

    def __init__(self, table: Table, heading: str, literal: bool = False) -> None:
        self.table, self.heading, self.parts = table, heading, headings.parts(heading)
        self.kind, self.subject = headings.kind(heading), headings.subject(heading)
        self.says_id, self.says_name = headings.says_id(heading), headings.says_name(heading)
        codes, texts = numbered(table[heading])
        # Among values that all differ, "None" is a title.
        gap = texts == "" if literal or len(texts) == len(codes) > 20 else self._are_gaps(texts)
        self.codes = np.where(gap, -1, np.cumsum(~gap) - 1)[codes]
        self.values, self.gaps = texts[~gap], tuple(filter(None, texts[gap]))
        self.count = int((self.codes >= 0).sum())
        self.filled, self.repeats = self.count / max(len(table), 1), self.count - len(self.values)
        self.uniqueness = len(self.values) / max(self.count, 1)

    def _are_gaps(self, texts: np.ndarray) -> np.ndarray:
        gap = np.array([not text or (len(text) < 5 and text.lower() in GAPS) for text in texts], dtype=bool)
        if (minus := texts == "-1").any() and (self.says_id or not all(map(is_number, texts[~gap][:20]))):
            gap |= minus
        # Among "EU" and "AF", "NA" is North America, unless other columns have it for a gap.
        if gap.any() and (~gap).sum() > 2 and all(len(text) == 2 and text.isupper() for text in texts[~gap]):
            columns = islice(self.table.columns.values(), MOST_COLUMNS)
            gap &= (texts != "NA") | (sum("NA" in cells for cells in columns) > 1)
        return gap

    @cached_property
    def sample(self) -> list[str]:
        """Cells from all over the column."""
        return self.values[self.codes[self.codes >= 0][:: self.count // SAMPLE + 1]].tolist()

    @cached_property
    def splits(self) -> tuple[str | None, list[str | None]]:
        """What parts the items, if the cells are lists; and any reading that came close."""
        few = self.sample[:: len(self.sample) // 50 + 1]
        if not few or any(_share(few, test) > 0.8 for test in (is_date, ADDRESS.fullmatch, STRUCTURED.match)):
            return None, []
        if _share(few, is_number) > 0.8 and not self.says_id:
            return "," if any(map(CODE_LIST.fullmatch, self.sample)) else None, []
        return list_separator(self.heading, self.sample)

    @property
    def separator(self) -> str | None:
        """What parts the items, if the cells are lists."""
        return self.splits[0]

    @cached_property
    def sample_items(self) -> list[str]:
        """The sample, with its lists taken apart."""
        if not self.separator:
            return self.sample
        lists = (split_cell(cell, self.separator, tidy=True) for cell in self.sample)
        return list(islice(filter(None, chain.from_iterable(lists)), 10 * SAMPLE))

    @cached_property
    def content(self) -> Content:
        """What the column holds."""
        cells = self.sample_items[:: len(self.sample_items) // 200 + 1]
        if not cells:
            return Content.NOTHING
        tests: dict[Content, Callable[[str], object]] = {
            Content.INTEGERS: INTEGER.fullmatch,
            Content.DATES: is_date,
            Content.FLAGS: lambda cell: self.is_flag or cell.lower() in ("yes", "no", "true", "false"),
            Content.ADDRESSES: ADDRESS.fullmatch,
            Content.AMOUNTS: lambda cell: len(cell) < 40 and (is_number(cell) or AMOUNT.fullmatch(cell)),
            Content.CODES: CODE.fullmatch,
        }
        if self.says_id:
            del tests[Content.AMOUNTS]
        for content, test in tests.items():
            if _share(cells, test) > (0.7 if content in UNEVEN else 0.9):
                return content
        if self.says_name:
            return Content.WORDS
        told = not set(self.parts[-1:]).isdisjoint(headings.PROSE)
        loose_text = told and (self.length > 40 or self.uniqueness > 0.5 or self.separator)
        structured = _share(cells, STRUCTURED.match) > 0.5
        return Content.PROSE if self.length > LONGEST_NAME or loose_text or structured else Content.WORDS

    @cached_property
    def length(self) -> float:
        """The mean length of an item."""
        return sum(map(len, self.sample_items)) / max(len(self.sample_items), 1)

    @property
    def is_worded(self) -> bool:
        """Whether the values are names or codes."""
        return self.content in (Content.WORDS, Content.CODES)

    @cached_property
    def is_flag(self) -> bool:
        """Whether the cells only say yes or no. "F" alone, or beside "M", does not."""
        values = {value.lower() for value in self.values[:5]}
        return 0 < len(self.values) < 5 and values <= YES | NO and values != {"f"}

    @property
    def is_tick_box(self) -> bool:
        """Whether each cell is empty or holds the same words, as a form saves one option."""
        return len(self.values) == 1 and self.filled < 1 and self.is_worded and not self.separator

    @cached_property
    def is_row_number(self) -> bool:
        """Whether the column only counts the rows, under a heading such as "#", "No." or none."""
        counts = all(word.isdigit() or word in (*headings.SERIALS, *headings.NUMBERS) for word in self.parts)
        return self.table.header and counts and self.uniqueness > 0.9 and self.content is Content.INTEGERS

    @cached_property
    def has_points(self) -> bool:
        """Whether whole numbers are written as "12.0", as pandas does in a column with a gap."""
        return self.content is Content.INTEGERS and any(cell.endswith(".0") for cell in self.sample)

    @cached_property
    def items(self) -> set[str]:
        """Every distinct value, or item of a list."""
        if self.separator:
            return {item for cell in self.values for item in split_cell(cell, self.separator, True) if item}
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
        dense = self.content is Content.INTEGERS and len(self.items) > 0.2 * (self.span[1] - self.span[0] + 1)
        return dense or (self.beyond_chance(self) < 0.3 and self.span[0] < 2)

    @cached_property
    def is_id(self) -> bool:
        """Whether the values are ids, by their heading or their form."""
        if self.content in (Content.INTEGERS, Content.WORDS, Content.ADDRESSES):
            return self.says_id
        return self.content is Content.CODES and not self.says_name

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

    def beyond_chance(self, other: "Column") -> float:
        """The same, less what chance explains: a run of numbers holds their neighbours just as well."""
        numbers = self.probes if self.content is Content.INTEGERS else []
        neighbours = [str(int(number) + 1) for number in numbers if len(number) < 30 and number.isdecimal()]
        return self.within(other) - _share(neighbours, other.items.__contains__)

    def coverage(self, other: "Column") -> float:
        """The share of the other column's distinct items that this one holds."""
        return min(1.0, self.within(other) * len(self.items) / max(len(other.items), 1))

    @cached_property
    def _sample_rows(self) -> np.ndarray:
        """The rows of the first values, so that a sample holds their repeats."""
        return np.flatnonzero((self.codes >= 0) & (self.codes < SAMPLE))[: 10 * SAMPLE]

    def determination(self, other: "Column") -> float:
        """Of the rows that repeat a value of this column, the share that agree in the other one too."""
        rows = self._sample_rows[other.codes[self._sample_rows] >= 0]
        if not len(rows):
            return 0.0
        width = len(other.values)
        pairs, counts = np.unique(self.codes[rows] * width + other.codes[rows], return_counts=True)
        starts = np.flatnonzero(np.diff(pairs // width, prepend=-1))
        slips = len(rows) - np.maximum.reduceat(counts, starts).sum()
        return float(1 - slips / max(len(rows) - len(starts), 1))

    def count_with(self, other: "Column") -> int:
        """The number of distinct pairs that this column's values make with the other's."""
        return len(np.unique((self.codes * (len(other.values) + 1) + other.codes)[self.codes >= 0]))

    def agreement(self, other: "Column") -> float:
        """The share of rows in which the two columns have the same words, in any order."""
        rows = np.flatnonzero((self.codes >= 0) & (other.codes >= 0))
        rows = rows[:: len(rows) // 200 + 1]
        cells = zip(self.values[self.codes[rows]], other.values[other.codes[rows]], strict=True)
        return sum(one == two or _words(one) == _words(two) for one, two in cells) / max(len(rows), 1)


class Profile:
    """A table and its columns. Only the `judged` ones can be keys or links, so that width costs little.

    With `literal`, as in a graph file, only an empty cell is a gap, and "NA" is a value like any other.
    """

    def __init__(self, table: Table, literal: bool = False) -> None:
        self.table, self.name = table, table.name
        self._column = cache(lambda heading: Column(table, heading, literal))

    @cached_property
    def columns(self) -> list[Column]:
        """All columns."""
        return list(map(self._column, self.table.columns))

    @cached_property
    def judged(self) -> list[Column]:
        """The first columns that have values."""
        return list(islice((column for column in self.columns if column.count), MOST_COLUMNS))

    def __getitem__(self, heading: str | None) -> Column:
        return self._column(self.table.heading(heading or "1"))


def _share(cells: list[str], test: Callable[[str], object]) -> float:
    return sum(map(bool, map(test, cells))) / max(len(cells), 1)


def _words(cell: str) -> set[str]:
    return set(cell.lower().replace(",", " ").split())
