"""Places on a plane: t-SNE on the graph of nearest, or multidimensional scaling for a few objects.

The repulsion between all pairs is a convolution on a grid, as in FIt-SNE (Linderman and others, 2019), so a
step is linear in the objects. scikit-learn's t-SNE can neither be stopped nor show its steps.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy import fft, sparse
from scipy.spatial import KDTree

from smss_core.evaluation.clustering import principal_components
from smss_core.evaluation.threads import one_thread
from smss_core.maps.groups import membership
from smss_core.numerics.arrays import normalised, with_data
from smss_core.progress import report

# t-SNE needs a crowd. Up to this many objects, scaling keeps all distances instead.
FEW = 40
# Each stage's factor on the attraction, and its steps. The first gathers groups, and the last spreads them.
_STAGES = ((12.0, 100), (3.0, 100), (1.2, 250))
# Links between groups pull less, so that a group stays in one piece.
_BETWEEN_GROUPS = 0.25
# Each node is also drawn to its group's middle, since a group's parts may have few links between them.
_TO_THE_MIDDLE = 0.012
_MOMENTUM = 0.8
_LONGEST_MOVE = 3.0
_CELL = 0.6
_MOST_CELLS = 384
_NUDGES = 20


def scaled(scores: np.ndarray, seed: int) -> np.ndarray:
    """An x and a y for each of a few objects, with the longest direction along x, as screens are wide."""
    from sklearn.manifold import smacof

    mutual = scores + scores.T
    np.fill_diagonal(mutual, 0)
    # Even the closest pair keeps some distance, so that both show. Rounding makes equal scores tie.
    distances = 1.2 - np.sqrt(np.round(mutual / mutual.max(), 12))
    np.fill_diagonal(distances, 0)
    with one_thread():
        points = smacof(distances, n_init=8, random_state=seed, eps=1e-6)[0]
    return principal_components(points)


def embedded(graph: sparse.csr_array, groups: np.ndarray, seed: int) -> Iterator[np.ndarray]:
    """An x and a y for each node of a symmetric graph, after each stage. A group starts in one place."""
    count, random = len(groups), np.random.default_rng(seed)
    start = random.normal(0, 1, (groups.max() + 1, 2))[groups] + random.normal(0, 0.1, (count, 2))
    # A point is a complex number, which halves the calls.
    points = (start[:, 0] + 1j * start[:, 1]).astype(np.complex64)
    within = np.repeat(groups, np.diff(graph.indptr)) == groups[graph.indices]
    graph = with_data(graph, graph.data * np.where(within, 1, _BETWEEN_GROUPS))
    graph = (graph * (count / graph.sum())).astype(np.float32)
    # A node's step is the shorter the more it is pulled, or hubs would swing.
    pulls = np.maximum(graph.sum(axis=1), 1)
    means = normalised(membership(groups)).astype(np.float32)
    velocity, done, total = np.zeros_like(points), 0, sum(steps for _, steps in _STAGES)
    for exaggeration, steps in _STAGES:
        for _ in range(steps):
            report("Placing", done := done + 1, total)
            inwards = (means @ points)[groups] - points
            inwards *= _TO_THE_MIDDLE / np.sqrt(1 + np.abs(inwards) ** 2)
            force = exaggeration * (_attraction(graph, points) + inwards) + repulsion(points)
            velocity = _MOMENTUM * velocity + force * (1.5 / exaggeration / pulls)
            velocity *= _LONGEST_MOVE / np.maximum(np.abs(velocity), _LONGEST_MOVE)
            points += velocity
        yield np.column_stack([points.real, points.imag]).astype(float)


def _attraction(graph: sparse.csr_array, points: np.ndarray) -> np.ndarray:
    gaps = points[graph.indices] - np.repeat(points, np.diff(graph.indptr))
    gaps *= graph.data / (1 + gaps.real**2 + gaps.imag**2)
    return np.add.reduceat(gaps, graph.indptr[:-1])


def repulsion(points: np.ndarray) -> np.ndarray:
    """n Σj q² (yi − yj) / Σij q for each complex point yi, where q = 1 / (1 + |yi − yj|²)."""
    across, up = points.real - points.real.min(), points.imag - points.imag.min()
    extent = float(max(across.max(), up.max()))
    side = min(_MOST_CELLS, 32 * (int(extent / _CELL + 2) // 32 + 1))
    cell = max(_CELL, float(np.ceil(10 * extent / (side - 2))) / 10)
    (column, right), (row, top) = np.divmod(across / cell, 1), np.divmod(up / cell, 1)
    cells = row.astype(np.intp) * side + column.astype(np.intp) + np.array([[0], [1], [side], [side + 1]])
    parts = np.array([(1 - right) * (1 - top), right * (1 - top), (1 - right) * top, right * top])
    density = np.bincount(cells.ravel(), parts.ravel(), side**2).reshape(side, side).astype(np.float32)
    spectrum = fft.fft2(density, (2 * side, 2 * side))
    closeness, push = _kernels(side, cell)
    total = float((closeness * (spectrum.real**2 + spectrum.imag**2)).sum()) / (2 * side) ** 2 - len(points)
    field = fft.ifft(fft.ifft(spectrum * push, axis=1, overwrite_x=True)[:, :side], axis=0)[:side]
    return (field.ravel()[cells] * parts).sum(axis=0) * (len(points) / max(total, 1.0))


@lru_cache(maxsize=2)
def _kernels(side: int, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """The spectra of q and of q² (yi − yj), on a grid twice as wide, so that nothing wraps round."""
    steps = (cell * fft.fftfreq(2 * side, 1 / (2 * side))).astype(np.float32)
    gaps = steps + 1j * steps[:, None]
    closeness = 1 / (1 + np.abs(gaps) ** 2)
    return fft.fft2(closeness).real.copy(), fft.fft2(closeness**2 * gaps)


def framed(found: np.ndarray, matched: np.ndarray, seed: int) -> np.ndarray:
    """The places `found` for the `matched` objects, within a unit square, and the others in a block below."""
    points = np.zeros((len(matched), 2))
    if len(found):
        points[matched] = _parted((found - found.min(axis=0)) / np.ptp(found, axis=0).max(), seed)
    spacing = min(0.2, 0.6 / np.sqrt(len(matched)))
    row, column = np.divmod(np.arange((~matched).sum()), int(1 / spacing) + 1)
    points[~matched] = np.column_stack([column * spacing, -0.1 - (row + 0.5) * spacing])
    return points


def _parted(points: np.ndarray, seed: int) -> np.ndarray:
    """Nudge apart the points that would hide each other. Each minds its nearest, as thousands may meet."""
    least = min(0.03, 0.4 / np.sqrt(len(points)))
    points = points + np.random.default_rng(seed).normal(0, least / 100, points.shape)
    for _ in range(_NUDGES):
        report("Placing", 0, 1)
        distances, others = KDTree(points).query(points, range(2, 6), distance_upper_bound=least)
        gaps = points[:, None] - points[np.minimum(others, len(points) - 1)]
        points += 0.3 * (gaps * np.maximum(least / np.maximum(distances, 1e-12) - 1, 0)[..., None]).sum(
            axis=1
        )
    return points
