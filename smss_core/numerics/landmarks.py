"""A tight lower bound on every object's own tail, from the walks that pass through a few hubs.

Let G = D/size + λ Vᵀ (I − λK)⁻¹ V, which sums the walks between groups. Those that touch a set H sum to
G[:, H] G[H, H]⁻¹ G[H, :], and the others are never negative. Long walks rarely miss the hubs, so the
bound is tight just where the first terms of the series say little: for λ near 1.
"""

import numpy as np

from smss_core.numerics.arrays import strongest
from smss_core.numerics.chain import Chain
from smss_core.numerics.lanczos import Spectrum, spectra
from smss_core.numerics.parallel import batches, in_parallel
from smss_core.numerics.walk import Walk

_MOST_HUBS = 32
_HUBS_TIMES_OBJECTS = 400_000
# A bound needs fewer digits than a score. The slack is far larger than the error that this leaves.
_TOLERANCE = 1e-7
_SLACK = 1e-3


class Landmarks:
    """The walks from each hub to every object, for every λ."""

    def __init__(self, walk: Walk, chain: Chain) -> None:
        hubs = _hubs(walk, min(_MOST_HUBS, max(1, _HUBS_TIMES_OBJECTS // len(chain))))
        self._sizes, self._degrees = walk.sizes[hubs], walk.degrees[hubs]
        self._direct = Chain([*chain.factors[:-1], chain.factors[-1][:, hubs]]).apply(np.eye(len(hubs))).T
        elsewhere = walk.returns.copy()
        elsewhere[hubs] = 0
        self._returns = chain.squares(elsewhere)

        def project(gathered: np.ndarray) -> np.ndarray:
            divided = gathered * walk.inverse_degrees[:, None]
            return np.concatenate([chain.apply(divided), chain.apply(gathered), gathered[hubs]])

        def work(batch: np.ndarray) -> list[Spectrum]:
            starts = walk.operator.gather[batch].T.toarray(order="C")
            return spectra(walk.operator, starts, project, 0.0, _TOLERANCE)

        width = max(walk.operator.width, chain.width)
        found = in_parallel("Bounding the scores", work, batches(hubs, width, most=8))
        self._spectra = [spectrum for batch in found for spectrum in batch]

    def floor(self, decay: float) -> np.ndarray:
        """A lower bound on each object's own tail."""
        if decay == 0 or not self._spectra:
            return self._returns
        # A tail grows with λ, so a bound for a smaller λ holds too.
        decay = min(decay, *(spectrum.horizon for spectrum in self._spectra))
        walks = decay * np.array([spectrum.at(decay) for spectrum in self._spectra])
        count = self._direct.shape[1]
        stays = self._direct / self._sizes[:, None]
        outward = walks[:, :count] + stays
        inward = walks[:, count : 2 * count] + stays * self._degrees[:, None]
        among = walks[:, 2 * count :] + np.diag(self._degrees / self._sizes)
        through = np.einsum("ht,ht->t", outward, np.linalg.solve(among, inward))
        # The walks of no recurrence are not part of the tail.
        moving = (1 - _SLACK) * through - np.einsum("ht,ht->t", stays, self._direct)
        return self._returns + np.maximum(moving, 0) / decay


def _hubs(walk: Walk, count: int) -> np.ndarray:
    """The busiest group of each large component, then the busiest of the rest."""
    traffic = walk.degrees * walk.sizes
    order = np.argsort(-traffic, kind="stable")
    components, firsts = np.unique(walk.components[order], return_index=True)
    totals = np.bincount(walk.components, weights=traffic)[components]
    leaders = order[firsts[totals > traffic.sum() / (20 * count)]]
    priority = traffic.copy()
    priority[leaders] += traffic.sum()
    return strongest(priority, count)
