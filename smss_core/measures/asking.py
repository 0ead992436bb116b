"""The questions that a model answers: what is nearest, what fits a query, and what else to link to."""

import logging
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from smss_core.measures.examples import Examples
from smss_core.measures.filters import passing
from smss_core.measures.model import Model, Weights
from smss_core.measures.query import Query, skipped, texts
from smss_core.measures.settings import DEFAULT_DECAY, checked_count, checked_decay, checked_weights
from smss_core.measures.suggestions import SuggestionCheck, check, suggestions
from smss_core.network import Network
from smss_core.numerics.every_row import every_row
from smss_core.objects import Objects
from smss_core.rules.choosing import choose

_log = logging.getLogger("smss_core.measures.smss")
_TAKEN = frozenset({"id", "name", "score", "reasons", "direct", "near", "voters", "votes", "rank"})


class Asking(Model):
    """The methods of `SMSS` that rank."""

    _suggests_auto = False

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
        ranking = self.answer(Query((str(source),)), top, decay, weights, reasons)
        if ranking.empty and self._suggests_auto:
            self._suggests_auto = False
            _log.warning(
                'Nothing matches %r under the paper\'s rule. Try match="auto" (--match auto).', source
            )
        return ranking.drop(columns="near") if reasons else ranking

    def rank_all(
        self,
        top: int | None = 10,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        reasons: int = 0,
        where: Iterable[str] = (),
        columns: Iterable[str] = (),
    ) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each object's id with its ranking, streamed in the order of the file.

        Parameters
        ----------
        top, decay, weights, reasons
            As for `rank`.
        where, columns
            As for `find`. Every object is still a source.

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
        most, names = checked_count(reasons, "number of reasons", 0), self.objects.columns(texts(columns))
        mask = passing(self.network, self.objects.type, texts(where))
        rows = every_row(self._commuting(decay, weights), len(self.objects), self._top(top), mask)

        def described(key: str, ranking: pd.DataFrame) -> pd.DataFrame:
            if most:
                source, *targets = (self.objects.positions[each] for each in (key, *ranking["id"]))
                ranking[["reasons", "direct"]] = self._reasons.table(
                    np.array([source]), np.array(targets, int), most
                )
            return _with_columns(ranking, self.objects, names)

        return ((key, described(key, ranking)) for key, ranking in self._rankings(rows, top))

    def find(
        self,
        like: Iterable[str] = (),
        unlike: Iterable[str] = (),
        text: str | None = None,
        where: Iterable[str] = (),
        top: int | None = 10,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        reasons: int = 0,
        columns: Iterable[str] = (),
    ) -> pd.DataFrame:
        """The objects most like some examples or a text, exactly (ours).

        The score is the mean over the examples, less half the mean over the counter-examples.

        Parameters
        ----------
        like, unlike : iterable of str
            The examples and counter-examples, by id or name: 200 at most. They are not ranked.
        text : str, optional
            A sentence or an abstract, as one more example. It needs a network `with_features`.
        where : iterable of str
            Conditions that must all hold, such as "year>=2015" and "Genre!=Horror". They change no score.
        top, decay, weights, reasons
            As for `rank`.
        columns : iterable of str
            Attributes to add to each row.

        Returns
        -------
        DataFrame
            As for `rank`. With `reasons`, `near` also names the examples that each row is nearest to.
            `attrs` has the count of `more_tied` with the last row, and the text's `unknown_words`.

        Raises
        ------
        SMSSError
            If a name is unknown, a filter is malformed or passes nothing, or the text has no known word.

        Examples
        --------
        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> model.find(["Jiawei Han", "Chuan Shi"], where=["Paper!=NetClus"])["name"].tolist()
        ['Philip S. Yu', 'Xifeng Yan']
        """
        return self.answer(
            Query(texts(like), texts(unlike), "" if text is None else text, texts(where)),
            top,
            decay,
            weights,
            reasons,
            columns,
        )

    def answer(
        self,
        query: Query,
        top: int | None = 10,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        reasons: int = 0,
        columns: Iterable[str] = (),
    ) -> pd.DataFrame:
        """`find`, for a `Query`."""
        most, names = checked_count(reasons, "number of reasons", 0), self.objects.columns(texts(columns))
        examples, weights = self.examples(query), checked_weights(weights, self.structure)
        ranking = examples.ranking(top, decay, weights)
        if most:
            ranking[["reasons", "direct", "near"]] = examples.reasons(ranking["id"], most, decay, weights)
        ranking.attrs["unknown_words"] = _named_aloud(examples.unknown_words)
        return _with_columns(ranking, self.objects, names)

    def examples(self, query: Query) -> Examples:
        """A query's members, with their place in the matrices."""
        return Examples(self, query)

    def suggest(
        self,
        type: str,
        like: Iterable[str] = (),
        unlike: Iterable[str] = (),
        text: str | None = None,
        where: Iterable[str] = (),
        top: int | None = 10,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        reasons: int = 0,
        columns: Iterable[str] = (),
        relation: str | None = None,
    ) -> pd.DataFrame:
        """Objects of a linked type that the examples do not have yet, by a vote of their 50 nearest (ours).

        Parameters
        ----------
        type : str
            The type to suggest.
        like, unlike, text, top, decay, weights
            As for `find`, whose errors it shares.
        where, columns
            As for `find`, but of the suggested type.
        reasons : int
            How many voters to name for each row.
        relation : str, optional
            Whose links count, where several relations join the two types. By default, all.

        Returns
        -------
        DataFrame
            The columns id, name and score, which is a share of the vote and no probability. With `reasons`,
            also the leading `voters` and the number of `votes`.

        Examples
        --------
        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> model.suggest("Paper", like=["Xifeng Yan"], top=1, reasons=2).round(2)
                id     name  score                    voters  votes
        0  GenClus  GenClus    0.7  [Jiawei Han, Yizhou Sun]      2
        """
        query = Query(texts(like), texts(unlike), "" if text is None else text, texts(where))
        return self.suggestions(query, type, relation, top, decay, weights, reasons, columns)

    def suggestions(
        self,
        query: Query,
        type: str,
        relation: str | None = None,
        top: int | None = 10,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        reasons: int = 0,
        columns: Iterable[str] = (),
    ) -> pd.DataFrame:
        """`suggest`, for a `Query`."""
        objects = self.network.objects[self.network.find_type(type)]
        most, names = checked_count(reasons, "number of reasons", 0), objects.columns(texts(columns))
        count = max(1, len(objects)) if top is None else self._top(top)
        table = suggestions(self, query, objects.type, relation, count, decay, weights, most)
        _named_aloud(table.attrs["unknown_words"])
        return _with_columns(table, objects, names)

    def check_suggestions(
        self,
        type: str,
        top: int = 10,
        sample: int = 200,
        seed: int = 0,
        relation: str | None = None,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
    ) -> SuggestionCheck:
        """How often `suggest` brings back a hidden link, beside the most popular and personalised PageRank.

        Parameters
        ----------
        type, top, relation, decay, weights
            As for `suggest`.
        sample : int
            How many objects lose one link each. One model is built without all those links.
        seed : int
            Which objects and links those are.

        Returns
        -------
        SuggestionCheck
            A `sentence`, and a `table` with each method's rate and its 95% interval.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Paper", "open").check_suggestions("Author").table["hidden"].tolist()
        [6, 6, 6]
        """

        def rebuilt(network: Network) -> Model:
            blind = Model.__new__(Model)
            chosen = choose(network, self.objects.type, self.match, self.local, self.importance, self.limits)
            blind._build(self.spec, network, chosen, self.limits)
            return blind

        counts = (self._top(top), checked_count(sample, "size of the sample"), checked_count(seed, "seed", 0))
        settings = (checked_decay(decay), checked_weights(weights, self.structure))
        return check(self, rebuilt, self.network.find_type(type), relation, *counts, *settings)


def _named_aloud(unknown: list[str]) -> list[str]:
    if unknown:
        _log.warning(skipped(unknown))
    return unknown


def _with_columns(ranking: pd.DataFrame, objects: Objects, names: Sequence[str]) -> pd.DataFrame:
    for name in names:
        cells = [objects.attributes[name][objects.positions[key]] for key in ranking["id"]]
        # An attribute may well be called "score" or "rank".
        ranking[f"{objects.type}.{name}" if name in _TAKEN else name] = pd.array(cells, dtype="str")
    return ranking
