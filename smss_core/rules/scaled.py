"""The scaled rule (ours): the open rule with two changes, for a source type a.

    factor(r) = n / ‖Σs P[s]‖,  P = √B̄(r, a→b), with n rows that are not zero
    W(L, L′)[a, b] = Σ importance(r) factor(r) B̄(r, a→b)          other blocks are as under "open"
    c(s) = the share of Σ importance(r) factor(r) that lies in relations where row s is not zero
    M(s, t) = √(c(s) c(t)) × the open rule's M(s, t), for s ≠ t

As c is at most 1, the bounds on a ranking still hold. Scores are lower than under "open".
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from smss_core.network import Network, Relation
from smss_core.numerics.arrays import reciprocal
from smss_core.rules.open import OpenRule, shares
from smss_core.rules.wording import Formula

_WORDING = replace(
    OpenRule.wording,
    changes=(
        *OpenRule.wording.changes,
        "A relation of the source type counts for more, the more rarely two objects agree in it.",
        "A blank matches nothing, so an object is not judged on what is left.",
    ),
    links="Each relation casts its vote B̄, times its importance and, from the source type, its factor. "
    "Votes for the same two objects add up.",
    scaling=Formula(
        "T̂",
        "√(c(s) c(t)) × {0}(s, t) ÷ √({0}(s, s) {0}(t, t))",
        "scaled",
        "An object overlaps 1 with itself. With others it loses what its blanks cost: c is the share of the "
        "vote that it has links for.",
    ),
)


@dataclass(frozen=True)
class ScaledRule(OpenRule):
    """`fitted` fills in the `source` type, the `factors` of its relations, and c as `completeness`."""

    name = "scaled"
    summary = (
        "As open, but a relation counts for more the more rarely two agree in it, and blanks match nothing."
    )
    wording = _WORDING

    source: str = ""
    factors: Mapping[Relation, float] = field(default_factory=dict, hash=False)
    completeness: np.ndarray = field(default_factory=lambda: np.ones(1), compare=False, repr=False)

    def fitted(self, network: Network, source: str) -> "ScaledRule":
        factors, filled, whole = {}, np.zeros(network.counts[source]), 0.0
        for relation in network.relations:
            if source in relation.types:
                matrix = shares(relation, source)
                rows = matrix.sum(axis=1) > 0
                # 1. One over the root of how far two rows, drawn at random, agree.
                length = np.linalg.norm(np.bincount(matrix.indices, weights=np.sqrt(matrix.data)))
                factors[relation] = float(rows.sum() / length) if rows.any() else 1.0
                # 2. A blank matches nothing.
                vote = self.importance.get(relation, 1.0) * factors[relation]
                filled, whole = filled + vote * rows, whole + vote
        # A typed sentence comes after the objects, and has no blanks.
        completeness = np.append(filled * reciprocal(np.array(whole)), 1)
        return replace(self, source=source, factors=factors, completeness=completeness)

    def vote(self, relation: Relation, first: str) -> float:
        return super().vote(relation, first) * (
            self.factors.get(relation, 1.0) if first == self.source else 1
        )

    def filled(self, positions: np.ndarray) -> np.ndarray:
        return self.completeness[positions]
