"""A product of sparse matrices that is multiplied out only as far as it stays sparse."""

from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import equal_rows, scaled_columns, with_data

# A product may have this many times the entries of its two factors. Past that, a hub is in the way.
_GROWTH = 8
_ALWAYS_SMALL = 1_000_000
_NEVER_SMALL = 10_000_000


class Chain:
    """A matrix such as Ai, with a row for each source object, kept as its factors."""

    def __init__(self, factors: Sequence[sparse.csr_array]) -> None:
        self.factors = tuple(factors)

    def then(self, factor: sparse.csr_array) -> "Chain":
        """This product times one more factor."""
        if len(self.factors) == 1 and _stays_sparse(self.factors[0], factor):
            product = self.factors[0] @ factor
            product.sort_indices()
            return Chain([product])
        return Chain([*self.factors, factor])

    def __len__(self) -> int:
        return self.factors[0].shape[0]

    @property
    def explicit(self) -> bool:
        """Whether the product is multiplied out."""
        return len(self.factors) == 1

    @property
    def width(self) -> int:
        """The longest vector that passes through the product."""
        return max(max(factor.shape) for factor in self.factors)

    @cached_property
    def representatives(self) -> np.ndarray:
        """For each row, the first row that is known to equal it."""
        firsts, groups = equal_rows(self.factors[0])
        return firsts[groups]

    def times(self, scales: np.ndarray) -> "Chain":
        """The product with each column multiplied by its scale."""
        if (scales == 1).all():
            return self
        return Chain([*self.factors[:-1], scaled_columns(self.factors[-1], scales)])

    def select(self, rows: np.ndarray | None) -> "Chain":
        """Some rows of the product, still as factors. None keeps them all."""
        return self if rows is None else Chain([self.factors[0][rows], *self.factors[1:]])

    def rows(self, rows: np.ndarray) -> sparse.csr_array:
        """Some rows of the product, multiplied out."""
        product = self.factors[0][rows]
        for factor in self.factors[1:]:
            product = product @ factor
        return product

    def row(self, row: int) -> np.ndarray:
        """One row of the product, dense."""
        return self.rows(np.array([row])).toarray()[0]

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        """The product times dense columns."""
        for factor in reversed(self.factors):
            vectors = factor @ vectors
        return vectors

    def squares(self, weights: np.ndarray | None = None) -> np.ndarray:
        """Each row's weighted sum of squares: exact if the product is explicit, else a lower bound."""
        if weights is None:
            weights = np.ones(self.factors[-1].shape[1])
        return Chain([with_data(factor, factor.data**2) for factor in self.factors]).apply(weights)


def chain_of(factors: Sequence[sparse.csr_array]) -> Chain:
    """The product of some matrices, multiplied out as far as it stays sparse."""
    return reduce(Chain.then, factors[1:], Chain(factors[:1]))


def _stays_sparse(left: sparse.csr_array, right: sparse.csr_array) -> bool:
    products = np.diff(right.indptr)[left.indices].sum(dtype=np.float64)
    entries = min(products, left.shape[0] * right.shape[1])
    factors = left.nnz + right.nnz
    return bool(entries <= max(_ALWAYS_SMALL, factors, min(_GROWTH * factors, _NEVER_SMALL)))
