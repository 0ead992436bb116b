"""A tight lower bound on every object's own tail, for every λ, from the walks through a few hubs.

Long walks rarely miss the hubs, so the bound is tight just where the first terms of the series say
little: for λ near 1.
"""

import numpy as np

from smss_core.numerics.arrays import strongest
from smss_core.numerics.bounds.hubs import Hubs
from smss_core.numerics.parallel import batches, in_parallel
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.lanczos import PATIENCE, Spectrum, spectra
from smss_core.numerics.solvers.walk import Walk

_MOST_HUBS = 32
_HUBS_TIMES_OBJECTS = 400_000
# A bound needs fewer digits than a score. The slack is far larger than the error that this leaves.
_TOLERANCE = 1e-7
_SLACK = 1e-3


class Landmarks:
    """The walks from each hub to every object."""

    def __init__(self, walk: Walk, chain: Chain) -> None:
        columns = _busiest(walk, min(_MOST_HUBS, max(1, _HUBS_TIMES_OBJECTS // len(chain))))
        self._hubs = hubs = Hubs(walk, chain, columns, rows=columns[:0])
        elsewhere = walk.returns.copy()
        elsewhere[columns] = 0
        self._returns = chain.squares(elsewhere)

        def work(batch: np.ndarray) -> list[Spectrum]:
            return spectra(walk.operator, hubs.starts(batch), hubs.project, 0.0, _TOLERANCE, PATIENCE)

        width = max(walk.operator.width, chain.width)
        found = in_parallel("Bounding the scores", work, batches(np.arange(len(hubs)), width, most=8))
        self._spectra = [spectrum for batch in found for spectrum in batch]

    def lower_bound(self, decay: float) -> np.ndarray:
        """A lower bound on each object's own tail."""
        if decay == 0 or not self._spectra:
            return self._returns
        # A tail grows with λ, so a bound for a smaller λ holds too.
        decay = min(decay, *(spectrum.horizon for spectrum in self._spectra))
        projected = np.array([spectrum.at(decay) for spectrum in self._spectra])
        return self._returns + self._hubs.through(projected, decay, _SLACK)


def _busiest(walk: Walk, count: int) -> np.ndarray:
    """The busiest group of each large component, then the busiest of the rest."""
    traffic = walk.degrees * walk.sizes
    order = np.argsort(-traffic, kind="stable")
    components, firsts = np.unique(walk.components[order], return_index=True)
    totals = np.bincount(walk.components, weights=traffic)[components]
    leaders = order[firsts[totals > traffic.sum() / (20 * count)]]
    priority = traffic.copy()
    priority[leaders] += traffic.sum()
    return strongest(priority, count)
