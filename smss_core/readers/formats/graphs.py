"""What every graph format gives: a table of nodes, and a table of edges whose ends refer to it."""

from collections.abc import Mapping, Sequence
from typing import Any

from smss_core.readers.table import Table

Record = dict[str, Any]
# What an object or a link that takes no room in its file counts as, against the input limit.
ROW_BYTES = 20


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
