"""Each term's values for some objects, from which `web/score.js` gives their scores at any setting.

The last term is given at the Chebyshev points of −log(1 − λ), in which it is smooth right up to λ = 0.999.
"""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np

from smss_core.live import scene
from smss_core.live.nearest import TEXT, Question, member_ids, positions
from smss_core.live.pool import MOST_CANDIDATES
from smss_core.measures.examples import Examples
from smss_core.measures.settings import DEFAULT_DECAY, MOST_DECAY
from smss_core.measures.smss import SMSS, Weights
from smss_core.measures.suggestions import VOTERS, ballots
from smss_core.numerics.terms import Entries

_POINTS = 16
_MOST_BYTES = 1_000_000
_MOST_IN_ROWS = 3_000
# Few enough rows at a time that the core keeps their solutions from one λ to the next.
_MOST_ROWS = 40
_ROWS_TIMES_OBJECTS = 200_000

Slices = list[tuple[Entries, float]]


def table_bytes(model: SMSS, question: Question, side: int) -> int:
    """The size of the numbers for a question with a heatmap of `side` objects."""
    rows = _rows(model, question)
    entries = side * side + (rows + 1) * (side + _most_candidates(rows))
    return 8 * entries * (len(model.terms) - 1 + len(_points(model)))


def fits(model: SMSS, question: Question, side: int) -> bool:
    """Whether the table for a heatmap of `side` objects is small enough to send to every visitor."""
    return table_bytes(model, question, side) <= _MOST_BYTES


def _rows(model: SMSS, question: Question) -> int:
    """Where terms are scaled, a score is linear in them, so one row holds the sum over all the examples."""
    return 1 if model.rule.scaling else len(question.query.like) + len(question.query.unlike)


def _most_candidates(rows: int) -> int:
    return min(MOST_CANDIDATES, _MOST_IN_ROWS // (rows + 1))


def table(
    model: SMSS,
    question: Question,
    grid: Sequence[str],
    pool: Sequence[str] = (),
    decay: float = DEFAULT_DECAY,
    weights: Weights = None,
) -> dict[str, Any]:
    """The table for a heatmap of the objects `grid`, and the question's ranking among those and `pool`.

    All are ids, and the first example is in the grid. `values` holds little-endian doubles in Base64. Its
    entries are the grid's block row by row; for each of `coefficients`, a row against every object; every
    object's diagonal; and the diagonal of each such row. Each entry is a number for every term but the last,
    and then the last term's at each of `points`. Who is near which example is as at `decay` and `weights`.

    >>> import smss_core as smss
    >>> model, question = smss.SMSS(smss.load("toy"), "Author"), Question(smss.Query(["Chuan Shi"]))
    >>> made = table(model, question, ["Chuan Shi"], ["Philip S. Yu"])
    >>> made["side"], [one["name"] for one in made["objects"]], len(made["points"])
    (1, ['Chuan Shi', 'Philip S. Yu'], 16)
    """
    examples, points = model.examples(question.finding), _points(model)
    ids = list(dict.fromkeys([*grid, *pool[: _most_candidates(_rows(model, question))]]))
    slices: Slices = [(term, 0.0) for term in examples.terms[:-1]]
    slices += [(examples.terms[-1], each) for each in np.minimum(-np.expm1(-points), MOST_DECAY)]
    values, coefficients = _values(examples, slices, positions(model, ids), len(grid))

    real = [key for key in ids if key != TEXT]
    described = {one["id"]: one for one in scene.described(model.objects, real)}
    ranked = [key for key in real if examples.passing[model.objects.positions[key]]]
    worded = [] if question.suggest else ranked
    lines = dict(zip(worded, scene.reason_lines(examples, worded, decay, weights), strict=True))
    made = {
        "objects": [
            one | described.get(one["id"], {}) | {"passes": one["id"] in ranked}
            for one in scene.named(examples, ids)
        ],
        "side": len(grid),
        "coefficients": coefficients,
        "points": points.tolist(),
        "values": base64.b64encode(values.astype("<f8").tobytes()).decode(),
        "reasons": [[member_ids(examples)[0], [lines.get(key, {}) for key in ids]]],
    }
    return made | {"ballots": _ballots(examples, question, ids)} if question.suggest else made


def _values(
    examples: Examples, slices: Slices, objects: np.ndarray, side: int
) -> tuple[np.ndarray, list[float]]:
    inner, outer = objects[:side], objects[side:]
    block = _block(examples, slices, inner, inner)
    diagonal = np.concatenate([block[np.arange(side), np.arange(side)], _diagonal(slices, outer)])
    rows, own = _block(examples, slices, examples.positions, objects), _diagonal(slices, examples.positions)
    coefficients = examples.coefficients.tolist()
    if examples.model.rule.scaling:
        rows, own, coefficients = np.tensordot(coefficients, rows, 1), np.ones((1, len(slices))), [1.0]
    return np.concatenate(
        [part.reshape(-1, len(slices)) for part in (block, rows, diagonal, own)]
    ), coefficients


def _block(examples: Examples, slices: Slices, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    block = np.empty((len(rows), len(columns), len(slices)))
    step = max(1, min(_MOST_ROWS, _ROWS_TIMES_OBJECTS // len(examples.model.objects)))
    for start in range(0, len(rows), step):
        for at, (term, decay) in enumerate(slices):
            block[start : start + step, :, at] = term.block(rows[start : start + step], columns, decay)
    return block


def _diagonal(slices: Slices, objects: np.ndarray) -> np.ndarray:
    if not len(objects):
        return np.empty((0, len(slices)))
    return np.column_stack([term.diagonal(objects, decay) for term, decay in slices])


def _ballots(examples: Examples, question: Question, ids: Sequence[str]) -> dict[str, Any]:
    """What can be suggested, and for each object of the table, the places of those that it votes for."""
    model = examples.model
    votes = ballots(examples, question.suggest, question.relation or None, question.query.where)
    objects, places = model.network.objects[question.suggest], dict[int, int]()
    named = [
        [
            places.setdefault(end, len(places))
            for end in votes[[model.objects.positions[key]]].indices.tolist()
        ]
        if key != TEXT
        else []
        for key in ids
    ]
    return {
        "objects": scene.described(objects, [objects.ids[end] for end in places]),
        "voters": VOTERS,
        "named": named,
    }


def _points(model: SMSS) -> np.ndarray:
    """Values of −log(1 − λ), the largest first."""
    if model.structure.finite:
        return np.zeros(1)
    return -np.log1p(-MOST_DECAY) * (1 + np.cos(np.linspace(0, np.pi, _POINTS))) / 2
