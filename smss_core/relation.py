"""The links between two types, as a sparse matrix."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from smss_core.errors import InputError, SettingError


@dataclass(frozen=True, eq=False)
class Relation:
    """Links between two types: a 0/1 `matrix` with a row for each object of the first type.

    Links count once and run both ways, so the matrix of a self-loop is symmetric. `weights` is a matrix of
    the same shape with each link's weight, or None where the links have none. The open and scaled rules read
    it. `column` names the attribute that `Network.with_features` made the links from, if it did.

    >>> Relation.from_positions(("A", "B"), [0, 0, 1], [1, 1, 0], (2, 2)).links
    2
    >>> Relation.from_positions(("A", "B"), [0, 0, 1], [1, 1, 0], (2, 2), weights=[2, 3, 0]).link_weights()
    array([5., 0.])
    """

    name: str
    types: tuple[str, str]
    matrix: sparse.csr_array
    weights: sparse.csr_array | None = None
    column: str = ""

    def __post_init__(self) -> None:
        if self.weights is not None:
            _check_weights(self.weights.data, self.name)

    @classmethod
    def from_positions(
        cls,
        types: tuple[str, str],
        rows: Any,
        columns: Any,
        shape: tuple[int, int],
        name: str = "",
        weights: Any = None,
    ) -> "Relation":
        """Build a relation from the positions of its links' ends. Repeats merge, and their weights add up."""
        name = name or "-".join(types)
        rows, columns = np.asarray(rows, dtype=np.int32), np.asarray(columns, dtype=np.int32)
        values = np.ones(len(rows)) if weights is None else np.asarray(weights, dtype=np.float64)
        _check_weights(values, name)
        if types[0] == types[1]:
            # Repeats are added up before mirroring, or the two halves could differ in the last digit.
            upper = sparse.coo_array((values, (np.minimum(rows, columns), np.maximum(rows, columns))), shape)
            upper.sum_duplicates()
            rows, columns, values = upper.row, upper.col, upper.data
            # A link from an object to itself is one entry, and so is not mirrored.
            apart = rows != columns
            rows, columns = np.concatenate([rows, columns[apart]]), np.concatenate([columns, rows[apart]])
            values = np.concatenate([values, values[apart]])
        summed = sparse.csr_array((values, (rows, columns)), shape=shape)
        matrix = sparse.csr_array((np.ones(summed.nnz), summed.indices, summed.indptr), shape=shape)
        return cls(name, types, matrix, None if weights is None else summed.copy())

    @property
    def links(self) -> int:
        """The number of distinct links."""
        return len(self.ends()[0]) if self.types[0] == self.types[1] else int(self.matrix.nnz)

    @property
    def values(self) -> sparse.csr_array:
        """B of the open rule: the links' weights, or 1 where they have none."""
        return self.matrix if self.weights is None else self.weights

    def ends(self) -> tuple[np.ndarray, np.ndarray]:
        """The positions at the two ends of each link, every link once."""
        entries = sparse.triu(self.matrix) if self.types[0] == self.types[1] else self.matrix.tocoo()
        return entries.row, entries.col

    def link_weights(self) -> np.ndarray:
        """The weight of each link, in the order of `ends`."""
        rows, columns = self.ends()
        return np.asarray(self.values[rows, columns]).ravel() if len(rows) else np.zeros(0)

    def with_link(self, row: int, column: int, weight: float) -> "Relation":
        """The relation with one new link."""
        if not isinstance(weight, Real):
            raise SettingError(f"A link's weight must be a number, not {weight!r}.")
        link = self.from_positions(self.types, [row], [column], self.matrix.shape, self.name, [weight])
        weights = None if self.weights is None and weight == 1 else self.values + link.values
        return replace(self, matrix=self.matrix + link.matrix, weights=weights)

    def without(self, rows: Any, columns: Any) -> "Relation":
        """The relation without the links at some positions."""
        links = self.from_positions(self.types, rows, columns, self.matrix.shape).matrix
        weights = None if self.weights is None else self.weights - self.weights.multiply(links)
        return replace(self, matrix=self.matrix - self.matrix.multiply(links), weights=weights)


def _check_weights(values: np.ndarray, name: str) -> None:
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError(
            f'The link weights of "{name}" must be finite and not negative, also when repeats are added up. '
            "Mend those values, or read the links without weights."
        )
