"""Puts the chain of matrices together for one model, pair and choice of settings."""

from collections.abc import Callable, Sequence

import numpy as np

from smss_core.inspection import headings
from smss_core.inspection.axes import MOST_WHOLE, PART, Axis, round_the_pair
from smss_core.inspection.headings import indexed
from smss_core.inspection.matrix import Matrix
from smss_core.inspection.reach import Reach
from smss_core.inspection.recurrence import Recurrence, RecurrenceShares, Series, Spread, Walker
from smss_core.inspection.relations import LayerList, Relation, Shares
from smss_core.inspection.scores import Overlap, Scores, WeightedSum
from smss_core.inspection.steps import MOST_CARTESIAN, Steps
from smss_core.inspection.unlisted import UnlistedAxis, UnlistedOverlap, UnlistedReach, UnlistedRelation
from smss_core.measures.smss import SMSS
from smss_core.numerics.relations.elements import Elements, RelationMatrix, Tuples

GROUPS = ("Layers", "Steps", "Reach", "Recurrence", "Terms", "Score")


def neighbours(model: SMSS, pair: Sequence[int]) -> list[int]:
    """The pair, then the objects nearest to the source. They are found at λ = 0, so no slider moves them."""
    ranking = model.rank(model.objects.ids[pair[0]], top=PART, decay=0.0)
    return [*pair, *(model.objects.positions[key] for key in ranking["id"])]


class Builder:
    """`matrices` holds the chain, in the order of its groups."""

    def __init__(
        self, model: SMSS, pair: tuple[int, int], decay: float, weights: Sequence[float], cartesian: bool
    ) -> None:
        self._built = model.matrices
        self._steps = Steps(self._built, cartesian)
        self._pair = pair
        self._decay = decay
        self.matrices: list[Matrix] = []
        network, structure = model.network, model.structure
        elements = self._steps.first.upper if self._steps.first else Tuples.of_type(network, structure.source)
        self._sources = Axis(indexed("L", 0), network, elements, lambda: neighbours(model, pair))

        reaches = self._descend(self._first())
        lefts: list[Reach | Spread] = list(reaches)
        if self._steps.recurrence is not None:
            lefts[-1] = self._recur(reaches[-1], self._steps.recurrence)
        terms = [
            (UnlistedOverlap if isinstance(right, UnlistedReach) else Overlap)(
                headings.term(index, structure), self._built.terms[index], lefts[index], right, decay
            )
            for index, right in enumerate(reaches)
        ]
        total = WeightedSum(terms, weights, decay)
        self.matrices += [*reaches, *terms, total, Scores(total)]
        self.matrices.sort(key=lambda matrix: GROUPS.index(matrix.heading.group))

    def _axis(self, index: str, elements: Elements, mass: Callable[[int], np.ndarray]) -> Axis:
        most = MOST_CARTESIAN if self._steps.cartesian and len(elements.types) > 1 else MOST_WHOLE
        network, pair = self._built.network, self._pair
        return Axis(
            indexed("L", index), network, elements, lambda: round_the_pair(*map(mass, pair)), None, most
        )

    def _list(self, index: str, relation: Relation, of_rows: bool) -> None:
        types = (relation.rows if of_rows else relation.columns).types
        self.matrices.append(
            LayerList(headings.layer(index, types, self._built.rule.name), relation, of_rows)
        )

    def _shares(self, relation: Relation, indices: tuple[str, str]) -> Shares:
        if not self.matrices:
            self._list("0", relation, of_rows=True)
        self._list(indices[1], relation, of_rows=False)
        shares = Shares(relation)
        self.matrices += [relation, shares]
        return shares

    def _step(self, step: RelationMatrix, indices: tuple[str, str], above: Reach | None) -> Reach:
        rows = above.columns if above else self._sources
        columns = self._axis(indices[1], step.lower, lambda place: reach.row(place))
        heading = headings.relation(*indices, (rows.types, columns.types), self._built.rule.name)
        shares = self._shares(Relation(heading, rows, columns, step.matrix), indices)
        # The reach of L1′ is no Ai, so the next product names its step instead.
        reach: Reach = Reach(shares, above, above.step if above and "′" in indices[0] else None)
        return reach

    def _first(self) -> Reach:
        if self._steps.first is not None:
            return self._step(self._steps.first, ("0", "1"), None)
        columns = UnlistedAxis(indexed("L", 1), self._built, self._pair)
        heading = headings.relation("0", "1", (self._sources.types, columns.types), "all")
        return UnlistedReach(self._shares(UnlistedRelation(heading, self._sources, columns), ("0", "1")))

    def _descend(self, first: Reach) -> list[Reach]:
        """A1 to A(h0)."""
        reaches, above, index = [first], first, "1"
        descent = self._steps.descent
        if descent and self._built.structure.dead_ends:
            above, index = self._step(descent[0], ("0", "1′"), None), "1′"
        for depth, step in enumerate(descent[1:], start=2):
            above, index = self._step(step, (index, str(depth)), above), str(depth)
            reaches.append(above)
        return reaches

    def _recur(self, reach: Reach, step: RelationMatrix) -> Spread:
        structure, steps, index = self._built.structure, self._steps, str(reach.depth + 1)
        beyond = self._axis(index, step.upper, lambda place: step.matrix @ reach.row(place))
        way_back = Relation(
            headings.way_back(structure, self._built.rule.name), beyond, reach.columns, step.matrix
        )
        self._list(index, way_back, of_rows=True)
        plain = Recurrence(way_back, structure.h0)
        walker = Walker(steps, *steps.walk(self._pair[0]), self._decay)
        axis = reach.columns.cut("F", walker.kept) if steps.local else reach.columns
        shares = RecurrenceShares(plain, axis, walker.kept, steps.local)
        series = Series(shares, walker)
        spread = Spread(reach, series, steps, self._pair[0])
        self.matrices += [way_back, plain, shares, series, spread]
        return spread
