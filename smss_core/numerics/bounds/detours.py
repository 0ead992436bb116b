"""Takes the hubs out of a product of layers, so that the rest can be multiplied out.

A hub halfway down makes every row of A as wide as its own. With A = rest + arrivals · onward, where
`onward` has a row for each hub, the diagonal of A X Aᵀ needs X only for those rows and for sparse ones.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import strongest
from smss_core.numerics.parallel import batches, in_parallel
from smss_core.numerics.relations.chain import Chain, chain_of

_HUB_LINKS = 100
_MOST_HUBS = 64

# Takes sparse rows g, and gives (g X)ᵀ and X gᵀ as dense columns.
Middle = Callable[[sparse.csr_array], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Detour:
    """whole = rest + arrivals · onward."""

    whole: Chain
    rest: Chain
    arrivals: sparse.csr_array
    onward: Chain

    def diagonal(self, middle: Middle, width: int) -> np.ndarray:
        """What the hubs add to the diagonal of rest X restᵀ. `middle` works on vectors of `width`."""

        def work(hubs: np.ndarray) -> np.ndarray:
            outward, inward = middle(self.onward.rows(hubs))
            meetings = self.whole.apply(outward) + self.rest.apply(inward)
            return self.arrivals[:, hubs].multiply(meetings).sum(axis=1)

        hubs = batches(np.arange(len(self.onward)), max(width, self.whole.width), most=8)
        return np.sum(in_parallel("Walking through the hubs", work, hubs), axis=0)


def round_hubs(chain: Chain) -> tuple[Chain, list[Detour]]:
    """The product without the hubs that keep it from being multiplied out, and the ways through them."""
    detours = []
    while not chain.explicit:
        first, second, *later = chain.factors
        links = np.diff(second.indptr)
        traffic = np.bincount(first.indices, minlength=len(links)) * links * (links >= _HUB_LINKS)
        hubs = strongest(traffic, _MOST_HUBS)
        ordinary = sparse.diags_array(~np.isin(np.arange(len(links)), hubs), dtype=float, format="csr")
        rest = chain_of([first, ordinary @ second, *later])
        if len(rest.factors) == len(chain.factors):
            break
        if len(hubs):
            detours.append(Detour(chain, rest, first[:, hubs], Chain([second[hubs], *later])))
        chain = rest
    return chain, detours
