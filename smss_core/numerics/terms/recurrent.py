"""The recurrent term (1 − λ) A (I − λR̄)⁻¹ Aᵀ, with the caches that make a slider move cheap."""

from itertools import accumulate
from operator import attrgetter

import numpy as np

from smss_core.cache import SharedCache
from smss_core.limits import DEFAULT_LIMITS
from smss_core.numerics.arrays import reciprocal, strongest
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.solvers.lanczos import PATIENCE, Spectrum, spectra
from smss_core.numerics.solvers.sweep import summed
from smss_core.numerics.terms import Effort
from smss_core.numerics.terms.direct import ChainTerm
from smss_core.numerics.terms.exact import ExactSeries
from smss_core.numerics.terms.local import LocalSeries

_ROW_BYTES = 160_000_000
_DIAGONAL_BYTES = 40_000_000
_BLOCK_BYTES = 40_000_000
# Refining solves for up to 64 hubs, so fewer objects than this are cheaper one by one.
_WORTH_REFINING = 100
# Where whole rows are too large to keep, a heatmap's rows keep this many columns near its first object.
_NEAR_COLUMNS = 500


class RecurrentTerm:
    """(1 − λ) (A Aᵀ + λ tail). Few rows are solved for every λ at once, and many for one λ."""

    def __init__(self, chain: Chain, series: ExactSeries | LocalSeries) -> None:
        self.chain = chain
        self.series = series
        self._direct = ChainTerm(chain)
        self._rows: SharedCache[Spectrum] = SharedCache(_ROW_BYTES, attrgetter("nbytes"))
        self._diagonals: SharedCache[Spectrum] = SharedCache(_DIAGONAL_BYTES, attrgetter("nbytes"))
        self._blocks: SharedCache[np.ndarray] = SharedCache(_BLOCK_BYTES, attrgetter("nbytes"))
        self._longest_run = PATIENCE

    def block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        values = self._direct_block(rows, columns)
        if decay > 0 and values.size:
            # Rounding can leave a tail that is all but zero just below it.
            values += decay * np.maximum(self._tail_block(rows, columns, decay), 0)
            values *= 1 - decay
        return values

    def diagonal(self, objects: np.ndarray, decay: float) -> np.ndarray:
        values = self._direct.diagonal(objects)
        if decay == 0 or not len(objects):
            return values
        distinct, places = np.unique(self.chain.representatives[objects], return_inverse=True)
        tails = self._settled(decay)[distinct]
        # Once λ has risen past an object's own run, its row may still serve. Not sooner, so that at one λ
        # the last digits do not depend on what was asked before.
        runs = self._diagonals.stored("own", distinct.tolist())
        for row, found in self._rows.stored("row", [at for at in runs if not runs[at].covers(decay)]).items():
            if found.covers(decay, own := np.array([row])):
                tails[np.searchsorted(distinct, row)] = found.at(decay, own)[0]
        unknown = np.isnan(tails)
        tails[unknown] = [found.at(decay)[0] for found in self._own_spectra(distinct[unknown], decay)]
        return (1 - decay) * (values + decay * tails[places])

    def lower_bound(self, decay: float, tight: bool) -> np.ndarray:
        return (1 - decay) * (
            self._direct.lower_bound() + decay * self.series.lower_bound(decay, tight and decay > 0)
        )

    def refine(self, objects: np.ndarray, decay: float, effort: Effort) -> np.ndarray:
        values = self._direct.refine(objects, decay, effort)
        if decay == 0:
            return values
        distinct, places = np.unique(self.chain.representatives[objects], return_inverse=True)
        settled = self._settled(decay)
        tails = settled[distinct]
        unknown = np.isnan(tails)
        if effort is Effort.STEP:
            tails[unknown] = self.series.screen(distinct[unknown], decay)
        elif effort is Effort.HUBS and unknown.sum() >= _WORTH_REFINING:
            tails[unknown], exact = self.series.refine(distinct[unknown], decay)
            settled[distinct[unknown][exact]] = tails[unknown][exact]
        return (1 - decay) * (
            values + decay * np.fmax(tails[places], self.series.lower_bound(decay, False)[objects])
        )

    def walked(self, source: int, decay: float) -> np.ndarray:
        """x = (1 − λ) A[s] (I − λR̄)⁻¹, over the elements of layer h0."""
        mass = self.chain.row(source)
        kept, walk = self.series.walk(source)
        mass[kept] = summed(walk, mass[kept], decay)
        return mass

    def walked_to(self, source: int, target: int, decay: float) -> np.ndarray:
        """The same x, right at least where the target's row is not zero. One run serves every λ."""
        mass, end = self.chain.row(source), self.chain.row(target)
        if 8 * self._longest_run * np.count_nonzero(end) > _BLOCK_BYTES:
            return self._blocks.get("walked", (source, decay), lambda: self.walked(source, decay))
        kept, walk = self.series.walk(source)
        met = kept[end[kept] > 0]
        groups = walk.group[end[kept] > 0]

        def solve(_: list[tuple[int, int]]) -> list[Spectrum]:
            start = walk.start(mass[kept])[:, None]
            return spectra(walk.operator, start, lambda gathered: gathered[groups], decay)

        if decay > 0 and len(met):
            (found,) = self._rows.get_many("pair", [(source, target)], solve, lambda one: one.covers(decay))
            mass[met] += decay * np.maximum(walk.right[groups] * found.at(decay), 0)
        return (1 - decay) * mass

    def overlaps(self, source: int, target: int, count: int) -> np.ndarray:
        """(A R̄ʲ Aᵀ)[s, t] for each j below `count`. λ has no part in it, so it is kept."""

        def walk_on() -> np.ndarray:
            kept, walk = self.series.walk(source)
            masses = accumulate(
                range(count - 1), lambda mass, _: walk.recur(mass), initial=self.chain.row(source)[kept]
            )
            end = self.chain.row(target)[kept]
            return np.array([(mass * end).sum() for mass in masses])

        return self._blocks.get("overlaps", (source, target, count), walk_on)

    def _settled(self, decay: float) -> np.ndarray:
        """The own tails that refining has found exactly, and NaN for the others."""
        return self._blocks.get("settled", decay, lambda: np.full(len(self.chain), np.nan))

    def _direct_block(self, rows: np.ndarray, columns: np.ndarray | None) -> np.ndarray:
        """A Aᵀ does not depend on λ, so a heatmap's block is kept, whatever the order of its objects."""
        if columns is not rows or len(rows) > DEFAULT_LIMITS.heatmap_side:
            return self._direct.block(rows, columns)
        distinct, places = np.unique(rows, return_inverse=True)
        values = self._blocks.get(
            "direct", distinct.tobytes(), lambda: self._direct.block(distinct, distinct)
        )
        return values[np.ix_(places, places)]

    def _tail_block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        # Half the cache, so that one view's rows never push each other out.
        room = _ROW_BYTES / 2 / (8 * self._longest_run * len(rows))
        width = len(self.chain) if columns is None else len(columns)
        if min(len(self.chain), width + _NEAR_COLUMNS) <= room:
            found = self._row_spectra(rows, columns, decay, whole=len(self.chain) <= room)
            return np.array([spectrum.at(decay, columns) for spectrum in found])
        if 8 * len(rows) * width > _BLOCK_BYTES:
            return self.series.block(rows, columns, decay)
        key = (rows.tobytes(), None if columns is None else columns.tobytes(), decay)
        return self._blocks.get("tail", key, lambda: self.series.block(rows, columns, decay))

    def _row_spectra(
        self, rows: np.ndarray, columns: np.ndarray | None, decay: float, whole: bool
    ) -> list[Spectrum]:
        kept = None
        if not whole and columns is not None:
            # A slider brings other objects into view, but mostly those near the source.
            nearness = self.block(rows[:1], None, decay)[0] * reciprocal(
                np.sqrt(self.lower_bound(decay, False))
            )
            kept = np.union1d(columns, strongest(nearness, _NEAR_COLUMNS))

        def solve(objects: list[int]) -> list[Spectrum]:
            solved = self.series.spectra(
                np.array(objects), decay, False, kept, columns is None and len(objects) > 1
            )
            self._longest_run = max(self._longest_run, *(len(spectrum.poles) for spectrum in solved))
            return solved

        return self._rows.get_many("row", rows.tolist(), solve, lambda found: found.covers(decay, columns))

    def _own_spectra(self, objects: np.ndarray, decay: float) -> list[Spectrum]:
        return self._diagonals.get_many(
            "own",
            objects.tolist(),
            lambda missing: self.series.spectra(np.array(missing), decay, True),
            lambda found: found.covers(decay),
        )
