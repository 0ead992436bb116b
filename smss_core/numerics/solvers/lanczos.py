"""The strategy for a few objects and every λ: one Lanczos run, kept as a sum of poles."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh_tridiagonal

from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.parallel import checkpoint
from smss_core.numerics.solvers.walk import MOST_STEPS, TOLERANCE, Operator, not_converging

# A run aims at the last horizon. After PATIENCE steps it settles for any that covers the λ asked for.
HORIZONS = (0.5, 0.9, 0.99, 0.999)
PATIENCE = 48
# On a larger operator the first answer matters more than later slider moves, so patience shrinks.
_PATIENT_ENTRIES = 400_000


@dataclass(frozen=True)
class Spectrum:
    """A tail as a function of λ: Σ residue / (1 − λ pole), exact for every λ up to `horizon`.

    `columns` lists, in order, the objects that it has residues for. None stands for all.
    """

    poles: np.ndarray
    residues: np.ndarray
    horizon: float
    columns: np.ndarray | None = None

    @property
    def nbytes(self) -> int:
        """The memory that it takes, with an allowance for the Python objects."""
        return self.poles.nbytes + self.residues.nbytes + 500

    def covers(self, decay: float, columns: np.ndarray | None = None) -> bool:
        """Whether `at` can give these entries."""
        if self.columns is None or decay > self.horizon:
            return decay <= self.horizon
        return columns is not None and bool(np.isin(columns, self.columns, kind="table").all())

    def at(self, decay: float, columns: np.ndarray | None = None) -> np.ndarray:
        """The tail for one λ, in all its columns or some."""
        if self.columns is not None and columns is not None:
            columns = np.searchsorted(self.columns, columns)
        residues = self.residues if columns is None else self.residues[:, columns]
        # Not a BLAS product: its threads cost more than they save at this size.
        return np.einsum("k,kc->c", 1 / (1 - decay * self.poles), residues)


def spectra(
    operator: Operator,
    starts: np.ndarray,
    project: Callable[[np.ndarray], np.ndarray] | None,
    decay: float,
    tolerance: float = TOLERANCE,
    patience: float | None = None,
) -> list[Spectrum]:
    """For each column u of `starts`, the function λ ↦ project(Vᵀ (I − λK)⁻¹ u).

    With no `project` it is uᵀ (I − λK)⁻¹ u, by Gauss quadrature, which settles in half the steps.
    The columns advance together but stop on their own, so a result does not depend on its batch.
    """
    horizons = np.array([*HORIZONS, decay] if decay > HORIZONS[-1] else HORIZONS)[:, None]
    needed = int(np.searchsorted(horizons[:, 0], decay))
    if patience is None:
        # A ranking can need hundreds of quadratures, so they go no further than the λ asked for.
        patience = PATIENCE * min(1.0, _PATIENT_ENTRIES / max(operator.gather.nnz, 1)) if project else 0
    # The quadrature's error is at most the residual's square over 1 − λ.
    goals = tolerance if project else np.sqrt(0.1 * tolerance * (1 - horizons))
    norms = _norms(starts)
    current, previous = starts * reciprocal(norms), np.zeros_like(starts)
    beta = np.zeros(len(norms))
    # The residual of conjugate gradients at each horizon follows from the pivots of I − λT.
    pivots, residuals = np.ones((len(horizons), len(norms))), np.ones((len(horizons), len(norms)))
    settled = np.zeros(residuals.shape, dtype=bool)
    lengths, reach = np.zeros(len(norms), dtype=int), np.zeros(len(norms))
    alphas, betas, projections = [], [], []

    for step in range(1, MOST_STEPS + 1):
        checkpoint()
        gathered, following = operator.apply(current)
        if project:
            projections.append(project(gathered))
        previous *= beta
        following -= previous
        alpha = np.einsum("ij,ij->j", following, current)
        following -= np.multiply(current, alpha, out=previous)
        pivots = 1 - horizons * alpha - (horizons * beta) ** 2 * reciprocal(pivots)
        beta = _norms(following)
        residuals *= horizons * beta * reciprocal(pivots)
        alphas.append(alpha)
        betas.append(beta)

        settled |= np.abs(residuals) < goals
        ending = (lengths == 0) & settled[needed if step >= patience else -1]
        lengths[ending] = step
        reach[ending] = (horizons * settled).max(axis=0)[ending]
        if lengths.all():
            break
        following *= reciprocal(beta) * (lengths == 0)
        previous, current = current, following
    else:
        raise not_converging(decay)

    diagonals, couplings = np.array(alphas), np.array(betas)
    found = []
    for column, length in enumerate(lengths):
        poles, vectors = eigh_tridiagonal(diagonals[:length, column], couplings[: length - 1, column])
        starting = vectors[0] * norms[column]
        if project:
            residues = (vectors * starting).T @ np.array([each[:, column] for each in projections[:length]])
        else:
            residues = starting[:, None] ** 2
        found.append(Spectrum(np.clip(poles, 0, 1), residues, float(reach[column])))
    return found


def first_step(operator: Operator, starts: np.ndarray) -> np.ndarray:
    """Each column's pole and residue after one step, which bound uᵀ (I − λK)⁻¹ u from below for every λ."""
    gathered, residues = operator.gather @ starts, _norms(starts) ** 2
    poles = np.einsum("i,ij,ij->j", operator.weights, gathered, gathered) * reciprocal(residues)
    return np.column_stack([np.minimum(poles, 1), residues])


def _norms(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("ij,ij->j", vectors, vectors))
