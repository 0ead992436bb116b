"""The series by the paper's local approximation: each source recurs only among what it reaches directly."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.parallel import in_parallel
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.lanczos import Spectrum, spectra
from smss_core.numerics.solvers.walk import Normalisers, Walk, without_empty_columns

_TASK = "Summing the recurrences"
_DENSE_SIDE = 200
_GRAM_PRODUCTS = 10_000_000


class LocalSeries:
    """The interface of `ExactSeries`, with R cut to R[F, F] for the elements F of each source."""

    def __init__(self, chain: Chain, recurrence: sparse.csr_array, normalisers: Normalisers) -> None:
        self._chain = chain
        self._recurrence = recurrence
        self._normalisers = normalisers
        self._columns = recurrence.T.tocsr()
        self._last = chain.factors[-1].tocsc()

    def walk(self, source: int) -> tuple[np.ndarray, Walk]:
        """The elements that a source's recurrences may use, and the walk over them."""
        kept = np.sort(self._chain.rows(np.array([source])).indices)
        return kept, Walk(without_empty_columns(self._columns[kept]), self._normalisers)

    def spectra(
        self,
        objects: np.ndarray,
        decay: float,
        own: bool,
        columns: np.ndarray | None = None,
        hurried: bool = False,
    ) -> list[Spectrum]:
        """Each object's row of the tail, in some sorted columns or all. With `own`, its own entry."""
        return in_parallel(
            _TASK, lambda source: self._spectrum(source, decay, own, columns), objects.tolist()
        )

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        """A large block, for one λ."""

        def work(source: int) -> np.ndarray:
            return self._spectrum(source, decay, False, columns).at(decay)

        return np.array(in_parallel(_TASK, work, rows.tolist()))

    def lower_bound(self, decay: float, tight: bool) -> np.ndarray:
        """A lower bound on the diagonal."""
        return self._returns

    def screen(self, objects: np.ndarray, decay: float) -> np.ndarray:
        """The same bound for a few objects."""
        return self._returns[objects]

    def refine(self, objects: np.ndarray, decay: float) -> tuple[np.ndarray, np.ndarray]:
        """The same bound: every source has a walk of its own, so no work on hubs can be shared."""
        return self._returns[objects], np.zeros(len(objects), dtype=bool)

    def _spectrum(self, source: int, decay: float, own: bool, columns: np.ndarray | None) -> Spectrum:
        row = self._chain.rows(np.array([source])).sorted_indices()
        right = Chain([row.data[None, :]] if own else [*self._chain.factors[:-1], self._last[:, row.indices]])
        if own and 0 < row.nnz <= _DENSE_SIDE and self._gram is not None:
            return self._dense_spectrum(self._gram, row, right)
        _, walk = self.walk(source)
        starts = walk.start(row.data)[:, None]
        right = right.select(columns).times(walk.right[walk.group])
        found = spectra(walk.operator, starts, lambda gathered: right.apply(gathered[walk.group]), decay)
        return replace(found[0], columns=columns)

    def _dense_spectrum(self, gram: sparse.csr_array, row: sparse.csr_array, right: Chain) -> Spectrum:
        """Looking up R[F, F] costs nothing more when F holds a hub, where a walk would pass its links."""
        cut = gram[np.repeat(row.indices, row.nnz), np.tile(row.indices, row.nnz)].reshape(row.nnz, row.nnz)
        sums = cut.sum(axis=1)
        scale = reciprocal(np.sqrt(sums))
        before, after = (side * np.sqrt(sums) for side in self._normalisers(sums))
        poles, vectors = np.linalg.eigh(cut * scale * scale[:, None])
        reached = right.apply(vectors * after[:, None]).T
        return Spectrum(
            np.clip(poles, 0, 1), (poles * ((row.data * before) @ vectors))[:, None] * reached, 1.0
        )

    @cached_property
    def _gram(self) -> sparse.csr_array | None:
        """R itself, if it is small."""
        if (np.diff(self._recurrence.indptr).astype(float) ** 2).sum() > _GRAM_PRODUCTS:
            return None
        return (self._columns @ self._recurrence).sorted_indices()

    @cached_property
    def _returns(self) -> np.ndarray:
        # Cutting R only lowers its row sums, so the uncut diagonal is a bound.
        walk = Walk(self._columns, self._normalisers)
        return self._chain.squares(walk.returns[walk.group])
