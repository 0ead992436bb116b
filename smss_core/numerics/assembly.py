"""Puts the terms of M together from a structure's relation matrices."""

from functools import cached_property

from scipy import sparse

from smss_core.network import Network
from smss_core.numerics.arrays import normalised
from smss_core.numerics.budget import Budget
from smss_core.numerics.chain import Chain
from smss_core.numerics.elements import Step
from smss_core.numerics.local import LocalTail
from smss_core.numerics.recurrent import RecurrentTerm
from smss_core.numerics.relations import build_relations, steps_along
from smss_core.numerics.tails import ExactTail
from smss_core.numerics.terms import ChainTerm, TupleTerm
from smss_core.structure import Structure


class Assembly:
    """One term for each weight, and the relation matrices that they came from."""

    def __init__(self, network: Network, structure: Structure, match: str, local: bool, limit: int) -> None:
        self.network = network
        self.structure = structure
        self.match = match
        self.local = local
        self.limit = limit
        self.relations = build_relations(network, structure, match, limit)

        chains: list[Chain] = []
        for step in self.relations.descent:
            factor = normalised(step.matrix)
            chains.append(chains[-1].then(factor) if chains else Chain([factor]))
        self.terms: list[ChainTerm | TupleTerm | RecurrentTerm] = []
        if structure.h0 > 1 or structure.finite:
            # The first term runs over the whole of layer 1, dead ends included.
            self.terms = [self._first_term(), *(ChainTerm(chain) for chain in chains[1:-1])]
        if self.relations.recurrence is not None:
            tail = (LocalTail if local else ExactTail)(chains[-1], self.relations.recurrence.matrix)
            self.terms.append(RecurrentTerm(chains[-1], tail))

    def _first_term(self) -> ChainTerm | TupleTerm:
        source, layer = self.structure.source, self.structure.layers[1]
        links = [normalised(self.network.links(source, name)) for name in layer]
        if self.match == "all":
            return TupleTerm(links)
        return ChainTerm(Chain([normalised(sparse.hstack(links, format="csr"))]))

    @cached_property
    def first_step(self) -> Step:
        """W(L0, L1) itself. No score needs it, and under the "all" rule it may be too large to list."""
        if not self.structure.dead_ends:
            return self.relations.descent[0]
        return steps_along(self.network, self.structure.path(1), self.match, Budget(self.limit))[0]

    def steps(self, depth: int) -> tuple[Step, ...]:
        """The relation matrices whose normalised product is A(depth), for a depth from 1 to h0."""
        return (self.first_step,) if depth == 1 else self.relations.descent[:depth]
