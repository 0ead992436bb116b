"""Finds the table in a grid of cells: below titles and comments, with or without a header."""

import re
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from smss_core.errors import InputError, counted
from smss_core.readers.apostrophes import unguarded
from smss_core.readers.formats.headers import MOST_TITLE_ROWS, find_start, further_heading_rows, is_header
from smss_core.readers.formats.long_rows import split_places
from smss_core.readers.formats.source import HeaderTest
from smss_core.readers.recipe import Reading
from smss_core.readers.table import (
    Coded,
    NoTableError,
    Table,
    check_density,
    distinct_headings,
    mapped,
    places,
)
from smss_core.readers.words import is_heading, is_number

SAMPLE_ROWS = 200
SAMPLE_COLUMNS = 300
WIDE = 5
MOST_COLUMNS = 16_384
MARKERS = ("#", "%", "//")
TOTAL = re.compile(r"(grand |overall )?(totals?|sum|summe|gesamt|totale|итого|合计|合計):?", re.I)


@dataclass
class Grid:
    """Rows of any width: all their cells in one list, and each row's width and line."""

    cells: Coded
    widths: np.ndarray
    lines: np.ndarray
    unit: str = "line"
    notes: list[str] = field(default_factory=list)
    separator: str = ""
    open_quote: bool = False
    doubts: list[str] = field(default_factory=list)


def is_comment(text: str) -> bool:
    """Whether a line is marked as a comment beyond doubt. "#graphs" may be a name."""
    return bool(re.match(r"(#+|%+|//) |##|%%", text))


def lay_out(name: str, grid: Grid, reading: Reading, is_known_header: HeaderTest) -> Table:
    """The table that a grid holds. Every row that is left out is noted."""
    sheet = _Sheet(name, grid)
    if reading.comments:
        sheet.drop_comments()
    if not len(sheet.cells):
        raise NoTableError(f'"{name}" is empty. Give a file with a row for each link or object.')
    headings = list(reading.columns)
    top = [] if headings or reading.header is False else sheet.sample(MOST_TITLE_ROWS)
    known = next((number for number, row in enumerate(top) if is_known_header(row)), None)
    if reading.skip is None and not headings:
        start = find_start(sheet.sample()) if known is None else known
        sheet.drop(np.arange(len(sheet.cells)) < start, "above the table")
    header = reading.header
    if header is None:
        header = known is not None or (not headings and is_header(name, sheet.sample()))
    if header:
        found = sheet.take_header()
        if reading.comments:
            found = sheet.drop_further_headings(found)
        headings = headings or found
    if headings:
        sheet.mend_long_rows(len(headings))
    if reading.comments:
        sheet.drop_total()
    return sheet.table(headings, reading)


class _Sheet:
    """A rectangle of cells, as numbers into `texts`, from which rows are taken away."""

    def __init__(self, name: str, grid: Grid) -> None:
        self.name, self.unit, self.notes = name, grid.unit, list(grid.notes)
        self.separator = grid.separator
        self.doubts = list(grid.doubts)
        self.comment = ""
        if grid.cells.tidied:
            self.note(
                f"stray spaces or characters were tidied in {counted(grid.cells.tidied, 'distinct value')}"
            )
        self.texts, widths, lines = grid.cells.texts, grid.widths, grid.lines
        width = max(int(widths.max(initial=1)), 1)
        if width > MOST_COLUMNS:
            raise InputError(
                f'"{name}" has a row of {width:,} cells, and {MOST_COLUMNS:,} fit. Check its line ends.'
            )
        check_density(name, len(widths) * width, len(grid.cells.codes))
        cells = np.zeros((len(widths), width), dtype=np.int32)
        cells[np.arange(width) < widths[:, None]] = grid.cells.codes
        rows, margin = cells.any(axis=1), int(cells.any(axis=0).argmax())
        self.cells, self.lines = cells[rows, margin:], lines[rows]
        gaps = lines[~rows & (lines > self.lines.min(initial=2**62)) & (lines < self.lines.max(initial=0))]
        if len(gaps):
            self.note(f"skipped {counted(len(gaps), 'empty row')} ({places(gaps, self.unit)})")

    def sample(self, most: int = SAMPLE_ROWS) -> list[list[str]]:
        return self.texts[self.cells[:most, :SAMPLE_COLUMNS]].tolist()

    def note(self, text: str) -> None:
        self.notes.append(f'"{self.name}": {text}.')

    def remark(self, rows: np.ndarray, finding: str) -> None:
        if rows.any():
            self.note(
                f"{finding.format(rows=counted(rows.sum(), 'row'))} ({places(self.lines[rows], self.unit)})"
            )

    def drop(self, rows: np.ndarray, why: str) -> None:
        if rows.any():
            self.remark(rows, f"skipped {{rows}} {why}")
            self.cells, self.lines = self.cells[~rows], self.lines[~rows]

    def drop_comments(self) -> None:
        marked = np.array([text.startswith(MARKERS) for text in self.texts])[self.cells[:, 0]]
        if not marked.any():
            return
        top = len(marked) if marked.all() else int(marked.argmin())
        spaced = top < len(marked) and not self.cells[top, 1:].any()  # a list of single names
        for row in np.flatnonzero(marked).tolist():
            first, rest = self.texts[self.cells[row, 0]], self.cells[row, 1:]
            bare = first.lstrip("#%/ ")
            if row == top - 1 and self._is_marked_header(row, bare):
                self.texts = np.append(self.texts, np.array([bare or first], dtype=object))
                own_column = bare or np.count_nonzero(self.cells[top:][:50].any(axis=0)) > np.count_nonzero(
                    rest
                )
                self.cells[row] = [len(self.texts) - 1, *rest] if own_column else [*rest, 0]
                marked[row] = False
            else:
                lone = not rest.any() and not spaced
                marked[row] = is_comment(first) or lone or (not bare and row < top)
        if marked[0]:
            self.comment = " ".join(self.texts[self.cells[0]]).strip("#%/ ")
        self.drop(marked, "of comment")

    def _is_marked_header(self, row: int, bare: str) -> bool:
        """Whether the last comment above the data names its columns, as in "# source, target"."""
        if row + 1 == len(self.cells):
            return False
        named = [cell for cell in (bare, *self.texts[self.cells[row, 1:]]) if cell]
        below = [cell for cell in self.texts[self.cells[row + 1]] if cell]
        fits = len(named) > 1 and len(named) >= (len(below) if bare else len(below) - 1)
        # A "#" in a cell of its own heads the rows' numbers, unless spaces part the cells.
        numbers = self.texts[self.cells[row, 0]] == "#" and len(below) > 1 and is_number(below[0])
        if fits and numbers and self.separator != " " and not any(map(is_number, named)):
            return True
        return fits and sum(map(is_heading, named)) > max(len(named) // 3, sum(map(is_heading, below)))

    def take_header(self) -> list[str]:
        first, self.cells, self.lines = self.cells[0], self.cells[1:], self.lines[1:]
        again = self.cells[:, 0] == first[0]
        again[again] = (self.cells[again] == first).all(axis=1)
        self.drop(again, "with the header again")
        headings = self.texts[first[: np.flatnonzero(first)[-1] + 1]].tolist()
        if self.cells.shape[1] == len(headings) + 1 and self._has_row_names():
            return ["", *headings]
        return headings

    def drop_further_headings(self, headings: list[str]) -> list[str]:
        """Survey tools put one or two more rows under the header. One of them can be wider than it."""
        count = further_heading_rows(headings, self.sample(2))
        width = int(np.flatnonzero(self.cells[:count].any(axis=0)).max(initial=-1)) + 1
        self.drop(np.arange(len(self.cells)) < count, "of further headings")
        return headings + [""] * (width - len(headings))

    def _has_row_names(self) -> bool:
        """R writes a number or a name before each row, and no heading above them."""
        if not self.cells[:, -1].all():
            return False
        names = self.texts[self.cells[:, 0]].tolist()
        if names == [str(number + 1) for number in range(len(names))]:
            return True
        values = self.texts[np.unique(self.cells[:SAMPLE_ROWS, 1:])]
        numeric = all(is_number(value) or value in ("", "NA") for value in values)
        return numeric and len(set(names)) == len(names) and not all(map(is_number, names))

    def drop_total(self) -> None:
        """A last row that says "Total", and sums a column above it, is no object."""
        if len(self.cells) < 3:
            return
        last = self.texts[self.cells[-1]]
        words = [cell for cell in last if cell and not is_number(cell)]
        if len(words) != 1 or not TOTAL.fullmatch(words[0]):
            return
        for column in [at for at, cell in enumerate(last) if is_number(cell)][:5]:
            *above, total = mapped(self.texts[self.cells[:, column]], _amount, float)
            if abs(sum(above) - total) <= 0.01 * abs(total):
                self.drop(np.arange(len(self.cells)) == len(above), "of totals")
                return

    def mend_long_rows(self, width: int) -> None:
        """A separator inside a name shifts the cells after it: such a row would make false links."""
        long = np.asarray(self.cells[:, width:].any(axis=1))
        if not long.any():
            return
        place = np.full(len(long), width)
        place[long] = split_places(self.cells, self.texts, long, width)
        self.remark(long & (place == width), "cells beyond the last heading were left out of {rows}")
        shifted = place < width
        if width < WIDE or not self.separator:  # too few other cells to be sure of the place
            advice = "put quotes round a name that holds the separator"
            self.drop(shifted, f"with more cells than the header; {advice}")
            if shifted.sum() > max(0.1 * len(shifted), 2):
                self.doubts.append(
                    f'{shifted.sum():,} of the {len(shifted):,} rows of "{self.name}" have more cells than '
                    f"its header, and were skipped. Choose another separator, or {advice}."
                )
            return
        joined = []
        for row, first in zip(np.flatnonzero(shifted).tolist(), place[shifted].tolist(), strict=True):
            cells = self.cells[row]
            last = first + int(np.flatnonzero(cells)[-1]) + 1 - width
            joined.append(self.separator.replace(",", ", ").join(self.texts[cells[first : last + 1]]).strip())
            cells[first:width] = [len(self.texts) + len(joined) - 1, *cells[last + 1 : last + width - first]]
        self.texts = np.append(self.texts, np.array(joined, dtype=object))
        self.remark(shifted, "a cell that holds the separator without quotes was put together in {rows}")

    def table(self, headings: list[str], reading: Reading) -> Table:
        used = self.cells.astype(bool).sum(axis=0) > 0
        width = len(headings) or int(np.flatnonzero(used).max(initial=0)) + 1
        names = distinct_headings(headings or map(str, range(1, width + 1)))
        blank = np.full(len(self.cells), "", dtype=object)
        columns = {
            name: self.texts[self.cells[:, index]] if index < len(used) else blank
            for index, name in enumerate(names)
            if not headings or headings[index] or (index < len(used) and used[index])
        }
        if reading.apostrophes:
            bare = partial(unguarded, inner=reading.inner_apostrophes)
            columns = {bare(name): mapped(cells, bare) for name, cells in columns.items()}
        return Table(
            self.name,
            columns,
            self.lines,
            bool(headings),
            unit=self.unit,
            notes=self.notes,
            doubts=self.doubts,
            comment=self.comment,
        )


def _amount(cell: str) -> float:
    try:
        return float(re.sub(r"[$€£%,]", "", cell))
    except ValueError:
        return 0.0
