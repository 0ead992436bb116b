"""SMSS: the similarity that sums every structure in the stratified meta structure."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from smss_core.errors import TooLargeError
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.base import Measure
from smss_core.measures.coverage import Coverage, measure_coverage
from smss_core.measures.explanation import Explanation, explain_pair
from smss_core.measures.reach import Reach, reach_from
from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_match, checked_weights
from smss_core.measures.ways_out import with_ways_out
from smss_core.network import Network
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.assembly import Assembly
from smss_core.numerics.ranking import every_row, score_matrix, similarity
from smss_core.numerics.terms import Commuting
from smss_core.structure import Structure

Weights = Iterable[float] | None

_CURVE = (*(step / 20 for step in range(20)), 0.97, 0.99, 0.999)


class SMSS(Measure):
    """The stratified meta structure based similarity (Zhou, Huang and Sun, arXiv 1801.00783).

        M = Σ(i < h0) w(i−1) Ai Aiᵀ + w(h0−1) (1 − λ) A(h0) (I − λR̄)⁻¹ A(h0)ᵀ
        SMSS(s, t) = 2 M(s, t) / (M(s, s) + M(t, t))

    `match` is "all", the paper's rule, or "any". `local=True` gives the paper's approximation. Methods
    take `decay` (λ) and `weights`, which default to 0.5 and equal weights. Threads may share a model.
    A model past `limits.entries` raises `TooLargeError`, which says what would fit.

    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> model.rank("Jiawei Han", top=2, decay=0.999, weights=(0.3, 0.7)).round(3)
               id        name  score
    0  Yizhou Sun  Yizhou Sun  1.000
    1  Xifeng Yan  Xifeng Yan  0.792
    """

    def __init__(
        self,
        network: Network,
        source_type: str,
        match: str = "all",
        local: bool = False,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        source_type = network.find_type(source_type)
        super().__init__(network, source_type, source_type, limits)
        self.match = checked_match(match)
        self.local = bool(local)
        self.structure = Structure(network.schema, source_type)
        try:
            self._assembly = Assembly(network, self.structure, self.match, self.local, limits.entries)
            return
        except TooLargeError as error:
            # Dropping the traceback frees the half-built matrices before the search for a way out.
            refusal = error.with_traceback(None)
        raise with_ways_out(refusal, network, self.structure, self.match)

    def __repr__(self) -> str:
        return f"<SMSS of {self.objects.type} in {self.network.name}, match={self.match}, local={self.local}>"

    @property
    def entries(self) -> int:
        """The stored entries that count against `limits.entries`.

        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").entries
        156
        """
        return self._assembly.relations.entries

    def _commuting(self, decay: float, weights: Weights) -> Commuting:
        return Commuting(self._assembly.terms, checked_weights(weights, self.structure), checked_decay(decay))

    def matrix(
        self, decay: float = DEFAULT_DECAY, weights: Weights = None, objects: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """The scores among all objects, or among `objects`. Rows are sources: it is not symmetric.

        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").matrix(objects=["Chuan Shi", "Philip S. Yu"]).round(2)
                      Chuan Shi  Philip S. Yu
        Chuan Shi          1.00          0.67
        Philip S. Yu       0.67          1.00
        """
        commuting = self._commuting(decay, weights)
        positions = self._positions(self.objects, objects)
        return self._frame(score_matrix(commuting, positions), positions, positions)

    def commuting(
        self, decay: float = DEFAULT_DECAY, weights: Weights = None, objects: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """The normalised commuting matrix M, for all objects or for `objects`.

        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> model.commuting(decay=0.999, weights=(0.3, 0.7)).loc["Xifeng Yan"].round(3).tolist()
        [0.0, 0.11, 0.146, 0.146, 0.22]
        """
        commuting = self._commuting(decay, weights)
        positions = self._positions(self.objects, objects)
        return self._frame(commuting.block(positions, positions), positions, positions)

    def rank(
        self, source: str, top: int | None = 10, decay: float = DEFAULT_DECAY, weights: Weights = None
    ) -> pd.DataFrame:
        """The objects most like `source`, exactly. It leaves out the source and zero scores.

        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").rank("Chuan Shi")["name"].tolist()
        ['Philip S. Yu']
        """
        return self._normalised_ranking(self._commuting(decay, weights), source, top)

    def rank_all(
        self, top: int | None = 10, decay: float = DEFAULT_DECAY, weights: Weights = None
    ) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each object's id with its ranking, streamed in the order of the file.

        >>> import smss_core as smss
        >>> rankings = dict(smss.SMSS(smss.load("toy"), "Author").rank_all(top=1))
        >>> rankings["Jiawei Han"]["name"].tolist()
        ['Yizhou Sun']
        """
        return self._rankings(every_row(self._commuting(decay, weights), len(self.objects)), top)

    def explain(
        self, source: str, target: str, decay: float = DEFAULT_DECAY, weights: Weights = None, top: int = 8
    ) -> Explanation:
        """Split a score by term, by number of recurrences, and over the `top` elements that give most.

        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> why = model.explain("Jiawei Han", "Xifeng Yan", decay=0.999, weights=(0.3, 0.7))
        >>> round(why.score, 3), why.terms["contribution"].round(3).tolist()
        (0.792, [0.41, 0.383])
        """
        pair = (self.objects.find(source), self.objects.find(target))
        settings = (checked_decay(decay), checked_weights(weights, self.structure))
        return explain_pair(self._assembly, pair, *settings, self._top(top))

    def curve(
        self, source: str, target: str, decays: Iterable[float] = _CURVE, weights: Weights = None
    ) -> pd.DataFrame:
        """A pair's score against λ, as the columns decay and score.

        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> model.curve("Jiawei Han", "Xifeng Yan", [0.999], (0.3, 0.7))["score"].round(3).tolist()
        [0.792]
        """
        source_row, target_row = (np.array([self.objects.find(text)]) for text in (source, target))
        shares = checked_weights(weights, self.structure)
        values = [checked_decay(decay) for decay in decays]
        scores = {}
        # The largest λ first, because its solution serves the others.
        for decay in sorted(values, reverse=True):
            commuting = self._commuting(decay, shares)
            own, other = commuting.diagonal(np.concatenate([source_row, target_row]))
            scores[decay] = similarity(commuting.block(source_row, target_row), own, other).item()
        return pd.DataFrame({"decay": values, "score": [scores[decay] for decay in values]})

    def shares(self, source: str, decay: float = DEFAULT_DECAY, weights: Weights = None) -> tuple[float, ...]:
        """Each term's real share of M(s, s). Terms differ in size, so this is not its weight.

        >>> import smss_core as smss
        >>> [round(share, 2) for share in smss.SMSS(smss.load("toy"), "Author").shares("Jiawei Han")]
        [0.71, 0.29]
        """
        parts = self._own_terms(source, decay) * checked_weights(weights, self.structure)
        return tuple((parts * reciprocal(parts.sum())).tolist())

    def balanced_weights(self, source: str, decay: float = DEFAULT_DECAY) -> tuple[float, ...]:
        """The weights that give every term the same share of M(s, s).

        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> weights = model.balanced_weights("Xifeng Yan")
        >>> [round(share, 2) for share in model.shares("Xifeng Yan", weights=weights)]
        [0.5, 0.5]
        """
        inverses = reciprocal(self._own_terms(source, decay))
        return checked_weights(inverses if inverses.any() else None, self.structure)

    def _own_terms(self, source: str, decay: float) -> np.ndarray:
        position, decay = np.array([self.objects.find(source)]), checked_decay(decay)
        return np.concatenate([term.diagonal(position, decay) for term in self._assembly.terms])

    def coverage(self) -> Coverage:
        """How many objects match no other, whatever λ and the weights.

        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Paper").coverage().unmatched
        2
        """
        return self._coverage

    @cached_property
    def _coverage(self) -> Coverage:
        return measure_coverage(self._assembly)

    def reach(self, source: str, depth: int, top: int = 12) -> list[Reach]:
        """What one object reaches on each layer from 0 to `depth`, with the `top` strongest elements.

        >>> import smss_core as smss
        >>> layers = smss.SMSS(smss.load("toy"), "Author").reach("Xifeng Yan", 4)
        >>> [(layer.count, layer.dropped) for layer in layers]
        [(1, 0), (2, 0), (6, 0), (4, 0), (11, 5)]
        """
        return reach_from(self._assembly, self.objects.find(source), depth, self._top(top))
