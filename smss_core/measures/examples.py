"""A query against one model: its ranking, and the reasons for each row.

    find(t) = mean over s in L of SMSS(s, t) − ½ · mean over s in U of SMSS(s, t)

A text is one more member of L: a new object with only words, placed after the last real one.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from smss_core.errors import SettingError
from smss_core.measures.explanation import Explanation, explain_pair
from smss_core.measures.filters import passing
from smss_core.measures.model import Model, Weights
from smss_core.measures.query import Query, texts
from smss_core.measures.reasons import Reasons
from smss_core.measures.settings import DEFAULT_DECAY, checked_count, checked_decay, checked_weights
from smss_core.numerics.ranking import TIE, BranchAndBound
from smss_core.numerics.terms import Commuting

_MOST_NEAR = 3
_WORDS_IN_A_LABEL = 6


class Examples:
    """The members of a query: their `positions`, `labels`, and `coefficients` in the sum.

    `passing` marks who may be ranked, and `unknown_words` were skipped. `matrices` and `terms` are the
    model's, with one more row where there is a text.
    """

    def __init__(self, model: Model, query: Query) -> None:
        network, objects = model.network, model.objects
        like, unlike = query.positions(network, objects.type)
        words, self.unknown_words = query.words(network, objects.type)
        self.model, self.query = model, query
        self.passing = passing(network, objects.type, query.where, [*like, *unlike])
        self.matrices, self._reasons = model.matrices, None
        if words is not None:
            if not model.rule.balanced:
                raise SettingError(
                    f'The "{model.match}" rule cannot take a text. Use the "scaled" rule (--match scaled).'
                )
            self.matrices, self._reasons = model.texts.get(
                "text", query.text, lambda: (grown := model.matrices.with_text(words), Reasons(grown))
            )
            like = [*like, len(objects)]
        self.terms = self.matrices.scaled_terms
        self.positions = np.array([*like, *unlike], dtype=np.int64)
        self.coefficients = np.array([1 / len(like) for _ in like] + [-0.5 / len(unlike) for _ in unlike])

    @property
    def labels(self) -> list[str]:
        """The members' names. A text goes by its first words."""
        names, words = self.model.objects.display_names, self.query.text.split()
        text = f"“{' '.join(words[:_WORDS_IN_A_LABEL])[:60]}{'…' if len(words) > _WORDS_IN_A_LABEL else ''}”"
        return [names[place] if place < len(names) else text for place in self.positions.tolist()]

    def commuting(self, decay: float, weights: Weights) -> Commuting:
        """M for one λ and one set of weights."""
        return self.matrices.commuting(checked_weights(weights, self.model.structure), checked_decay(decay))

    def scores(self, top: int, decay: float, weights: Weights) -> np.ndarray:
        """find(t) for every object that could be among the `top`, and 0 for the others."""
        count = len(self.passing)
        mask = np.append(self.passing, False) if self.query.text else self.passing
        scores = BranchAndBound(
            self.commuting(decay, weights),
            self.positions,
            self.coefficients,
            mask,
            top,
            lambda: np.append(self.model._twins, count),
        ).scores()[:count]
        # A difference of equal scores is not exactly 0.
        return np.where(scores >= TIE, scores, 0) if self.query.unlike else scores

    def ranking(self, top: int | None, decay: float, weights: Weights) -> pd.DataFrame:
        """The columns id, name and score, best first."""
        return self.model._ranking(None, self.scores(self.model._top(top), decay, weights), top)

    def reasons(
        self, targets: Iterable[str], most: int, decay: float = DEFAULT_DECAY, weights: Weights = None
    ) -> pd.DataFrame:
        """For each target, what it shares with the examples, and the examples that it is `near`.

        Those are the nearest and any with half its score, three at most.
        """
        places = np.array([self.model.objects.find(text) for text in texts(targets)], dtype=np.int64)
        like = self.positions[self.coefficients > 0]
        labels = self.labels
        near = [labels[:1] for _ in places]
        if len(like) > 1 and len(places):
            commuting = self.commuting(decay, weights)
            rows, own, others = (
                commuting.blocks(like, places),
                commuting.diagonals(like),
                commuting.diagonals(places),
            )
            scores = np.array(
                [commuting.score(rows[:, at], own[:, at], others, one, places) for at, one in enumerate(like)]
            )
            near = [
                [
                    labels[at]
                    for at in np.argsort(-column, kind="stable")[:_MOST_NEAR]
                    if 2 * column[at] >= column.max() > 0
                ]
                for column in scores.T
            ]
        table = (self._reasons or self.model._reasons).table(
            like, places, checked_count(most, "number of reasons")
        )
        return table.assign(near=pd.Series(near, dtype=object))

    def explain(
        self, position: int, target: str, decay: float = DEFAULT_DECAY, weights: Weights = None, top: int = 8
    ) -> Explanation:
        """Why the member at `position`, which may be the text, scores a target as it does."""
        pair = (int(position), self.model.objects.find(target))
        labels = (
            self.labels[self.positions.tolist().index(position)],
            self.model.objects.display_names[pair[1]],
        )
        settings = (
            checked_decay(decay),
            checked_weights(weights, self.model.structure),
            self.model._top(top),
        )
        return explain_pair(self._reasons or self.model._reasons, pair, labels, *settings)
