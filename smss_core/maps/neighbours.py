"""Each object's nearest others, as a sparse matrix whose rows hold their scores.

For many objects the scores are estimated in single precision, a few rows at a time, with a short polynomial
in place of the series of recurrences. At λ = 0.5 that is one pass over the network for each object.
"""

import math

import numpy as np
from numpy.polynomial import chebyshev
from scipy import sparse

from smss_core.measures.smss import SMSS
from smss_core.numerics.arrays import normalised, reciprocal, scaled_columns, with_data
from smss_core.numerics.parallel import batches, checkpoint, in_parallel
from smss_core.numerics.terms import Term
from smss_core.numerics.terms.exact import ExactSeries
from smss_core.numerics.terms.recurrent import RecurrentTerm
from smss_core.progress import part_of_task

NEIGHBOURS = 15
_TASK = "Finding each object's nearest"
_ROWS_IN_A_BLOCK = 64
_ROWS_LIFTED = 8
# Past this many recurrences the exact solver is the quicker.
_MOST_STEPS = 12
# Scores this close, relatively, go by lot. Otherwise the first of many equal objects would be hubs.
_TIE = 1e-6


def neighbour_count(objects: int) -> int:
    """Among few objects, fifteen neighbours would join everything to everything."""
    return min(NEIGHBOURS, max(2, objects // 5), objects)


def from_scores(scores: np.ndarray, seed: int) -> sparse.csr_array:
    """The graph of a whole matrix of scores."""
    count, random = len(scores), np.random.default_rng(seed)
    found = [
        _best(scores[rows] * (1 + _TIE * random.random((len(rows), count))), rows)
        for rows in batches(np.arange(count), count, most=1024)
    ]
    return _graph(found)


def estimated(
    model: SMSS, positions: np.ndarray, decay: float, weights: tuple[float, ...], seed: int
) -> sparse.csr_array:
    """The graph among the objects at `positions`, from estimates of their scores."""
    count = len(positions)
    used = [(weight, term) for weight, term in zip(weights, model.matrices.terms, strict=True) if weight > 0]
    terms = [_estimate(term, positions, decay, len(model.objects)) for _, term in used]
    shares = np.array([[weight] for weight, _ in used])
    blocks = batches(np.arange(count), max(term.width for term in terms) // 2, most=_ROWS_IN_A_BLOCK)

    def own_entries(rows: np.ndarray) -> np.ndarray:
        return np.array([term.diagonal(positions[rows]) for term in terms])

    with part_of_task(_TASK, 0, 30):
        diagonals = np.concatenate(in_parallel(_TASK, own_entries, blocks), axis=1)
    if model.rule.scaling is None:
        scales, halves = np.sqrt(shares) * np.ones(count), (shares * diagonals).sum(axis=0) / 2
        halves = np.maximum(halves, np.finfo(np.float32).tiny).astype(np.float32)
    else:
        scales, halves = np.sqrt(shares * model.rule.filled(positions) * reciprocal(diagonals)), None
    scales = scales.astype(np.float32)
    random = np.random.default_rng(seed)
    lots = 1 + _TIE * random.random((len(blocks[0]), count + len(blocks)), dtype=np.float32)

    def nearest(number: int) -> tuple[np.ndarray, np.ndarray]:
        rows = blocks[number]
        scores = np.zeros((len(rows), count), dtype=np.float32)
        for term, scale in zip(terms, scales, strict=True):
            values = np.multiply(term.block(positions[rows]), scale, dtype=np.float32, order="C")
            values *= scale[rows, None]
            scores += values
        if halves is not None:
            scores /= halves[rows, None] + halves
        scores *= lots[: len(rows), number : number + count]
        return _best(scores, rows)

    with part_of_task(_TASK, 30, 100):
        return _graph(in_parallel(_TASK, nearest, range(len(blocks))))


def _best(scores: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The columns and scores of each row's best, leaving out the row's own object."""
    scores[np.arange(len(rows)), rows] = 0
    count = neighbour_count(scores.shape[1])
    columns = np.argpartition(scores, -count, axis=1)[:, -count:]
    return columns.copy(), np.take_along_axis(scores, columns, axis=1)


def _graph(blocks: list[tuple[np.ndarray, np.ndarray]]) -> sparse.csr_array:
    columns, scores = (np.concatenate(part) for part in zip(*blocks, strict=True))
    kept = scores > 0
    starts = np.concatenate([[0], np.cumsum(kept.sum(axis=1))])
    graph = sparse.csr_array((scores[kept].astype(float), columns[kept], starts), shape=(len(columns),) * 2)
    return graph.sorted_indices()


def in_order(graph: sparse.csr_array) -> list[np.ndarray]:
    """Each object's nearest, the nearest first."""
    rows = np.repeat(np.arange(graph.shape[0]), np.diff(graph.indptr))
    return np.split(graph.indices[np.lexsort((-graph.data, rows))], graph.indptr[1:-1])


def affinities(graph: sparse.csr_array) -> sparse.csr_array:
    """The graph made symmetric. Each object spreads one unit, so that those with low scores have a say."""
    # The root keeps a few very close matches, such as an author's students, from closing a group.
    shares = normalised(with_data(graph, np.sqrt(graph.data)))
    return sparse.csr_array(shares + shares.T)


def _estimate(term: Term, columns: np.ndarray, decay: float, total: int) -> "_ExactTerm | _PolynomialTerm":
    steps = _steps(decay)
    if isinstance(term, RecurrentTerm) and isinstance(term.series, ExactSeries) and steps <= _MOST_STEPS:
        return _PolynomialTerm(term, columns, decay, steps)
    return _ExactTerm(term, columns, decay, total)


def _steps(decay: float) -> int:
    """How many recurrences keep the nearest. A Chebyshev series' error falls by `rate` with each.

    >>> [_steps(decay) for decay in (0, 0.5, 0.7, 0.9)]
    [1, 1, 2, 5]
    """
    root = math.sqrt(1 - decay)
    rate = max((1 - root) / (1 + root), 1e-9)
    return math.ceil(math.log(0.4 * (1 - decay)) / math.log(rate))


class _ExactTerm:
    """A term against some columns, of a `total`, as the model computes it."""

    def __init__(self, term: Term, columns: np.ndarray, decay: float, total: int) -> None:
        self._term, self._columns, self._decay = term, columns, decay
        self.width = total

    def diagonal(self, rows: np.ndarray) -> np.ndarray:
        return self._term.diagonal(rows, self._decay)

    def block(self, rows: np.ndarray) -> np.ndarray:
        # Whole rows are a dense product, which is far quicker where there are hubs.
        if 4 * len(self._columns) > self.width:
            return self._term.block(rows, None, self._decay)[:, self._columns]
        return self._term.block(rows, self._columns, self._decay)


class _PolynomialTerm:
    """The recurrent term against some columns, with a polynomial in K for (I − λK)⁻¹. See `solvers.walk`."""

    def __init__(self, term: RecurrentTerm, columns: np.ndarray, decay: float, steps: int) -> None:
        self._chain, self._decay = term.chain, decay
        self._walk = walk = term.series.walk(0)[1]
        self._merged = walk.merged(term.chain)
        self._gather = walk.operator.gather.astype(np.float32)
        self._spread = walk.operator.spread.astype(np.float32)
        self._to_elements = scaled_columns(self._gather.T.tocsr(), decay * walk.right).T.tocsr()[walk.group]
        self._to_elements = self._to_elements.astype(np.float32)
        self._to_columns = [factor.astype(np.float32) for factor in term.chain.select(columns).factors]
        self.width = max(walk.operator.width, term.chain.width)
        # These nodes include K's largest eigenvalue, 1, which carries the most weight.
        nodes = np.cos(2 * np.pi * np.arange(steps) / (2 * steps - 1)) if steps > 1 else np.array([0.5])
        self._coefficients = chebyshev.chebfit(nodes, 1 / (1 - decay * (nodes + 1) / 2), steps - 1).tolist()

    def diagonal(self, rows: np.ndarray) -> np.ndarray:
        merged = self._merged.rows(rows)
        starts = self._lifted(merged, self._walk.left)
        ends = starts if self._walk.symmetric else self._lifted(merged, self._walk.right)
        tails = np.einsum("ij,ij->j", ends, self._inverse(starts))
        return (1 - self._decay) * (self._chain.rows(rows).power(2).sum(axis=1) + self._decay * tails)

    def block(self, rows: np.ndarray) -> np.ndarray:
        values = self._to_elements @ self._inverse(self._lifted(self._merged.rows(rows), self._walk.left))
        direct = self._chain.rows(rows).tocoo()
        values[direct.col, direct.row] += direct.data
        values *= 1 - self._decay
        for factor in reversed(self._to_columns):
            checkpoint()
            values = factor @ values
        return values.T

    def _lifted(self, rows: sparse.csr_array, scales: np.ndarray) -> np.ndarray:
        rows = scaled_columns(rows, scales).astype(np.float32)
        products = np.diff(self._gather.indptr)[rows.indices].sum(dtype=float)
        if products < self._gather.shape[1] * rows.shape[0]:
            return (rows @ self._gather).T.toarray(order="C")
        # Where hubs make that dense, it is slow. A few rows use few of the elements, so take those.
        lifted = np.empty((self._gather.shape[1], rows.shape[0]), dtype=np.float32)
        for start in range(0, rows.shape[0], _ROWS_LIFTED):
            part = rows[start : start + _ROWS_LIFTED]
            used = np.unique(part.indices)
            lifted[:, start : start + _ROWS_LIFTED] = self._gather[used].T @ part[:, used].T.toarray(
                order="C"
            )
        return lifted

    def _inverse(self, vectors: np.ndarray) -> np.ndarray:
        """The Chebyshev series in 2K − I, times the vectors."""
        total, before, current = self._coefficients[0] * vectors, None, vectors
        for coefficient in self._coefficients[1:]:
            checkpoint()
            image = 2 * (self._spread @ (self._gather @ current)) - current
            before, current = current, image if before is None else 2 * image - before
            total += coefficient * current
        return total
