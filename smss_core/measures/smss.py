"""SMSS: the similarity that sums every structure in the stratified meta structure."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from numbers import Integral

import numpy as np
import pandas as pd

from smss_core.errors import SettingError, TooLargeError
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.base import Measure
from smss_core.measures.coverage import Coverage, measure_coverage
from smss_core.measures.explanation import Explanation, explain_pair
from smss_core.measures.reach import Reach, reach_from
from smss_core.measures.reasons import Reasons
from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_weights
from smss_core.measures.ways_out import with_ways_out
from smss_core.network import Network
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.ranking import every_row, score_matrix
from smss_core.numerics.terms import Commuting, Entries, scaled, similarity
from smss_core.rules import AUTO
from smss_core.rules.choosing import checked_match, choose
from smss_core.rules.matrices import Matrices

Weights = Iterable[float] | None

_log = logging.getLogger(__name__)
_CURVE = (*(step / 20 for step in range(20)), 0.97, 0.99, 0.999)


class SMSS(Measure):
    """The stratified meta structure based similarity (Zhou, Huang and Sun, arXiv 1801.00783).

        M = Σ(i < h0) w(i−1) Ai Aiᵀ + w(h0−1) (1 − λ) A(h0) (I − λR̄)⁻¹ A(h0)ᵀ
        SMSS(s, t) = 2 M(s, t) / (M(s, s) + M(t, t))

    Build a model once, and ask it for any λ and weights. Threads may share it.

    Parameters
    ----------
    network : Network
        The network, as `load` gives it.
    source_type : str
        The type whose objects are compared, in any letter case.
    match : {"all", "any", "open", "auto"}
        The matching rule. "all" is the paper's, and "any" and "open" are ours. "auto" takes the paper's where
        it serves and otherwise "open". Afterwards `match` names the rule in use, and `choice` says why.
    local : bool
        Whether to use the paper's local approximation. The "open" rule has none.
    limits : Limits, optional
        The sizes past which a request is refused.
    importance : mapping of str to float, optional
        How much some relations count, by name: 0, or from 0.001 to 1,000. The usual value is 1. Only the
        "open" rule takes it.

    Raises
    ------
    UnknownNameError
        If the type, or a relation in `importance`, is not in the network.
    SettingError
        If the type has no relation, or the rule cannot take a setting.
    TooLargeError
        If the model would pass `limits.entries`. Its `ways_out` say what would fit.

    Examples
    --------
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
        importance: Mapping[str, float] | None = None,
    ) -> None:
        source_type = network.find_type(source_type)
        super().__init__(network, source_type, source_type, limits)
        self.local = bool(local)
        chosen = choose(network, source_type, match, self.local, importance, limits)
        self.rule, self.match, self.choice = chosen.rule, chosen.rule.name, chosen.sentence
        self.importance = {relation.name: value for relation, value in self.rule.importance.items()}
        self.structure = self.rule.structure(network.schema, source_type)
        self._weighted = self.rule.takes_link_weights
        self._suggests_auto = not self.rule.ours and not self.local and checked_match(match) != AUTO
        try:
            self.matrices = chosen.matrices or Matrices(
                network, source_type, self.rule, self.local, limits.entries
            )
            self.terms: tuple[Entries, ...] = tuple(
                scaled(term, self.rule.scaling) for term in self.matrices.terms
            )
            return
        except TooLargeError as error:
            # Dropping the traceback frees the half-built matrices before the search for a way out.
            refusal = error.with_traceback(None)
        raise with_ways_out(refusal, network, self.structure, self.rule, self.local)

    def __repr__(self) -> str:
        return f"<SMSS of {self.objects.type} in {self.network.name}, match={self.match}, local={self.local}>"

    @property
    def entries(self) -> int:
        """The stored entries that count against `limits.entries`.

        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").entries
        156
        """
        return self.matrices.entries

    def _commuting(self, decay: float, weights: Weights) -> Commuting:
        settings = (checked_weights(weights, self.structure), checked_decay(decay))
        return Commuting(self.matrices.terms, *settings, self.rule.scaling)

    def matrix(
        self, decay: float = DEFAULT_DECAY, weights: Weights = None, objects: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """The scores among all objects, or among some.

        Parameters
        ----------
        decay, weights
            As for `rank`.
        objects : iterable of str, optional
            The ids or names to keep, in order. By default, every object. Pass it by keyword.

        Returns
        -------
        DataFrame
            Labelled by name, with the id added to namesakes. Rows are sources, and only the open rule makes
            it symmetric.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If a setting is out of range, or the weights are not one for each term.
        TooLargeError
            If a side is longer than `limits.matrix_side`.

        Examples
        --------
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

        Parameters
        ----------
        decay, weights, objects
            As for `matrix`, whose errors it shares.

        Returns
        -------
        DataFrame
            M, labelled by name.

        Examples
        --------
        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> model.commuting(decay=0.999, weights=(0.3, 0.7)).loc["Xifeng Yan"].round(3).tolist()
        [0.0, 0.11, 0.146, 0.146, 0.22]
        """
        commuting = self._commuting(decay, weights)
        positions = self._positions(self.objects, objects)
        return self._frame(commuting.block(positions, positions), positions, positions)

    def rank(
        self,
        source: str,
        top: int | None = 10,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        reasons: int = 0,
    ) -> pd.DataFrame:
        """The objects most like `source`, exactly. It leaves out the source and zero scores.

        Parameters
        ----------
        source : str
            An object's id, or its name in any letter case.
        top : int or None
            How many objects to list. None lists all.
        decay : float
            λ, from 0 to below 1. The larger it is, the more long chains of links count.
        weights : sequence of float, optional
            One for each of the `structure.h0` terms. They are scaled to sum to 1, and are equal by default.
        reasons : int
            How many names of what each pair shares to add.

        Returns
        -------
        DataFrame
            The columns id, name and score, best first. Ties within 1e-9 go by name, then id. With `reasons`,
            also the two columns that the method `reasons` gives.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If a setting is out of range, or the weights are not one for each term.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").rank("Chuan Shi")["name"].tolist()
        ['Philip S. Yu']
        """
        _check_count(reasons)
        ranking = self._normalised_ranking(self._commuting(decay, weights), source, top)
        if ranking.empty and self._suggests_auto:
            self._suggests_auto = False
            _log.warning(
                'Nothing matches %r under the paper\'s rule. Try match="auto" (--match auto).', source
            )
        return self._with_reasons(source, ranking, reasons)

    def rank_all(
        self, top: int | None = 10, decay: float = DEFAULT_DECAY, weights: Weights = None, reasons: int = 0
    ) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each object's id with its ranking, streamed in the order of the file.

        Parameters
        ----------
        top, decay, weights, reasons
            As for `rank`.

        Returns
        -------
        iterator of (str, DataFrame)
            Each id, with what `rank` gives for it.

        Raises
        ------
        SettingError
            If a setting is out of range, or the weights are not one for each term.

        Examples
        --------
        >>> import smss_core as smss
        >>> rankings = dict(smss.SMSS(smss.load("toy"), "Author").rank_all(top=1))
        >>> rankings["Jiawei Han"]["name"].tolist()
        ['Yizhou Sun']
        """
        _check_count(reasons)
        rankings = self._rankings(every_row(self._commuting(decay, weights), len(self.objects)), top)
        return ((key, self._with_reasons(key, ranking, reasons)) for key, ranking in rankings)

    def reasons(self, source: str, targets: Iterable[str], most: int = 3) -> pd.DataFrame:
        """What `source` shares with each target, as the columns reasons and direct.

        Parameters
        ----------
        source : str
            An object's id, or its name in any letter case.
        targets : iterable of str
            The objects to compare it with.
        most : int
            How many names to give for each.

        Returns
        -------
        DataFrame
            A row for each target. `reasons` lists names, the strongest and rarest first. `direct` is false
            where the pair shares no neighbour, and the names are then of what connects it.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").reasons("Xifeng Yan", ["Jiawei Han"])
                          reasons  direct
        0  [PathSelClus, PathSim]    True
        """
        _check_count(most, least=1)
        texts = [targets] if isinstance(targets, str) else targets
        positions = np.array([self.objects.find(text) for text in texts], dtype=np.int64)
        names, direct = self._reasons.between(self.objects.find(source), positions, most)
        return pd.DataFrame(
            {"reasons": pd.Series(names, dtype=object), "direct": np.array(direct, dtype=bool)}
        )

    def _with_reasons(self, source: str, ranking: pd.DataFrame, most: int) -> pd.DataFrame:
        return pd.concat([ranking, self.reasons(source, ranking["id"], most)], axis=1) if most else ranking

    @cached_property
    def _reasons(self) -> Reasons:
        return Reasons(self.matrices)

    def explain(
        self, source: str, target: str, decay: float = DEFAULT_DECAY, weights: Weights = None, top: int = 8
    ) -> Explanation:
        """Split a score by term, by number of recurrences, and over the `top` elements that give most.

        Parameters
        ----------
        source, target : str
            Two objects, each by id or name.
        decay, weights
            As for `rank`.
        top : int
            How many elements to list for each term.

        Returns
        -------
        Explanation
            The `score`, a `sentence` on what the two share, and the tables `terms`, `recurrences` and
            `elements`.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If a setting is out of range, or the weights are not one for each term.

        Examples
        --------
        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> why = model.explain("Jiawei Han", "Xifeng Yan", decay=0.999, weights=(0.3, 0.7))
        >>> round(why.score, 3), why.terms["contribution"].round(3).tolist()
        (0.792, [0.41, 0.383])
        """
        pair = (self.objects.find(source), self.objects.find(target))
        settings = (checked_decay(decay), checked_weights(weights, self.structure))
        why = explain_pair(self.matrices, pair, *settings, self._top(top))
        return replace(why, sentence=self._reasons.sentence(*pair))

    def curve(
        self, source: str, target: str, decays: Iterable[float] = _CURVE, weights: Weights = None
    ) -> pd.DataFrame:
        """A pair's score against λ, as the columns decay and score.

        Parameters
        ----------
        source, target : str
            Two objects, each by id or name.
        decays : iterable of float
            The values of λ. By default, 23 from 0 to 0.999.
        weights
            As for `rank`.

        Returns
        -------
        DataFrame
            A row for each λ.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If a setting is out of range, or the weights are not one for each term.

        Examples
        --------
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

        Parameters
        ----------
        source : str
            An object's id, or its name in any letter case.
        decay, weights
            As for `rank`.

        Returns
        -------
        tuple of float
            One share for each term. They sum to 1, or are all 0 for an object with no links.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If a setting is out of range, or the weights are not one for each term.

        Examples
        --------
        >>> import smss_core as smss
        >>> [round(share, 2) for share in smss.SMSS(smss.load("toy"), "Author").shares("Jiawei Han")]
        [0.71, 0.29]
        """
        parts = self._own_terms(source, decay) * checked_weights(weights, self.structure)
        return tuple((parts * reciprocal(parts.sum())).tolist())

    def balanced_weights(self, source: str, decay: float = DEFAULT_DECAY) -> tuple[float, ...]:
        """The weights that give every term the same share of M(s, s).

        Parameters
        ----------
        source, decay
            As for `rank`, whose errors it shares.

        Returns
        -------
        tuple of float
            Weights that sum to 1.

        Examples
        --------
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
        return np.concatenate([term.diagonal(position, decay) for term in self.terms])

    def coverage(self) -> Coverage:
        """How many objects match no other, whatever λ and the weights.

        Returns
        -------
        Coverage
            The counts `total` and `unmatched`, and a `note` in words.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Paper").coverage().unmatched
        2
        """
        return self._coverage

    @cached_property
    def _coverage(self) -> Coverage:
        return measure_coverage(self.matrices)

    def reach(self, source: str, depth: int, top: int = 12) -> list[Reach]:
        """What one object reaches on each layer from 0 to `depth`, with the `top` strongest elements.

        Parameters
        ----------
        source : str
            An object's id, or its name in any letter case.
        depth : int
            The last layer.
        top : int
            How many elements to list for each layer.

        Returns
        -------
        list of Reach
            One for each layer.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.

        Examples
        --------
        >>> import smss_core as smss
        >>> layers = smss.SMSS(smss.load("toy"), "Author").reach("Xifeng Yan", 4)
        >>> [(layer.count, layer.dropped) for layer in layers]
        [(1, 0), (2, 0), (6, 0), (4, 0), (11, 5)]
        """
        return reach_from(self.matrices, self.objects.find(source), depth, self._top(top))


def _check_count(reasons: int, least: int = 0) -> None:
    if not isinstance(reasons, Integral) or reasons < least:
        raise SettingError(
            f"The number of reasons must be a whole number of {least} or more, not {reasons!r}."
        )
