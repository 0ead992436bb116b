"""The terms of a commuting matrix, their weighted sum M, and the score that comes of it."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Protocol

import numpy as np

from smss_core.numerics.parallel import batches

# Takes T(s, t), T(s, s), T(t, t), and the positions s and t. Rankings bound T(t, t), so the result must be
# T(s, t) times a factor of s, and times a factor of t that does not grow with T(t, t).
Scaling = Callable[[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray], np.ndarray]


class Effort(IntEnum):
    """What may be spent on bounding one object's diagonal. Only the last suits very many objects."""

    ROW = 0  # Multiply out its row of A.
    STEP = 1  # Take one recurrence too, which is a pass over the network.
    HUBS = 2  # Solve for the hubs, once for all the objects.


class Entries(Protocol):
    """A square matrix over the source objects that is never formed whole."""

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        """Some entries, dense. None stands for every column."""

    def diagonal(self, objects: np.ndarray, decay: float) -> np.ndarray:
        """Some entries of the diagonal."""


class Term(Entries, Protocol):
    """Such a matrix, with lower bounds on its diagonal that are 0 only where the diagonal is."""

    def lower_bound(self, decay: float, tight: bool) -> np.ndarray:
        """A lower bound on the whole diagonal. A tight one may cost more."""

    def refine(self, objects: np.ndarray, decay: float, effort: Effort) -> np.ndarray:
        """A closer lower bound for some objects."""


def similarity(entries: np.ndarray, own: np.ndarray | float, others: np.ndarray | float) -> np.ndarray:
    """The score, given M(s, t), M(s, s) and M(t, t). It is 0 where both of those are."""
    total = np.asarray(own + others)
    return np.divide(2 * entries, total, out=np.zeros(np.shape(entries)), where=total != 0)


class ScaledTerm:
    """A term after a scaling that makes its diagonal 1, or 0 for a zero row."""

    def __init__(self, term: Term, scaling: Scaling) -> None:
        self._term = term
        self._scaling = scaling

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        values = self._term.block(rows, columns, decay)
        if columns is None:
            columns = np.arange(values.shape[1])
            own, others = values[np.arange(len(rows)), rows], self._term.diagonal(columns, decay)
        elif np.array_equal(rows, columns):
            own = others = values.diagonal().copy()
        else:
            own, others = self._term.diagonal(rows, decay), self._term.diagonal(columns, decay)
        for places in batches(np.arange(len(rows)), len(others), most=1024):
            values[places] = self._scaling(
                values[places], own[places, None], others, rows[places, None], columns
            )
        # Rounding can pass 1.
        return np.minimum(values, 1, out=values)

    def diagonal(self, objects: np.ndarray, decay: float) -> np.ndarray:
        return (self._term.lower_bound(0.0, False)[objects] > 0).astype(float)


def scaled(term: Term, scaling: Scaling | None) -> Entries:
    """A term as it enters M."""
    return term if scaling is None else ScaledTerm(term, scaling)


class Commuting:
    """The matrix M for one λ and one set of weights. A term with no weight costs nothing.

    `block` and `diagonal` give M. The other methods keep the terms apart and unscaled, along a first axis,
    and `score` puts them together.
    """

    def __init__(
        self,
        terms: Sequence[Term],
        weights: Sequence[float] = (1.0,),
        decay: float = 0.0,
        scaling: Scaling | None = None,
    ) -> None:
        self._terms = [term for weight, term in zip(weights, terms, strict=True) if weight > 0]
        self._weights = [weight for weight in weights if weight > 0]
        self._decay = decay
        self._scaling = scaling
        self.scaled = scaling is not None

    def block(self, rows: np.ndarray, columns: np.ndarray | None = None) -> np.ndarray:
        """Some entries of M. None stands for every column."""
        blocks = (scaled(term, self._scaling).block(rows, columns, self._decay) for term in self._terms)
        total = self._weights[0] * next(blocks)
        for weight, block in zip(self._weights[1:], blocks, strict=True):
            total += weight * block
        return total

    def diagonal(self, objects: np.ndarray) -> np.ndarray:
        """M(t, t) for some objects."""
        return self._sum([scaled(term, self._scaling).diagonal(objects, self._decay) for term in self._terms])

    def blocks(self, rows: np.ndarray, columns: np.ndarray | None = None) -> np.ndarray:
        """Some entries of each term."""
        return np.array([term.block(rows, columns, self._decay) for term in self._terms])

    def diagonals(self, objects: np.ndarray) -> np.ndarray:
        """Each term's diagonal, for some objects."""
        return np.array([term.diagonal(objects, self._decay) for term in self._terms])

    def lower_bounds(self, tight: bool) -> np.ndarray:
        """A lower bound on each term's whole diagonal."""
        return np.array([term.lower_bound(self._decay, tight) for term in self._terms])

    def refined(self, objects: np.ndarray, effort: Effort = Effort.HUBS) -> np.ndarray:
        """A closer lower bound on each term's diagonal, for some objects."""
        return np.array([term.refine(objects, self._decay, effort) for term in self._terms])

    def score(
        self,
        row: np.ndarray,
        own: np.ndarray,
        others: np.ndarray,
        source: int,
        targets: np.ndarray | None = None,
    ) -> np.ndarray:
        """One source's scores from each T(s, t), T(s, s) and T(t, t). None stands for every target."""
        if self._scaling is None:
            return similarity(self._sum(row), self._sum(own), self._sum(others))
        targets = np.arange(row.shape[1]) if targets is None else targets
        return self._sum(np.minimum(self._scaling(row, own[:, None], others, np.array(source), targets), 1))

    def upper_bounds(
        self,
        rows: np.ndarray,
        own: np.ndarray,
        lower_bounds: np.ndarray,
        sources: np.ndarray,
        coefficients: np.ndarray,
        targets: np.ndarray,
    ) -> np.ndarray:
        """A cap on Σ coefficient · score for each target, given lower bounds on each T(t, t)."""
        if self._scaling is None:
            scores = similarity(self._sum(rows), self._sum(own)[:, None], self._sum(lower_bounds))
            return np.maximum(coefficients, 0) @ scores
        parts = self._scaling(rows, own[..., None], lower_bounds[:, None], sources[:, None], targets)
        # T(t, t) divides a term's whole sum, so what is taken away may count against the cap.
        return self._sum(np.maximum(np.einsum("s,ist->it", coefficients, parts), 0))

    def _sum(self, parts: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
        return np.asarray(sum(weight * part for weight, part in zip(self._weights, parts, strict=True)))
