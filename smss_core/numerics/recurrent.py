"""The recurrent term (1 − λ) A (I − λR̄)⁻¹ Aᵀ, with the caches that make a slider move cheap."""

import time

import numpy as np

from smss_core.limits import DEFAULT_LIMITS
from smss_core.numerics.chain import Chain
from smss_core.numerics.lanczos import PATIENCE, Spectrum
from smss_core.numerics.local import LocalTail
from smss_core.numerics.store import Store
from smss_core.numerics.tails import ExactTail
from smss_core.numerics.terms import ChainTerm
from smss_core.progress import report

_ROW_BYTES = 160_000_000
_DIAGONAL_BYTES = 40_000_000
_BLOCK_BYTES = 40_000_000
# Refining solves for up to 64 hubs, so fewer objects than this are cheaper one by one.
_WORTH_REFINING = 100


class RecurrentTerm:
    """(1 − λ) (A Aᵀ + λ tail). Few rows are solved for every λ at once, and many for one λ."""

    def __init__(self, chain: Chain, tail: ExactTail | LocalTail) -> None:
        self.chain = chain
        self.tail = tail
        self._direct = ChainTerm(chain)
        self._rows = Store(_ROW_BYTES)
        self._diagonals = Store(_DIAGONAL_BYTES)
        self._blocks = Store(_BLOCK_BYTES)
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
        settled = self._blocks.get(decay)
        tails = np.full(len(distinct), np.nan) if settled is None else settled[distinct]
        unknown = np.isnan(tails)
        tails[unknown] = [found.at(decay)[0] for found in self._spectra(distinct[unknown], decay, own=True)]
        return (1 - decay) * (values + decay * tails[places])

    def floor(self, decay: float, tight: bool) -> np.ndarray:
        return (1 - decay) * (self._direct.floor() + decay * self.tail.floor(decay, tight and decay > 0))

    def refine(self, objects: np.ndarray, decay: float) -> np.ndarray:
        if decay == 0:
            return self._direct.floor()[objects]
        distinct, places = np.unique(self.chain.representatives[objects], return_inverse=True)
        settled = self._blocks.get(decay)
        settled = np.full(len(self.chain), np.nan) if settled is None else settled
        tails = settled[distinct]
        if (unknown := np.isnan(tails)).sum() >= _WORTH_REFINING:
            tails[unknown], exact = self.tail.refine(distinct[unknown], decay)
            settled[distinct[unknown][exact]] = tails[unknown][exact]
            self._blocks.put(decay, settled)
        return (1 - decay) * (self._direct.floor()[objects] + decay * np.nan_to_num(tails)[places])

    def _direct_block(self, rows: np.ndarray, columns: np.ndarray | None) -> np.ndarray:
        """A Aᵀ does not depend on λ, so a heatmap's block is kept, whatever the order of its objects."""
        if columns is not rows or len(rows) > DEFAULT_LIMITS.heatmap_side:
            return self._direct.block(rows, columns)
        distinct, places = np.unique(rows, return_inverse=True)
        values = self._blocks.get(distinct.tobytes())
        if values is None:
            values = self._direct.block(distinct, distinct)
            self._blocks.put(distinct.tobytes(), values)
        return values[np.ix_(places, places)]

    def _tail_block(self, rows: np.ndarray, columns: np.ndarray | None, decay: float) -> np.ndarray:
        # Half the cache, so that one view's rows never push each other out.
        if len(rows) * len(self.chain) * self._longest_run * 8 <= _ROW_BYTES / 2:
            return np.array([found.at(decay, columns) for found in self._spectra(rows, decay, own=False)])
        key = (rows.tobytes(), None if columns is None else columns.tobytes(), decay)
        values = self._blocks.get(key)
        if values is None:
            values = self.tail.block(rows, columns, decay)
            self._blocks.put(key, values)
        return values

    def _spectra(self, objects: np.ndarray, decay: float, own: bool) -> list[Spectrum]:
        store = self._diagonals if own else self._rows
        found: dict[int, Spectrum] = {}
        while missing := [position for position in dict.fromkeys(objects.tolist()) if position not in found]:
            with store.claiming(missing, lambda spectrum: spectrum.horizon >= decay) as (known, free):
                found |= known
                solved = self.tail.spectra(np.array(free), decay, own) if free else []
                for position, spectrum in zip(free, solved, strict=True):
                    found[position] = spectrum
                    store.put(position, spectrum)
                    self._longest_run = max(self._longest_run, len(spectrum.poles))
            if not known and not free:
                report("Waiting for the same work in another tab", 0, 1)
                time.sleep(0.05)
        return [found[position] for position in objects.tolist()]
