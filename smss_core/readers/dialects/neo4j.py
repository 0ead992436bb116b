"""The CSV files of graph databases: Neo4j's importer, its APOC export, and Neptune's loader."""

import re

from smss_core.readers.dialects.nodes import DEFAULT_TYPE, attributes, name_columns, other_names, plain_types
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import End, LinkRows, ObjectRows
from smss_core.readers.table import Table
from smss_core.readers.weights import weight_column
from smss_core.readers.words import NODE_FILES, TYPES, singular, stem

# The heading of each role, as the importer, APOC and Neptune write it.
ID = r".*:ID(\(.*\))?(\{.*\})?|_id|~id"
LABELS = r".*:LABEL|_labels|~label"
START = r".*:START_ID(\(.*\))?|_start|~from"
END = r".*:END_ID(\(.*\))?|_end|~to"
RELATION = r".*:TYPE|_type|~label"


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of the tables of nodes and relationships, and return those tables."""
    headed = [table for table in tables if table.header and not table.role]
    links = [table for table in headed if _column(table, START) and _column(table, END)]
    # APOC keeps nodes and relationships in one table.
    nodes = [table for table in headed if _column(table, ID) and (table not in links or _is_mixed(table))]
    spaced = all(_id_space(_column(table, end)) for table in links for end in (START, END))
    if not links or not (nodes or spaced):
        return []
    listed = [_nodes(table, len(nodes) > 1, draft) for table in nodes]
    draft.objects += listed
    for table in links:
        start, relation = _column(table, START) or "", _column(table, RELATION)
        draft.links.append(
            LinkRows(
                table=table.name,
                unless={start: ("",)} if _is_mixed(table) else {},
                source=_end(start, listed),
                target=_end(_column(table, END) or "", listed),
                relation=stem(table.name) if len(links) > 1 and not relation else None,
                relation_column=relation,
                weight=weight_column(table),
            )
        )
    return [*nodes, *links]


def _column(table: Table, role: str) -> str | None:
    return next((column for column in table.columns if re.fullmatch(role, column, re.I)), None)


def _is_mixed(table: Table) -> bool:
    return bool(_column(table, "_id") and _column(table, "_start"))


def _id_space(heading: str | None) -> str | None:
    """The name in a heading such as ":START_ID(Person)", within which ids hold."""
    found = re.search(r"ID\(([^)]+)\)", heading or "", re.I)
    return found[1] if found else None


def _nodes(table: Table, several: bool, draft: RecipeDraft) -> ObjectRows:
    ids, labels = _column(table, ID), _column(table, LABELS)
    type = _id_space(ids) or (_file_type(table) if several else None)
    labels = labels or (None if type else table.find(*TYPES))
    if labels:
        plain_types(table, labels, draft)
    names = name_columns(table, {ids, labels})
    start = _column(table, START)
    names += other_names(table, ids or "1", labels, names)
    return ObjectRows(
        table=table.name,
        where={start: ("",)} if start else {},
        type=None if labels else type or DEFAULT_TYPE,
        type_column=labels,
        id=ids,
        name=names[0] if names else None,
        other_names=tuple(names[1:]),
        attributes=attributes(table, {ids, labels, *names, start, _column(table, END), "_type"}),
    )


def _file_type(table: Table) -> str:
    parts = (singular(part) for part in re.findall(r"[^\W\d_]+", stem(table.name).lower()))
    return " ".join(part for part in parts if part not in (*NODE_FILES, "part", "data"))


def _end(column: str, listed: list[ObjectRows]) -> End:
    space = _id_space(column)
    within = tuple(rows.table for rows in listed if _id_space(rows.id) == space)
    if space and not within:
        return End(type=space, id=column, add=True)
    return End(id=column, listed_in=within if len(within) < len(listed) else ())
