"""JSON: node-link and Cytoscape graphs, and lists of records."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from smss_core.errors import InputError
from smss_core.readers.formats.legend import json_legend
from smss_core.readers.table import NoTableError, Table, as_text

NODE_KEYS = ("nodes", "vertices")
EDGE_KEYS = ("links", "edges", "relationships", "rels")
# Members that only hold other members: their own name tells nothing.
WRAPPERS = ("data", "properties", "attributes", "metadata")
DRAWING = ("position", "style", "selected", "selectable", "grabbable", "locked", "removed", "classes")
EXTRAS = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|//[^\n]*|,(?=\s*+[\]}])')
Record = dict[str, Any]


def read_json(name: str, text: str) -> list[Table]:
    """The tables "file/nodes" and "file/edges", or one table of records.

    >>> read_json("a.json", '[{"title": "First", "authors": [{"name": "Ana"}]}]')[0].frame().columns.tolist()
    ['title', 'authors.name']
    """
    try:
        document = _parse(name, text)
        return json_legend(name, document) or _graph(name, document) or _records(name, document)
    except RecursionError:
        raise InputError(f'"{name}" is nested far deeper than any graph. Export it again.') from None


def _parse(name: str, text: str) -> Any:
    """Strict JSON first; then with comments and trailing commas; then one value a line."""
    try:
        return json.loads(text, strict=False)
    except ValueError as error:
        problem = (
            f"at line {error.lineno}: {error.msg}" if isinstance(error, json.JSONDecodeError) else "as it is"
        )
    try:
        return json.loads(EXTRAS.sub(lambda found: found[1] or "", text), strict=False)
    except ValueError:
        pass
    try:
        return [json.loads(line) for line in text.split("\n") if line.strip()]
    except ValueError:
        raise InputError(f'"{name}" is not valid JSON {problem}. Correct it, or export it again.') from None


def _member(document: Record, names: tuple[str, ...]) -> Any:
    return next((value for key, value in document.items() if key.strip().lower() in names), None)


def _graph(name: str, document: Any) -> list[Table]:
    if isinstance(document, list):
        return _elements(name, document)
    if not isinstance(document, dict):
        return []
    nodes, edges = _member(document, NODE_KEYS), _member(document, EDGE_KEYS)
    if isinstance(nodes, list) and isinstance(document.get("adjacency"), list):
        edges = list(_adjacent(nodes, document["adjacency"]))
    if isinstance(nodes, dict):
        nodes = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()]
    if not isinstance(edges, list) and not isinstance(nodes, list):
        inner = (_graph(name, _member(document, (key,))) for key in ("elements", "graph", "graphs", "data"))
        return next(filter(None, inner), [])
    tables = _tables(name, nodes if isinstance(nodes, list) else [], edges if isinstance(edges, list) else [])
    if document.get("directed") is True:
        tables[1].notes.append(f'"{name}": its links are directed, and are read as running both ways.')
    return tables


def _adjacent(nodes: list[Any], adjacency: list[Any]) -> Iterator[Record]:
    for node, neighbours in zip(nodes, adjacency, strict=False):
        for edge in neighbours if isinstance(neighbours, list) and isinstance(node, dict) else ():
            if isinstance(edge, dict):
                yield {**edge, "source": node.get("id"), "target": edge.get("id")}


def _elements(name: str, items: list[Any]) -> list[Table]:
    """Cytoscape.js and APOC can keep nodes and edges in one list."""
    if len(items) == 1 and (only := _graph(name, items[0])):
        return only
    if not items or not all(isinstance(item, dict) for item in items):
        return []
    if all(isinstance(item.get("data"), dict) for item in items):
        is_edge = ["source" in item["data"] and "target" in item["data"] for item in items]
        items = [item["data"] for item in items]
    elif all(item.get("type") in ("node", "relationship") for item in items):
        is_edge = [item.pop("type") == "relationship" for item in items]
    else:
        return []
    nodes, edges = (
        [item for item, edge in zip(items, is_edge, strict=True) if edge == wanted] for wanted in (0, 1)
    )
    return _tables(name, nodes, edges)


def _tables(name: str, nodes: list[Any], edges: list[Any]) -> list[Table]:
    node_records = nodes if _are_flat(nodes) else [_node(node) for node in nodes]
    edge_records = edges if _are_flat(edges) else [_edge(edge) for edge in edges]
    ends = {as_text(edge.get(end)) for edge in edge_records[:1000] for end in ("source", "target")}
    if all(end.isdigit() for end in ends) and not _named_by(ends, node_records):
        # D3 refers to nodes by their place in the list.
        node_records = [{"index": index, **node} for index, node in enumerate(node_records)]
    return [
        Table.from_records(f"{name}/nodes", node_records, role="nodes"),
        Table.from_records(f"{name}/edges", edge_records, role="edges"),
    ]


def _named_by(ends: set[str], nodes: list[Record]) -> bool:
    ids = {as_text(node.get(key)) for node in nodes for key in ("id", "key")}
    return not ends or not ends.isdisjoint(ids)


def _are_flat(items: list[Any]) -> bool:
    """Whether all are records with nothing nested, which one pass can tell without a call for each."""
    if set(map(type, items)) != {dict}:
        return False
    return set(map(type, chain.from_iterable(map(dict.values, items)))).isdisjoint((dict, list))


def _node(node: Any) -> Record:
    return _flat(node) if isinstance(node, dict) else {"id": node}


def _edge(edge: Any) -> Record:
    if isinstance(edge, list):
        return dict(zip(("source", "target"), edge, strict=False))
    if not isinstance(edge, dict):
        return {}
    if not any(isinstance(value, dict) for value in edge.values()):
        return edge
    for end, role in (("source", "source"), ("target", "target"), ("start", "source"), ("end", "target")):
        if isinstance(edge.get(end), dict):
            node = edge.pop(end)
            edge[role] = node.get("id", node.get("name"))
    return _flat(edge)


def _flat(record: Record, prefix: str = "") -> Record:
    """Nested members get dotted names, and those of a list of records become lists."""
    flat: Record = {}
    wrapped = isinstance(record.get("data"), dict)
    for key, value in record.items():
        if isinstance(value, dict):
            if not (wrapped and key in DRAWING) and not key.endswith("inverted_index"):
                inner = _flat(value, prefix if key in WRAPPERS else f"{prefix}{key}.")
                flat = inner | flat if key in WRAPPERS else flat | inner
        elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
            items = Table.from_records(key, [_flat(item, f"{prefix}{key}.") for item in value])
            flat.update({column: cells.tolist() for column, cells in items.columns.items()})
        elif not (wrapped and key in DRAWING):
            flat[prefix + key] = value
    return flat


def _records(name: str, document: Any) -> list[Table]:
    lists = (
        [document] if isinstance(document, list) else document.values() if isinstance(document, dict) else []
    )
    found = [
        items
        for items in lists
        if isinstance(items, list) and items and all(isinstance(item, dict) for item in items)
    ]
    if not found:
        raise NoTableError(
            f'"{name}" is JSON, but holds neither "nodes" and "links" nor a list of records. '
            "Export it as node-link JSON."
        )
    table = Table.from_records(name, [_flat(item) for item in max(found, key=len)])
    if len(found) > 1:
        table.notes.append(f'"{name}": of its {len(found)} lists of records, only the longest was read.')
    return [table]
