"""Finds objects that a symmetry of the network maps onto each other, and that so share M(t, t).

A hub can tie thousands of objects for a place in a ranking, and no bound separates a tie. Without the
hubs, such objects tend to sit in small trees. On trees, colour refinement tells symmetry exactly.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from smss_core.network import Network

_HUB_DEGREE = 64
_LARGEST_TREE = 200


def representatives(network: Network, type: str) -> np.ndarray:
    """For each object of a type, the first object that is known to be its twin."""
    blocks = [[network.links(first, second) for second in network.types] for first in network.types]
    graph = sparse.block_array(blocks, format="csr").astype(np.uint64)
    counts = list(network.counts.values())
    kinds = np.repeat(np.arange(len(counts)), counts)
    free = _in_small_trees(graph)
    # Everything outside the trees has a colour of its own, so a symmetry must leave it in place.
    colours = np.where(free, kinds, len(counts) + np.arange(len(kinds)))
    random, known = np.random.default_rng(0), 0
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


def _in_small_trees(graph: sparse.csr_array) -> np.ndarray:
    ordinary = np.flatnonzero((np.diff(graph.indptr) < _HUB_DEGREE) & (graph.diagonal() == 0))
    rest = graph[ordinary][:, ordinary]
    _, components = csgraph.connected_components(rest, directed=False)
    sizes = np.bincount(components)
    links = np.bincount(components, weights=np.diff(rest.indptr)) / 2
    free = np.zeros(graph.shape[0], dtype=bool)
    free[ordinary] = ((links == sizes - 1) & (sizes <= _LARGEST_TREE))[components]
    return free
