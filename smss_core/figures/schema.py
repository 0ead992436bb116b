"""The schema as a graph: a node for each type."""

from collections.abc import Collection, Iterable, Mapping

from smss_core.errors import counted
from smss_core.figures.graph import Graph, Tone, wrapped
from smss_core.figures.layout import spread
from smss_core.figures.palette import TypeStyle, type_styles
from smss_core.network import Network

_MOST_LABELLED_EDGES = 10
_MOST_IN_A_TIP = 6


def schema_graph(
    network: Network,
    styles: Mapping[str, TypeStyle] | None = None,
    lit: Collection[str] = (),
    lit_pairs: Iterable[tuple[str, str]] = (),
    clickable: Collection[str] | None = None,
    counts: bool = True,
    fade: bool = True,
    upright: bool = False,
) -> Graph:
    """The types and their relations. A click gives the type's name.

    `lit` types and `lit_pairs` stand out; with `fade` the rest recedes. `clickable` defaults to every type.
    `upright` turns the figure for a narrow column.

    >>> import smss_core as smss
    >>> graph = schema_graph(smss.load("toy"), lit=["Paper"])
    >>> [node["tone"] for node in graph.nodes], len(graph.edges)
    (['dim', 'lit', 'dim', 'dim'], 3)
    """
    styles = styles or type_styles(network.types)
    schema = network.schema
    index = {type: place for place, type in enumerate(schema.types)}
    places = spread(len(index), tuple((index[first], index[second]) for first, second in schema.pairs))
    bright = {frozenset(pair) for pair in lit_pairs}
    rest: Tone = "dim" if fade and (lit or bright) else "plain"
    graph = Graph("Schema. " + "; ".join(f"{first} is linked to {second}" for first, second in schema.pairs))
    for type, count in network.counts.items():
        graph.place(
            str(index[type]),
            places[index[type]][::-1] if upright else places[index[type]],
            styles[type],
            label=f"{wrapped(type)}\n{count:,}" if counts else wrapped(type),
            tip=f"{type}: {counted(count, 'object')}",
            value=type if clickable is None or type in clickable else None,
            tone="lit" if type in lit else "plain" if any(type in pair for pair in bright) else rest,
            size=17 if len(index) <= 8 else 12,
            strong=True,
        )
    for pair in schema.pairs:
        relations = [relation for relation in network.relations if set(relation.types) == set(pair)]
        sizes = [relation.links for relation in relations] if counts else []
        lines = [f"{one.name}: {size:,} links" for one, size in zip(relations, sizes, strict=False)]
        if len(lines) > _MOST_IN_A_TIP:
            lines[_MOST_IN_A_TIP - 1 :] = [f"and {len(lines) - _MOST_IN_A_TIP + 1} more relations"]
        graph.join(
            str(index[pair[0]]),
            str(index[pair[1]]),
            tone="lit" if frozenset(pair) in bright else rest,
            width=1.8,
            label=f"{sum(sizes):,}" if counts and len(schema.pairs) <= _MOST_LABELLED_EDGES else "",
            tip="\n".join(lines),
        )
    return graph
