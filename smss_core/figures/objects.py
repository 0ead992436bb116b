"""Some objects of a network, and the links among them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from smss_core.errors import shortened
from smss_core.figures.graph import WIDTH, Graph, Tone
from smss_core.figures.layout import spread
from smss_core.figures.palette import TypeStyle, type_styles
from smss_core.inspection.neighbourhood import Node
from smss_core.limits import DEFAULT_LIMITS
from smss_core.network import Network

Link = tuple[Node, Node]

MOST_LINKS = 4_000


def object_graph(
    network: Network,
    objects: Iterable[Node] = (),
    styles: Mapping[str, TypeStyle] | None = None,
    *,
    lit: Collection[Node] = (),
    lit_links: Iterable[Link] = (),
    fade: bool = True,
    columns: Sequence[Iterable[Node]] = (),
    headings: Sequence[str] = (),
    original: Network | None = None,
    most: int = DEFAULT_LIMITS.graph_objects,
) -> Graph:
    """Objects, each (type, position), with the links among them. A click gives the (type, position).

    `lit` objects and `lit_links` stand out; with `fade`, what no lit link touches recedes.
    Give `columns` in place of `objects` to draw from left to right, under optional `headings`. An object may
    then stand in several columns, and only links between neighbouring columns are drawn.
    `original` is the network before what-if edits: it fixes the places, and lost links are dashed.
    Past `most` objects, the figure is a selection and says so.

    >>> import smss_core as smss
    >>> shi, yu, paper = ("Author", 0), ("Author", 1), ("Paper", 0)
    >>> graph = object_graph(smss.load("toy"), columns=[[shi], [paper], [yu]], lit_links=[(shi, paper)])
    >>> [node["label"] for node in graph.nodes], len(graph.edges)
    (['Chuan Shi', 'HeteSim', 'Philip S. Yu'], 2)
    """
    styles = styles or type_styles(network.types)
    wanted = [_distinct(group) for group in columns or [objects]]
    groups = _cut(wanted, set(lit), most)
    nodes = [node for group in groups for node in group]
    edges = _edges(network, groups, bool(columns))
    former = edges if original is None else _edges(original, groups, bool(columns))
    places = _in_columns(groups, former) if columns else spread(len(nodes), tuple(former[:MOST_LINKS]))

    bright = {frozenset(link) for link in lit_links}
    touched = set(lit).union(*bright)
    rest: Tone = "dim" if fade and bright else "plain"
    graph = Graph(f"{len(nodes):,} objects and the {len(edges):,} links among them")
    size = 11 if len(nodes) <= 30 else 9 if len(nodes) <= 80 else 6 if len(nodes) <= 200 else 4
    for index, (type, position) in enumerate(nodes):
        name = network.objects[type].display_names[position]
        graph.place(
            str(index),
            places[index],
            styles[type],
            label=shortened(name),
            tip=f"{type}: {name}",
            value=(type, position),
            tone="lit" if (type, position) in lit else "plain" if (type, position) in touched else rest,
            size=size,
        )

    def is_lit(edge: tuple[int, int]) -> bool:
        return frozenset((nodes[edge[0]], nodes[edge[1]])) in bright

    for edge in sorted(edges, key=is_lit)[-MOST_LINKS:]:
        graph.join(str(edge[0]), str(edge[1]), "lit" if is_lit(edge) else rest, width=max(0.6, size / 9))
    for first, second in sorted(set(former) - set(edges)):
        graph.join(str(first), str(second), dashes=True, tip="Removed link")
    for type in dict.fromkeys(type for type, _ in nodes):
        graph.explain(type, styles[type])
    graph.columns = [
        {"x": _along(index, len(groups)) * WIDTH, "text": words} for index, words in enumerate(headings)
    ]
    graph.note = _note(len(nodes), sum(map(len, wanted)), len(edges))
    return graph


def _distinct(nodes: Iterable[Node]) -> list[Node]:
    return list(dict.fromkeys((type, int(position)) for type, position in nodes))


def _cut(groups: list[list[Node]], lit: set[Node], most: int) -> list[list[Node]]:
    """Keep lit objects first, and then the first ones of every group alike."""
    ranked = sorted(
        (node not in lit, place, index)
        for index, group in enumerate(groups)
        for place, node in enumerate(group)
    )
    kept = {(index, place) for _, place, index in ranked[:most]}
    return [
        [node for place, node in enumerate(group) if (index, place) in kept]
        for index, group in enumerate(groups)
    ]


def _edges(network: Network, groups: list[list[Node]], in_columns: bool) -> list[tuple[int, int]]:
    """The links as pairs of indices into the chained groups."""
    numbered: list[dict[str, dict[int, int]]] = []
    start = 0
    for group in groups:
        numbered.append(defaultdict(dict))
        for index, (type, position) in enumerate(group, start):
            numbered[-1][type][position] = index
        start += len(group)
    found = set()
    for left, right in pairwise(numbered) if in_columns else [(numbered[0], numbered[0])]:
        for first, second in network.schema.pairs_between(left, right):
            block = network.links(first, second)[list(left[first])][:, list(right[second])]
            rows, columns = list(left[first].values()), list(right[second].values())
            ends = ((rows[row], columns[column]) for row, column in zip(*block.nonzero(), strict=True))
            found |= {(min(pair), max(pair)) for pair in ends}
    return sorted(found)


def _in_columns(groups: list[list[Node]], edges: list[tuple[int, int]]) -> list[tuple[float, float]]:
    """Sort each column by type, then by the height of each object's neighbours, so that few links cross."""
    earlier = defaultdict(list)
    for first, second in edges:
        earlier[second].append(first)
    places: list[tuple[float, float]] = []
    tallest = max(map(len, groups))
    for column, group in enumerate(groups):
        keys = {
            index: (type, fmean([places[other][1] for other in earlier[index]] or [0.5]))
            for index, (type, _) in enumerate(group, len(places))
        }
        order = {index: place for place, index in enumerate(sorted(keys, key=keys.__getitem__))}
        gap = 1 / (len(group) + 1 if len(group) < tallest else max(tallest - 1, 3))
        x = _along(column, len(groups))
        places += [(x, 0.5 + (order[index] - (len(group) - 1) / 2) * gap) for index in keys]
    return places


def _along(index: int, count: int) -> float:
    return index / (count - 1) if count > 1 else 0.5


def _note(drawn: int, wanted: int, links: int) -> str:
    parts = []
    if drawn < wanted:
        parts.append(f"{drawn:,} of {wanted:,} objects")
    if links > MOST_LINKS:
        parts.append(f"{MOST_LINKS:,} of {links:,} links")
    return f"A selection: {' and '.join(parts)}." if parts else ""
