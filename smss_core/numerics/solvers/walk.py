"""The normalised recurrence as a symmetric operator, without forming R = Vᵀ V.

Let D hold R's row sums, and let P R Q be the normalised recurrence, for diagonal P and Q with P Q = D⁻¹.
With K = V D⁻¹ Vᵀ, whose eigenvalues lie in [0, 1],

    (I − λ P R Q)⁻¹ = I + λ P Vᵀ (I − λK)⁻¹ V Q.

The part of the series that comes after the I, without its λ, is called its tail.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from smss_core.errors import SettingError
from smss_core.numerics.arrays import SPARSE_COST, equal_rows, moved_columns, reciprocal, with_data
from smss_core.numerics.relations.chain import Chain

# The relative residual at which a solver stops. Scores are then right to about 1e-9.
TOLERANCE = 1e-10
MOST_STEPS = 4000
_PARTS = 32

# Takes the diagonal of D, and gives those of P and Q.
Normalisers = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


def not_converging(decay: float) -> SettingError:
    """The error for a solver that reached `MOST_STEPS`."""
    return SettingError(f"λ = {decay!r} is too close to 1 for the series to settle here. Use 0.9999 or less.")


class Operator:
    """K = V diag(weights) Vᵀ, given Vᵀ."""

    def __init__(self, gather: sparse.csr_array, weights: np.ndarray) -> None:
        self.gather = gather
        self.weights = weights
        self.spread = with_data(gather, gather.data * np.repeat(weights, np.diff(gather.indptr))).T.tocsr()
        self.width = max(gather.shape)

    def apply(self, vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """One pass: Vᵀ times some dense columns, and K times them."""
        gathered = self.gather @ vectors
        return gathered, self.spread @ gathered

    def restricted(self, groups: np.ndarray) -> "Operator":
        """The operator on some columns of V, without the rows that they leave empty."""
        return Operator(without_empty_columns(self.gather[groups]), self.weights[groups])

    def lift(self, rows: sparse.csr_array) -> np.ndarray:
        """V times each sparse row, as dense columns."""
        products = np.diff(self.gather.indptr)[rows.indices].sum(dtype=float)
        if SPARSE_COST * products > rows.shape[0] * (self.gather.nnz + self.width):
            return self.gather.T @ rows.T.toarray(order="C")
        return (rows @ self.gather).T.toarray(order="C")


@dataclass(frozen=True)
class Region:
    """Whole components of the walk, which can be solved on their own."""

    groups: np.ndarray
    operator: Operator


class Walk:
    """The recurrence over groups of elements. Elements with equal columns of V form a group."""

    def __init__(self, columns: sparse.csr_array, normalisers: Normalisers) -> None:
        """`columns` is Vᵀ: a row for each element of layer h0."""
        firsts, self.group = equal_rows(columns)
        gather = columns[firsts]
        self.sizes = np.bincount(self.group, minlength=len(firsts))
        self.degrees = gather @ columns.sum(axis=0)
        self.inverse_degrees = reciprocal(self.degrees)
        self.left, self.right = normalisers(self.degrees)
        self.symmetric = np.array_equal(self.left, self.right)
        self.operator = Operator(gather, self.sizes * self.inverse_degrees)

    def merged(self, chain: Chain) -> Chain:
        """A product that ends on elements, made to end on their groups."""
        return Chain([*chain.factors[:-1], moved_columns(chain.factors[-1], self.group, len(self.sizes))])

    def start(self, mass: np.ndarray) -> np.ndarray:
        """V P x, for a vector x over elements."""
        grouped = np.bincount(self.group, weights=mass, minlength=len(self.sizes))
        return self.operator.gather.T @ (grouped * self.left)

    def recur(self, mass: np.ndarray) -> np.ndarray:
        """One recurrence, x P R Q, for a vector x over elements."""
        return (self.right * (self.operator.gather @ self.start(mass)))[self.group]

    @cached_property
    def returns(self) -> np.ndarray:
        """The diagonal of P R Q, for each group."""
        return self.operator.gather.power(2).sum(axis=1) * self.inverse_degrees

    @cached_property
    def components(self) -> np.ndarray:
        """The connected component of each group."""
        gather = self.operator.gather
        groups, size = gather.shape[0], sum(gather.shape)
        starts = np.concatenate(
            [gather.indptr, np.full(size - groups, gather.nnz, dtype=gather.indptr.dtype)]
        )
        graph = sparse.csr_array((gather.data, gather.indices + groups, starts), shape=(size, size))
        return csgraph.connected_components(graph, directed=False)[1][:groups]

    @cached_property
    def parts(self) -> list[Region]:
        """The components, with the small ones packed together."""
        entries = np.bincount(self.components, weights=np.diff(self.operator.gather.indptr))
        order = np.argsort(entries, kind="stable")
        packs = np.empty(len(entries), dtype=np.int64)
        packs[order] = np.cumsum(entries[order]) * _PARTS // max(entries.sum(), 1)
        members = [np.flatnonzero(packs[self.components] == pack) for pack in np.unique(packs)]
        if len(members) == 1:
            return [Region(members[0], self.operator)]
        return [Region(groups, self.operator.restricted(groups)) for groups in members]


def without_empty_columns(matrix: sparse.csr_array) -> sparse.csr_array:
    """The matrix with its empty columns taken out."""
    used, places = np.unique(matrix.indices, return_inverse=True)
    entries = (matrix.data, places.astype(matrix.indices.dtype), matrix.indptr)
    return sparse.csr_array(entries, shape=(matrix.shape[0], len(used)))
