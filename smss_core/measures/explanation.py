"""Why a pair scores as it does: the score split exactly, three ways."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from smss_core.measures.reach import shared_tuples
from smss_core.measures.reasons import rare_first
from smss_core.network import Network
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.relations.elements import Elements, Members, SideBySide, label
from smss_core.numerics.relations.routes import Routes
from smss_core.numerics.terms import scaled
from smss_core.numerics.terms.direct import TupleTerm
from smss_core.numerics.terms.recurrent import RecurrentTerm
from smss_core.rules.matrices import Matrices

_LISTED_RECURRENCES = 6
_ELEMENT_COLUMNS = ["term", "label", "count", "contribution", "objects", "source_route", "target_route"]


@dataclass(frozen=True)
class Explanation:
    """A score, 2 `shared` / (`source_self` + `target_self`), and its parts. `reverse` swaps the pair.

    - `sentence`: what the two share, in words.
    - `terms`: structure, weight, contribution and share, one row for each weight. They add up to the score.
    - `recurrences`: recurrences and contribution. They add up to the last term; the last row, such as
      "6+", holds all the longer structures. A finite structure has no rows.
    - `elements`: term, label, count and contribution of the objects or tuples in the middle of each
      term that give most, then one row for the `count` others. They add up to their term. `objects`
      holds an element's (type, position) pairs, and the routes the elements that lead to it.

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


def explain_pair(
    matrices: Matrices, pair: tuple[int, int], decay: float, weights: tuple[float, ...], top: int
) -> Explanation:
    """Explain the score of the second object as seen from the first."""
    both = np.array(pair)
    blocks = np.array(
        [
            weight * scaled(term, matrices.rule.scaling).block(both, both, decay)
            if weight
            else np.zeros((2, 2))
            for weight, term in zip(weights, matrices.terms, strict=True)
        ]
    )
    total = blocks.sum(axis=0)
    scale = 2 * float(reciprocal(total.trace()))
    contributions = scale * blocks[:, 0, 1]
    score = float(contributions.sum())

    elements: list[dict[str, Any]] = []
    recurrences: list[tuple[str, float]] = []
    for index, term in enumerate(matrices.terms):
        # A part of the bare term counts in the score as the whole of it does.
        bare = term.block(both, both, decay)[0, 1] if contributions[index] > 0 else 0.0
        factor = float(contributions[index] * reciprocal(np.array(bare)))
        if isinstance(term, RecurrentTerm):
            recurrences = _by_recurrences(term, pair, decay, factor, contributions[index])
        if contributions[index] > 0:
            found = _elements(matrices, index, pair, decay, factor, top)
            elements += _with_the_rest(matrices, index, *found, contributions[index])

    terms = {
        "structure": matrices.structure.terms,
        "weight": weights,
        "contribution": contributions,
        "share": contributions / (score or 1),
    }
    labels = matrices.network.objects[matrices.structure.source].labels
    return Explanation(
        source=labels[pair[0]],
        target=labels[pair[1]],
        positions=pair,
        score=score,
        reverse=scale * float(total[1, 0]),
        shared=float(total[0, 1]),
        source_self=float(total[0, 0]),
        target_self=float(total[1, 1]),
        terms=pd.DataFrame(terms),
        recurrences=pd.DataFrame(recurrences, columns=["recurrences", "contribution"]),
        elements=pd.DataFrame(elements, columns=_ELEMENT_COLUMNS),
    )


def _by_recurrences(
    term: RecurrentTerm, pair: tuple[int, int], decay: float, factor: float, whole: float
) -> list[tuple[str, float]]:
    kept, walk = term.series.walk(pair[0])
    mass, target = term.chain.row(pair[0])[kept], term.chain.row(pair[1])[kept]
    parts = []
    for count in range(_LISTED_RECURRENCES):
        parts.append((str(count), factor * (1 - decay) * decay**count * float((mass * target).sum())))
        mass = walk.recur(mass)
    return [*parts, (f"{_LISTED_RECURRENCES}+", max(0.0, whole - sum(value for _, value in parts)))]


def _elements(
    matrices: Matrices, index: int, pair: tuple[int, int], decay: float, factor: float, top: int
) -> tuple[int, list[dict[str, Any]]]:
    """How many elements contribute to a term, and a row for each of the strongest."""
    term = matrices.terms[index]
    if isinstance(term, TupleTerm):
        count, tuples = shared_tuples(matrices, pair, top, rarest=True)
        each = factor * term.block(np.array(pair[:1]), np.array(pair[1:])).item() / count
        return count, [_row(members, each, (), ()) for members in tuples]

    mass = term.walked(pair[0], decay) if isinstance(term, RecurrentTerm) else term.chain.row(pair[0])
    values = factor * mass * term.chain.row(pair[1])
    steps = matrices.steps(index + 1)
    recurrence = matrices.recurrence if isinstance(term, RecurrentTerm) else None
    usable = term.series.walk(pair[0])[0] if isinstance(term, RecurrentTerm) else None
    from_source, from_target = Routes(steps, pair[0], recurrence, usable), Routes(steps, pair[1])
    return int((values > 0).sum()), [
        _row(steps[-1].lower.members(place), values[place], from_source.to(place), from_target.to(place))
        for place in _leading(matrices.network, steps[-1].lower, values, top)
    ]


def _leading(network: Network, elements: Elements, values: np.ndarray, top: int) -> np.ndarray:
    """The elements that give most. Among equals the rare come first, as in the sentence."""
    degrees = np.concatenate([network.degrees(type) for type in elements.types])
    members = elements.membership(SideBySide.of_layer(network, elements.types))
    places = np.flatnonzero(values > 0)
    commonness = degrees[places] if members is None else members[places] @ degrees
    return places[rare_first(values[places], commonness)[:top]]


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
