"""The open rule (ours): the paper's layers, recurrence and sum over all structures, with four changes.

    W(L, L′)[a, b] = Σ importance(r) B̄(r, a→b)          over the relations r between a and b
    Si = √ W̄(L(i−1), Li),  Ai = S1 S2 … Si
    R̂  = D^(−½) R D^(−½),  R = Vᵀ V,  V = W(L(h0+1), L(h0))
    Ti = Ai Aiᵀ for i < h0,  T(h0) = (1 − λ) A(h0) (I − λR̂)⁻¹ A(h0)ᵀ
    M(s, t) = Σ w(i−1) Ti(s, t) / √(Ti(s, s) Ti(t, t))

M(s, s) is 1, so the score is M itself: symmetric, and between 0 and 1.
"""

import numpy as np
from scipy import sparse

from smss_core.network import Network, Relation
from smss_core.numerics.arrays import normalised, reciprocal, total, with_data
from smss_core.numerics.terms import Scaling
from smss_core.rules.rule import Rule
from smss_core.rules.wording import Formula, Wording
from smss_core.schema import Schema
from smss_core.structure import Structure

# A link this much lighter than its row's heaviest changes no digit of a score, and its square underflows.
_NEGLIGIBLE = 1e-100

_WORDING = Wording(
    changes=(
        "The walk goes on through the source type, so it has no dead ends and always recurs.",
        "Each relation has a vote, with its importance and its link weights. The paper's tuples need a "
        "match in every type at once.",
        "Steps and recurrence are balanced by square roots, so that an object with few links does not "
        "outweigh one with many.",
        "Each term is scaled before it is weighted, so that scores are symmetric and lie between 0 and 1.",
    ),
    links="Each relation casts its vote B̄, times its importance. Votes for the same two objects add up.",
    step=Formula(
        "S",
        "√{0}",
        "One step, balanced",
        "The root of each share. A row then has length 1, however many links its object has.",
    ),
    reach="How strongly a walk from each row arrives at each element of layer {0}.",
    recurrence=Formula(
        "R̂",
        "R(i, j) ÷ √(D(i) D(j))",
        "One recurrence, balanced",
        "Row and column are treated alike, so this stays symmetric, and so do the scores.",
    ),
    # The letter S is taken by the steps.
    series="Z",
    scaling=Formula(
        "T̂",
        "{0}(s, t) ÷ √({0}(s, s) {0}(t, t))",
        "scaled",
        "An object overlaps 1 with itself, so a term can add no more than its weight.",
    ),
    score="M(s, s) is 1 for every object with a vote, so under this rule the score is M itself.",
)


class OpenRule(Rule):
    name = "open"
    summary = "Sharing any one thing counts, also at one remove or more, and each relation has a vote."
    wording = _WORDING
    balanced = True
    takes_local = False
    takes_importance = True
    takes_link_weights = True

    def structure(self, schema: Schema, source: str) -> Structure:
        """1. The walk goes on through the source type."""
        return Structure(schema, source, through_source=True)

    def votes(self, network: Network, first: str, second: str) -> sparse.csr_array:
        """2. Each relation has a vote: Σ importance(r) B̄(r, a→b)."""
        joining = [each for each in network.relations if each.types in ((first, second), (second, first))]
        parts = [
            with_data(part := shares(each, first), self.vote(each, first) * part.data) for each in joining
        ]
        return total(parts, (network.counts[first], network.counts[second]))

    def step(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """3. Steps are balanced: S = √W̄, entry by entry, so that a row has length 1."""
        return with_data(matrix, np.sqrt(normalised(matrix).data))

    def normalisers(self, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """And so is the recurrence: R̂ = D^(−½) R D^(−½)."""
        return (reciprocal(np.sqrt(sums)),) * 2

    @property
    def scaling(self) -> Scaling:
        """4. Each term is scaled to a diagonal of 1: T(s, t) / √(T(s, s) T(t, t))."""
        return self._cosine

    def _cosine(
        self,
        entries: np.ndarray,
        own: np.ndarray,
        others: np.ndarray,
        sources: np.ndarray,
        targets: np.ndarray,
    ) -> np.ndarray:
        filled = np.where(sources == targets, 1, self.filled(sources) * self.filled(targets))
        return entries * np.sqrt(filled * reciprocal(own * others))


def shares(relation: Relation, first: str) -> sparse.csr_array:
    """B̄(r, a→b): a relation's weights from type `first`, with each row divided by its sum."""
    values = relation.values if relation.types[0] == first else relation.values.T.tocsr()
    return normalised(values if relation.weights is None else within_range(values))


def within_range(weights: sparse.csr_array) -> sparse.csr_array:
    """Each row over its largest weight, so that no sum overflows."""
    if not weights.nnz:
        return weights
    largest = np.repeat(weights.max(axis=1).toarray().ravel(), np.diff(weights.indptr))
    ratios = np.divide(weights.data, largest, out=np.zeros(weights.nnz), where=largest != 0)
    return with_data(weights, ratios * (ratios > _NEGLIGIBLE))
