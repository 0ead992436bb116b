"""Reads off the objects that a table's rows mention."""

import unicodedata
from dataclasses import dataclass
from functools import cache

import numpy as np

from smss_core.errors import listing
from smss_core.readers.building.report import Report
from smss_core.readers.cells import is_marked, split_cell, whole_number
from smss_core.readers.recipe import End, Pick, Rows
from smss_core.readers.table import Table, clean, mapped, numbered, texts
from smss_core.readers.words import loose


@dataclass
class Mentions:
    """One entry for each mention, in the order of the rows. `types` is None where ids must be looked up."""

    rows: np.ndarray
    ids: np.ndarray
    names: np.ndarray | None
    types: np.ndarray | None

    def only(self, kept: np.ndarray) -> "Mentions":
        """The mentions that a mask or some positions select."""
        names, types = (None if cells is None else cells[kept] for cells in (self.names, self.types))
        return Mentions(self.rows[kept], self.ids[kept], names, types)


def chosen_rows(table: Table, block: Rows, report: Report) -> np.ndarray:
    """The rows that pass a block's `where` and `unless`."""
    kept = np.ones(len(table), dtype=bool)
    for conditions, wanted in ((block.where, True), (block.unless, False)):
        for column, values in conditions.items():
            keys = {loose(clean(value)) for value in values}
            kept &= mapped(mapped(report.cells(table, column), loose), keys.__contains__, bool) == wanted
    if len(table) and not kept.any() and any(any(values) for values in block.where.values()):
        column = next(iter(block.where))
        report.doubts.append(
            f'No row of "{table.name}" passes a "where" of the recipe, so that block gave nothing. '
            f'Check its values: column "{column}" has {listing(list(dict.fromkeys(table[column])), 5)}.'
        )
    # A test for an empty cell only sorts objects from links, and loses nothing.
    if any(any(values) for values in (*block.where.values(), *block.unless.values())):
        report.add(
            table, np.flatnonzero(~kept), '"where" or "unless" left {rows} out of a block of the recipe'
        )
    return np.flatnonzero(kept)


def mentions(table: Table, rows: np.ndarray, pick: Pick, report: Report, outcome: str) -> Mentions:
    """The objects that some rows name. Rows that name none are reported, with the `outcome`."""
    if isinstance(pick, End) and pick.marked:
        return _marked(table, rows, pick, report)
    column = None if pick.numbered else pick.id or pick.name
    ids = report.cells(table, column)[rows] if column else (rows + 1).astype(str).astype(object)
    names = report.cells(table, pick.name)[rows] if pick.name and (pick.id or pick.numbered) else None
    if pick.surname and names is not None:
        parts = zip(names, report.cells(table, pick.surname)[rows], strict=True)
        names = texts(" ".join(part for part in pair if part not in pick.missing) for pair in parts)
    found = _split(table, rows, ids, names, pick, report) if pick.split else Mentions(rows, ids, names, None)
    if pick.whole_numbers:
        found.ids = mapped(found.ids, whole_number)
    if pick.missing:
        for cells in (found.ids, found.names) if found.names is not None else (found.ids,):
            cells[mapped(cells, set(pick.missing).__contains__, bool)] = ""
    if found.names is not None:
        nameless = ~found.ids.astype(bool) & found.names.astype(bool)
        found.ids[nameless] = found.names[nameless]
        report.add(table, found.rows[nameless], "where an id is missing the name stands for it, in {rows}")
    found = found.only(found.ids.astype(bool))
    empty = np.setdiff1d(rows, found.rows) if pick.split or len(found.rows) < len(rows) else rows[:0]
    if column:
        report.add(table, empty, f'column "{table.heading(column)}" is empty in {{rows}}, {outcome}')
    if pick.type_column:
        found.types = report.cells(table, pick.type_column)[found.rows]
        if mark := pick.type_before:
            found.types = mapped(found.types, lambda cell: cell.partition(mark)[0] if mark in cell else "")
            if found.names is None and pick.type_column == pick.id:
                found.names = mapped(found.ids, lambda cell: cell.partition(mark)[2].strip())
    elif pick.type:
        found.types = np.array([clean(pick.type)], dtype=object).repeat(len(found.rows))
    return found


def _marked(table: Table, rows: np.ndarray, end: End, report: Report) -> Mentions:
    def says_yes(cell: str) -> bool:
        return is_marked(cell) and cell not in end.missing

    hits = [rows[mapped(report.cells(table, column)[rows], says_yes, bool)] for column in end.marked]
    ids = np.repeat(texts(map(table.heading, end.marked)), list(map(len, hits)))
    found = Mentions(np.concatenate(hits), ids, None, texts([end.type]).repeat(len(ids)))
    return found.only(np.argsort(found.rows, kind="stable"))


def _split(
    table: Table, rows: np.ndarray, ids: np.ndarray, names: np.ndarray | None, pick: Pick, report: Report
) -> Mentions:
    items = cache(split_cell)
    lists = [items(cell, pick.split, pick.tidy) for cell in ids]
    flat_names = None
    if names is not None:
        flat_names, uneven = [], []
        for row, keys, cell in zip(rows, lists, names, strict=True):
            own = items(cell, pick.name_split or pick.split, pick.tidy)
            if not any(keys):
                keys = lists[np.searchsorted(rows, row)] = [""] * len(own)
            elif any(own[len(keys) :]) or any(keys[len(own) :]):
                own = []
                if cell:
                    uneven.append(row)
            flat_names += (own + [""] * len(keys))[: len(keys)]
        report.add(
            table,
            np.array(uneven, dtype=int),
            "ids and names do not pair up in {rows}, so those names are not used",
        )
    flat = np.array([item for keys in lists for item in keys], dtype=object)
    counts = np.array([len(keys) for keys in lists], dtype=int)
    return Mentions(
        np.repeat(rows, counts),
        flat,
        None if flat_names is None else np.array(flat_names, dtype=object),
        None,
    )


class Spellings:
    """Gives texts that differ only in letter case, width or a final full stop one spelling."""

    def __init__(self) -> None:
        self._chosen: dict[str, str] = {}

    def unify(self, cells: np.ndarray) -> np.ndarray:
        """The cells, each in the spelling already chosen or else the most common one."""
        codes, distinct = numbered(cells)
        uses = dict(zip(distinct, np.bincount(codes).tolist(), strict=True))
        ranked = sorted(distinct, key=lambda text: (-uses[text], _oddness(text)))
        chosen = {text: self._chosen.setdefault(loose(text), text) for text in ranked}
        return np.array([chosen[text] for text in distinct], dtype=object)[codes]


def _oddness(text: str) -> tuple[bool, ...]:
    """Between equally common spellings, the one that looks least like a slip."""
    return not unicodedata.is_normalized("NFKC", text), text.endswith("."), text.islower(), text.isupper()
