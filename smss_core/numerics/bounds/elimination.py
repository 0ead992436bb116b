"""The strategy for thousands of objects that a hub keeps almost level: take the hubs out.

No loose bound separates such objects, and solving for each would be quadratic. Without the hubs, an
object's walks stay near it, so their series can be summed on sparse rows. Where the series settles the
result is exact, and where the rows grow too wide it is a close lower bound.
"""

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import scaled_columns, strongest
from smss_core.numerics.bounds.detours import round_hubs
from smss_core.numerics.bounds.hubs import Hubs
from smss_core.numerics.parallel import batches, checkpoint, in_parallel
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.sweep import solve
from smss_core.numerics.solvers.walk import TOLERANCE, Operator, Walk

_TASK = "Separating close scores"
_HUB_LINKS = 100
_MOST_HUBS = 64
_HUBS_TIMES_OBJECTS = 8_000_000
_PRODUCTS = 300_000_000
_FEWEST_PRODUCTS_EACH = 3_000
_MOST_TERMS = 1_000


def eliminate(walk: Walk, chain: Chain, decay: float) -> tuple[np.ndarray, np.ndarray]:
    """A lower bound on the own tail of each row of `chain`, and whether that bound is the exact value."""
    operator = walk.operator

    def onward(rows: sparse.csr_array, scales: np.ndarray) -> np.ndarray:
        return solve(operator, operator.lift(scaled_columns(rows, scales)), decay)

    def middle(rows: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
        outward = onward(rows, walk.left)
        inward = outward if walk.symmetric else onward(rows, walk.right)
        return outward * walk.right[:, None], inward * walk.left[:, None]

    rest, detours = round_hubs(chain)
    tails, exact = _without_hubs(walk, rest, decay)
    return sum((detour.diagonal(middle, operator.width) for detour in detours), tails), exact


def _without_hubs(walk: Walk, chain: Chain, decay: float) -> tuple[np.ndarray, np.ndarray]:
    """The same, by taking out the hubs of the recurrence."""
    operator = walk.operator
    links = np.concatenate([np.diff(operator.gather.indptr), np.diff(operator.spread.indptr)])
    chosen = strongest(links * (links >= _HUB_LINKS), min(_MOST_HUBS, _HUBS_TIMES_OBJECTS // len(chain)))
    groups = len(walk.sizes)
    hubs = Hubs(walk, chain, chosen[chosen < groups], chosen[chosen >= groups] - groups)
    tails = np.zeros(len(chain))
    if len(hubs):
        solved = in_parallel(
            _TASK,
            lambda batch: hubs.project(solve(operator, hubs.starts(batch), decay)).T,
            batches(np.arange(len(hubs)), max(operator.width, chain.width), most=8),
        )
        tails += hubs.through(np.concatenate(solved), decay)
    if not chain.explicit:
        return tails, np.zeros(len(chain), dtype=bool)

    rest = Operator(hubs.remainder(), operator.weights)
    allowance = max(_FEWEST_PRODUCTS_EACH, min(_PRODUCTS // len(chain), operator.gather.nnz // 4))
    series = _Series(walk, rest, decay, allowance)
    found = in_parallel(
        _TASK,
        lambda batch: series.total(chain.rows(batch), tails[batch]),
        batches(np.arange(len(chain)), allowance // 4, most=4096),
    )
    return np.concatenate([values for values, _ in found]), np.concatenate([exact for _, exact in found])


class _Series:
    """Σ λʲ (V P a)ᵀ Kʲ (V Q a) on sparse rows a, each of which may cost `allowance` products."""

    def __init__(self, walk: Walk, operator: Operator, decay: float, allowance: int) -> None:
        self._walk, self._operator, self._decay, self._allowance = walk, operator, decay, allowance
        self._lifting = np.diff(operator.gather.indptr).astype(float)
        self._stepping = operator.spread.astype(bool) @ (self._lifting + 1)

    def total(self, rows: sparse.csr_array, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """`known` plus each row's series, and whether the series settled."""
        total, exact = known.copy(), np.zeros(len(known), dtype=bool)
        spent = rows.astype(bool) @ self._lifting
        active = np.flatnonzero(spent <= self._allowance)
        left = scaled_columns(rows[active], self._walk.left) @ self._operator.gather
        right = scaled_columns(rows[active], self._walk.right) @ self._operator.gather
        for _ in range(_MOST_TERMS):
            checkpoint()
            total[active] += left.multiply(right).sum(axis=1)
            # K shortens every vector, which bounds all the terms to come.
            to_come = np.sqrt(left.multiply(left).sum(axis=1) * right.multiply(right).sum(axis=1))
            exact[active] = to_come <= TOLERANCE * (1 - self._decay) * total[active]
            spent[active] += left.astype(bool) @ self._stepping
            going = np.flatnonzero(~exact[active] & (spent[active] <= self._allowance))
            if not len(going):
                break
            # The two sides take turns, so each spreads only half as far.
            moved = self._decay * (left[going] @ self._operator.spread) @ self._operator.gather
            active, left, right = active[going], right[going], moved
        return total, exact
