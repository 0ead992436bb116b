"""Finds objects that a symmetry of the network maps onto each other, and that so share M(t, t).

A hub can tie thousands of objects for a place in a ranking, and no bound separates a tie. Without the
hubs, such objects tend to sit in small trees. On trees, colour refinement tells symmetry exactly.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from smss_core.network import Network
from smss_core.numerics.relations.elements import SideBySide

_HUB_DEGREE = 64
_LARGEST_TREE = 200


def representatives(network: Network, type: str) -> np.ndarray:
    """For each object of a type, the first object that is known to be its twin."""
    random = np.random.default_rng(0)
    graph = _coloured_links(network, random)
    counts = list(network.counts.values())
    kinds = np.repeat(np.arange(len(counts)), counts)
    free = _in_small_trees(graph)
    # Everything outside the trees has a colour of its own, so a symmetry must leave it in place.
    colours = np.where(free, kinds, len(counts) + np.arange(len(kinds)))
    known = 0
    while True:
        distinct, colours = np.unique(colours, return_inverse=True)
        if len(distinct) == known:
            break
        known = len(distinct)
        own, seen = random.integers(2**64, size=(2, known), dtype=np.uint64)
        colours = own[colours] + graph @ seen[colours]
    chosen = colours[kinds == network.types.index(type)]
    _, firsts, groups = np.unique(chosen, return_index=True, return_inverse=True)
    return firsts[groups]


def _coloured_links(network: Network, random: np.random.Generator) -> sparse.csr_array:
    """All links, each as a random odd number that stands for its relation and its weight."""
    everything = SideBySide.of_layer(network, network.types)
    rows, columns, colours = [], [], []
    for relation in network.relations:
        first, second = (
            ends + everything.offset(type) for type, ends in zip(relation.types, relation.ends(), strict=True)
        )
        weights, kinds = np.unique(relation.link_weights(), return_inverse=True)
        rows += [first, second]
        columns += [second, first]
        colours += [(random.integers(2**64, size=len(weights), dtype=np.uint64) | np.uint64(1))[kinds]] * 2
    entries = (np.concatenate(colours), (np.concatenate(rows), np.concatenate(columns)))
    return sparse.csr_array(entries, shape=(len(everything),) * 2)


def _in_small_trees(graph: sparse.csr_array) -> np.ndarray:
    ordinary = np.flatnonzero((np.diff(graph.indptr) < _HUB_DEGREE) & (graph.diagonal() == 0))
    rest = graph[ordinary][:, ordinary].astype(bool)
    _, components = csgraph.connected_components(rest, directed=False)
    sizes = np.bincount(components)
    links = np.bincount(components, weights=np.diff(rest.indptr)) / 2
    free = np.zeros(graph.shape[0], dtype=bool)
    free[ordinary] = ((links == sizes - 1) & (sizes <= _LARGEST_TREE))[components]
    return free
