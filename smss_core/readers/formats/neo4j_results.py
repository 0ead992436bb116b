"""The result of a Neo4j query: whole nodes, relationships and paths, wherever the query has put them."""

from collections.abc import Iterator
from typing import Any

from smss_core.readers.formats.graphs import Record, graph_tables, with_data
from smss_core.readers.formats.json_records import flat
from smss_core.readers.table import Table, as_text

# The browser, the drivers, the HTTP interface and APOC each have their own words.
IDS = ("identity", "id", "elementId", "element_id")
ENDS = (("start", "end"), ("startNode", "endNode"), ("startNodeElementId", "endNodeElementId"))
HALVES = {"low": int, "high": int}


def result_graph(name: str, document: Any) -> list[Table]:
    """The tables "file/nodes" and "file/edges", each node and relationship once; none if there are none."""
    nodes: dict[str, Record] = {}
    edges: dict[Any, Record] = {}
    for item in _records(document):
        own = _id(item)
        if isinstance(item.get("labels"), list):
            if own and (own not in nodes or item.get("properties")):
                nodes[own] = with_data({"id": own, "labels": item["labels"]}, _properties(item))
        elif ends := _ends(item):
            edge = {"source": ends[0], "target": ends[1], "relation": item.get("label") or item.get("type")}
            edges[own or len(edges)] = with_data(edge, _properties(item))
    if not nodes or not edges:
        return []
    return graph_tables(name, list(nodes.values()), list(edges.values()), directed=True)


def _records(value: Any) -> Iterator[Record]:
    if isinstance(value, dict):
        yield value
        value = [inner for member, inner in value.items() if member != "properties"]
    for inner in value if isinstance(value, list) else ():
        if isinstance(inner, dict | list):
            yield from _records(inner)


def _ends(item: Record) -> list[str]:
    """A path has a start and an end too, but no type."""
    pairs = (
        pair for pair in ENDS if all(end in item for end in pair) and ("type" in item or "label" in item)
    )
    return [_id(item[end]) for end in next(pairs, ())]


def _id(value: Any) -> str:
    if isinstance(value := _plain(value), dict):
        return next((_id(value[member]) for member in IDS if member in value), "")
    return as_text(value)


def _plain(value: Any) -> Any:
    """The JavaScript driver writes an integer as two halves."""
    if isinstance(value, dict) and {member: type(half) for member, half in value.items()} == HALVES:
        return (value["high"] << 32) + value["low"] % 2**32
    return value


def _properties(item: Record) -> Record:
    found = item.get("properties")
    return flat({name: _plain(value) for name, value in found.items()}) if isinstance(found, dict) else {}
