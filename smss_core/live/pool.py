"""The candidates among which the browser ranks during a drag.

An object's costly part is its diagonal entry, and one solution gives that for every λ. So the search ranks
all objects at a spread of settings with an estimate in that entry's place, solves those that come out on
top, and repeats. It need not be exact, because the core confirms the ranking when the slider is let go.
"""

from collections.abc import Iterator

import numpy as np

from smss_core.measures.examples import Examples
from smss_core.measures.query import Query
from smss_core.measures.settings import MOST_DECAY
from smss_core.measures.smss import SMSS
from smss_core.numerics.arrays import strongest
from smss_core.progress import report

MOST_CANDIDATES = 128

_ROUND = 32
# The largest λ comes first, because its solutions serve the others.
_DECAYS = (MOST_DECAY, 0.99, 0.95, 0.85, 0.65, 0.35, 0.0)
# One term tends to be far larger than the next, so rankings change fastest near the ends of a weight.
_WEIGHTS = (0.65, 0.8, 0.9, 0.96, 0.99, 1.0)
_SPARE_PLACES = 2


class _Estimate:
    """Each term's rows for the examples at one λ, and its diagonal: exact where solved, else estimated."""

    def __init__(self, examples: Examples, decay: float) -> None:
        self._examples, sources = examples, examples.positions
        self._all = examples.matrices.commuting((1.0,) * len(examples.terms), decay)
        self._rows = self._all.blocks(sources)
        self._own = self._rows[:, np.arange(len(sources)), sources]
        self._lower = self._all.lower_bounds(tight=True)
        self._diagonals = self._lower.copy()

    def solve(self, solved: np.ndarray) -> None:
        exact = self._all.diagonals(solved)
        # The bounds fall short in much the same way, so the closer of those known correct the others.
        lower = self._lower[:, solved]
        ratios = np.divide(exact, lower, out=np.ones(exact.shape), where=lower > 0)
        self._diagonals = self._lower * np.quantile(ratios, 0.15, axis=1, keepdims=True)
        self._diagonals[:, solved] = exact

    def leaders(self, weights: np.ndarray, top: int) -> np.ndarray:
        used, examples = weights > 0, self._examples
        commuting = examples.matrices.commuting(weights.tolist(), 0.0)
        scores = sum(
            coefficient
            * commuting.score(self._rows[used, at], self._own[used, at], self._diagonals[used], source)
            for at, (source, coefficient) in enumerate(
                zip(examples.positions, examples.coefficients, strict=True)
            )
        )
        return strongest(np.asarray(scores)[: len(examples.passing)] * examples.passing, top)


def candidates(model: SMSS, source: str | Query, top: int = 10) -> list[str]:
    """The ids of the objects that are likely to be among the `top` of a source or a query at some setting.

    >>> import smss_core as smss
    >>> candidates(smss.SMSS(smss.load("toy"), "Author"), "Chuan Shi")
    ['Philip S. Yu']
    """
    examples = model.examples(source if isinstance(source, Query) else Query((source,)))
    estimates = [_Estimate(examples, decay) for decay in ((0.0,) if model.structure.finite else _DECAYS)]
    spread = list(_spread(len(model.terms)))
    solved = np.empty(0, dtype=np.int64)
    while len(solved) < MOST_CANDIDATES:
        report("Finding who could enter the ranking", len(solved), MOST_CANDIDATES)
        votes = np.zeros(len(model.objects))
        for estimate in estimates:
            for weights in spread:
                leaders = estimate.leaders(weights, top + _SPARE_PLACES)
                votes[leaders] += 1 / (top + np.arange(len(leaders)))
        votes[solved] = 0
        if not votes.any():
            break
        solved = np.concatenate([solved, strongest(votes, min(_ROUND, MOST_CANDIDATES - len(solved)))])
        for estimate in estimates:
            estimate.solve(solved)
    return [model.objects.ids[place] for place in solved]


def _spread(count: int) -> Iterator[np.ndarray]:
    """Equal weights, and then each weight on its way up to 1."""
    yield np.full(count, 1 / count)
    for one in range(count if count > 1 else 0):
        for weight in _WEIGHTS:
            yield np.where(np.arange(count) == one, weight, (1 - weight) / (count - 1))
