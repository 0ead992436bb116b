"""The "all" rule, which is the paper's.

A layer's elements are tuples, one object of each of its types. An entry of W(L, L′) is 1 when every pair
of objects across the two tuples, whose types are neighbours in the schema, is linked. Then

    A1 = W̄(L0, L1)
    Ai = W̄(L0, L1′) W̄(L1′, L2) … W̄(L(i−1), Li)
    R  = Vᵀ V,  V = W(L(h0+1), L(h0))
    M  = Σ(i < h0) w(i−1) Ai Aiᵀ + w(h0−1) (1 − λ) A(h0) (I − λR̄)⁻¹ A(h0)ᵀ
"""

from collections.abc import Sequence

import numpy as np

from smss_core.network import Network
from smss_core.numerics.arrays import distinct_tuples, moved_columns
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.elements import Elements, RelationMatrix, Tuples
from smss_core.numerics.relations.join import join
from smss_core.numerics.terms.direct import TupleTerm
from smss_core.progress import report
from smss_core.rules.rule import Rule
from smss_core.rules.wording import Wording
from smss_core.structure import Layer, Structure

_TASK = "Linking the layers"


class AllRule(Rule):
    name = "all"
    summary = "Two objects match only where they share one thing of every type at once."
    wording = Wording(links="1 where row and column have every link that the schema allows, else 0.")
    ours = False
    tuples = True

    def descent(self, network: Network, layers: Sequence[Layer], budget: EntryBudget) -> list[RelationMatrix]:
        """Each W is a join, which lists only the tuples that occur."""
        found: list[RelationMatrix] = []
        upper = Tuples.of_type(network, layers[0][0])
        for layer in layers[1:]:
            report(_TASK, len(found), len(layers))
            found.append(join(network, upper, layer, budget))
            upper = _tuples(found[-1].lower)
        return found

    def recurrence(
        self, network: Network, last: RelationMatrix, beyond: Layer, budget: EntryBudget
    ) -> tuple[RelationMatrix, RelationMatrix]:
        """V covers more tuples than the sources reach, so the columns of `last` move to match."""
        reached = _tuples(last.lower)
        if len(reached.types) == 1:
            return last, join(network, reached, beyond, budget).reversed()
        if len(beyond) == 1:
            back = join(network, Tuples.of_type(network, beyond[0]), reached.types, budget)
        else:
            back = join(network, _connected(network, reached, beyond, budget), beyond, budget).reversed()
        positions, places = distinct_tuples(
            np.concatenate([reached.positions, _tuples(back.lower).positions])
        )
        middle = Tuples(reached.types, positions)
        return (
            RelationMatrix(
                last.upper, middle, moved_columns(last.matrix, places[: len(reached)], len(middle))
            ),
            RelationMatrix(
                back.upper, middle, moved_columns(back.matrix, places[len(reached) :], len(middle))
            ),
        )

    def first_term(self, network: Network, structure: Structure) -> TupleTerm:
        """A1 A1ᵀ needs no tuples: it is the entry-wise product of each type's B̄ B̄ᵀ."""
        return TupleTerm([self.votes(network, structure.source, name) for name in structure.layers[1]])


def _tuples(elements: Elements) -> Tuples:
    assert isinstance(elements, Tuples)
    return elements


def _connected(network: Network, reached: Tuples, beyond: Layer, budget: EntryBudget) -> Tuples:
    """The tuples that any number of recurrences leads to. The rest of R cannot bear on a score."""
    scratch = EntryBudget(budget.limit)
    scratch.used = budget.used
    levels = [Tuples(beyond, np.empty((0, len(beyond)), dtype=np.int32)), reached]
    while len(levels[-1]):
        report(_TASK, len(levels), len(levels) + 2)
        # The search alternates between the two layers, so only the level before last can turn up again.
        known, frontier = levels[-2:]
        found = _tuples(join(network, frontier, known.types, scratch, keep=len(levels) % 2 == 0).lower)
        positions, places = distinct_tuples(np.concatenate([known.positions, found.positions]))
        levels.append(Tuples(known.types, np.delete(positions, places[: len(known)], axis=0)))
    return Tuples(reached.types, np.concatenate([level.positions for level in levels[1::2]]))
