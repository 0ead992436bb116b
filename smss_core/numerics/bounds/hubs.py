"""Splits an object's own tail into the walks that touch a few hubs, and the others.

Let G = D/size + λ Vᵀ (I − λK)⁻¹ V, which sums the walks between groups. By the Schur complement, those
that touch a set H sum to G[:, H] G[H, H]⁻¹ G[H, :], so one solve for each hub serves every object. A hub
may be a column of V or a row. The other walks are never negative.
"""

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import with_data
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.walk import Walk


class Hubs:
    """Some columns and rows of V, seen from the objects that are the rows of `chain`."""

    def __init__(self, walk: Walk, chain: Chain, columns: np.ndarray, rows: np.ndarray) -> None:
        self._walk, self._chain, self._columns, self._rows = walk, chain, columns, rows
        gather = walk.operator.gather
        units = sparse.eye_array(gather.shape[1], format="csr")[rows]
        self._starts = sparse.vstack([gather[columns], units], format="csr")
        self._spread = walk.operator.spread[rows]
        ending = Chain([*chain.factors[:-1], chain.factors[-1][:, columns]])
        self._direct = ending.apply(np.eye(len(columns))).T

    def __len__(self) -> int:
        return self._starts.shape[0]

    def starts(self, hubs: np.ndarray) -> np.ndarray:
        """The vectors u to solve for, as dense columns."""
        return self._starts[hubs].T.toarray(order="C")

    def project(self, gathered: np.ndarray) -> np.ndarray:
        """What `through` needs of a solution Vᵀ (I − λK)⁻¹ u."""
        sides = [
            self._chain.apply(gathered * scales[:, None]) for scales in (self._walk.left, self._walk.right)
        ]
        among = [gathered[self._columns], self._spread @ gathered]
        return np.concatenate([*sides, *among])

    def through(self, projected: np.ndarray, decay: float, slack: float = 0.0) -> np.ndarray:
        """Each object's own tail over the walks that touch a hub. `projected` has a row for each hub."""
        sizes, degrees = self._walk.sizes[self._columns], self._walk.degrees[self._columns]
        objects, columns = len(self._chain), len(self._columns)
        outward, inward, among = np.split(decay * projected, [objects, 2 * objects], axis=1)
        stays = self._direct / sizes[:, None]
        outward[:columns] += stays * (degrees * self._walk.left[self._columns])[:, None]
        inward[:columns] += stays * (degrees * self._walk.right[self._columns])[:, None]
        among[:columns, :columns] += np.diag(degrees / sizes)
        among[:, columns:] = decay * (among[:, columns:] + self._starts[:, self._rows].toarray())
        walks = np.einsum("ht,ht->t", outward, np.linalg.solve(among, inward))
        # The walks of no recurrence are not part of the tail.
        return np.maximum((1 - slack) * walks - np.einsum("ht,ht->t", stays, self._direct), 0) / decay

    def remainder(self) -> sparse.csr_array:
        """Vᵀ without the hubs."""
        gather = self._walk.operator.gather
        columns, rows = np.ones(gather.shape[0]), np.ones(gather.shape[1])
        columns[self._columns], rows[self._rows] = 0, 0
        kept = np.repeat(columns, np.diff(gather.indptr)) * rows[gather.indices]
        rest = with_data(gather, gather.data * kept).copy()
        rest.eliminate_zeros()
        return rest
