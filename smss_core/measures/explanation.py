"""Why a pair scores as it does: the score split exactly, three ways."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from smss_core.measures.reach import shared_tuples
from smss_core.numerics.arrays import reciprocal, strongest
from smss_core.numerics.assembly import Assembly
from smss_core.numerics.elements import Members, label
from smss_core.numerics.recurrent import RecurrentTerm
from smss_core.numerics.routes import Routes
from smss_core.numerics.sweep import solve
from smss_core.numerics.terms import ChainTerm, TupleTerm

_LISTED_RECURRENCES = 6
_ELEMENT_COLUMNS = ["term", "label", "count", "contribution", "objects", "source_route", "target_route"]


@dataclass(frozen=True)
class Explanation:
    """A score, 2 `shared` / (`source_self` + `target_self`), and its parts. `reverse` swaps the pair.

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


def explain_pair(
    assembly: Assembly, pair: tuple[int, int], decay: float, weights: tuple[float, ...], top: int
) -> Explanation:
    """Explain the score of the second object as seen from the first."""
    both = np.array(pair)
    blocks = np.array(
        [
            weight * term.block(both, both, decay) if weight else np.zeros((2, 2))
            for weight, term in zip(weights, assembly.terms, strict=True)
        ]
    )
    total = blocks.sum(axis=0)
    scale = 2 * float(reciprocal(total.trace()))
    contributions = scale * blocks[:, 0, 1]
    score = float(contributions.sum())

    elements: list[dict[str, Any]] = []
    recurrences: list[tuple[str, float]] = []
    for index, term in enumerate(assembly.terms):
        factor = scale * weights[index]
        if isinstance(term, RecurrentTerm):
            recurrences = _by_recurrences(term, pair, decay, factor, contributions[index])
        if contributions[index] > 0:
            found = _elements(assembly, index, pair, decay, factor, top)
            elements += _with_the_rest(assembly, index, *found, contributions[index])

    terms = {
        "structure": assembly.structure.terms,
        "weight": weights,
        "contribution": contributions,
        "share": contributions / (score or 1),
    }
    labels = assembly.network.objects[assembly.structure.source].labels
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
    kept, walk = term.tail.walk(pair[0])
    mass, target = term.chain.row(pair[0])[kept], term.chain.row(pair[1])[kept]
    parts = []
    for count in range(_LISTED_RECURRENCES):
        parts.append((str(count), factor * (1 - decay) * decay**count * float((mass * target).sum())))
        mass = walk.recur(mass)
    return [*parts, (f"{_LISTED_RECURRENCES}+", max(0.0, whole - sum(value for _, value in parts)))]


def _elements(
    assembly: Assembly, index: int, pair: tuple[int, int], decay: float, factor: float, top: int
) -> tuple[int, list[dict[str, Any]]]:
    """How many elements contribute to a term, and a row for each of the strongest."""
    term = assembly.terms[index]
    if isinstance(term, TupleTerm):
        count, tuples = shared_tuples(assembly, pair, top)
        each = factor * term.block(np.array(pair[:1]), np.array(pair[1:])).item() / count
        return count, [_row(members, each, (), ()) for members in tuples]

    values = factor * _source_mass(term, pair[0], decay) * term.chain.row(pair[1])
    steps = assembly.steps(index + 1)
    recurrence = assembly.relations.recurrence if isinstance(term, RecurrentTerm) else None
    usable = term.tail.walk(pair[0])[0] if isinstance(term, RecurrentTerm) else None
    from_source, from_target = Routes(steps, pair[0], recurrence, usable), Routes(steps, pair[1])
    return int((values > 0).sum()), [
        _row(steps[-1].lower.members(place), values[place], from_source.to(place), from_target.to(place))
        for place in strongest(values, top)
    ]


def _source_mass(term: ChainTerm | RecurrentTerm, source: int, decay: float) -> np.ndarray:
    """The source's row of Ai or, for the recurrent term, x = (1 − λ) A[s] (I − λR̄)⁻¹."""
    mass = term.chain.row(source)
    if isinstance(term, RecurrentTerm):
        kept, walk = term.tail.walk(source)
        tail = solve(walk.operator, walk.start(mass[kept])[:, None], decay)[walk.group, 0]
        mass[kept] += decay * np.maximum(tail, 0)
        mass *= 1 - decay
    return mass


def _row(members: Members, value: float, *routes: tuple[Members, ...]) -> dict[str, Any]:
    return {
        "count": 1,
        "contribution": float(value),
        "objects": members,
        "source_route": routes[0],
        "target_route": routes[1],
    }


def _with_the_rest(
    assembly: Assembly, index: int, count: int, rows: list[dict[str, Any]], whole: float
) -> list[dict[str, Any]]:
    rows = [row | {"term": index, "label": label(assembly.network, row["objects"])} for row in rows]
    if others := count - len(rows):
        rest = max(0.0, whole - sum(row["contribution"] for row in rows))
        name = f"{others:,} other{'s' if others > 1 else ''}"
        rows.append(_row((), rest, (), ()) | {"term": index, "label": name, "count": others})
    return rows
