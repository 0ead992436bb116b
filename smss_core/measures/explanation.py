"""Why a pair scores as it does: the score split exactly, three ways."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from smss_core.cards import card
from smss_core.measures.reach import shared_tuples
from smss_core.measures.reasons import REASONS_IN_A_LINE, Reasons, filler, rare_first
from smss_core.numerics.arrays import normalised, reciprocal
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.relations.elements import Members, SideBySide, label
from smss_core.numerics.relations.routes import Routes
from smss_core.numerics.terms.direct import TupleTerm
from smss_core.numerics.terms.recurrent import RecurrentTerm
from smss_core.rules.matrices import Matrices
from smss_core.rules.open import within_range

_LISTED_RECURRENCES = 6
_ELEMENT_COLUMNS = ["term", "label", "count", "contribution", "objects", "source_route", "target_route"]


@dataclass(frozen=True, repr=False)
class Explanation:
    """A score, 2 `shared` / (`source_self` + `target_self`), and its parts. `reverse` swaps the pair.

    - `sentence`: what the two share, in words.
    - `terms`: structure, weight, contribution and share, one row for each weight. They add up to the score.
    - `recurrences`: recurrences and contribution. They add up to the last term; the last row, such as
      "6+", holds all the longer structures. A finite structure has no rows.
    - `elements`: term, label, count and contribution of the objects or tuples in the middle of each
      term that give most, then one row for the `count` others. They add up to their term. `objects`
      holds an element's (type, position) pairs, and the routes the elements that lead to it.
    - `relations`: relation, contribution and share, for the score as it arrives over each of the target's
      relations. They add up to the score. It has no rows under a rule whose relations have no votes.
    - `completeness`: what the pair's blanks leave of the score, √(c(s) c(t)), and c of each in `filled`.

    >>> import smss_core as smss
    >>> why = smss.SMSS(smss.load("toy"), "Author").explain("Jiawei Han", "Xifeng Yan")
    >>> why.elements.query("term == 0")["label"].tolist()
    ['PathSelClus', 'PathSim']
    >>> why.sentence
    'They share PathSelClus and PathSim (Paper).'
    """

    source: str
    target: str
    positions: tuple[int, int]
    score: float
    reverse: float
    shared: float
    source_self: float
    target_self: float
    terms: pd.DataFrame
    recurrences: pd.DataFrame
    elements: pd.DataFrame
    sentence: str = ""
    relations: pd.DataFrame = field(default_factory=pd.DataFrame)
    completeness: float = 1.0
    filled: tuple[float, float] = (1.0, 1.0)

    def __repr__(self) -> str:
        return f"<SMSS({self.source}, {self.target}) = {self.score:.6f}. {self.sentence}>"

    def _repr_html_(self) -> str:
        parts = self.relations if len(self.relations) else self.terms
        rows = zip(parts.iloc[:, 0], parts["share"].map("{:.0%}".format), strict=True)
        return card(f"{self.source} and {self.target}: {self.score:.3f}", self.sentence, rows)


def explain_pair(
    reasons: Reasons,
    pair: tuple[int, int],
    labels: tuple[str, str],
    decay: float,
    weights: tuple[float, ...],
    top: int,
) -> Explanation:
    """Explain the score of the second object as seen from the first."""
    both, matrices = np.array(pair), reasons.matrices
    blocks = np.array(
        [
            weight * term.block(both, both, decay) if weight else np.zeros((2, 2))
            for weight, term in zip(weights, matrices.scaled_terms, strict=True)
        ]
    )
    total = blocks.sum(axis=0)
    scale = 2 * float(reciprocal(total.trace()))
    contributions = scale * blocks[:, 0, 1]
    score = float(contributions.sum())

    elements: list[dict[str, Any]] = []
    recurrences: list[tuple[str, float]] = []
    masses: dict[int, np.ndarray] = {}
    for index, term in enumerate(matrices.terms):
        # A part of the bare term counts in the score as the whole of it does.
        factor = scale * weights[index] if contributions[index] > 0 else 0.0
        if factor and matrices.rule.scaling:
            factor = float(contributions[index] * reciprocal(term.block(both, both, decay)[0, 1]))
        if isinstance(term, RecurrentTerm):
            recurrences = _by_recurrences(term, pair, decay, factor, contributions[index])
        if contributions[index] <= 0:
            continue
        if isinstance(term, TupleTerm):
            found = _tuples(matrices, pair, contributions[index], top)
        else:
            walked = (
                term.walked_to(*pair, decay) if isinstance(term, RecurrentTerm) else term.chain.row(pair[0])
            )
            masses[index] = factor * walked
            found = _elements(reasons, index, pair, masses[index] * term.chain.row(pair[1]), top)
        elements += _with_the_rest(matrices, index, *found, contributions[index])

    terms = {
        "structure": matrices.structure.terms,
        "weight": weights,
        "contribution": contributions,
        "share": contributions / (score or 1),
    }
    filled = matrices.rule.filled(both).tolist()
    return Explanation(
        source=labels[0],
        target=labels[1],
        positions=pair,
        score=score,
        reverse=scale * float(total[1, 0]),
        shared=float(total[0, 1]),
        source_self=float(total[0, 0]),
        target_self=float(total[1, 1]),
        terms=pd.DataFrame(terms),
        recurrences=pd.DataFrame(recurrences, columns=["recurrences", "contribution"]),
        elements=pd.DataFrame(elements, columns=_ELEMENT_COLUMNS),
        sentence=reasons.sentence(*pair, _through(matrices, pair, elements)),
        relations=_by_relation(matrices, pair[1], masses),
        completeness=1.0 if pair[0] == pair[1] else math.sqrt(filled[0] * filled[1]),
        filled=(filled[0], filled[1]),
    )


def _through(matrices: Matrices, pair: tuple[int, int], elements: list[dict[str, Any]]) -> list[str]:
    """The names in the largest shares, the rarest of each tuple first, without filler and the pair itself."""
    network, source = matrices.network, matrices.structure.source
    found = []
    for row in sorted(elements, key=lambda row: -row["contribution"]):
        members = [(type, place) for type, place in row["objects"] if type != source or place not in pair]
        if telling := [(type, place) for type, place in members if not filler(network, type)[place]]:
            type, place = min(telling, key=lambda member: network.degrees(member[0])[member[1]])
            found.append(network.objects[type].names[place])
    return list(dict.fromkeys(found))[:REASONS_IN_A_LINE]


def _by_relation(matrices: Matrices, target: int, masses: dict[int, np.ndarray]) -> pd.DataFrame:
    """Carry each term's mass back to layer 1, and split each of the target's links among its relations."""
    rule, source, parts = matrices.rule, matrices.structure.source, dict[str, float]()
    if rule.takes_importance and masses:
        layer, first = (
            SideBySide.of_layer(matrices.network, matrices.structure.layers[1]),
            matrices.descent[0],
        )
        arriving = sum(Chain(matrices.factors[1 : index + 1]).apply(mass) for index, mass in masses.items())
        steps, votes = (matrix[[target]].toarray()[0] for matrix in (matrices.factors[0], first.matrix))
        worth = arriving * steps * reciprocal(votes)
        for relation in (each for each in matrices.network.relations if source in each.types):
            forward = relation.types[0] == source
            row = relation.values[[target]] if forward else relation.values[:, [target]].T.tocsr()
            places = row.indices + layer.offset(relation.types[1 if forward else 0])
            part = rule.vote(relation, source) * float(normalised(within_range(row)).data @ worth[places])
            parts[relation.name] = parts.get(relation.name, 0) + part
    names = sorted((name for name in parts if parts[name] > 0), key=lambda name: -parts[name])
    values = np.array([parts[name] for name in names], dtype=float)
    columns = {"relation": np.array(names, dtype=object), "contribution": values}
    return pd.DataFrame(columns | {"share": values / values.sum()})


def _by_recurrences(
    term: RecurrentTerm, pair: tuple[int, int], decay: float, factor: float, whole: float
) -> list[tuple[str, float]]:
    overlaps = term.overlaps(*pair, _LISTED_RECURRENCES).tolist()
    parts = [(str(count), factor * (1 - decay) * decay**count * each) for count, each in enumerate(overlaps)]
    return [*parts, (f"{_LISTED_RECURRENCES}+", max(0.0, whole - sum(value for _, value in parts)))]


def _tuples(
    matrices: Matrices, pair: tuple[int, int], whole: float, top: int
) -> tuple[int, list[dict[str, Any]]]:
    """How many tuples of layer 1 a pair shares, and a row for each of the rarest. They give equally."""
    count, tuples = shared_tuples(matrices, pair, top, rarest=True)
    return count, [_row(members, whole / count, (), ()) for members in tuples]


def _elements(
    reasons: Reasons, index: int, pair: tuple[int, int], values: np.ndarray, top: int
) -> tuple[int, list[dict[str, Any]]]:
    """How many elements contribute to a term, and a row for each of the strongest that is no filler."""
    matrices = reasons.matrices
    term, steps = matrices.terms[index], matrices.steps(index + 1)
    commonness, fillers = reasons.commonness(index)
    telling = np.flatnonzero((values > 0) & ~fillers)
    places = telling[rare_first(values[telling], commonness[telling], top)].tolist()

    def routes(start: int, recurs: bool) -> list[tuple[Members, ...]]:
        def find(missing: list[int]) -> list[tuple[Members, ...]]:
            usable = term.series.walk(start)[0] if recurs and isinstance(term, RecurrentTerm) else None
            recurrence = None if usable is None else matrices.recurrence
            return list(map(Routes(steps, start, recurrence, usable).to, missing))

        return reasons.routes.get_many(f"{index} {start} {recurs}", places, find)

    rows = zip(places, routes(pair[0], recurs=True), routes(pair[1], recurs=False), strict=True)
    return int((values > 0).sum()), [
        _row(steps[-1].lower.members(place), values[place], *both) for place, *both in rows
    ]


def _row(members: Members, value: float, *routes: tuple[Members, ...]) -> dict[str, Any]:
    return {
        "count": 1,
        "contribution": float(value),
        "objects": members,
        "source_route": routes[0],
        "target_route": routes[1],
    }


def _with_the_rest(
    matrices: Matrices, index: int, count: int, rows: list[dict[str, Any]], whole: float
) -> list[dict[str, Any]]:
    rows = [row | {"term": index, "label": label(matrices.network, row["objects"])} for row in rows]
    if others := count - len(rows):
        rest = max(0.0, whole - sum(row["contribution"] for row in rows))
        name = f"{others:,} other{'s' if others > 1 else ''}"
        rows.append(_row((), rest, (), ()) | {"term": index, "label": name, "count": others})
    return rows
