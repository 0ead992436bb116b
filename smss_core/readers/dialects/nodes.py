"""No graph format says which attribute of a node is its type or its name. This module picks them."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from smss_core.readers.cells import split_cell
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.recipe import BRACKETS, Recipe
from smss_core.readers.table import Table, numbered
from smss_core.readers.words import IDS, NAMES, TYPES, is_date, is_number, key, plain_heading, words

# Exports write these two, so that ids and attributes come back as they were.
OWN_ID = "object_id"
ATTRIBUTE_PREFIX = "attribute "
DEFAULT_TYPE = "Node"
MAYBE_TYPES = ("bipartite", "label", "category", "class", "group", "mode", "nodelabel", "role", "partition")
# These differ between linked nodes by chance, or because a drawing was made so.
DRAWING = re.compile(r"^(x|y|z|size|width|height|fixed|selected|hidden)$|degree|centrality|eccentricity")
MOST_TYPES = 100
LONGEST_NAME = 100
SERIAL = re.compile(r"[A-Za-z]?_?\d+")
NAME_LIKE = ("dataid", "desc", "description", "text", "symbol")
Pairs = list[tuple[str, str]]


def is_reserved(attribute: str) -> bool:
    """Whether a column of this name would be read as more than an attribute."""
    roles = (*IDS, *NAMES, *TYPES, "index", "objectid")
    return key(attribute) in roles or bool(re.search(rf"^{ATTRIBUTE_PREFIX}|^[_~]|:", attribute))


def attributes(table: Table, taken: set[str | None]) -> dict[str, str]:
    """Every other column, under its plain name."""
    others = [column for column in table.columns if column not in taken and table[column].any()]
    return {
        column.removeprefix(ATTRIBUTE_PREFIX)
        if column.startswith(ATTRIBUTE_PREFIX)
        else plain_heading(column): column
        for column in others
    }


def name_columns(table: Table, taken: set[str | None]) -> list[str]:
    """The columns with names. In one table for all types, people may have a "name" and films a "title"."""
    exact = [column for word in NAMES for column in table.columns if key(column) == word]
    near = [column for column in table.columns if words(column)[-1:] in (["name"], ["title"])]
    found: list[str] = []
    named = np.zeros(len(table), dtype=bool)
    for column in (*exact, *near):
        if column not in taken and not column.startswith(ATTRIBUTE_PREFIX):
            filled = table[column].astype(bool)
            classes = filled.sum() > 20 and len(_values(table, column)) < 0.2 * filled.sum()
            if (filled & ~named).any() and (key(column) == "name" or not classes):
                found.append(column)
                named |= filled
    return found


def other_names(table: Table, ids: str, types: str | None, names: list[str]) -> list[str]:
    """For each type whose nodes have only serial numbers so far, a column of words that tells them apart."""
    if OWN_ID in table.columns:
        return []
    nameless = table[ids].astype(bool)
    for column in names:
        nameless &= ~table[column].astype(bool)
    kinds = numbered(table[types])[0] if types else np.zeros(len(table), dtype=int)
    columns = [column for column in table.columns if column not in (ids, types, *names)][:40]
    columns.sort(key=lambda column: key(column) not in NAME_LIKE)
    found: list[str] = []
    for kind in np.unique(kinds[nameless])[:MOST_TYPES]:
        rows = np.flatnonzero(nameless & (kinds == kind))[:300]
        if len(rows) > 2 and all(map(SERIAL.fullmatch, table[ids][rows])):
            found += islice((column for column in columns if _are_names(table[column][rows])), 1)
    return list(dict.fromkeys(found))


def _are_names(cells: np.ndarray) -> bool:
    worded = {cell for cell in cells if len(cell) < LONGEST_NAME and not _is_code(cell)}
    return len(worded) > 0.85 * len(cells)


def _is_code(cell: str) -> bool:
    drawn = cell.startswith(("#", "[", "(", "{", "rgb", "http"))
    return drawn or is_number(cell) or is_date(cell) or not any(map(str.isalpha, cell))


def type_column(table: Table, ids: str, pairs: Pairs, draft: RecipeDraft) -> str | None:
    """The column that gives the nodes' types, if any. `pairs` is a sample of the links, by `ids`."""
    columns = [
        column
        for column in table.columns
        if column != ids and not column.startswith(ATTRIBUTE_PREFIX) and table[column].any()
    ]
    column = _headed_as_type(table, columns) or _dividing(table, columns, ids, pairs, draft)
    if column and OWN_ID not in table.columns:
        plain_types(table, column, draft)
    return column


def plain_types(table: Table, column: str, draft: RecipeDraft) -> None:
    """Give readable names to types that are written as numbers, truth values or lists of labels."""
    values = _values(table, column)
    flags = {value: value.lower() in ("1", "1.0", "true") for value in sorted(values)}
    two_sided = all(flag or value.lower() in ("0", "0.0", "false") for value, flag in flags.items())
    parts = words(column)
    if two_sided and parts[:1] == ["is"] and (thing := " ".join(parts[1:])):
        names = {value: thing.capitalize() if flag else f"Not {thing}" for value, flag in flags.items()}
    elif two_sided and (key(column) == "bipartite" or not all(map(is_number, values))):
        names = {value: f"Mode {1 + flag}" for value, flag in flags.items()}
    elif all(map(is_number, values)):
        word = parts[-1].capitalize() if parts and parts[-1].isalpha() else "Type"
        names = {value: f"{word} {value}" for value in flags}
    elif key(column) == "labels" or ":LABEL" in column.upper() or column == "~label" or _listed(values):
        names = _main_labels(table, column, draft)
    else:
        names = {}
    draft.type_names.update({old: new for old, new in names.items() if old not in draft.type_names})


def _values(table: Table, column: str) -> set[str]:
    return set(table[column]) - {""}


def _listed(values: set[str]) -> bool:
    return all(value[0] == "[" and value[-1] == "]" for value in values) or all(
        value[0] == ":" for value in values
    )


def _headed_as_type(table: Table, columns: list[str]) -> str | None:
    """Of several, the one that most nodes have: one that only some have describes those."""
    if labels := [column for column in columns if re.search(r":LABEL$|^~label$|^_?labels$", column, re.I)]:
        return labels[0]
    headed = [column for word in TYPES for column in columns if key(column) == word]
    usable = [column for column in headed if len(_values(table, column)) <= MOST_TYPES] or headed
    return max(
        usable,
        key=lambda column: (round(table[column].astype(bool).mean(), 1), len(_values(table, column)) > 1),
        default=None,
    )


def _dividing(table: Table, columns: list[str], ids: str, pairs: Pairs, draft: RecipeDraft) -> str | None:
    """Links run across types, but mostly stay within communities."""
    best, most, passed_over = None, (False, 0.0), None
    for column in sorted(columns, key=lambda column: not _is_telling(column))[:40]:
        values, telling = _values(table, column), _is_telling(column)
        if DRAWING.search(key(column)) or not 1 < len(values) <= min(30 if telling else 12, 0.7 * len(table)):
            continue
        if table[column].astype(bool).mean() < 0.9:
            continue
        kinds = dict(zip(table[ids], table[column], strict=True))
        across = [kinds[one] != kinds[other] for one, other in pairs if one in kinds and other in kinds]
        numeric = all(map(is_number, values))
        if telling:
            least = 0.9 if numeric else 0.3 if len(values) <= 12 else 0.7
        else:
            least = 0.98 if len(across) > 20 and (not numeric or len(values) == 2) else 2
        share = float(np.mean(across)) if across else 0.0
        if share >= least and (telling, share) > most:
            best, most = column, (telling, share)
        elif "type" in words(column) and not numeric:
            passed_over = passed_over or column
    if best and most[1] < 0.6:
        draft.doubt(
            f'"{table.name}": column "{best}" was taken for the type, but {1 - most[1]:.0%} of the links '
            "stay within one of its values. If these are groups of one kind of object, give them one type.",
            "Read one type",
            partial(_with_types, table.name, None),
        )
    elif best:
        draft.notes.append(
            f'"{table.name}": column "{best}" was taken for the type, as links run between its values.'
        )
    elif passed_over:
        draft.doubt(
            f'"{table.name}": column "{passed_over}" was not taken for the type, as links seldom run between '
            f"its values. If it does give the type, choose it, {MEND}.",
            f'Take the types from "{passed_over}"',
            partial(_with_types, table.name, passed_over),
        )
    return best


def _with_types(table: str, column: str | None, recipe: Recipe) -> Recipe:
    """The recipe in which a table's nodes get their types from another column, or all get one."""
    old = next(rows for rows in recipe.objects if rows.table == table)
    new = replace(old, type=None if column else DEFAULT_TYPE, type_column=column, type_before=None)
    looked_up = recipe.with_ends(
        lambda _, end: replace(end, type=None, add=False) if end.type and end.type == old.type else end
    )
    return replace(looked_up, objects=tuple(new if rows is old else rows for rows in recipe.objects))


def _is_telling(column: str) -> bool:
    parts = words(column)
    return key(column) in MAYBE_TYPES or "type" in parts or parts[-1:] in (["kind"], ["class"], ["category"])


def _main_labels(table: Table, column: str, draft: RecipeDraft) -> dict[str, str]:
    """A database node can have several labels. Its type is the most common one that not all nodes have."""
    cells = Counter(filter(None, table[column]))
    labels = {
        cell: list(filter(None, split_cell(cell, BRACKETS) if cell[0] == "[" else re.split(r"[:;|]", cell)))
        for cell in sorted(cells)
    }
    uses: Counter[str] = Counter()
    for cell, count in cells.items():
        uses.update(dict.fromkeys(labels[cell], count))
    alone = {own[0] for own in labels.values() if len(own) == 1}
    total = cells.total()
    main = {
        cell: max(own, key=lambda label: (uses[label] < total or label in alone, uses[label]))
        for cell, own in labels.items()
        if own
    }
    if several := [cell for cell in main if len(labels[cell]) > 1]:
        draft.notes.append(
            f'"{table.name}": nodes with several labels got one type; "{several[0]}" is "{main[several[0]]}".'
        )
    return {cell: label for cell, label in main.items() if cell != label}
