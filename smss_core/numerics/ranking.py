"""Scores and exact rankings of the form 2 M(s, t) / (M(s, s) + M(t, t))."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from smss_core.numerics.parallel import batches
from smss_core.numerics.terms import Commuting, Effort, similarity
from smss_core.progress import part_of_task

TIE = 1e-9
# With this many objects still in the running, each costlier way to rule some out pays off.
_WORTH_TIGHTENING = 48
_WORTH_REFINING = 200
_WORTH_TWINS = 500
# Past this many, screening one by one is slower than the ways that take all objects at once.
_MOST_SCREENED = 1000
# Until those ways have had their turn, only this many are screened for each that is solved for.
_FIRST_SCREENED = 8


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
    row = commuting.blocks(np.array([source]))[:, 0]
    own = row[:, source].copy()
    row[:, source] = 0
    scores = np.zeros(row.shape[1])
    waiting = np.flatnonzero(row.max(axis=0) > 0)
    floors = commuting.floors(tight=False)
    ceilings = commuting.score(row, own, floors)
    stand_ins = np.arange(len(scores))
    # A scaled term's diagonal bears on the score in full, so a loose bound lets many more through.
    next_effort = np.full(len(scores), Effort.ROW if commuting.scaled else Effort.HUBS)

    def tighten(objects: np.ndarray, bounds: np.ndarray) -> None:
        floors[:, objects] = np.maximum(floors[:, objects], bounds)
        ceilings[objects] = commuting.score(row[:, objects], own, floors[:, objects])

    def for_each(values: Callable[[np.ndarray], np.ndarray], objects: np.ndarray) -> np.ndarray:
        distinct, places = np.unique(stand_ins[objects], return_inverse=True)
        return values(distinct)[:, places]

    def screen(size: int, most: float) -> np.ndarray:
        """Screen those at the front, cheaply and then closely, until the first `size` have had both.

        It stops once `most` have had the close screening.
        """
        left, done = waiting, [0, 0]
        while len(left) > size and done[Effort.STEP] < most:
            effort = Effort(next_effort[left[:size]].min())
            if effort is Effort.HUBS:
                break
            fewest = size if effort is Effort.STEP else 8 * size
            batch = left[next_effort[left] == effort][: max(fewest, done[effort] // 2)]
            next_effort[batch] += 1
            done[effort] += len(batch)
            tighten(batch, for_each(partial(commuting.refined, effort=effort), batch))
            left = prune()
        return left

    def screenable() -> int:
        """How many of those waiting are best left to screening."""
        count = int((next_effort[waiting] < Effort.HUBS).sum())
        return count if count <= _MOST_SCREENED else 0

    def prune(bounds: np.ndarray | None = None) -> np.ndarray:
        if bounds is not None:
            tighten(waiting, bounds)
        needed = np.partition(scores, -top)[-top] - 2 * TIE if top < len(scores) else 0
        left = waiting[ceilings[waiting] >= needed]
        return left[np.argsort(-ceilings[left], kind="stable")]

    waiting = prune()
    size, refined = top, np.inf
    for turn in itertools.count():
        waiting = screen(size, np.inf if screenable() or refined < np.inf else _FIRST_SCREENED * size)
        if not len(waiting):
            break
        batch, waiting = waiting[:size], waiting[size:]
        scores[batch] = commuting.score(row[:, batch], own, for_each(commuting.diagonals, batch))
        waiting = prune()
        if turn == 0 and len(waiting) > _WORTH_TIGHTENING:
            waiting = prune(commuting.floors(tight=True)[:, waiting])
        level = turn > 0 and np.ptp(scores[batch]) <= TIE
        if (level or turn == 2) and len(waiting) > _WORTH_TWINS:
            stand_ins = twins()
        # The fewer are left, the more work each may get, so another round can rule out more.
        while turn > 0 and _WORTH_REFINING + screenable() < len(waiting) < refined / 4:
            refined = len(waiting)
            waiting = prune(for_each(commuting.refined, waiting))
        size = max(16, size + size // 2)
    return scores


def every_row(commuting: Commuting, count: int) -> Iterator[tuple[int, np.ndarray]]:
    """Each object with its scores against all objects, a block of rows at a time."""
    blocks = batches(np.arange(count), count // 2, most=1024)
    marks = np.linspace(0, 100, 2 * len(blocks) + 1)
    stages = (part_of_task("Ranking every object", *ends) for ends in itertools.pairwise(marks))
    pieces = []
    for block in blocks:
        with next(stages):
            pieces.append(commuting.blocks(block, block).diagonal(axis1=1, axis2=2).copy())
    diagonals = np.concatenate(pieces, axis=1) if pieces else np.empty(0)
    for block in blocks:
        with next(stages):
            values = commuting.blocks(block).swapaxes(0, 1)
        for source, row in zip(block.tolist(), values, strict=True):
            yield source, commuting.score(row, diagonals[:, source], diagonals)
