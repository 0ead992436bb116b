"""A structure's relation matrices and terms, as one rule makes them."""

from functools import cached_property

from smss_core.network import Network
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.relations.elements import RelationMatrix
from smss_core.numerics.terms.direct import ChainTerm, TupleTerm
from smss_core.numerics.terms.exact import ExactSeries
from smss_core.numerics.terms.local import LocalSeries
from smss_core.numerics.terms.recurrent import RecurrentTerm
from smss_core.rules.rule import Rule
from smss_core.structure import notation


class Matrices:
    """Raises `TooLargeError` before the relation matrices would pass `limit` stored `entries`.

    `descent` holds W(L0, L1′), W(L1′, L2) … down to layer h0, and `recurrence` is V = W(L(h0+1), L(h0)).
    A finite structure has neither.
    """

    def __init__(self, network: Network, source: str, rule: Rule, local: bool, limit: int) -> None:
        self.network = network
        self.structure = structure = rule.structure(network.schema, source)
        self.rule = rule
        self.local = local
        self.limit = limit
        self.descent: tuple[RelationMatrix, ...] = ()
        self.recurrence: RelationMatrix | None = None
        budget = EntryBudget(limit)
        if not structure.finite:
            middle, beyond = structure.layers[structure.h0 : structure.h0 + 2]
            *upper, last = rule.descent(network, structure.path(structure.h0), budget)
            last, self.recurrence = rule.recurrence(network, last, beyond, budget)
            self.descent = (*upper, last)
            # The solver keeps V a second time, transposed.
            budget.spend(self.recurrence.matrix.nnz, f"{notation([middle])} to {notation([beyond])}")
        self.entries = budget.used

    @cached_property
    def terms(self) -> tuple[ChainTerm | TupleTerm | RecurrentTerm, ...]:
        """One term for each weight, before the rule's scaling."""
        if self.recurrence is None:
            return (self.rule.first_term(self.network, self.structure),)
        chains: list[Chain] = []
        for relation in self.descent:
            factor = self.rule.step(relation.matrix)
            chains.append(chains[-1].then(factor) if chains else Chain([factor]))
        series = (LocalSeries if self.local else ExactSeries)(
            chains[-1], self.recurrence.matrix, self.rule.normalisers
        )
        first = [self.rule.first_term(self.network, self.structure)] if self.structure.h0 > 1 else []
        return (*first, *map(ChainTerm, chains[1:-1]), RecurrentTerm(chains[-1], series))

    @cached_property
    def first_step(self) -> RelationMatrix:
        """W(L0, L1) itself. No score needs it, and as tuples it may be too large to list."""
        if not self.structure.dead_ends:
            return self.descent[0]
        return self.rule.descent(self.network, self.structure.path(1), EntryBudget(self.limit))[0]

    def steps(self, depth: int) -> tuple[RelationMatrix, ...]:
        """The relation matrices whose steps multiply to A(depth), for a depth from 1 to h0."""
        return (self.first_step,) if depth == 1 else self.descent[:depth]
