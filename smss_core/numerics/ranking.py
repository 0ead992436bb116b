"""Scores and exact rankings of the form 2 M(s, t) / (M(s, s) + M(t, t))."""

import itertools
from collections.abc import Callable
from functools import partial

import numpy as np

from smss_core.numerics.parallel import batches
from smss_core.numerics.terms import Commuting, Effort, similarity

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


def more_tied(scores: np.ndarray, chosen: np.ndarray) -> int:
    """How many objects tie with the last of those `chosen`, and are not among them."""
    if not len(chosen):
        return 0
    tied = (scores > 0) & (np.abs(scores - scores[chosen[-1]]) <= TIE)
    return int(tied.sum() - tied[chosen].sum())


class BranchAndBound:
    """The exact `top` by Σ coefficient · SMSS(source, t), among the objects that `passing` marks.

    M(t, t) is the costly part. A lower bound on it caps the sum, which rules out most objects unseen.
    `twins` gives, for each object, one with the same M(t, t).
    """

    def __init__(
        self,
        commuting: Commuting,
        sources: np.ndarray,
        coefficients: np.ndarray,
        passing: np.ndarray,
        top: int,
        twins: Callable[[], np.ndarray],
    ) -> None:
        self._commuting, self._sources, self._coefficients = commuting, sources, coefficients
        self._top, self._twins = top, twins
        self._rows = commuting.blocks(sources)
        self._own = self._rows[:, np.arange(len(sources)), sources]
        count = len(passing)
        self._scores, self._upper = np.zeros(count), np.zeros(count)
        self._lower = commuting.lower_bounds(tight=False)
        self._stand_ins = np.arange(count)
        # A scaled term's diagonal bears on the score in full, so a loose bound lets many more through.
        self._next_effort = np.full(count, Effort.ROW if commuting.scaled else Effort.HUBS)
        self._waiting = np.setdiff1d(np.flatnonzero(passing), sources, assume_unique=True)
        self._tighten(self._waiting, self._lower[:, self._waiting])

    def scores(self) -> np.ndarray:
        """The exact sum for every object that could be among the top, and 0 for the others."""
        size, refined = self._top, np.inf
        for turn in itertools.count():
            self._screen(size, np.inf if self._screenable() or refined < np.inf else _FIRST_SCREENED * size)
            if not len(self._waiting):
                break
            batch, self._waiting = self._waiting[:size], self._waiting[size:]
            self._solve(batch)
            if turn == 0 and len(self._waiting) > _WORTH_TIGHTENING:
                self._tighten(self._waiting, self._commuting.lower_bounds(tight=True)[:, self._waiting])
            level = turn > 0 and np.ptp(self._scores[batch]) <= TIE
            if (level or turn == 2) and len(self._waiting) > _WORTH_TWINS:
                self._stand_ins = self._twins()
            # The fewer are left, the more work each may get, so another round can rule out more.
            while turn > 0 and _WORTH_REFINING + self._screenable() < len(self._waiting) < refined / 4:
                refined = len(self._waiting)
                self._tighten(self._waiting, self._for_each(self._commuting.refined, self._waiting))
            size = max(16, size + size // 2)
        return self._scores

    def _solve(self, batch: np.ndarray) -> None:
        diagonals = self._for_each(self._commuting.diagonals, batch)
        for place, source in enumerate(self._sources.tolist()):
            scores = self._commuting.score(
                self._rows[:, place, batch], self._own[:, place], diagonals, source, batch
            )
            self._scores[batch] += self._coefficients[place] * scores
        self._prune()

    def _tighten(self, objects: np.ndarray, bounds: np.ndarray) -> None:
        self._lower[:, objects] = np.maximum(self._lower[:, objects], bounds)
        for batch in batches(objects, len(self._sources), most=len(objects)):
            self._upper[batch] = self._commuting.upper_bounds(
                self._rows[..., batch],
                self._own,
                self._lower[:, batch],
                self._sources,
                self._coefficients,
                batch,
            )
        self._prune()

    def _prune(self) -> None:
        """Keep those that could still reach the top, the most promising first."""
        needed = np.partition(self._scores, -self._top)[-self._top] if self._top < len(self._scores) else 0
        upper = self._upper[self._waiting]
        left = self._waiting[(upper > 0) & (upper >= needed - 2 * TIE)]
        self._waiting = left[np.argsort(-self._upper[left], kind="stable")]

    def _screen(self, size: int, most: float) -> None:
        """Screen those at the front, cheaply and then closely, until the first `size` have had both.

        It stops once `most` have had the close screening.
        """
        done = [0, 0]
        while len(self._waiting) > size and done[Effort.STEP] < most:
            efforts = self._next_effort[self._waiting]
            effort = Effort(efforts[:size].min())
            if effort is Effort.HUBS:
                break
            fewest = size if effort is Effort.STEP else 8 * size
            batch = self._waiting[efforts == effort][: max(fewest, done[effort] // 2)]
            self._next_effort[batch] += 1
            done[effort] += len(batch)
            self._tighten(batch, self._for_each(partial(self._commuting.refined, effort=effort), batch))

    def _screenable(self) -> int:
        """How many of those waiting are best left to screening."""
        count = int((self._next_effort[self._waiting] < Effort.HUBS).sum())
        return count if count <= _MOST_SCREENED else 0

    def _for_each(self, values: Callable[[np.ndarray], np.ndarray], objects: np.ndarray) -> np.ndarray:
        distinct, places = np.unique(self._stand_ins[objects], return_inverse=True)
        return values(distinct)[:, places]
