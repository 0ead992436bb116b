"""A cell's arithmetic as plain data, and the links behind it as a graph."""

import math
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from smss_core.errors import shortened
from smss_core.figures.graph import WIDTH, Graph
from smss_core.figures.grids import number
from smss_core.figures.objects import object_graph
from smss_core.figures.palette import TypeStyle
from smss_core.inspection.neighbourhood import around
from smss_core.inspection.working import (
    SMALL_NETWORK,
    Cell,
    Link,
    Node,
    Sum,
    Summand,
    Working,
    is_small,
    leading_links,
)
from smss_core.network import Network
from smss_core.numerics.relations.elements import label

_PATCH = 18
_CROWDED = 8


def arithmetic(working: Working, symbol: str, network: Network) -> tuple[dict[str, Any], list[Cell]]:
    """The lines of a cell's arithmetic, and the cells that its factors point to by their `cell` index.

    >>> import smss_core as smss
    >>> from smss_core.inspection import Inspector
    >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
    >>> lines, cells = arithmetic(inspector.working(inspector.opening("T0"), 1), "T₀", inspector.network)
    >>> lines["top"]["more"], lines["top"]["rest"], lines["value"], [cell.matrix for cell in cells]
    ('and 1 more', '0.125', '0.25', ['A1', 'A1'])
    """
    cells: list[Cell] = []
    lines = {
        "symbol": symbol,
        "of": _names(network, working.cell),
        "value": number(working.value),
        "note": working.note,
        "top": _sum(working.top, 0, cells, network),
        "bottom": working.bottom and _sum(working.bottom, len(working.top.parts), cells, network),
    }
    if working.bottom and not working.bottom.total:
        lines["note"] = "There is nothing to divide by, so the cell is taken to be 0."
    return lines, cells


def _names(network: Network, cell: Cell) -> str:
    elements = (cell.row, cell.column) if cell.column else [(node,) for node in cell.row]
    return ", ".join(label(network, members) for members in elements)


def _sum(one: Sum, start: int, cells: list[Cell], network: Network) -> dict[str, Any]:
    more = "and all the others" if one.more == math.inf else f"and {int(one.more):,} more"
    return {
        "parts": [
            _part(part, one.total, cells, network) | {"index": index}
            for index, part in enumerate(one.parts, start)
        ],
        "more": more if one.more else "",
        "rest": number(one.rest),
        "restShare": _share(one.rest, one.total),
        "total": number(one.total),
        "root": one.root,
    }


def _share(value: float, total: float) -> float:
    """A bar's length. Link weights may be so large that their sum is infinite."""
    return value / total if 0 < total < math.inf else 0.0


def _part(part: Summand, total: float, cells: list[Cell], network: Network) -> dict[str, Any]:
    factors = []
    for factor in part.factors:
        shown: dict[str, Any] = {
            "symbol": factor.symbol,
            "named": factor.named,
            "value": number(factor.value),
        }
        if factor.cell:
            shown |= {"cell": len(cells), "of": _names(network, factor.cell)}
            cells.append(factor.cell)
        factors.append(shown)
    return {
        "label": part.label,
        "linked": bool(part.links),
        "factors": factors,
        "value": number(part.value),
        "share": _share(part.value, total),
    }


def working_graph(
    network: Network,
    source_type: str,
    working: Working,
    styles: Mapping[str, TypeStyle] | None = None,
    alone: int | None = None,
) -> Graph:
    """A small network, or the routes of the largest parts, with a cell's links lit and missing ones dashed.

    `alone` is the index of one of `working.parts`, to light only that.

    >>> import smss_core as smss
    >>> from smss_core.inspection import Inspector
    >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
    >>> working = inspector.working(inspector.opening("T0"))
    >>> working_graph(inspector.network, "Author", working).description
    '23 objects, with the 4 links behind the cell lit'
    """
    parts = working.parts if alone is None else working.parts[alone : alone + 1] or working.parts
    ends = [*working.cell.row, *working.cell.column]
    whole, links = is_small(network), leading_links(network, parts, _PATCH)
    nodes = around(network, [], SMALL_NETWORK) if whole else [*ends, *sorted(set(chain(*links)))]
    columns = _by_distance(network, source_type, nodes)
    graph = object_graph(network, nodes, styles, lit=ends, lit_links=links, columns=columns)
    if len(columns) > 2 and len(columns[-1]) >= _CROWDED:
        # The names of a crowded last column need room on their right.
        for node in graph.nodes:
            node["x"] = 0.84 * node["x"] - 0.07 * WIDTH
    keys = {node: key for key, node in graph.values.items()}
    for first, second in (link for part in parts for link in part.missing):
        graph.join(keys[first], keys[second], "lit", width=0.6, dashes=[4, 7], tip="Missing link")
    graph.description = f"{len(graph.nodes)} objects, with the {len(links)} links behind the cell lit"
    if not whole:
        _mark_as_part(graph, "A part of the network: the strongest routes.")
    elif any(one and one.more for one in (working.top, working.bottom)):
        graph.note = "Lit: the parts that are listed."
    return graph


def _mark_as_part(graph: Graph, note: str) -> None:
    """Real names, such as titles, are long. In so small a picture they are cut, and the tooltip has them."""
    graph.note = note
    for node in graph.nodes:
        node["label"] = shortened(node["label"], 20 if node["tone"] == "lit" else 13) or " "


def _by_distance(network: Network, source_type: str, nodes: list[Node]) -> list[list[Node]]:
    """A column for each distance from the source type; none if links would then run within a column."""
    distances = network.schema.distances(source_type)
    types = {type for type, _ in nodes}
    if not types <= distances.keys():
        return []
    if any(distances[one] == distances[other] for one, other in network.schema.pairs_between(types, types)):
        return []
    levels = sorted({distances[type] for type in types})
    return [[node for node in nodes if distances[node[0]] == level] for level in levels]


def edits_graph(
    original: Network,
    network: Network,
    pair: Iterable[Node],
    edited: Iterable[Link],
    styles: Mapping[str, TypeStyle] | None = None,
) -> Graph:
    """The network round a pair and the `edited` links. Added links are lit, and removed ones dashed.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> network = toy.without_link(("Author", "Chuan Shi"), ("Paper", "HeteSim"))
    >>> graph = edits_graph(toy, network, [("Author", 0)], [(("Author", 0), ("Paper", 0))])
    >>> [edge["tip"] for edge in graph.edges if edge.get("dashes")]
    ['Removed link']
    """
    pair, edited = list(pair), list(edited)
    whole = is_small(network)
    nodes = around(original, [*pair, *chain(*reversed(edited))], SMALL_NETWORK if whole else _PATCH)
    added = [(one, other) for one, other in edited if not original.links(one[0], other[0])[one[1], other[1]]]
    graph = object_graph(network, nodes, styles, lit=pair, lit_links=added, fade=False, original=original)
    if not whole:
        _mark_as_part(graph, "A part of the network, near the pair.")
    return graph
