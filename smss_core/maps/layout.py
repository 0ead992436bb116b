"""From a matrix of scores: each object's nearest, groups of objects, and places on a plane."""

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.evaluation.clustering import principal_components
from smss_core.evaluation.threads import one_openmp_thread, one_thread
from smss_core.numerics.parallel import in_parallel

NEIGHBOURS = 10
# t-SNE needs a crowd. Up to this many objects, scaling keeps all distances instead.
_FEW = 40
_PERPLEXITY = 15
_STEPS = 350
_NUDGES = 30
_TIE = 1e-9


def closeness(scores: np.ndarray) -> np.ndarray:
    """The mean of each score and its mirror image, scaled to at most 1, with 0 on the diagonal."""
    mutual = scores + scores.T.astype(float)
    np.fill_diagonal(mutual, 0)
    # Rounded, so that equal scores tie whatever the order of their sums.
    return np.round(mutual / (mutual.max() or 1), 12)


def nearest(close: np.ndarray, seed: int) -> list[np.ndarray]:
    """Each object's nearest others, the nearest first. Ties go by lot, or the first rows would be hubs."""
    lots = 1 + _TIE * np.random.default_rng(seed).random(close.shape)
    # Among few objects, ten neighbours would join everything to everything.
    count = min(NEIGHBOURS, max(2, len(close) // 5))
    order = np.argsort(-close * lots, axis=1)[:, :count]
    return [others[close[row, others] > 0] for row, others in enumerate(order)]


def communities(close: np.ndarray, neighbours: list[np.ndarray], seed: int) -> np.ndarray:
    """A group for each object, by the Louvain method on the links to its nearest."""
    import networkx as nx

    rows = np.repeat(np.arange(len(close)), [len(others) for others in neighbours])
    columns = np.concatenate(neighbours)
    # Against each object's best match, so that objects with low scores throughout have a say too.
    links = sparse.csr_array((close[rows, columns] / close.max(axis=1)[rows], (rows, columns)), close.shape)
    groups = np.empty(len(close), dtype=np.int64)
    found = nx.community.louvain_communities(nx.from_scipy_sparse_array(links + links.T), seed=seed)
    for number, members in enumerate(found):
        groups[list(members)] = number
    return groups


def by_size(groups: np.ndarray) -> np.ndarray:
    """The same groups, numbered from 1, the largest first."""
    codes = pd.factorize(groups)[0]
    return np.argsort(np.argsort(-np.bincount(codes), kind="stable"))[codes] + 1


def places(close: np.ndarray, groups: np.ndarray, seed: int) -> np.ndarray:
    """An x and a y for each object. One that is close to no other goes in a block below the rest."""
    matched = close.any(axis=1)
    points = np.zeros((len(close), 2))
    if matched.any():
        among = close[np.ix_(matched, matched)]
        found = _scaled(among, seed) if len(among) <= _FEW else _embedded(among, groups[matched], seed)
        # The longest direction lies along x, as screens are wide.
        found = principal_components(found.astype(float))
        points[matched] = _parted((found - found.min(axis=0)) / np.ptp(found, axis=0).max(), seed)
    spacing = min(0.2, 0.6 / np.sqrt(len(close)))
    row, column = np.divmod(np.arange((~matched).sum()), int(1 / spacing) + 1)
    points[~matched] = np.column_stack([column * spacing, -0.1 - (row + 0.5) * spacing])
    return points


def _parted(points: np.ndarray, seed: int) -> np.ndarray:
    """Nudge apart the points that would hide each other."""
    from scipy.spatial import KDTree

    least = min(0.03, 0.4 / np.sqrt(len(points)))
    points = points + np.random.default_rng(seed).normal(0, least / 100, points.shape)
    for _ in range(_NUDGES):
        first, second = KDTree(points).query_pairs(least, output_type="ndarray").T
        gaps = points[first] - points[second]
        pushes = 0.3 * gaps * (least / np.linalg.norm(gaps, axis=1, keepdims=True) - 1)
        np.add.at(points, first, pushes)
        np.subtract.at(points, second, pushes)
    return points


def _scaled(close: np.ndarray, seed: int) -> np.ndarray:
    from sklearn.manifold import smacof

    # Even the closest pair keeps some distance, so that both show.
    distances = 1.2 - np.sqrt(close)
    np.fill_diagonal(distances, 0)
    with one_thread():
        return smacof(distances, n_init=8, random_state=seed, eps=1e-6)[0]


def _embedded(close: np.ndarray, groups: np.ndarray, seed: int) -> np.ndarray:
    from sklearn.manifold import TSNE

    relative = close / close.max(axis=1, keepdims=True)
    # t-SNE gives every object the same number of neighbours. Where scores tie, as zeros do, the object's
    # own group fills them.
    turn = np.argsort(np.argsort(groups, kind="stable")) / len(groups)
    distances = np.sqrt(1 - relative + 1e-3 * np.abs(turn[:, None] - turn))
    np.fill_diagonal(distances, 0)
    start = principal_components(relative + np.eye(len(close)))
    start = start / (start[:, 0].std() or 1) + np.random.default_rng(seed).normal(0, 0.01, start.shape)
    embedding = TSNE(
        perplexity=min(_PERPLEXITY, len(close) / 5),
        metric="precomputed",
        init=1e-4 * start,
        max_iter=_STEPS,
        angle=0.8,
        random_state=seed,
    )

    def work(distances: np.ndarray) -> np.ndarray:
        with one_openmp_thread():
            return embedding.fit_transform(distances)

    # On a worker, so that the caller keeps reporting and can give up.
    return in_parallel("Placing", work, [distances])[0]
