"""Puts the chain of matrices together for one model, pair and choice of settings."""

from collections.abc import Callable, Sequence

import numpy as np

from smss_core.inspection import headings
from smss_core.inspection.axes import MOST_WHOLE, PART, Axis, round_the_pair
from smss_core.inspection.cartesian import MOST_CARTESIAN, CartesianMatrices, tuples_are_few
from smss_core.inspection.headings import Heading, indexed
from smss_core.inspection.links import BalancedStep, LayerList, LinkMatrix, NormalisedLinks
from smss_core.inspection.many_tuples import (
    ManyTuplesAxis,
    ManyTuplesLinks,
    ManyTuplesReach,
    ManyTuplesTerm,
    too_many_tuples,
)
from smss_core.inspection.matrix import TracedMatrix
from smss_core.inspection.reach import ReachMatrix
from smss_core.inspection.recurrence import (
    BalancedRecurrence,
    NormalisedRecurrence,
    RecurrenceMatrix,
    RecurrentReach,
    RowSums,
    SeriesMatrix,
    SourceWalk,
)
from smss_core.inspection.scores import CommutingMatrix, ScaledTermMatrix, ScoreMatrix, TermMatrix
from smss_core.inspection.votes import BlanksMatrix, Completeness, VotedLinks, VoteMatrix, factor_of
from smss_core.measures.smss import SMSS
from smss_core.network import Relation
from smss_core.numerics.relations.elements import Elements, RelationMatrix, Tuples
from smss_core.numerics.terms import Commuting
from smss_core.rules.scaled import ScaledRule

GROUPS = ("Layers", headings.VOTES, "Steps", "Reach", "Recurrence", "Terms", "Score")


def neighbours(model: SMSS, pair: Sequence[int]) -> list[int]:
    """The pair, then the objects nearest to the source. They are found at λ = 0, so no slider moves them."""
    ranking = model.rank(model.objects.ids[pair[0]], top=PART, decay=0.0)
    return [*pair, *(model.objects.positions[key] for key in ranking["id"])]


class ChainBuilder:
    """`chain` holds the matrices, in the order of their groups."""

    def __init__(
        self, model: SMSS, pair: tuple[int, int], decay: float, weights: Sequence[float], cartesian: bool
    ) -> None:
        self.tuples_are_few = model.rule.tuples and tuples_are_few(model.matrices)
        self._cartesian = cartesian and self.tuples_are_few
        self._matrices = CartesianMatrices(model.matrices) if self._cartesian else model.matrices
        self._network, self._structure, self._rule = model.network, model.structure, model.rule
        self._pair = pair
        self._decay = decay
        self.chain: list[TracedMatrix] = []
        sources = Tuples.of_type(model.network, model.structure.source)
        self._sources = Axis(indexed("L", 0), model.network, sources, lambda: neighbours(model, pair))
        # The votes need the reaches, to choose what they show, and so join this list afterwards.
        self._votes: list[VoteMatrix] = []

        reaches = self._descend(self._first())
        if self._rule.takes_importance:
            self._votes += self._relations_votes(reaches)
        self.chain += [*self._votes, *reaches]
        self._add_up(model, reaches, weights)
        self.chain.sort(key=lambda matrix: GROUPS.index(matrix.heading.group))

    def _axis(self, index: str, elements: Elements, mass: Callable[[int], np.ndarray]) -> Axis:
        most = MOST_CARTESIAN if self._cartesian and len(elements.types) > 1 else MOST_WHOLE
        name, pair = indexed("L", index), self._pair
        return Axis(name, self._network, elements, lambda: round_the_pair(*map(mass, pair)), None, most)

    def _list(self, index: str, relation: LinkMatrix, of_rows: bool) -> None:
        types = (relation.rows if of_rows else relation.columns).types
        self.chain.append(LayerList(headings.layer(index, types, self._rule.tuples), relation, of_rows))

    def _links(self, heading: Heading, rows: Axis, columns: Axis, step: RelationMatrix) -> LinkMatrix:
        if self._rule.takes_importance:
            return VotedLinks(heading, rows, columns, step.matrix, self._votes)
        return LinkMatrix(heading, rows, columns, step.matrix)

    def _factor(self, relation: LinkMatrix, indices: tuple[str, str]) -> NormalisedLinks | BalancedStep:
        """Add W and what is made of it, and return the factor that goes into Ai."""
        if not self.chain:
            self._list("0", relation, of_rows=True)
        self._list(indices[1], relation, of_rows=False)
        shares = NormalisedLinks(relation)
        self.chain += [relation, shares]
        if not self._rule.balanced:
            return shares
        step = BalancedStep(headings.step(indices[1], shares.heading, self._rule), shares, self._rule)
        self.chain.append(step)
        return step

    def _step(self, step: RelationMatrix, indices: tuple[str, str], above: ReachMatrix | None) -> ReachMatrix:
        rows = above.columns if above else self._sources
        columns = self._axis(indices[1], step.lower, lambda place: reach.row(place))
        heading = headings.relation(*indices, (rows.types, columns.types), self._rule)
        factor = self._factor(self._links(heading, rows, columns, step), indices)
        # The reach of L1′ is no Ai, so the next product names its step instead.
        head = above.step if above and "′" in indices[0] else None
        reach: ReachMatrix = ReachMatrix(factor, self._rule, above, head)
        return reach

    def _first(self) -> ReachMatrix:
        if self._cartesian or not (self._rule.tuples and too_many_tuples(self._matrices)):
            return self._step(self._matrices.first_step, ("0", "1"), None)
        columns = ManyTuplesAxis(indexed("L", 1), self._matrices, self._pair)
        heading = headings.relation("0", "1", (self._sources.types, columns.types), self._rule)
        factor = self._factor(ManyTuplesLinks(heading, self._sources, columns), ("0", "1"))
        return ManyTuplesReach(factor, self._rule)

    def _descend(self, first: ReachMatrix) -> list[ReachMatrix]:
        """A1 to A(h0)."""
        reaches, above, index = [first], first, "1"
        descent = self._matrices.descent
        if descent and self._structure.dead_ends:
            above, index = self._step(descent[0], ("0", "1′"), None), "1′"
        for depth, step in enumerate(descent[1:], start=2):
            above, index = self._step(step, (index, str(depth)), above), str(depth)
            reaches.append(above)
        return reaches

    def _relations_votes(self, reaches: Sequence[ReachMatrix]) -> list[VoteMatrix]:
        """B̄ for each relation and direction that some W draws on, in the order of the walk."""
        structure, votes = self._structure, list[VoteMatrix]()
        axes = {structure.source: self._sources}
        for reach in reaches:
            axes |= {type: self._objects(type, reach) for type in reach.columns.types if type not in axes}
        h0 = structure.h0
        steps = [*structure.basic, (structure.layers[h0 + 1], structure.layers[h0])]
        for types in dict.fromkeys((a, b) for upper, lower in steps for a in upper for b in lower):
            for relation in self._network.relations:
                if relation.types not in (types, types[::-1]):
                    continue
                heading = headings.vote(
                    len(votes) + 1, relation, types, factor_of(self._rule, relation, types[0])
                )
                rows, columns = (
                    self._of_column(relation, axes[type])
                    if type == relation.types[1] and relation.column
                    else axes[type]
                    for type in types
                )
                votes.append(VoteMatrix(heading, rows, columns, relation, self._rule))
        return votes

    def _of_column(self, relation: Relation, every: Axis) -> Axis:
        """The words or values of one column. All columns share their type, and most are another's."""

        def choose() -> list[int]:
            if relation.types[0] != self._structure.source:
                return []
            return round_the_pair(*relation.values[list(self._pair)].toarray())

        used = np.flatnonzero(np.bincount(relation.matrix.indices))
        return Axis(every.name, self._network, every.elements, choose, used)

    def _objects(self, type: str, reach: ReachMatrix) -> Axis:
        """One type of a layer whose objects stand side by side."""
        elements, start = Tuples.of_type(self._network, type), reach.columns.place(((type, 0),))
        return self._axis(str(reach.depth), elements, lambda row: reach.row(row)[start:][: len(elements)])

    def _recur(self, reach: ReachMatrix, step: RelationMatrix) -> RecurrentReach:
        matrices, index = self._matrices, str(reach.depth + 1)
        beyond = self._axis(index, step.upper, lambda place: step.matrix @ reach.row(place))
        way_back = self._links(headings.way_back(self._structure, self._rule), beyond, reach.columns, step)
        self._list(index, way_back, of_rows=True)
        plain = RecurrenceMatrix(way_back, reach.depth)
        self.chain += [way_back, plain]
        walk = SourceWalk(matrices, self._pair[0], self._decay)
        heading = headings.normalised_recurrence(
            matrices, "balanced" if self._rule.balanced else "normalised"
        )
        shares: NormalisedRecurrence
        if self._rule.balanced:
            self.chain.append(sums := RowSums(plain, walk))
            shares = BalancedRecurrence(heading, plain, sums, walk)
        else:
            axis = reach.columns.cut("F", walk.kept) if matrices.local else reach.columns
            shares = NormalisedRecurrence(heading, plain, axis, walk)
        series = SeriesMatrix(headings.series(self._rule), shares)
        walked = RecurrentReach(reach, series, matrices, self._pair[0])
        self.chain += [shares, series, walked]
        return walked

    def _add_up(self, model: SMSS, reaches: Sequence[ReachMatrix], weights: Sequence[float]) -> None:
        """The recurrence, the terms, M and the scores."""
        rule, decay = self._rule, self._decay
        lefts: list[ReachMatrix | RecurrentReach] = list(reaches)
        if self._matrices.recurrence is not None:
            lefts[-1] = self._recur(reaches[-1], self._matrices.recurrence)
        blanks = None
        if isinstance(rule, ScaledRule):
            completeness = Completeness(self._sources, rule, self._votes)
            self.chain += [completeness, blanks := BlanksMatrix(completeness)]
        terms: list[TermMatrix | ScaledTermMatrix] = []
        for index, (left, right) in enumerate(zip(lefts, reaches, strict=True)):
            kind = ManyTuplesTerm if isinstance(right, ManyTuplesReach) else TermMatrix
            heading = headings.term(index, self._structure, rule)
            plain = kind(heading, model.matrices.terms[index], left, right, decay)
            self.chain.append(plain)
            if rule.scaling is not None:
                heading = headings.scaled_term(heading, rule)
                self.chain.append(
                    scaled := ScaledTermMatrix(heading, model.terms[index], plain, decay, blanks)
                )
            terms.append(plain if rule.scaling is None else scaled)
        commuting = Commuting(model.matrices.terms, weights, decay, rule.scaling)
        total = CommutingMatrix(
            headings.commuting([term.heading for term in terms]), commuting, terms, weights, blanks
        )
        self.chain += [total, ScoreMatrix(headings.score(rule), total)]
