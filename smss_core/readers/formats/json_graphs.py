"""Graphs in JSON: node-link and adjacency data, Cytoscape.js, hetnets and APOC's export."""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

import numpy as np

from smss_core.readers.formats.graphs import Record, graph_tables, state_ends, with_data
from smss_core.readers.formats.json_records import are_records, flat
from smss_core.readers.table import Table, texts
from smss_core.readers.words import key

NODE_KEYS = ("nodes", "vertices", "nodedataarray")
EDGE_KEYS = ("links", "edges", "relationships", "rels", "relations", "connections", "linkdataarray")
WRAPPERS = ("elements", "graph", "graphs", "data")
ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("startnode", "endnode"),
    ("outv", "inv"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("src", "dst"),
    ("start", "end"),
)


def json_graph(name: str, document: Any, depth: int = 0) -> list[Table]:
    """The tables "file/nodes" and "file/edges"; none if the document is no graph.

    >>> nodes, edges = json_graph("a", {"nodes": [{"name": "Ana"}], "links": [{"source": 0, "target": 0}]})
    >>> edges.references["source"]
    ('a/nodes', 'index')
    """
    if isinstance(document, list):
        return _elements(name, document)
    if not isinstance(document, dict):
        return []
    nodes, edges = _member(document, NODE_KEYS), _member(document, EDGE_KEYS)
    if nodes is None and are_records(edges):
        nodes = _member(document, ("items", "entities", "elements"))  # VOSviewer and Kumu
    if isinstance(nodes, list) and isinstance(document.get("adjacency"), list):
        edges = list(_adjacent(nodes, document["adjacency"], document.get("directed") is True))
    if isinstance(nodes, dict):
        nodes = [{**(node if isinstance(node, dict) else {}), "id": own} for own, node in nodes.items()]
    if isinstance(edges, dict) and isinstance(nodes, list):
        edges = list(edges.values())
    if not isinstance(edges, list) and not isinstance(nodes, list):
        return _wrapped(name, document, depth)
    nodes, edges = (items if isinstance(items, list) else [] for items in (nodes, edges))
    if are_records(edges) and are_records(nodes) and isinstance(edges[0].get("source_id"), list):
        return _hetnet(name, nodes, edges)
    return _tables(name, nodes, edges, document.get("directed") is True)


def _member(document: Record, names: tuple[str, ...]) -> Any:
    members = {own.strip().lower(): value for own, value in reversed(document.items())}
    found = [members[own] for own in names if own in members]
    return next(filter(None, found), found[0] if found else None)


def _wrapped(name: str, document: Record, depth: int) -> list[Table]:
    for wrapper in WRAPPERS:
        if tables := json_graph(name, _member(document, (wrapper,)), depth + 1):
            return tables
    for member, inner in document.items() if depth < 3 else ():
        tables = json_graph(name, inner, depth + 1) if type(inner) is dict and member not in WRAPPERS else []
        if tables and tables[1].references:
            return tables
    return []


def _adjacent(nodes: list[Any], adjacency: list[Any], directed: bool) -> Iterator[Record]:
    """An undirected link is listed under both its ends, and counts under the first."""
    done: set[tuple[str, str]] = set()
    for node, neighbours in zip(nodes, adjacency, strict=False):
        if isinstance(neighbours, list) and isinstance(node, dict):
            own = node.get("id")
            edges = [edge for edge in neighbours if isinstance(edge, dict)]
            for edge in edges:
                if directed or (str(edge.get("id")), str(own)) not in done:
                    yield {**edge, "source": own, "target": edge.get("id")}
            done.update((str(own), str(edge.get("id"))) for edge in edges)


def _elements(name: str, items: list[Any]) -> list[Table]:
    """Cytoscape.js and APOC can keep nodes and edges in one list."""
    if len(items) == 1 and (only := json_graph(name, items[0])):
        return only
    if not are_records(items):
        return []
    if all(isinstance(item.get("data"), dict) for item in items):
        is_edge = ["source" in item["data"] and "target" in item["data"] for item in items]
        items = [item["data"] for item in items]
    elif all(item.get("type") in ("node", "relationship") for item in items):
        is_edge = [item.pop("type") == "relationship" for item in items]
    else:
        return []
    nodes, edges = (
        [item for item, edge in zip(items, is_edge, strict=True) if edge == wanted]
        for wanted in (False, True)
    )
    return _tables(name, nodes, edges)


def _hetnet(name: str, nodes: list[Record], edges: list[Record]) -> list[Table]:
    """An end is a kind and an identifier, and identifiers repeat across kinds."""

    def ends(edge: Record) -> Iterator[tuple[str, Any]]:
        for end in ("source", "target"):
            pair = edge.get(f"{end}_id")
            yield from zip((f"{end}_type", end), pair if isinstance(pair, list) else (), strict=False)

    tables = graph_tables(
        name,
        [with_data({"type": node.get("kind"), "id": node.get("identifier")}, flat(node)) for node in nodes],
        [with_data(dict(ends(edge)) | {"relation": edge.get("kind")}, flat(edge)) for edge in edges],
        directed=any(edge.get("direction", "both") != "both" for edge in edges),
    )
    state_ends(tables[0], tables[1], ("type", "id"))
    return tables


def _tables(name: str, nodes: list[Any], edges: list[Any], directed: bool = False) -> list[Table]:
    node_records = nodes if _are_flat(nodes) else list(map(_node, nodes))
    edge_records = edges if _are_flat(edges) else list(map(_edge, edges))
    node_table, edge_table = graph_tables(name, node_records, edge_records, directed=directed)
    edge_table.references = {}
    for pair in ENDS if len(node_table) else ():
        ends = [word if word in edge_table.columns else edge_table.find(word) or "" for word in pair]
        if all(ends):
            state_ends(node_table, edge_table, (_referred(node_table, edge_table, ends),), ends)
            break
    return [node_table, edge_table]


def _referred(nodes: Table, edges: Table, ends: list[str]) -> str:
    """The column of the nodes that the ends refer to. D3 refers to nodes by their place in the list."""
    wanted = set().union(*(edges[end] for end in ends)) - {""}
    order = ("id", "key", "identity", "elementid", "index", "name", "label")
    columns = sorted(nodes.columns, key=lambda column: (*order, key(column)).index(key(column)))[:30]
    best, most = "id", 0
    for column in columns:
        values = set(nodes[column])
        if (key(column) in order or len(values) == len(nodes)) and len(values & wanted) > most:
            best, most = column, len(values & wanted)
        if most == len(wanted):
            break
    if not all(end.isdigit() for end in wanted):
        return best
    places = texts(map(str, range(len(nodes))))
    # A column of other numbers, such as ranks, holds every place by chance.
    stated = most > 0 and key(best) in order
    if wanted <= set(places):
        by_place = not stated or most < len(wanted) or _follow_places(nodes[best], edges[ends[0]])
    else:
        by_place = not stated and most < len(wanted.intersection(places))
    if not by_place:
        return best
    column = "place" if "index" in nodes.columns else "index"
    nodes.columns = {column: places} | nodes.columns | {column: places}
    return column


def _follow_places(ids: np.ndarray, sources: np.ndarray) -> bool:
    """Where both readings fit: NetworkX writes the edges in the order of their sources among the nodes."""
    place = {own: at for at, own in enumerate(ids)}
    steps = [(one, other) for one, other in pairwise(filter(None, sources)) if one != other]
    return (
        len(steps) > 5
        and "0" in place
        and all(int(one) < int(other) for one, other in steps)
        and sum(place[one] > place[other] for one, other in steps) > len(steps) / 4
    )


def _are_flat(items: list[Any]) -> bool:
    """Whether all are records with nothing nested, which one pass can tell without a call for each."""
    if not are_records(items):
        return False
    return set(map(type, chain.from_iterable(map(dict.values, items)))).isdisjoint((dict, list))


def _node(node: Any) -> Record:
    return flat(node) if isinstance(node, dict) else {"id": node}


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
    return flat(edge)
