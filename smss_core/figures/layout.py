"""Where the nodes of a figure go. The same graph always gets the same places."""

from functools import lru_cache

import networkx as nx
import numpy as np

# Kamada and Kawai's layout is the clearer one, but takes seconds on larger graphs.
_MOST_FOR_STRESS = 150
_MOST_FOR_CLEARING = 60


@lru_cache(maxsize=32)
def spread(count: int, edges: tuple[tuple[int, int], ...]) -> tuple[tuple[float, float], ...]:
    """Places from 0 to 1 for nodes 0 to `count` − 1, with linked ones near and the long side level.

    >>> spread(2, ((0, 1),))
    ((0.0, 0.5), (1.0, 0.5))
    """
    if count < 2:
        return ((0.5, 0.5),) * count
    graph = nx.empty_graph(count)
    graph.add_edges_from(edge for edge in edges if edge[0] != edge[1])
    # A hidden node holds the separate parts together, which would otherwise fly apart.
    parts = [min(part) for part in nx.connected_components(graph)]
    if len(parts) > 1:
        graph.add_edges_from((count, node) for node in parts)
    places = nx.spring_layout(graph, seed=0, iterations=60, method="force" if count < 500 else "energy")
    if count <= _MOST_FOR_STRESS:
        places = nx.kamada_kawai_layout(graph, pos=places)
    points = _levelled(np.array([places[node] for node in range(count)]))
    if count <= _MOST_FOR_CLEARING and (links := [edge for edge in edges if edge[0] != edge[1]]):
        points = _cleared(points, np.array(links))
    return tuple((float(x), float(y)) for x, y in points)


def _levelled(points: np.ndarray) -> np.ndarray:
    points = points - points.mean(axis=0)
    _, lengths, axes = np.linalg.svd(points, full_matrices=False)
    # A round figure has no long side, so it is turned to put its first node on the left.
    if lengths[1] > 0.95 * lengths[0] and (radius := np.hypot(*points[0])) > 0.1:
        x, y = points[0] / radius
        axes = np.array([[x, y], [-y, x]])
    points = points @ axes.T
    points *= np.where(points[0] > 0, -1, 1)
    extent = np.ptp(points, axis=0)
    # A long chain has more room for its labels as a zigzag, and a short one stays a line.
    if len(points) > 3 and extent[1] < 0.2 * extent[0]:
        points[:, 1] = points[:, 0].argsort().argsort() % 2 * 0.2 * extent[0]
        extent = np.ptp(points, axis=0)
    span = np.maximum(extent, 0.4 * extent.max())
    return np.round((points - points.min(axis=0) - extent / 2) / span + 0.5, 4)


def _cleared(points: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Nudge nodes off each other, and off edges that they would seem to be an end of."""
    foreign = (edges[None] != np.arange(len(points))[:, None, None]).all(axis=2)
    room = min(0.15, 0.5 / np.sqrt(len(points)))
    for _ in range(40):
        start, along = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
        offsets = points[:, None] - start
        share = ((offsets * along).sum(axis=2) / ((along**2).sum(axis=1) + 1e-9)).clip(0, 1)
        off_edges = _push((offsets - share[..., None] * along) * foreign[..., None], 0.45 * room)
        points = (points + off_edges + _push(points[:, None] - points, room)).clip(0, 1)
    return points.round(4)


def _push(offsets: np.ndarray, room: float) -> np.ndarray:
    distances = np.linalg.norm(offsets, axis=2, keepdims=True)
    return 0.25 * (offsets / (distances + 1e-9) * (room - distances).clip(min=0)).sum(axis=1)
