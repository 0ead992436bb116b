"""What a matching rule decides. The defaults are the paper's formulas, on objects side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import ClassVar

import numpy as np
from scipy import sparse

from smss_core.network import Network, Relation
from smss_core.numerics.arrays import normalised, reciprocal
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.relations.elements import RelationMatrix, SideBySide
from smss_core.numerics.terms import Scaling
from smss_core.numerics.terms.direct import ChainTerm, TupleTerm
from smss_core.rules.wording import Wording
from smss_core.schema import Schema
from smss_core.structure import Layer, Structure, notation


@dataclass(frozen=True)
class Rule:
    """A way to read the layers, link them, and sum their structures.

    `summary` says it in a sentence, and `wording` names its formulas. `ours` is false for the paper's rule.
    `tuples` tells whether an element is one object of each type of its layer, and `balanced` whether `step`
    and `normalisers` take square roots. `importance` holds the relations whose vote is not 1.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    wording: ClassVar[Wording] = Wording()
    ours: ClassVar[bool] = True
    tuples: ClassVar[bool] = False
    balanced: ClassVar[bool] = False
    takes_local: ClassVar[bool] = True
    takes_importance: ClassVar[bool] = False
    takes_link_weights: ClassVar[bool] = False

    importance: Mapping[Relation, float] = field(default_factory=dict, hash=False)

    def structure(self, schema: Schema, source: str) -> Structure:
        """The layers. A walk ends where it meets the source type."""
        return Structure(schema, source)

    def fitted(self, network: Network, source: str) -> "Rule":
        """The rule with whatever it learns from a network's source type. Here, nothing."""
        return self

    def vote(self, relation: Relation, first: str) -> float:
        """How much a relation counts in the rows of type `first`, where relations have votes."""
        return self.importance.get(relation, 1.0)

    def filled(self, positions: np.ndarray) -> np.ndarray:
        """c of some source objects: the share of the vote that is not lost to blanks. Here, all of it."""
        return np.ones(np.shape(positions))

    def votes(self, network: Network, first: str, second: str) -> sparse.csr_array:
        """The block of W for two types: their links, with each row divided by its sum."""
        return normalised(network.links(first, second))

    def side_by_side(
        self, network: Network, upper: Layer, lower: Layer, budget: EntryBudget
    ) -> RelationMatrix:
        """W as a block of `votes` for each pair of types."""
        entries = sum(network.link_entries(*pair) for pair in network.schema.pairs_between(upper, lower))
        budget.spend(entries, f"{notation([upper])} to {notation([lower])}")
        blocks = [[self.votes(network, first, second) for second in lower] for first in upper]
        rows, columns = (SideBySide.of_layer(network, layer) for layer in (upper, lower))
        return RelationMatrix(rows, columns, sparse.block_array(blocks, format="csr"))

    def descent(self, network: Network, layers: Sequence[Layer], budget: EntryBudget) -> list[RelationMatrix]:
        """W between each two neighbouring layers, from the source type down."""
        return [self.side_by_side(network, upper, lower, budget) for upper, lower in pairwise(layers)]

    def recurrence(
        self, network: Network, last: RelationMatrix, beyond: Layer, budget: EntryBudget
    ) -> tuple[RelationMatrix, RelationMatrix]:
        """The last W of the descent and V = W(L(h0+1), L(h0)), over the same elements of layer h0."""
        if beyond == last.upper.types:
            return last, last
        return last, self.side_by_side(network, beyond, last.lower.types, budget)

    def step(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """A factor of Ai: W̄, which is W with each row divided by its sum."""
        return normalised(matrix)

    def first_term(self, network: Network, structure: Structure) -> ChainTerm | TupleTerm:
        """A1 A1ᵀ, over the whole of layer 1, dead ends included."""
        blocks = [self.votes(network, structure.source, name) for name in structure.layers[1]]
        return ChainTerm(Chain([self.step(sparse.hstack(blocks, format="csr"))]))

    def normalisers(self, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The diagonal matrices left and right of R = Vᵀ V, given its row sums D. Here R̄ = D⁻¹ R."""
        return reciprocal(sums), np.ones(len(sums))

    @property
    def scaling(self) -> Scaling | None:
        """What is done to a term before it is weighted. Here, nothing."""
        return None
