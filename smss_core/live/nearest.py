"""A question with its answer: the ranking, and the block of scores that a heatmap shows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from smss_core.errors import SettingError
from smss_core.glossary import plural
from smss_core.measures.examples import Examples
from smss_core.measures.model import Model
from smss_core.measures.query import Query
from smss_core.measures.reasons import REASONS_IN_A_LINE
from smss_core.measures.settings import DEFAULT_DECAY
from smss_core.measures.smss import SMSS, Weights
from smss_core.measures.suggestions import VOTERS, links_to
from smss_core.network import Network
from smss_core.numerics.ranking import score_matrix
from smss_core.numerics.terms import similarity

ORDERS = ("rank", "cluster", "file")
# A typed text's id among the objects. No id of a file starts with a space.
TEXT = " text"


@dataclass(frozen=True)
class Question:
    """A query, and what is ranked for it: objects like its examples, or those of the type `suggest`.

    The query's filters apply to whichever is ranked.

    >>> Question(Query(like=("a", "b")), "Venue").heading("Paper", "")
    'Venues for these'
    """

    query: Query
    suggest: str = ""
    relation: str = ""

    @property
    def several(self) -> bool:
        """Whether there is more to it than one object or one text."""
        return len(self.query.like) + len(self.query.unlike) > (0 if self.query.text else 1)

    @property
    def plain(self) -> bool:
        """Whether it asks what is like one object."""
        return not (self.several or self.query.text or self.suggest)

    @property
    def finding(self) -> Query:
        """The query that ranks the source type. Voters pass no filter."""
        return replace(self.query, where=()) if self.suggest else self.query

    def checked(self, network: Network, type: str) -> "Question":
        """The question with ids for names, or an error that says what is wrong with it."""
        if not self.suggest:
            return Question(self.query.checked(network, type))
        suggest = network.find_type(self.suggest)
        links_to(network, type, suggest, self.relation or None)
        return Question(self.query.checked(network, type, suggest), suggest, self.relation)

    def heading(self, type: str, name: str) -> str:
        """What is ranked, in words. `name` is that of the first example."""
        subject = "these" if self.several else "this text" if self.query.text else name
        if self.suggest:
            through = f" ({self.relation})" if self.relation else ""
            return f"{plural(self.suggest, capital=True)}{through} for {subject}"
        return f"Most like {name}" if self.plain else f"{plural(type, capital=True)} like {subject}"


@dataclass(frozen=True)
class Nearest:
    """A question's `ranking`, and the `scores` among the objects `ids`.

    `matches` ranks the source type. It is `ranking` too, unless another type is suggested.
    """

    ranking: pd.DataFrame
    scores: pd.DataFrame
    ids: tuple[str, ...]
    matches: pd.DataFrame


def asked(model: SMSS, source: str | Query | Question) -> Question:
    """The question, with ids for its names, that an object or a query stands for."""
    if not isinstance(source, Question):
        source = Question(source if isinstance(source, Query) else Query((source,)))
    return source.checked(model.network, model.objects.type)


def member_ids(examples: Examples) -> list[str]:
    """The id of each member of a query: the examples, then the text, then the counter-examples."""
    ids = examples.model.objects.ids
    return [ids[place] if place < len(ids) else TEXT for place in examples.positions.tolist()]


def positions(model: Model, ids: Sequence[str]) -> np.ndarray:
    """Where some objects, of which one may be the text, are in the matrices."""
    objects = model.objects
    return np.array([len(objects) if key == TEXT else objects.positions[key] for key in ids], dtype=np.int64)


def names(examples: Examples, ids: Sequence[str]) -> list[str]:
    """The names that tell some objects apart. The text goes by its first words."""
    objects = examples.model.objects
    members = dict(zip(member_ids(examples), examples.labels, strict=True))
    return [members.get(key) or objects.display_names[objects.positions[key]] for key in ids]


def nearest(
    model: SMSS,
    source: str | Query | Question,
    size: int = 20,
    order: str = "rank",
    decay: float = DEFAULT_DECAY,
    weights: Weights = None,
    target: str | None = None,
    among: Sequence[str] | None = None,
    ranked: Callable[[], None] = lambda: None,
) -> Nearest:
    """A ranking of `size` − 1, and the scores among the examples and their nearest, or the whole type.

    `target` is always among those. With `among`, the scores are among those ids, whoever is nearest.
    `ranked` is called between the ranking and the scores, which cost as much, and may raise to skip them.

    >>> import smss_core as smss
    >>> nearest(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", size=3).ids
    ('Jiawei Han', 'Yizhou Sun', 'Xifeng Yan')
    """
    if order not in ORDERS:
        raise SettingError(f'There is no order "{order}". Use "rank", "cluster" or "file".')
    question, size = asked(model, source), min(size, model.limits.heatmap_side)
    examples = model.examples(question.finding)
    ranking = matches = examples.ranking(VOTERS if question.suggest else size - 1, decay, weights)
    if question.suggest:
        wanted = (question.query, question.suggest, question.relation or None)
        ranking = model.suggestions(*wanted, size - 1, decay, weights, REASONS_IN_A_LINE)
    ranked()
    ids = list(among or _shown(examples, matches["id"].tolist(), size, target))
    scores = score_matrix(examples.commuting(decay, weights), positions(model, ids))
    places = np.arange(len(ids))
    if among is None and order != "rank":
        places = np.argsort(positions(model, ids)) if order == "file" else cluster_order(scores)
    ids = [ids[place] for place in places]
    labels = names(examples, ids)
    return Nearest(ranking, pd.DataFrame(scores[np.ix_(places, places)], labels, labels), tuple(ids), matches)


def _shown(examples: Examples, matches: list[str], size: int, target: str | None) -> list[str]:
    objects, members = examples.model.objects, member_ids(examples)
    if len(objects) <= size:
        return list(dict.fromkeys([*members, *matches, *objects.ids]))
    # However many examples there are, half the heatmap is left to the answer.
    ids = [*members[: max(size // 2, size - 1 - len(matches))], *matches][:size]
    if target is not None and (key := objects.ids[objects.find(target)]) not in ids:
        ids = [*ids[: size - 1], key]
    return ids


def contributions(examples: Examples, target: str, decay: float, weights: Weights) -> pd.DataFrame:
    """Each member's id, name and `score` against a target, and its `contribution` to the target's score.

    >>> import smss_core as smss
    >>> examples = smss.SMSS(smss.load("toy"), "Author").examples(Query(["Jiawei Han"], ["Chuan Shi"]))
    >>> contributions(examples, "Philip S. Yu", 0.999, (0.3, 0.7))["contribution"].round(3).tolist()
    [0.535, -0.346]
    """
    commuting, place = examples.commuting(decay, weights), positions(examples.model, [target])
    entries = commuting.block(examples.positions, place)[:, 0]
    scores = similarity(entries, commuting.diagonal(examples.positions), commuting.diagonal(place))
    columns = {"id": member_ids(examples), "name": examples.labels, "score": scores}
    return pd.DataFrame(columns | {"contribution": scores * examples.coefficients})


def blanks(model: SMSS, position: int) -> list[str]:
    """The relations that count but in which an object has no link, from the largest share down."""
    if position >= len(model.objects):
        return []
    type, filled = model.objects.type, set()
    for relation in model.network.relations:
        if type in relation.types:
            links = (
                relation.values[[position]] if relation.types[0] == type else relation.values[:, [position]]
            )
            if links.sum() > 0:
                filled.add(relation.name)
    return [name for name, share in model.relation_shares().items() if share > 0 and name not in filled]


def voters(model: SMSS, question: Question, matches: pd.DataFrame, suggestion: str) -> pd.DataFrame:
    """The `matches` that vote for a suggestion, each with its `share` of the whole vote.

    >>> import smss_core as smss
    >>> model, question = smss.SMSS(smss.load("toy"), "Author"), Question(Query(["Xifeng Yan"]), "Paper")
    >>> voters(model, question, nearest(model, question).matches, "GenClus")["share"].round(2).tolist()
    [0.35, 0.35]
    """
    links = links_to(model.network, model.objects.type, question.suggest, question.relation or None)
    column = model.network.objects[question.suggest].positions[suggestion]
    voting = links[positions(model, matches["id"].tolist())][:, [column]].toarray()[:, 0] > 0
    return matches.assign(share=matches["score"] ** 2 / (matches["score"] ** 2).sum())[voting]


def cluster_order(scores: np.ndarray) -> np.ndarray:
    """An order that puts similar objects next to each other, by average linkage.

    >>> cluster_order(np.array([[1, 0, 0.9], [0, 1, 0.1], [0.9, 0.1, 1]])).tolist()
    [1, 2, 0]
    """
    from scipy.cluster.hierarchy import leaves_list, linkage

    if len(scores) < 3:
        return np.arange(len(scores))
    mutual = (scores + scores.T)[np.triu_indices(len(scores), 1)]
    return leaves_list(linkage(mutual.max() - mutual, "average", optimal_ordering=True))
