"""A structure's relation matrices and terms, as one rule makes them."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np
from scipy import sparse

from smss_core.network import Network
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.relations.elements import RelationMatrix, SideBySide
from smss_core.numerics.solvers.walk import Walk
from smss_core.numerics.terms import Commuting, Entries, scaled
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
        self.rule = rule = rule.fitted(network, source)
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
    def factors(self) -> tuple[sparse.csr_array, ...]:
        """The steps of the descent, which multiply to A(h0)."""
        return tuple(self.rule.step(relation.matrix) for relation in self.descent)

    @cached_property
    def terms(self) -> tuple[ChainTerm | TupleTerm | RecurrentTerm, ...]:
        """One term for each weight, before the rule's scaling."""
        if self.recurrence is None:
            return (self.rule.first_term(self.network, self.structure),)
        chains: list[Chain] = []
        for factor in self.factors:
            chains.append(chains[-1].then(factor) if chains else Chain([factor]))
        if self.local:
            series: LocalSeries | ExactSeries = LocalSeries(
                chains[-1], self.recurrence.matrix, self.rule.normalisers
            )
        else:
            series = ExactSeries(chains[-1], self._walk)
        direct: list[ChainTerm | TupleTerm] = [ChainTerm(chain) for chain in chains[:-1]]
        if direct and not self.starts_side_by_side:
            direct[0] = self.rule.first_term(self.network, self.structure)
        return (*direct, RecurrentTerm(chains[-1], series))

    @property
    def scaled_terms(self) -> tuple[Entries, ...]:
        """The terms as they enter M."""
        return tuple(scaled(term, self.rule.scaling) for term in self.terms)

    def commuting(self, weights: Sequence[float], decay: float) -> Commuting:
        """M for checked weights and λ."""
        return Commuting(self.terms, weights, decay, self.rule.scaling)

    @property
    def starts_side_by_side(self) -> bool:
        """Whether the descent's first W is over all the objects of layer 1."""
        return bool(self.descent) and not self.rule.tuples and not self.structure.dead_ends

    def with_text(self, words: np.ndarray) -> "Matrices":
        """The same matrices with one more source, which has only these weights on the words.

        The network does not change, so the recurrence is shared.
        """
        assert self.network.features and self.network.features.vocabulary
        first, grown = self.descent[0], copy(self)
        words_type = self.network.features.vocabulary.words.type
        start = SideBySide.of_layer(self.network, first.lower.types).offset(words_type) or 0
        places = np.flatnonzero(words).astype(np.int32)
        row = sparse.csr_array(
            (words[places], places + start, np.array([0, len(places)], np.int32)), (1, len(first.lower))
        )
        upper = SideBySide(first.upper.types, (len(first.upper) + 1,))
        matrix = sparse.vstack([first.matrix, row], format="csr")
        grown.descent = (RelationMatrix(upper, first.lower, matrix), *self.descent[1:])
        grown.factors = (self.rule.step(matrix), *self.factors[1:])
        for name in ("terms", "first_step"):
            vars(grown).pop(name, None)
        return grown

    @cached_property
    def _walk(self) -> Walk:
        assert self.recurrence is not None
        return Walk(self.recurrence.matrix.T.tocsr(), self.rule.normalisers)

    @cached_property
    def first_step(self) -> RelationMatrix:
        """W(L0, L1) itself. No score needs it, and as tuples it may be too large to list."""
        if not self.structure.dead_ends:
            return self.descent[0]
        return self.rule.descent(self.network, self.structure.path(1), EntryBudget(self.limit))[0]

    def steps(self, depth: int) -> tuple[RelationMatrix, ...]:
        """The relation matrices whose steps multiply to A(depth), for a depth from 1 to h0."""
        return (self.first_step,) if depth == 1 else self.descent[:depth]
