"""Recognises the tables that list the objects which links refer to."""

import re
from collections import Counter

import numpy as np

from smss_core.readers.building.mentions import split_cell
from smss_core.readers.draft import Draft
from smss_core.readers.guess.columns import distinct, is_numeric, type_name, uniqueness
from smss_core.readers.guess.link_tables import id_space
from smss_core.readers.recipe import ObjectRows
from smss_core.readers.table import Table
from smss_core.readers.words import IDS, NAMES, NODE_FILES, TYPES, key, plain_heading, singular, stem, words

# Exports write these two, so that ids and attributes come back as they were.
OWN_ID = "object_id"
ATTRIBUTE_PREFIX = "attribute "
DEFAULT_TYPE = "Node"
MAYBE_TYPES = ("bipartite", "label", "category", "class", "group", "mode", "nodelabel", "role")
LINK_COLUMNS = ("_start", "_end", "_type")
Pairs = list[tuple[str, str]]


def node_rows(
    table: Table, wanted: set[str], pairs: Pairs, one_type: bool, draft: Draft
) -> ObjectRows | None:
    """The block for a table that has the `wanted` ids. `pairs` is a sample of the links.

    With `one_type`, the links have said that the file's name is its objects' type.
    """
    column = _id_column(table, wanted)
    if column is None:
        return None
    if not table.header:
        return _bare_rows(table, column, pairs, one_type)
    type_column = None if one_type else _type_column(table, column, pairs, draft)
    own_id = OWN_ID if OWN_ID in table.columns and type_column and column != OWN_ID else None
    name, *other_names = _name_columns(table, {column, type_column}) or [None]
    if (
        table.role == "nodes"
        and column == "index"
        and "id" not in table.columns
        and name
        and uniqueness(table, name) == 1
    ):
        own_id, name = name, None
    taken = {column, own_id, name, *other_names, type_column, *LINK_COLUMNS}
    return ObjectRows(
        table=table.name,
        type=None if type_column else id_space(column) or file_type(table),
        type_column=type_column,
        id=own_id or column,
        key=column if own_id else None,
        name=name,
        other_names=tuple(filter(None, other_names)),
        attributes=attributes(table, taken),
    )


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


def _name_columns(table: Table, taken: set[str | None]) -> list[str | None]:
    """The columns with names. In one table for all types, people may have a "name" and films a "title"."""
    exact = [table.find(word) for word in NAMES]
    near = [column for column in table.columns if words(column)[-1:] in (["name"], ["title"])]
    found: list[str | None] = []
    named = np.zeros(len(table), dtype=bool)
    for column in (*exact, *near):
        if column and column not in taken and not column.startswith(ATTRIBUTE_PREFIX):
            filled = table[column].astype(bool)
            found += [column] if (filled & ~named).any() else []
            named |= filled
    return found


def file_type(table: Table) -> str:
    """The type that a file's name gives: "author" for author.txt or nodes_author.csv."""
    text = stem(table.name)
    parts = [
        part
        for part in re.split(r"[-_. ]+", text)
        if singular(part.lower())
        not in (*NODE_FILES, "id", "name", "dict", "list", "map", "info", "table", "")
    ]
    parts = [part for part in parts if not re.fullmatch(r"(part|sheet)?\d*", part, re.I)]
    if table.role or not parts:
        return DEFAULT_TYPE
    word = "_".join(parts)
    return (
        word
        if singular(word.lower()) == word.lower()
        else type_name(word)
        if word[0].isupper()
        else singular(word.lower())
    )


def _id_column(table: Table, wanted: set[str]) -> str | None:
    """The column that has most of the ids that links use; among equals, the one headed like an id."""
    marked = [column for column in table.columns if re.search(r":ID\b|^[~_]id$", column)]
    if marked:
        return marked[0]
    headed = [column for column in map(table.find, (*IDS, "index", *NAMES)) if column]
    columns = list(table.columns)[: 6 if table.header else 2]
    candidates = [
        column
        for column in dict.fromkeys([*headed, *columns])
        if column in headed[:1] or uniqueness(table, column) > 0.5
    ]
    hits = {column: len(distinct(table, column) & wanted) for column in candidates}
    best = max(hits, key=hits.__getitem__, default=None)
    if (
        best
        and hits[best]
        and (best in headed or hits[best] >= 0.2 * min(len(table), len(wanted)) or table.role)
    ):
        return best
    return (
        headed[0]
        if headed and (table.role == "nodes" or (key(headed[0]) == "id" and table.find(*TYPES)))
        else None
    )


def _type_column(table: Table, ids: str, pairs: Pairs, draft: Draft) -> str | None:
    filled = [column for column in table.columns if column != ids and table[column].any()]
    labels = [column for column in filled if re.search(r":LABEL$|^~label$|^_?labels$", column, re.I)]
    if labels:
        draft.type_names.update(_main_labels(table, labels[0], draft))
        return labels[0]
    # In a file for each type, such as songs.csv, "type" is a property of the song.
    if file_type(table) != DEFAULT_TYPE and not _holds_both_ends(table, ids, pairs):
        filled = [column for column in filled if key(column) in TYPES and len(distinct(table, column)) == 1]
    if named := [column for column in map(table.find, TYPES) if column in filled]:
        return named[0]
    for column in sorted(filled, key=lambda column: key(column) not in MAYBE_TYPES)[:30]:
        if _divides(table, ids, column, pairs):
            draft.notes.append(
                f'"{table.name}": column "{column}" was taken for the type, as links run between its values.'
            )
            return column
    return None


def _holds_both_ends(table: Table, ids: str, pairs: Pairs) -> bool:
    known = distinct(table, ids)
    return sum(source in known and target in known for source, target in pairs) > 0.6 * len(pairs)


def _divides(table: Table, ids: str, column: str, pairs: Pairs) -> bool:
    """Links run across types, but mostly stay within communities."""
    count, telling = len(distinct(table, column)), key(column) in MAYBE_TYPES
    if not 1 < count <= min(12, len(table) - 1) or table[column].astype(bool).mean() < 0.9:
        return False
    kinds = dict(zip(table[ids], table[column], strict=True))
    across = [
        kinds[source] != kinds[target] for source, target in pairs if source in kinds and target in kinds
    ]
    if telling:
        return bool(across) and np.mean(across) >= (0.9 if is_numeric(table, column) else 0.3)
    return len(across) > 20 and np.mean(across) >= 0.98 and not is_numeric(table, column)


def _main_labels(table: Table, column: str, draft: Draft) -> dict[str, str]:
    """A database node can have several labels. Its type is the most common one that not all nodes have."""
    labels = {
        cell: [
            label
            for label in (split_cell(cell, "[]") if cell[0] == "[" else re.split(r"[:;|]", cell))
            if label
        ]
        for cell in distinct(table, column)
    }
    uses = Counter(label for cell in table[column] if cell for label in labels[cell])
    total = int(table[column].astype(bool).sum())
    alone = {own[0] for own in labels.values() if len(own) == 1}
    main = {
        cell: max(own, key=lambda label: (uses[label] < total or label in alone, uses[label]))
        for cell, own in sorted(labels.items())
        if own
    }
    if several := [cell for cell in main if len(labels[cell]) > 1]:
        draft.notes.append(
            f'"{table.name}": nodes with several labels got one type; "{several[0]}" is "{main[several[0]]}".'
        )
    return {cell: label for cell, label in main.items() if cell != label}


def _bare_rows(table: Table, ids: str, pairs: Pairs, one_type: bool) -> ObjectRows:
    """With no header: an id, a name and, in a file of all nodes, a type."""
    others = [column for column in table.columns if column != ids][:2]
    type = file_type(table)
    mixed = not one_type and (type == DEFAULT_TYPE or _holds_both_ends(table, ids, pairs))
    few = min(100, len(table) - 1)
    kinds = [
        column for column in others if mixed and len(distinct(table, column)) <= few and table[column].all()
    ]
    type_column = min(reversed(kinds), key=lambda column: len(distinct(table, column)), default=None)
    name = next((column for column in others if column != type_column), None)
    return ObjectRows(
        table=table.name, type=None if type_column else type, type_column=type_column, id=ids, name=name
    )
