"""Groups in a graph, by the Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).

Many nodes move at once, as sparse products. NetworkX's version moves one at a time in Python, where it can
neither be stopped nor give way to a visitor's question.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.numerics.arrays import normalised, reciprocal
from smss_core.numerics.parallel import batches
from smss_core.progress import report

_MOST_SWEEPS = 40
# A level ends once no more than this share of its nodes would move.
_SETTLED = 0.002
# This gives small communities of about a dozen objects, and those join into one or two dozen groups.
_OBJECTS_PER_RESOLUTION = 200
_JOINING_RESOLUTION = 2.2
_ALIKE = 6


def communities(
    graph: sparse.csr_array, parents: np.ndarray, seed: int, resolution: float = 1.0
) -> np.ndarray:
    """A group for each node of a symmetric graph. Each of the `parents` is split as a graph of its own."""
    random, edges = np.random.default_rng(seed), graph.tocoo()
    within = parents[edges.row] == parents[edges.col]
    graph = sparse.csr_array((edges.data[within], (edges.row[within], edges.col[within])), graph.shape)
    scales = resolution * reciprocal(np.bincount(parents, weights=graph.sum(axis=1)))[parents]
    groups = np.arange(len(parents))
    while True:
        members = membership(groups)
        level_scales = (members @ scales) / members.sum(axis=1)
        merged = _moved(members @ graph @ members.T, np.arange(members.shape[0]), level_scales, random)
        if merged.max() + 1 == len(merged):
            # Single nodes that an early level misplaced get one more chance.
            return _moved(graph, groups, scales, random)
        groups = merged[groups]


def topical_communities(graph: sparse.csr_array, topics: sparse.csr_array, seed: int) -> np.ndarray:
    """Small communities of the graph, joined by their links and by the likeness of their rows of `topics`.

    An object's nearest often share its director or its journal. Links alone join such circles by chance
    acquaintance, into groups that are about nothing.
    """
    count = graph.shape[0]
    small = communities(graph, np.zeros(count, dtype=np.int64), seed, count / _OBJECTS_PER_RESOLUTION)
    members = membership(small)
    between = members @ graph @ members.T
    alike = sparse.diags_array(members.sum(axis=1)) @ _most_alike(
        normalised(members) @ topics, topics.mean(axis=0)
    )
    joined = sparse.csr_array(between - sparse.diags_array(between.diagonal()) + alike + alike.T)
    return communities(joined, np.zeros(joined.shape[0], dtype=np.int64), seed, _JOINING_RESOLUTION)[small]


def _most_alike(profiles: sparse.csr_array, mean: np.ndarray) -> sparse.csr_array:
    """Each profile spreads one unit over those that depart from the `mean` most as it does."""
    count, along = profiles.shape[0], profiles @ mean - mean @ mean / 2
    scales = reciprocal(np.sqrt(np.maximum(profiles.power(2).sum(axis=1) - 2 * along, 0)))
    found = []
    for rows in batches(np.arange(count), count, most=256):
        report("Finding the groups", 0, 1)
        cosines = ((profiles[rows] @ profiles.T).toarray() - along[rows, None] - along) * scales
        cosines[np.arange(len(rows)), rows] = 0
        least = np.sort(cosines, axis=1)[:, [-min(_ALIKE, count)]].clip(min=1e-9)
        found.append(sparse.csr_array(np.where(cosines >= least, cosines**2, 0)))
    return normalised(sparse.vstack(found, format="csr"))


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    """Each row with a length of 1, or 0."""
    return sparse.diags_array(reciprocal(np.sqrt(matrix.power(2).sum(axis=1)))) @ matrix


def by_size(groups: np.ndarray) -> np.ndarray:
    """The same groups, numbered from 1, the largest first."""
    codes = pd.factorize(groups)[0]
    return np.argsort(np.argsort(-np.bincount(codes), kind="stable"))[codes] + 1


def membership(groups: np.ndarray) -> sparse.csr_array:
    """A row for each group number, with a 1 for each of its members."""
    return sparse.csr_array((np.ones(len(groups)), (groups, np.arange(len(groups)))))


def _moved(
    graph: sparse.csr_array, groups: np.ndarray, scales: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """Move nodes to the neighbouring group that adds most to the modularity, until few would."""
    degrees, groups = graph.sum(axis=1), groups.copy()
    # A tiny loop in place of each node's own keeps its present group among its choices.
    links = graph - sparse.diags_array(graph.diagonal()) + 1e-12 * sparse.eye_array(len(groups))
    for _ in range(_MOST_SWEEPS):
        report("Finding the groups", 0, 1)
        choices = sparse.csr_array(links @ membership(groups).T)
        nodes = np.repeat(np.arange(len(groups)), np.diff(choices.indptr))
        present = choices.indices == groups[nodes]
        others = np.bincount(groups, weights=degrees)[choices.indices] - np.where(present, degrees[nodes], 0)
        gains = choices.data - (degrees * scales)[nodes] * others
        best = np.maximum.reduceat(gains, choices.indptr[:-1])
        restless = best > gains[present] + 1e-9
        if restless.sum() <= _SETTLED * len(groups):
            break
        # If all moved at once, two neighbours would change places for ever.
        taken = (restless & (random.random(len(groups)) < 0.6))[nodes] & (gains == best[nodes])
        groups[nodes[taken]] = choices.indices[taken]
    return pd.factorize(groups)[0]
