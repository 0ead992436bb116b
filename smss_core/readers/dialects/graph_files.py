"""Graph files and matrices, whose format states the nodes' ids and the edges' ends."""

from collections.abc import Mapping
from dataclasses import replace

from smss_core.attributes import KINDS
from smss_core.readers.dialects.edges import relation_column, sample_pairs
from smss_core.readers.dialects.nodes import (
    DEFAULT_TYPE,
    OWN_ID,
    Pairs,
    attributes,
    name_columns,
    note_one_type,
    other_names,
    prefixed,
    type_column,
)
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import End, LabelRows, LinkRows, ObjectRows
from smss_core.readers.table import Table
from smss_core.readers.weights import weight_column
from smss_core.readers.words import key, vocabulary

PLACES = ("index", "place")
# What drawing programs store with a node. Two nodes are no more alike for being drawn alike.
DRAWN = vocabulary(
    "x y z vx vy fx fy px py pos position r g b a color colour fill size width height shape fixed selected "
    "hidden suid index place"
)


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of each table of edges and of the nodes that it refers to, and return those tables."""
    nodes = {table.name: table for table in tables if table.role == "nodes" and table.key}
    edges = [table for table in tables if table.role == "edges" and _nodes_of(table) in nodes]
    listed = {name: _typed_nodes(table) for name, table in nodes.items() if len(table.key) > 1 and edges}
    legends = {table.name: table for table in tables if table.role == "legend"}
    for table in edges:
        own, ends = nodes[_nodes_of(table)], list(table.references)
        if own.name in listed:
            source, target = (End(type_column=f"{end}_type", id=end) for end in ends)
        else:
            rows = listed[own.name] = _nodes(own, sample_pairs(table, ends), draft)
            # With one type, an end needs no row of its own. With several, only its own file tells its type.
            alike = End(type=rows.type, add=True) if rows.type and not rows.key else None
            scoped = End(listed_in=(own.name,) if len(tables) - len(legends) > 2 else ())
            source, target = (replace(alike or scoped, id=end) for end in ends)
        relation = relation_column(table, set(ends), draft)
        draft.links.append(
            LinkRows(
                table=table.name,
                source=source,
                target=target,
                relation_column=relation,
                weight=weight_column(table) or table.find("value"),  # as D3 and GML call it
            )
        )
    for table in tables:
        if table.role == "nodes" and {"id", OWN_ID} <= set(table.columns) and table.name not in listed:
            table.key, nodes[table.name] = ("id",), table  # our own export of a network with no links
            listed[table.name] = _nodes(table, [], draft)
    for name, rows in listed.items():
        if stated := legends.get(f"{name.rpartition('/')[0]}/kinds"):
            rows, labels = with_kinds(rows, _stated_kinds(stated))
            draft.labels += labels
        elif OWN_ID not in nodes[name].columns:
            rows = replace(rows, kinds={own: "id" for own in rows.attributes if key(own) in DRAWN})
        draft.objects.append(rows)
    _doubt_shared_ids(nodes, [rows for rows in listed.values() if len(nodes[rows.table].key) == 1], draft)
    return [*edges, *(nodes[name] for name in listed)]


def with_kinds(
    rows: ObjectRows, kinds: Mapping[str, Mapping[str, str]]
) -> tuple[ObjectRows, list[LabelRows]]:
    """A block of several types that states its attributes' kinds, and the blocks for where the types differ.

    `kinds` has, for an attribute, its kind in each type that has it, or "" where none is stated.
    """
    shared, labels = {}, []
    for name in (name for name in rows.attributes if name in kinds):
        stated = {type: kind for type, kind in kinds[name].items() if kind in KINDS}
        if len(stated) == len(kinds[name]) and len(set(stated.values())) == 1:
            shared[name] = next(iter(stated.values()))
        elif rows.type_column:
            labels += [
                LabelRows(
                    table=rows.table,
                    where={rows.type_column: (type,)},
                    type=type,
                    id=rows.id,
                    attributes={name: rows.attributes[name]},
                    kinds={name: kind},
                )
                for type, kind in stated.items()
            ]
    return replace(rows, kinds=shared), labels


def _stated_kinds(table: Table) -> dict[str, dict[str, str]]:
    kinds: dict[str, dict[str, str]] = {}
    for attribute, type, kind in zip(table["attribute"], table["type"], table["kind"], strict=True):
        kinds.setdefault(attribute, {})[type] = kind
    return kinds


def _nodes_of(edges: Table) -> str:
    return next((name for name, _ in edges.references.values()), "")


def _typed_nodes(table: Table) -> ObjectRows:
    name = "name" if "name" in table.columns else None
    others = attributes(table, {"type", "id", name, "kind", "identifier"})
    return ObjectRows(table=table.name, type_column="type", id="id", name=name, attributes=others)


def _nodes(table: Table, pairs: Pairs, draft: RecipeDraft) -> ObjectRows:
    referred = table.key[0]
    types = type_column(table, referred, pairs, draft)
    names = name_columns(table, {referred, types})
    own = referred
    if OWN_ID in table.columns and types:
        own = OWN_ID
    elif referred in PLACES:
        own = (
            next((column for column in (table.find("id"), *names[:1]) if _tells_apart(table, column)), None)
            or own
        )
    names = [column for column in names if column != own]
    names += other_names(table, own, types, names)
    taken = {referred, own, types, *names}
    rows = ObjectRows(
        table=table.name,
        type=None if types else DEFAULT_TYPE,
        type_column=types,
        id=own,
        key=referred if own != referred else None,
        name=names[0] if names else None,
        other_names=tuple(names[1:]),
        attributes=attributes(table, taken),
    )
    if types:
        return rows
    if by_id := prefixed(table, own):
        return replace(rows, type=None, **by_id)
    note_one_type(table, draft)
    return rows


def _tells_apart(table: Table, column: str | None) -> bool:
    return bool(column) and len(set(table[column or ""]) - {""}) == len(table)


def _doubt_shared_ids(tables: dict[str, Table], blocks: list[ObjectRows], draft: RecipeDraft) -> None:
    """Two files that both number their nodes from 0 mean different objects by one id."""
    seen: dict[tuple[str, str], tuple[str, str]] = {}
    for rows in blocks if len(blocks) > 1 else ():
        table, name = tables[rows.table], rows.name
        types = table[rows.type_column] if rows.type_column else [""] * len(table)
        for type, own, called in zip(types, table[rows.id or ""], table[name], strict=True) if name else ():
            other, before = seen.setdefault((type, own), (rows.table, called))
            if other != rows.table and before != called:
                draft.doubts.append(
                    f'The id "{own}" is "{before}" in "{other}" and "{called}" in "{rows.table}", and they '
                    "were taken for one object. Load the files one at a time, or choose the names as ids."
                )
                return
