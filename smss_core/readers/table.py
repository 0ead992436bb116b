"""A table of text: what every format is turned into."""

import json
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from smss_core.errors import InputError, suggestion
from smss_core.readers.words import key

INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\u200e\u200f\ufeff\ufffe\uffff\ud800-\udfff]"
)
SPACES = re.compile(r"[\u00a0\u2007\u202f]")


class NoTableError(InputError):
    """A file holds something else, such as a picture. Beside other files it is only reported."""


@dataclass(eq=False)
class Table:
    """Named columns of tidy text, and the place of each row in its file.

    With no header, the columns are called "1", "2" and so on. The rest is what the format states:
    `role` is "nodes", "edges", "papers", "legend", or "aside" for a table that only a recipe may use;
    `key` is the columns that identify a row; and `references` gives, for a column, the table and
    column that its values come from. `made_from` gives the file's own columns behind one that was added,
    and `comment` is the first comment above the rows.

    >>> table = Table.from_records("people.json", [{"id": 7, "name": " Ana "}, {"id": 8}])
    >>> table["Name"].tolist(), table.places([1])
    (['Ana', ''], 'item 2')
    """

    name: str
    columns: dict[str, np.ndarray]
    lines: np.ndarray
    header: bool = True
    role: str = ""
    unit: str = "line"
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    key: tuple[str, ...] = ()
    references: dict[str, tuple[str, str]] = field(default_factory=dict)
    made_from: dict[str, list[str]] = field(default_factory=dict)
    comment: str = ""

    @classmethod
    def from_records(
        cls, name: str, records: Sequence[Mapping[str, Any]], lines: Sequence[int] = (), role: str = ""
    ) -> "Table":
        """A table with a column for every key of the records."""
        keys = dict.fromkeys(chain.from_iterable(records))
        check_density(name, len(records) * len(keys), sum(map(len, records)))
        cells = (texts([record.get(heading, "") for record in records]) for heading in keys)
        columns = dict(zip(distinct_headings(map(as_text, keys)), cells, strict=True))
        places = np.array(lines) if len(lines) else np.arange(1, len(records) + 1)
        return cls(name, columns, places, role=role, unit="line" if len(lines) else "item")

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[self.heading(column)]

    def match(self, column: str) -> str | None:
        """The column that a recipe means: by exact name, by number, or by name in any spelling."""
        if column in self.columns:
            return column
        if re.fullmatch(r"[0-9]{1,6}", column) and 0 < int(column) <= len(self.columns):
            return list(self.columns)[int(column) - 1]
        return self.find(key(column))

    def heading(self, column: str) -> str:
        """The same, for a column that must be there."""
        found = self.match(column)
        if found is None:
            raise InputError(f'"{self.name}" has no column "{column}". {suggestion(column, self.columns)}')
        return found

    def find(self, *keys: str) -> str | None:
        """The column that matches the earliest of `keys`, whatever its case and punctuation."""
        known = {key(heading): heading for heading in reversed(self.columns)}
        return next((known[wanted] for wanted in keys if wanted and wanted in known), None)

    def fill(self, defaults: Mapping[str, str]) -> None:
        """Put each column's default in its empty cells."""
        check_density(self.name, len(self) * len(defaults), len(self))
        for column, value in defaults.items():
            cells = self.columns.setdefault(clean(column), np.full(len(self), "", dtype=object))
            cells[cells == ""] = clean(value)

    def places(self, rows: Any) -> str:
        """Where some rows are, for a message."""
        return places(self.lines[np.asarray(rows, dtype=int)], self.unit)

    def frame(self, most: int | None = None) -> pd.DataFrame:
        """The first rows as a DataFrame, indexed by their place in the file."""
        index = pd.Index(self.lines[:most], name=self.unit)
        return pd.DataFrame({name: cells[:most] for name, cells in self.columns.items()}, index=index)


@dataclass
class Coded:
    """Cells as numbers into their distinct tidy texts, where 0 is the empty one.

    Each text is then tidied and stored once, however many cells hold it.
    """

    codes: np.ndarray
    texts: np.ndarray
    tidied: int

    @classmethod
    def of(cls, batches: Iterable[Any]) -> "Coded":
        """From lists or Arrow arrays of text."""
        parts = [[""], *batches]
        chunks = pa.chunked_array(parts, pa.large_string()).dictionary_encode().chunks
        written = chunks[-1].dictionary.to_pylist()
        codes = np.concatenate([chunk.indices.to_numpy() for chunk in chunks])[1:]
        tidy = list(map(clean, written))
        if tidy == written:
            return cls(codes, np.array(tidy, dtype=object), 0)
        merged, distinct = pd.factorize(np.array(tidy, dtype=object))
        changes = sum(old != new for old, new in zip(written, tidy, strict=True) if new)
        return cls(merged.astype(np.int32)[codes], distinct, changes)


def clean(text: str) -> str:
    """Text without outer spaces and control characters, with its accents composed."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return unicodedata.normalize("NFC", SPACES.sub(" ", INVISIBLE.sub("", text)).strip())


def as_text(value: Any) -> str:
    """A typed value as the text that its owner sees: 7.0 is "7", and a missing value is empty."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(int(value) if float(value).is_integer() else value)
    if isinstance(value, list | set | np.ndarray):
        items = sorted(map(as_text, value)) if isinstance(value, set) else [as_text(item) for item in value]
        return json.dumps(items, ensure_ascii=False) if items else ""
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, datetime) and value.time() == time():
        return date.isoformat(value)
    return str(value)


def texts(values: Iterable[Any]) -> np.ndarray:
    """A column of tidy text."""
    cells = list(values)
    if set(map(type, cells)) != {str}:
        cells = list(map(as_text, cells))
    try:
        coded = Coded.of([cells])
    except UnicodeError:  # half a surrogate pair, which JSON can spell
        coded = Coded.of([list(map(clean, cells))])
    return coded.texts[coded.codes]


def numbered(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A number for each cell, and the distinct values that the numbers stand for, in order of appearance."""
    if cells.dtype != object:
        return pd.factorize(cells)
    # Equal cells are mostly one object, and addresses are far quicker to compare than texts.
    codes, addresses = pd.factorize(np.frombuffer(cells.tobytes(), dtype=np.intp))
    examples = np.empty(len(addresses), dtype=np.intp)
    examples[codes] = np.arange(len(cells))
    merged, distinct = pd.factorize(cells[examples])
    return merged[codes], distinct


def mapped(cells: np.ndarray, function: Callable[[str], Any], dtype: Any = object) -> np.ndarray:
    """`function` of every cell, called once for each distinct text."""
    codes, distinct = numbered(cells)
    return np.fromiter(map(function, distinct), dtype=dtype, count=len(distinct))[codes]


def distinct_headings(headings: Iterable[str]) -> list[str]:
    """Headings made usable: an empty or repeated one gets its column number."""
    found: dict[str, None] = {}
    for number, heading in enumerate(map(clean, headings), 1):
        name = heading or f"column {number}"
        while name in found:
            name = f"{name} ({number})"
        found[name] = None
    return list(found)


def check_density(name: str, cells: int, filled: int) -> None:
    """Refuse a table so empty that laying it out would cost far more than its file's size."""
    if cells > 5_000_000 + 50 * filled:
        raise InputError(
            f'"{name}" would be a table of {cells:,} cells, nearly all empty. '
            "Remove the stray cells or fields that lie far outside the data."
        )


def places(lines: Any, unit: str = "line") -> str:
    """The first few of some line numbers."""
    numbers = np.unique(lines)
    shown = ", ".join(str(number) for number in numbers[:3])
    if len(numbers) > 3:
        shown += ", …"
    return f"{unit}s {shown}" if len(numbers) > 1 else f"{unit} {shown}"
