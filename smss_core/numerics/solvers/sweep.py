"""The strategy for many objects and one λ: conjugate gradients, one part of the walk at a time."""

import numpy as np

from smss_core.numerics.arrays import reciprocal, scaled_columns
from smss_core.numerics.parallel import WORKERS, batches, checkpoint, in_parallel
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.walk import MOST_STEPS, TOLERANCE, Operator, Walk, not_converging


def solve(operator: Operator, starts: np.ndarray, decay: float) -> np.ndarray:
    """Vᵀ (I − λK)⁻¹ u for each column u of `starts`.

    SciPy's `cg` takes one column at a time, and a sparse product is several times cheaper in blocks.
    """
    solution, residual, direction = np.zeros_like(starts), starts.copy(), starts.copy()
    size = np.einsum("ij,ij->j", residual, residual)
    goal = TOLERANCE**2 * size
    for _ in range(MOST_STEPS):
        if not (unsettled := size > goal).any():
            return operator.gather @ solution
        checkpoint()
        image = operator.apply(direction)[1]
        image *= -decay
        image += direction
        length = unsettled * size * reciprocal(np.einsum("ij,ij->j", direction, image))
        image *= length
        residual -= image
        solution += np.multiply(direction, length, out=image)
        size, before = np.einsum("ij,ij->j", residual, residual), size
        direction *= unsettled * size * reciprocal(before)
        direction += residual
    raise not_converging(decay)


def summed(walk: Walk, mass: np.ndarray, decay: float) -> np.ndarray:
    """(1 − λ) x (I − λ P R Q)⁻¹, for a vector x over the walk's elements."""
    tail = walk.right * solve(walk.operator, walk.start(mass)[:, None], decay)[:, 0]
    return (1 - decay) * (mass + decay * np.maximum(tail[walk.group], 0))


def sweep(walk: Walk, chain: Chain, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
    """A block of the tail. An object costs nothing in the parts that it does not reach."""
    right = chain.select(columns).times(walk.right)
    head, last = Chain(right.factors[:-1]), right.factors[-1].tocsc()
    parts = [(part, last[:, part.groups].tocsr()) for part in walk.parts]
    values = np.empty((len(rows), len(right)))

    def work(places: np.ndarray) -> None:
        left = scaled_columns(chain.rows(rows[places]), walk.left).tocsc()
        total = np.zeros((len(places), last.shape[0]))
        for part, ending in parts:
            within = left[:, part.groups].tocsr()
            for batch in batches(np.flatnonzero(np.diff(within.indptr)), part.operator.width, most=32):
                total[batch] += (ending @ solve(part.operator, part.operator.lift(within[batch]), decay)).T
        values[places] = head.apply(total.T).T

    width = last.shape[0] if chain.explicit else chain.width
    most = min(8 * len(parts) + 16, -(-len(rows) // WORKERS))
    in_parallel("Summing the recurrences", work, batches(np.arange(len(rows)), width, most))
    return values
