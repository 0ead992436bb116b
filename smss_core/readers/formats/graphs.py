"""What every graph format gives: a table of nodes, and a table of edges whose ends refer to it."""

import html
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from smss_core.readers.table import Table, as_text

Record = dict[str, Any]
# What an object or a link that takes no room in its file counts as, against the input limit.
ROW_BYTES = 20
# Our exports keep the stated kinds in this attribute of the graph, as JSON: {attribute: {type: kind}}.
KINDS_ATTRIBUTE = "attribute_kinds"


def graph_tables(
    name: str,
    nodes: Sequence[Mapping[str, Any]],
    edges: Sequence[Mapping[str, Any]],
    lines: tuple[Sequence[int], Sequence[int]] = ((), ()),
    directed: bool = False,
) -> list[Table]:
    """The tables "name/nodes" and "name/edges", whose "source" and "target" are a node's "id".

    >>> graph_tables("g", [{"id": 1}], [{"source": 1, "target": 1}])[1].references["source"]
    ('g/nodes', 'id')
    """
    tables = [
        Table.from_records(f"{name}/nodes", nodes, lines[0], "nodes"),
        Table.from_records(f"{name}/edges", edges, lines[1], "edges"),
    ]
    state_ends(tables[0], tables[1])
    if directed:
        tables[1].notes.append(f'"{name}": its links are directed, and are read as running both ways.')
    return tables


def kinds_table(name: str, stated: Any) -> list[Table]:
    """The table "name/kinds", for a graph whose `KINDS_ATTRIBUTE` holds what our exports write there."""
    try:
        rows = [
            {"attribute": attribute, "type": type, "kind": kind}
            for attribute, kinds in json.loads(stated).items()
            for type, kind in kinds.items()
        ]
    except (TypeError, ValueError, AttributeError, RecursionError):
        return []
    return [Table.from_records(f"{name}/kinds", rows, role="legend")] if rows else []


def state_ends(
    nodes: Table, edges: Table, key: tuple[str, ...] = ("id",), ends: Sequence[str] = ("source", "target")
) -> None:
    """Say which columns identify a node, and which are an edge's ends.

    With the key ("type", "id"), the edges give their ends' types in "source_type" and "target_type".
    """
    stated = all(column in nodes.columns for column in key) and all(end in edges.columns for end in ends)
    nodes.key = key if stated else ()
    edges.references = dict.fromkeys(ends, (nodes.name, key[-1])) if stated else {}


def with_data(own: Record, data: Mapping[Any, Any]) -> Record:
    """A node or an edge with its data, which cannot override what the format states."""
    return own | {f"data {name}" if name in own else str(name): value for name, value in data.items()}


def listed(items: list[str]) -> str:
    """The cell for an attribute that is a list. One item stands for itself."""
    items = list(dict.fromkeys(filter(None, items)))
    return items[0] if len(items) == 1 else as_text(items)


def unescaped(text: str) -> str:
    """Text whose letters are spelt out where GML and Pajek write a reference, such as &#268;."""
    return re.sub(r"&#?\w{1,9};", lambda found: html.unescape(found[0]), text) if "&" in text else text
