"""Scores and exact rankings of the form 2 M(s, t) / (M(s, s) + M(t, t))."""

from collections.abc import Callable, Iterator

import numpy as np

from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.parallel import batches
from smss_core.numerics.terms import Commuting
from smss_core.progress import report, reporting

TIE = 1e-9
# With this many objects still in the running, a tighter bound, and then a search for twins, pays off.
_WORTH_TIGHTENING = 48
_WORTH_TWINS = 500


def similarity(entries: np.ndarray, own: np.ndarray | float, others: np.ndarray | float) -> np.ndarray:
    """The score, given M(s, t), M(s, s) and M(t, t). It is 0 where both of those are."""
    total = np.asarray(own + others)
    return np.divide(2 * entries, total, out=np.zeros(np.shape(entries)), where=total != 0)


def score_matrix(commuting: Commuting, objects: np.ndarray) -> np.ndarray:
    """The scores among some objects. Rows are sources."""
    values = commuting.block(objects, objects)
    diagonal = values.diagonal().copy()
    for rows in batches(np.arange(len(objects)), len(objects), most=1024):
        values[rows] = similarity(values[rows], diagonal[rows, None], diagonal)
    return values


def best(scores: np.ndarray, top: int, name_order: np.ndarray) -> np.ndarray:
    """The places of the highest positive scores. Ties within `TIE` go by `name_order`."""
    order = np.flatnonzero(scores > 0)
    if len(order) > top:
        order = order[scores[order] >= np.partition(scores[order], -top)[-top] - TIE]
    order = order[np.argsort(-scores[order], kind="stable")]
    ends = np.searchsorted(-scores[order], TIE - scores[order], side="right")
    start = 0
    while start < min(top, len(order)):
        tied = order[start : ends[start]]
        tied[:] = tied[np.argsort(name_order[tied])]
        start = ends[start]
    return order[:top]


def contenders(commuting: Commuting, source: int, top: int, twins: Callable[[], np.ndarray]) -> np.ndarray:
    """A source's exact score against every object that could be among its `top`, and 0 for the others.

    M(t, t) is the costly part. A lower bound on it caps the score, which rules out most objects unseen.
    """
    row = commuting.block(np.array([source]))[0]
    own, row[source] = row[source], 0
    scores = np.zeros(len(row))
    waiting = np.flatnonzero(row > 0)
    ceilings = 2 * row * reciprocal(own + commuting.floor(tight=False))
    stand_ins = np.arange(len(row))
    size, tight, twinned = top, False, False
    while len(waiting):
        waiting = waiting[np.argsort(-ceilings[waiting], kind="stable")]
        batch, waiting = waiting[:size], waiting[size:]
        distinct, places = np.unique(stand_ins[batch], return_inverse=True)
        scores[batch] = similarity(row[batch], own, commuting.diagonal(distinct)[places])
        if not len(waiting):
            break
        needed = np.partition(scores, -top)[-top] - 2 * TIE
        waiting = waiting[ceilings[waiting] >= needed]
        if not tight and len(waiting) > _WORTH_TIGHTENING:
            tight = True
            ceilings = np.minimum(ceilings, 2 * row * reciprocal(own + commuting.floor(tight=True)))
            waiting = waiting[ceilings[waiting] >= needed]
        if not twinned and len(waiting) > _WORTH_TWINS and size > _WORTH_TIGHTENING:
            twinned, stand_ins = True, twins()
        size = max(16, size + size // 2)
    return scores


def every_row(commuting: Commuting, count: int) -> Iterator[tuple[int, np.ndarray]]:
    """Each object with its scores against all objects, a block of rows at a time."""
    task = "Ranking every object"
    blocks = batches(np.arange(count), count // 2, most=1024)
    diagonal = np.empty(count)
    for done, block in enumerate(blocks):
        report(task, done, 2 * len(blocks))
        with reporting(None):
            diagonal[block] = commuting.block(block, block).diagonal()
    for done, block in enumerate(blocks, start=len(blocks)):
        report(task, done, 2 * len(blocks))
        with reporting(None):
            values = commuting.block(block)
        for source, row in zip(block.tolist(), values, strict=True):
            yield source, similarity(row, diagonal[source], diagonal)
