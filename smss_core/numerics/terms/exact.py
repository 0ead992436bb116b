"""The exact series of recurrences, by whichever strategy fits the request."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from smss_core.numerics.arrays import scaled_columns
from smss_core.numerics.bounds.elimination import eliminate
from smss_core.numerics.bounds.landmarks import Landmarks
from smss_core.numerics.parallel import WORKERS, batches, in_parallel
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.lanczos import HORIZONS, Spectrum, first_step, spectra
from smss_core.numerics.solvers.sweep import sweep
from smss_core.numerics.solvers.walk import Walk

_TASK = "Summing the recurrences"
# Up to this λ, one step bounds a diagonal more closely than the landmarks do.
_MOST_SCREENED_DECAY = 0.9


class ExactSeries:
    """The tail A P Vᵀ (I − λK)⁻¹ V Q Aᵀ, over every element of layer h0."""

    def __init__(self, chain: Chain, walk: Walk) -> None:
        self._elements = len(walk.group)
        self._walk = walk
        self._chain = self._walk.merged(chain)

    def walk(self, source: int) -> tuple[np.ndarray, Walk]:
        """The elements that a source's recurrences may use, and the walk over them."""
        return np.arange(self._elements), self._walk

    def spectra(
        self,
        objects: np.ndarray,
        decay: float,
        own: bool,
        columns: np.ndarray | None = None,
        hurried: bool = False,
    ) -> list[Spectrum]:
        """Each object's row of the tail, in some sorted columns or all. With `own`, its own entry.

        A first ranking needs many diagonals, or is `hurried` by many examples. At a small λ, those runs
        do not go on to a λ that may never be asked.
        """
        patience = 0 if (own or hurried) and decay <= HORIZONS[0] else None
        walk, operator = self._walk, self._walk.operator
        project = None if own else self._chain.select(columns).times(walk.right).apply

        def work(batch: np.ndarray) -> list[Spectrum]:
            rows = self._chain.rows(batch)
            ending = scaled_columns(rows, walk.right).data
            owners = np.repeat(np.arange(len(batch)), np.diff(rows.indptr))

            def project_own(gathered: np.ndarray) -> np.ndarray:
                products = ending * gathered[rows.indices, owners]
                return np.bincount(owners, weights=products, minlength=len(batch))[None, :]

            starts = operator.lift(scaled_columns(rows, walk.left))
            projection = project or (None if walk.symmetric else project_own)
            return spectra(operator, starts, projection, decay, patience=patience)

        width = max(operator.width, self._chain.width)
        found = in_parallel(_TASK, work, batches(objects, width, most=min(16, -(-len(objects) // WORKERS))))
        return [replace(spectrum, columns=columns) for batch in found for spectrum in batch]

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        """A large block, for one λ."""
        return sweep(self._walk, self._chain, rows, columns, decay)

    def lower_bound(self, decay: float, tight: bool) -> np.ndarray:
        """A lower bound on the diagonal."""
        screening_serves = self._walk.symmetric and decay <= _MOST_SCREENED_DECAY
        return self._landmarks.lower_bound(decay) if tight and not screening_serves else self._returns

    def screen(self, objects: np.ndarray, decay: float) -> np.ndarray:
        """A lower bound on the diagonal for a few objects, from one step of their Lanczos runs."""
        walk, known = self._walk, self._first_steps
        if not walk.symmetric:
            return self._returns[objects]

        def work(batch: np.ndarray) -> None:
            starts = walk.operator.lift(scaled_columns(self._chain.rows(batch), walk.left))
            known[batch] = first_step(walk.operator, starts)

        missing = objects[np.isnan(known[objects]).any(axis=1)]
        in_parallel(_TASK, work, batches(missing, max(walk.operator.width, self._chain.width), most=16))
        return known[objects, 1] / (1 - decay * known[objects, 0])

    def refine(self, objects: np.ndarray, decay: float) -> tuple[np.ndarray, np.ndarray]:
        """A close lower bound on the diagonal for many objects, and where that bound is exact."""
        return eliminate(self._walk, self._chain.select(objects), decay)

    @cached_property
    def _returns(self) -> np.ndarray:
        return self._chain.squares(self._walk.returns)

    @cached_property
    def _first_steps(self) -> np.ndarray:
        return np.full((len(self._chain), 2), np.nan)

    @cached_property
    def _landmarks(self) -> Landmarks:
        return Landmarks(self._walk, self._chain)
