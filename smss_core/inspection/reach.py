"""Ai, the product of the steps down to a layer."""

import numpy as np
from cachetools import LRUCache

from smss_core.inspection import headings
from smss_core.inspection.links import BalancedStep, NormalisedLinks
from smss_core.inspection.matrix import Arithmetic, RowWiseMatrix
from smss_core.inspection.working import LinkSet, Sum, Summand, largest_parts, links_along
from smss_core.numerics.arrays import strongest
from smss_core.numerics.relations.elements import Members
from smss_core.rules import Rule

_MOST_BRANCHES = 4


class ReachMatrix(RowWiseMatrix):
    """The reach one layer up, times one more step. `head` is where the chain shows the former."""

    def __init__(
        self,
        step: NormalisedLinks | BalancedStep,
        rule: Rule,
        above: "ReachMatrix | None" = None,
        head: RowWiseMatrix | None = None,
    ) -> None:
        self.step = step
        self.above = above
        self.depth: int = above.depth + 1 if above else 1
        self._head = head or above
        factors = [matrix.heading for matrix in (self._head, step) if matrix]
        super().__init__(headings.reach(self.depth, factors, rule), (above or step).rows, step.columns)
        self._rows: LRUCache[int, np.ndarray] = LRUCache(3)

    def row(self, place: int) -> np.ndarray:
        if place not in self._rows:
            if self.above is None:
                self._rows[place] = self.step.row(place)
            else:
                self._rows[place] = self.step.advance(self.above.row(place))
        return self._rows[place]

    def links(self, row: Members, column: Members) -> LinkSet:
        """The links of the strongest routes from a row to a column that it reaches."""
        source, ends = self.rows.place(row), [self.columns.place(column)]
        links: LinkSet = frozenset()
        reach: ReachMatrix | None = self
        while reach is not None:
            step, starts = reach.step, {}
            for end in ends:
                found = [source]
                if reach.above is not None:
                    branches = max(1, _MOST_BRANCHES // len(ends))
                    found = strongest(reach.above.row(source) * step.column(end), branches).tolist()
                for start in found:
                    links |= links_along(self.network, [step.rows.members(start), step.columns.members(end)])
                    starts[start] = end
            reach, ends = reach.above, list(starts)
        return links

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        above, head = self.above, self._head
        if above is None or head is None:
            share = self.step.factor(row, column)
            links = links_along(self.network, [row, column]) if share.value else frozenset()
            return (
                Sum((Summand(self.columns.label(column), (share,), links),)),
                None,
                "The first step, as it is.",
            )
        left, right = above.row(self.rows.place(row)), self.step.column(self.columns.place(column))

        def through(place: int) -> Summand:
            middle = above.columns.members(place)
            factors = (head.factor(row, middle, left[place]), self.step.factor(middle, column, right[place]))
            links = above.links(row, middle) | links_along(self.network, [middle, column])
            return Summand(self.rows.label(middle), factors, links)

        top = largest_parts(left * right, through, most)
        note = "One product for each" if top.total else "There is no"
        return top, None, f"{note} element of {above.columns.name} on the way."
