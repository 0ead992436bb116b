"""The terms of a commuting matrix that have no recurrence."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from smss_core.cache import SharedCache, one
from smss_core.numerics.bounds.detours import round_hubs
from smss_core.numerics.parallel import batches
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.terms import Effort
from smss_core.progress import report

_ROWS_KEPT = 8


class ChainTerm:
    """A Aᵀ, for a product A of relation matrices."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        # Every move of a slider ranks from the same source.
        self._rows: SharedCache[np.ndarray] = SharedCache(_ROWS_KEPT, one)

    @cached_property
    def _squares(self) -> tuple[np.ndarray, bool]:
        """A lower bound on each row's sum of squares, and whether it is exact."""
        rest, detours = round_hubs(self.chain)
        through = [detour.diagonal(lambda rows: (rows.T.toarray(order="C"),) * 2, 0) for detour in detours]
        return sum(through, rest.squares()), rest.explicit

    @cached_property
    def _known(self) -> np.ndarray:
        squares, exact = self._squares
        return squares if exact else np.full(len(self.chain), np.nan)

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float = 0.0) -> np.ndarray:
        if columns is None and len(rows) == 1:
            return self._rows.get("row", int(rows[0]), lambda: self._block(rows, None)).copy()
        return self._block(rows, columns)

    def _block(self, rows: np.ndarray, columns: np.ndarray | None) -> np.ndarray:
        right = self.chain.select(columns)
        values = np.empty((len(rows), len(right)))
        for places in batches(np.arange(len(rows)), self.chain.width, most=256):
            report("Multiplying the layers", int(places[0]), len(rows))
            left = self.chain.rows(rows[places])
            if right.explicit and columns is not None:
                values[places] = (left @ right.factors[0].T).toarray()
            else:
                values[places] = right.apply(left.T.toarray(order="C")).T
        return values

    def diagonal(self, objects: np.ndarray, decay: float = 0.0) -> np.ndarray:
        if not self.chain.explicit:
            objects = self.chain.representatives[objects]
            missing = batches(np.unique(objects[np.isnan(self._known[objects])]), self.chain.width, most=256)
            for done, batch in enumerate(missing):
                report("Multiplying the layers", done, len(missing))
                self._known[batch] = self.chain.rows(batch).power(2).sum(axis=1)
        return self._known[objects]

    def lower_bound(self, decay: float = 0.0, tight: bool = False) -> np.ndarray:
        return self._squares[0]

    def refine(self, objects: np.ndarray, decay: float, effort: Effort) -> np.ndarray:
        return self.lower_bound()[objects] if effort is Effort.HUBS else self.diagonal(objects)


class TupleTerm:
    """W Wᵀ from one type to a layer of tuples: the entry-wise product of one such term for each type."""

    def __init__(self, links: Sequence[sparse.csr_array]) -> None:
        self.links = tuple(links)
        self._factors = [ChainTerm(Chain([matrix])) for matrix in links]

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float = 0.0) -> np.ndarray:
        values = self._factors[0].block(rows, columns)
        for factor in self._factors[1:]:
            values *= factor.block(rows, columns)
        return values

    def diagonal(self, objects: np.ndarray, decay: float = 0.0) -> np.ndarray:
        return np.prod([factor.diagonal(objects) for factor in self._factors], axis=0)

    def lower_bound(self, decay: float = 0.0, tight: bool = False) -> np.ndarray:
        return np.prod([factor.lower_bound() for factor in self._factors], axis=0)

    def refine(self, objects: np.ndarray, decay: float, effort: Effort) -> np.ndarray:
        return self.diagonal(objects)
