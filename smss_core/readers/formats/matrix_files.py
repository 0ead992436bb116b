"""Finds the matrices among the tables that were read: of 0 and 1 or of counts, with or without headings.

Each gains the tables "file/nodes" and "file/edges". The table itself is set aside, for recipes that name it.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from smss_core.errors import InputError, counted
from smss_core.readers.formats.delimited import split_text
from smss_core.readers.formats.graphs import ROW_BYTES, state_ends
from smss_core.readers.formats.matrices import edge_table, node_table, numbers
from smss_core.readers.formats.matrix_sides import Side, SidedMatrix, settle, type_word
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table, mapped, texts
from smss_core.readers.words import GAPS, is_heading, key, stem, words

MARKS = {"true": 1.0, "yes": 1.0, "x": 1.0, "false": 0.0, "no": 0.0, "": 0.0} | dict.fromkeys(GAPS, 0.0)
MOST_MATRICES = 100
SAMPLE_ROWS = 500
# Beside other files, these describe objects and link none.
FEATURES = {"feat", "feature", "fea", "attr", "embedding", "emb", "label", "similarity", "sim"}


@dataclass(eq=False)
class _Found:
    """A matrix, the table that it lies in, and the other columns of its rows."""

    table: Table
    matrix: SidedMatrix
    attributes: dict[str, np.ndarray] = field(default_factory=dict)
    dense: bool = False


def is_matrix_market(source: Source) -> bool:
    return bool(re.match(r"(?i)\s*%+\s*MatrixMarket[\s,;]+matrix[\s,;]+coordinate", source.head))


def read_matrix_market(source: Source) -> list[Table]:
    """The tables "file/nodes" and "file/edges". The first row of the file is the matrix's size."""
    grid = split_text(source.name, re.sub(r"(?m)^%.*", "", source.text).replace(",", " ").strip(), " ")
    values = mapped(grid.cells.texts, _number, float)[grid.cells.codes]
    widths = grid.widths[grid.widths > 0]
    starts = (np.cumsum(widths) - widths)[1:]
    try:
        shape = (int(values[0]), int(values[1]))
        source.budget.spend(source.name, ROW_BYTES * (abs(shape[0]) + abs(shape[1])))
        rows, columns = (np.array([int(place) - 1 for place in values[starts + end]], int) for end in (0, 1))
        weights = np.nan_to_num(values[starts + 2], nan=1) if (widths > 2).all() else np.ones(len(starts))
        entries = sparse.coo_array((weights, (rows, columns)), shape)
    except (IndexError, ValueError, OverflowError):
        raise InputError(
            f'"{source.name}" is a Matrix Market file whose entries do not fit its size. Get it again.'
        ) from None
    entries.eliminate_zeros()
    matrix = SidedMatrix(source.name, entries, Side(shape[0]), Side(shape[1]))
    settle([matrix], {})
    return _tables(matrix, {})


def with_matrices(tables: list[Table], lines_of: Callable[[str], Sequence[str]]) -> list[Table]:
    """The tables, and those of the matrices among them. `lines_of` gives the lines of a small text file."""
    plain = [table for table in tables if not table.role and len(table)]
    found = list(filter(None, map(_matrix, plain)))
    chosen = [one for one in found if not one.dense and FEATURES.isdisjoint(words(stem(one.table.name)))]
    chosen = chosen or (found if len(found) == len(plain) else [])
    if not 0 < len(chosen) <= MOST_MATRICES:
        return tables
    sides = [side for one in chosen for side in (one.matrix.rows, one.matrix.columns)]
    others = [table for table in plain if all(table is not one.table for one in found)]
    longer = [table for table in others if len(table) > 1 + max(side.size for side in sides)]
    # Beside long tables of something else, a matrix is more likely to hold their objects' features.
    if any(len(table.columns) > 1 and not _pairs_within(table, sides) for table in longer):
        return tables
    sizes = {side.size for side in sides if side.ids is None}
    lists = {table.name: names for table in others if (names := _names(table, sizes, lines_of)) is not None}
    settle([one.matrix for one in chosen], lists)
    made = [table for one in chosen for table in _tables(one.matrix, one.attributes)]
    for table in others:
        if side := next((side for side in sides if side.listed_in == table.name), None):
            made.append(node_table(table.name, [side.described()]))
            made[-1].key, table.role = ("type", "id"), "aside"
        elif side := _pairs_within(table, sides):
            made.append(_pair_table(table, side, made[2 * (sides.index(side) // 2)]))
            table.role = "aside"
    for one in found:
        one.table.role = "aside"
    return tables + made


def _tables(matrix: SidedMatrix, attributes: dict[str, np.ndarray]) -> list[Table]:
    rows, columns = matrix.rows.described(), matrix.columns.described()
    same = rows[0] == columns[0] and set(columns[1]) <= set(rows[1])
    nodes = node_table(matrix.name, [rows] if same else [rows, columns])
    for name, cells in attributes.items():
        blank = np.full(len(nodes) - len(cells), "", dtype=object)
        nodes.columns[f"attribute {name}"] = np.concatenate([cells, blank])
    edges = edge_table(matrix.name, [matrix.part()])
    state_ends(nodes, edges, ("type", "id"))
    edges.doubts += matrix.doubts
    edges.notes.append(
        f'"{matrix.name}" was read as a matrix: each row is a "{rows[0]}", each column a "{columns[0]}", '
        "and each entry other than 0 a link."
    )
    return [nodes, edges]


def _number(cell: str) -> float:
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return MARKS.get(cell.lower(), np.nan)
    return value if np.isfinite(value) else 0.0


def _are_numbers(cells: np.ndarray) -> bool:
    """One slip, such as a spreadsheet's "#REF!", does not make a column of words."""
    return bool(np.isnan(cells).sum() <= (len(cells) > 4))


def _matrix(table: Table) -> _Found | None:
    """The matrix in a table, if nearly all its columns are numbers that look like links."""
    if len(table.columns) < 3 or len(table) < 2 or table.key or table.references:
        return None
    names, step = list(table.columns), len(table) // SAMPLE_ROWS + 1
    glance = [mapped(table.columns[name][::step][:20], _number, float) for name in names[:40]]
    if sum(not _are_numbers(cells) for cells in glance) > min(3, max(1, len(glance) // 6)):
        return None
    cells = np.stack([table.columns[name][::step] for name in names], axis=1)
    headings, top = (names, 0) if table.header else _first_row(table, names)
    sample = mapped(cells[top:].ravel(), _number, float).reshape(-1, len(names))
    valued = _valued(sample, headings)
    sample = np.nan_to_num(sample)
    other = [name for name, kept in zip(names, valued, strict=True) if not kept]
    if valued.sum() < (3 if len(other) < 2 else 5 * len(other)) or len(other) > 3:
        return None
    if not headings and not valued[1:-1].all():
        return None
    rows = _row_side(table, other, top)
    columns = Side(int(valued.sum()), texts(np.array(headings)[valued].tolist()) if headings else None)
    square = rows.is_like(columns)
    cornered = bool(headings) and headings[0] in ("", "column 1")
    sparse_enough = _like_links(sample[:, valued], headings, cornered)
    if not sparse_enough and not (square and (sample[:, valued] >= 0).all() and (headings or rows.size > 4)):
        return None
    if corner := re.fullmatch(r"(\w+) ?[\\/] ?(\w+)", other[0] if other and table.header else ""):
        rows.type, columns.type = corner.groups()
    entries, words_found = _entries(table, [name for name in names if name not in other], top)
    matrix = SidedMatrix(table.name, entries, rows, columns)
    if words_found:
        matrix.doubts.append(
            f'"{table.name}" was read as a matrix, and {counted(words_found, "cell")} with no number gave '
            "no link. Write a number there."
        )
    if not sparse_enough and (sample[:, valued] % 1).any():
        matrix.doubts.append(
            f'"{table.name}" links nearly everything to everything, as a matrix of similarities or distances '
            "does. If it is one, give the links that it was computed from."
        )
    attributes = {name: table.columns[name][top:] for name in other if key(name) not in ("total", "sum")}
    for name in [
        name
        for name, own in attributes.items()
        if any(np.array_equal(own, one) for one in rows.described()[1:])
    ]:
        del attributes[name]
    return _Found(table, matrix, attributes, not sparse_enough)


def _first_row(table: Table, names: list[str]) -> tuple[list[str], int]:
    """Headings that are numbers, such as years or ids, pass for a row of data until now."""
    first = [table.columns[name][0] for name in names]
    distinct = len(set(first)) == len(first) and all(first[1:])
    counts = first == [str(place) for place in range(len(first))] and len(first) > 3
    worded = not first[0] or np.isnan(_number(first[0]))
    below = set().union(*(table.columns[name][1:SAMPLE_ROWS] for name in names[1:50]))
    apart = len(below.intersection(first[1:])) < len(first) / 2 and not any("." in cell for cell in first[1:])
    return (first, 1) if distinct and (not first[0] or counts or (worded and apart)) else ([], 0)


def _valued(sample: np.ndarray, headings: list[str]) -> np.ndarray:
    """Which columns hold entries, and not ids, names, classes or totals."""
    valued = np.array([_are_numbers(column) for column in sample.T])
    binary = np.isin(np.nan_to_num(sample), (0, 1)).all(axis=0)
    if (binary & valued).sum() > 0.7 * valued.sum():
        valued &= binary | ((sample == 0).mean(axis=0) > 0.3)
    serial = len(np.unique(sample[:, 0])) == len(sample) > 2 and not (sample[:, 0] % 1).any()
    if serial or (headings and (headings[0] in ("", "column 1") or words(headings[0])[-1:] == ["id"])):
        valued[0] = False
    return valued & np.array([key(name) not in ("total", "sum") for name in headings] or True)


def _like_links(entries: np.ndarray, headings: list[str], cornered: bool) -> bool:
    """Most pairs are not linked. Measurements, and lists of links by number, have few zeros."""
    if (entries < 0).any() or not entries.any():
        return False
    if sum(map(is_heading, headings[1:])) > 1 + len(headings) / 3 and not cornered:
        return False
    if np.isin(entries, (0, 1)).all():
        return len(entries) > 2 or bool(headings)
    with_zeros = ((entries == 0).mean(axis=0) > 0.1).mean()
    if cornered and not (entries % 1).any():
        return with_zeros > 0.5
    return entries.shape[1] > (3 if headings else 4) and with_zeros > 0.7 and (entries == 0).mean() > 0.3


def _row_side(table: Table, other: list[str], top: int) -> Side:
    side = Side(len(table) - top)
    unique = [name for name in other if len(set(table.columns[name][top:]) - {""}) > 0.9 * side.size]
    first = next(iter(table.columns))
    labels = unique or [name for name in other if name == first]
    if labels:
        side.ids = table.columns[labels[0]][top:]
        worded = [
            name for name in labels if np.isnan(mapped(table.columns[name][top:20], _number, float)).any()
        ]
        side.names = table.columns[worded[-1]][top:] if worded else None
        if table.header and not re.match(r"(?i)column 1$|unnamed|.$|row|index", labels[0]):
            side.type = type_word(labels[0].replace("/", " ")).capitalize()
    return side


def _entries(table: Table, names: list[str], top: int) -> tuple[sparse.coo_array, int]:
    """The matrix, and how many of its cells hold words."""
    rows, values, unread = [], [], 0
    for name in names:
        column = mapped(table.columns[name][top:], _number, float)
        unread += int(np.isnan(column).sum())
        column = np.nan_to_num(column)
        rows.append(np.flatnonzero(column))
        values.append(column[rows[-1]])
    columns = np.repeat(np.arange(len(names)), list(map(len, rows)))
    shape = (len(table) - top, len(names))
    entries = sparse.coo_array((np.concatenate(values), (np.concatenate(rows), columns)), shape)
    return entries.tocsr().tocoo(), unread


def _names(table: Table, sizes: set[int], lines_of: Callable[[str], Sequence[str]]) -> np.ndarray | None:
    """The names in a list as long as some side. A line is one name, unless tabs or a header part it."""
    columns = list(table.columns.values())
    if len(columns) > 1 and len(table) in sizes:
        serial = any(np.array_equal(columns[0], numbers(len(table), first)) for first in (0, 1))
        if serial or table.header or table.name.lower().endswith((".csv", ".tsv")):
            return table[table.find("name", "title", "label") or str(1 + serial)]
    if sizes.isdisjoint(range(len(table), len(table) + 3)):
        return None
    lines = [line.split("\t")[0].strip('" ') for line in lines_of(table.name) if line.strip()]
    if len(lines) in sizes and len(columns) <= 8:
        return texts(lines)
    return columns[0] if len(columns) == 1 and len(table) in sizes else None


def _pairs_within(table: Table, sides: list[Side]) -> Side | None:
    """The side whose ids fill both columns of a table, as citations do beside a matrix of words."""
    if len(table.columns) != 2:
        return None
    ends = [set(cells) for cells in table.columns.values()]
    headed = (side for side in sides if side.ids is not None)
    return next(
        (
            side
            for side in headed
            if all(len(end & set(side.described()[1])) > 0.9 * len(end) for end in ends)
        ),
        None,
    )


def _pair_table(table: Table, side: Side, nodes: Table) -> Table:
    types = np.full(len(table), side.type, dtype=object)
    source, target = table.columns.values()
    columns = {"source_type": types, "source": source, "target_type": types, "target": target}
    edges = Table(f"{table.name}/edges", columns, table.lines, role="edges", unit=table.unit)
    state_ends(nodes, edges, ("type", "id"))
    return edges
