"""Finds the table in a grid of cells: below titles and comments, with or without a header."""

import re
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from smss_core.errors import InputError
from smss_core.readers.apostrophes import unguarded
from smss_core.readers.formats.headers import find_start, is_header
from smss_core.readers.recipe import Reading
from smss_core.readers.table import (
    Coded,
    NoTableError,
    Table,
    check_density,
    counted,
    distinct_headings,
    mapped,
    places,
)
from smss_core.readers.words import is_heading

SAMPLE_ROWS = 200
MOST_COLUMNS = 16_384
MARKERS = ("#", "%", "//")


@dataclass
class Grid:
    """Rows of any width: all their cells in one list, and each row's width and line."""

    cells: Coded
    widths: np.ndarray
    lines: np.ndarray
    unit: str = "line"
    notes: list[str] = field(default_factory=list)


def is_comment(text: str) -> bool:
    """Whether a line is marked as a comment beyond doubt. "#graphs" may be a name."""
    return bool(re.match(r"(#+|%+|//) |##|%%", text))


def lay_out(name: str, grid: Grid, reading: Reading) -> Table:
    """The table that a grid holds. Every row that is left out is noted."""
    sheet = _Sheet(name, grid)
    if reading.comments:
        sheet.drop_comments()
    if not len(sheet.cells):
        raise NoTableError(f'"{name}" is empty. Give a file with a row for each link or object.')
    headings = list(reading.columns)
    if reading.skip is None and not headings:
        start = find_start(sheet.sample())
        sheet.drop(np.arange(len(sheet.cells)) < start, "above the table")
    header = reading.header
    if header is None:
        header = not headings and is_header(name, sheet.sample())
    if header:
        found = sheet.take_header()
        headings = headings or found
    return sheet.table(headings, reading)


class _Sheet:
    """A rectangle of cells, as numbers into `texts`, from which rows are taken away."""

    def __init__(self, name: str, grid: Grid) -> None:
        self.name, self.unit, self.notes = name, grid.unit, list(grid.notes)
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

    def sample(self) -> list[list[str]]:
        return self.texts[self.cells[:SAMPLE_ROWS]].tolist()

    def note(self, text: str) -> None:
        self.notes.append(f'"{self.name}": {text}.')

    def drop(self, rows: np.ndarray, why: str) -> None:
        if rows.any():
            self.note(f"skipped {counted(rows.sum(), 'row')} {why} ({places(self.lines[rows], self.unit)})")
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
                own_column = bare or self.cells[top, len(rest)]
                self.cells[row] = [len(self.texts) - 1, *rest] if own_column else [*rest, 0]
                marked[row] = False
            else:
                lone = not rest.any() and not spaced
                marked[row] = is_comment(first) or lone or (not bare and row < top)
        self.drop(marked, "of comment")

    def _is_marked_header(self, row: int, bare: str) -> bool:
        """Whether the last comment above the data names its columns, as in "# source, target"."""
        if row + 1 == len(self.cells):
            return False
        named = [cell for cell in (bare, *self.texts[self.cells[row, 1:]]) if cell]
        below = [cell for cell in self.texts[self.cells[row + 1]] if cell]
        fits = len(named) > 1 and len(named) >= len(below) - (not bare)
        return fits and sum(map(is_heading, named)) > max(len(named) // 3, sum(map(is_heading, below)))

    def take_header(self) -> list[str]:
        first, self.cells, self.lines = self.cells[0], self.cells[1:], self.lines[1:]
        again = self.cells[:, 0] == first[0]
        again[again] = (self.cells[again] == first).all(axis=1)
        self.drop(again, "with the header again")
        headings = self.texts[first[: np.flatnonzero(first)[-1] + 1]].tolist()
        if self.cells.shape[1] == len(headings) + 1 and self._has_row_numbers():
            return ["", *headings]
        return headings

    def _has_row_numbers(self) -> bool:
        """R writes a number before each row, and no heading above the numbers."""
        numbers = [str(number + 1) for number in range(len(self.cells))]
        return bool(self.cells[:, -1].all()) and self.texts[self.cells[:, 0]].tolist() == numbers

    def _check_long_rows(self, width: int) -> None:
        """A separator inside a name shifts the cells after it: such a row would make false links."""
        long = self.cells[:, width:].astype(bool).sum(axis=1) > 0
        if not long.any():
            return
        shifted = np.zeros(len(long), dtype=bool)
        for column in range(1, width):
            usual = np.setdiff1d(self.cells[~long, column], [0])
            here, beside = (np.isin(self.cells[long, column + step], usual) for step in (0, 1))
            shifted[long] |= beside & ~here
        if (kept := long & ~shifted).any():
            where = places(self.lines[kept], self.unit)
            self.note(
                f"cells beyond the last heading were left out of {counted(kept.sum(), 'row')} ({where})"
            )
        self.drop(
            shifted, "with more cells than the header; put quotes round a name that holds the separator"
        )

    def table(self, headings: list[str], reading: Reading) -> Table:
        if headings:
            self._check_long_rows(len(headings))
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
        return Table(self.name, columns, self.lines, bool(headings), unit=self.unit, notes=self.notes)
