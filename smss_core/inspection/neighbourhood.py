"""Which objects to show when a network is too large to show whole."""

from collections.abc import Iterable

import numpy as np

from smss_core.network import Network

Node = tuple[str, int]

# A link to a starting object counts as this many, so that the patch does not drift away from it.
_PULL_OF_START = 3


def hub(network: Network, type: str) -> int:
    """The position of the object of a type that has the most neighbours.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> toy.objects["Author"].names[hub(toy, "Author")]
    'Philip S. Yu'
    """
    return int(np.argmax(network.degrees(type)))


def subject(network: Network) -> str:
    """The type that a network is about, such as its films or papers: the one that most other types describe.

    Among equals, it is one that has attributes, then one with names beside its ids, then the first.

    >>> import smss_core as smss
    >>> subject(smss.load("toy"))
    'Paper'
    """

    def merit(type: str) -> tuple[bool, int, bool, bool]:
        objects, others = network.objects[type], network.schema.neighbours(type)
        comparable = bool(others) and len(objects) > 1
        return comparable, len(others), bool(objects.attributes), objects.names != objects.ids

    return max(network.types, key=merit)


def showcase(network: Network, type: str) -> int:
    """The position of an object that makes a good first question: others share its neighbours of every type.

    The `hub` is often an oddity, such as a paper with a thousand authors who wrote nothing else.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> toy.objects["Paper"].names[showcase(toy, "Paper")]
    'PathSelClus'
    """
    merit = np.zeros(network.counts[type])
    for other in network.schema.neighbours(type):
        links = network.links(type, other)
        fame = np.log(np.maximum(1, links.sum(axis=0)))
        merit += np.log1p(links @ fame / np.sqrt(np.maximum(1, links.sum(axis=1))))
    return int(np.argmax(merit)) if merit.any() else hub(network, type)


def companion(network: Network, type: str, position: int) -> int:
    """The position of the other object of a type that shares the most neighbours with this one.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> toy.objects["Author"].names[companion(toy, "Author", toy.objects["Author"].find("Jiawei Han"))]
    'Yizhou Sun'
    """
    shared = np.zeros(network.counts[type])
    for other in network.schema.neighbours(type):
        links = network.links(type, other)
        shared += links @ links[[position]].toarray()[0]
    shared[position] = -1
    return int(np.argmax(shared))


def around(network: Network, start: Iterable[Node], most: int) -> list[Node]:
    """At most `most` objects as (type, position): all of a small network, else a patch round `start`.

    The patch grows a few objects of each type at a time. It prefers those with many links into it and few
    elsewhere, so that it shows a community and not the network's stop words.

    >>> import smss_core as smss
    >>> around(smss.load("toy"), [("Author", 0)], most=2)
    [('Author', 0), ('Paper', 0)]
    """
    if sum(network.counts.values()) <= most:
        return [(type, position) for type, count in network.counts.items() for position in range(count)]
    chosen = list(dict.fromkeys(start))[:most]
    taken = {type: np.zeros(count) for type, count in network.counts.items()}
    for type, position in chosen:
        taken[type][position] = _PULL_OF_START
    spread = {type: np.sqrt(network.degrees(type) + 10) for type in network.types}
    batch = max(1, most // (3 * len(network.types)))
    size = 0
    while size < len(chosen) < most:
        size = len(chosen)
        for type in network.types:
            merit = _links_into(network, type, taken) ** 2 / spread[type] * (taken[type] == 0)
            candidates = np.flatnonzero(merit)
            best = candidates[np.argsort(-merit[candidates], kind="stable")][: min(batch, most - len(chosen))]
            taken[type][best] = 1
            chosen += [(type, int(position)) for position in best]
    return chosen


def links_of(network: Network, node: Node, among: Iterable[Node]) -> list[tuple[Node, Node]]:
    """The links from one object to any of some others.

    >>> import smss_core as smss
    >>> links_of(smss.load("toy"), ("Author", 0), [("Paper", 1), ("Paper", 2)])
    [(('Author', 0), ('Paper', 1))]
    """
    type, position = node
    linked = {
        other: set(network.links(type, other)[[position]].indices.tolist())
        for other in network.schema.neighbours(type)
    }
    return [(node, end) for end in among if end[1] in linked.get(end[0], ())]


def neighbours(network: Network, node: Node, other: Node | None = None) -> dict[str, dict[int, bool]]:
    """The positions of an object's neighbours, by type, and whether an `other` of its type shares each.

    The shared ones come first, from the rarest, as in an explanation. Then come the best connected.

    >>> import smss_core as smss
    >>> neighbours(smss.load("toy"), ("Author", 0))
    {'Paper': {1: False, 0: False}}
    """
    found = {}
    for type in network.schema.neighbours(node[0]):
        links = network.links(node[0], type)
        ends = links[[node[1]]].indices
        shared = np.isin(ends, links[[other[1]]].indices if other else [])
        order = np.lexsort((network.degrees(type)[ends] * np.where(shared, 1, -1), ~shared))
        if len(ends):
            found[type] = dict(zip(ends[order].tolist(), shared[order].tolist(), strict=True))
    return found


def _links_into(network: Network, type: str, taken: dict[str, np.ndarray]) -> np.ndarray:
    total = np.zeros(network.counts[type])
    for other in network.schema.neighbours(type):
        total += network.links(type, other) @ taken[other]
    return total
