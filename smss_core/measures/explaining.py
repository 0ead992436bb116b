"""What a model says about its own scores: reasons, explanations, shares and reach."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import pandas as pd

from smss_core.measures.coverage import Coverage, measure_coverage
from smss_core.measures.explanation import Explanation, explain_pair
from smss_core.measures.model import Model, Weights
from smss_core.measures.query import texts
from smss_core.measures.reach import Reach, reach_from
from smss_core.measures.settings import DEFAULT_DECAY, checked_count, checked_decay, checked_weights
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.terms import similarity

_CURVE = (*(step / 20 for step in range(20)), 0.97, 0.99, 0.999)


class Explaining(Model):
    """The methods of `SMSS` that explain."""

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
        positions = np.array([self.objects.find(text) for text in (source, *texts(targets))], dtype=np.int64)
        return self._reasons.table(positions[:1], positions[1:], checked_count(most, "number of reasons"))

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
            The `score`, a `sentence` on what the two share, and the tables `terms`, `recurrences`,
            `elements` and `relations`.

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
        labels = (self.objects.display_names[pair[0]], self.objects.display_names[pair[1]])
        return explain_pair(self._reasons, pair, labels, *settings, self._top(top))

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
        values = [
            checked_decay(decay)
            for decay in (
                decays if isinstance(decays, Iterable) and not isinstance(decays, str) else [decays]
            )
        ]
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

    def relation_shares(self) -> dict[str, float]:
        """Each relation's real share of the source type's vote, in the mean over its objects.

        Returns
        -------
        dict of str to float
            By name, the largest first. It is empty under a rule whose relations have no votes.

        Examples
        --------
        >>> import smss_core as smss
        >>> shares = smss.SMSS(smss.load("toy"), "Paper", "scaled").relation_shares()
        >>> {name: round(share, 2) for name, share in shares.items()}
        {'Paper-Venue': 0.42, 'Author-Paper': 0.29, 'Paper-Term': 0.29}
        """
        return dict(self._relation_shares)

    @cached_property
    def _relation_shares(self) -> list[tuple[str, float]]:
        source, votes = self.objects.type, dict[str, np.ndarray]()
        for relation in self.network.relations if self.rule.takes_importance else ():
            if source in relation.types:
                filled = relation.values.sum(axis=1 if relation.types[0] == source else 0) > 0
                votes[relation.name] = votes.get(relation.name, 0) + self.rule.vote(relation, source) * filled
        whole = reciprocal(np.asarray(sum(votes.values())))
        shares = {name: float(vote @ whole / max(np.count_nonzero(whole), 1)) for name, vote in votes.items()}
        return sorted(shares.items(), key=lambda item: -item[1])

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
        return reach_from(
            self.matrices, self.objects.find(source), checked_count(depth, "depth", 0), self._top(top)
        )
