"""No graph format says which attribute of a node is its type or its name. This module picks them."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

from smss_core.readers.cells import split_cell
from smss_core.readers.columns import headings, keys
from smss_core.readers.columns.profile import Profile
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.recipe import BRACKETS, Recipe
from smss_core.readers.table import Table
from smss_core.readers.words import IDS, NAMES, TYPES, is_number, key, plain_heading, words

# Exports write these two, so that ids and attributes come back as they were.
OWN_ID = "object_id"
ATTRIBUTE_PREFIX = "attribute "
DEFAULT_TYPE = "Node"
PREFIX_MARK = "::"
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


def prefixed(table: Table, ids: str) -> dict[str, Any]:
    """The keys of a recipe for ids that carry their type, as "Gene::2625" does; for others, none."""
    sample = table[ids][:: len(table) // 1000 + 1]
    # GraphML writes "n0::n1" for a node inside a group.
    carried = sum(PREFIX_MARK in cell[1:] and not re.match(r"n\d+::", cell) for cell in sample)
    return {"type_column": ids, "type_before": PREFIX_MARK} if carried > 0.95 * len(sample) else {}


def note_one_type(table: Table, draft: RecipeDraft) -> None:
    """Say that a table's nodes got the default type."""
    draft.notes.append(
        f'"{table.name}": no column gives a type, so all its objects are of the type "{DEFAULT_TYPE}".'
    )


def name_columns(table: Table, taken: set[str | None]) -> list[str]:
    """The columns whose headings and values say that they name the nodes."""
    plain = {column for column in table.columns if not headings.says_name(column)}
    return [
        column.heading
        for column in keys.name_columns(Profile(table, literal=True), None, taken | plain | _own(table))
    ]


def other_names(table: Table, ids: str, types: str | None, names: list[str]) -> list[str]:
    """For nodes that have only serial numbers so far, the columns of words that tell them apart."""
    profile = Profile(table, literal=True)
    if (
        OWN_ID in table.columns
        or any(table[name].all() for name in names)
        or not keys.are_serial(profile[ids])
    ):
        return []
    found = keys.name_columns(profile, profile[ids], {types, *_own(table)})
    return [column.heading for column in found if column.heading not in names]


def _own(table: Table) -> set[str]:
    """The columns that an export has marked as attributes."""
    return {column for column in table.columns if column.startswith(ATTRIBUTE_PREFIX)}


def type_column(table: Table, ids: str, pairs: Pairs, draft: RecipeDraft) -> str | None:
    """The column that gives the nodes' types, if any. `pairs` is a sample of the links, by `ids`."""
    profile, taken = Profile(table, literal=True), {ids, *_own(table)}
    best, close = keys.type_column(profile, profile[ids], pairs, taken)
    column = best.heading if best else None
    for other in close:
        if column and not other:
            text = f'column "{column}" was taken for the type, but many links stay within one of its values. '
            text += "If these are groups of one kind of object, give them one type."
        elif other and not column and "type" in words(other.heading):
            text = f'column "{other.heading}" was not taken for the type, as links seldom run between its '
            text += f"values. If it does give the type, choose it, {MEND}."
        else:
            continue
        label = f'Take the types from "{other.heading}"' if other else "Read one type"
        draft.doubt(
            f'"{table.name}": {text}',
            label,
            partial(_with_types, table.name, other.heading if other else None),
        )
    if column and not keys.says_type(column) and not close:
        draft.notes.append(
            f'"{table.name}": column "{column}" was taken for the type, as links run between its values.'
        )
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


def _with_types(table: str, column: str | None, recipe: Recipe) -> Recipe:
    """The recipe in which a table's nodes get their types from another column, or all get one."""
    old = next(rows for rows in recipe.objects if rows.table == table)
    new = replace(old, type=None if column else DEFAULT_TYPE, type_column=column, type_before=None)
    looked_up = recipe.with_ends(
        lambda _, end: replace(end, type=None, add=False) if end.type and end.type == old.type else end
    )
    return replace(looked_up, objects=tuple(new if rows is old else rows for rows in recipe.objects))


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
