"""W where each relation has a vote of its own: Σ importance(r) B̄(r, a→b), and what blanks cost."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import listing
from smss_core.inspection import headings
from smss_core.inspection.axes import Axis, OneColumn
from smss_core.inspection.headings import Heading
from smss_core.inspection.links import LinkMatrix
from smss_core.inspection.matrix import Arithmetic, StoredMatrix, TracedMatrix
from smss_core.inspection.working import Factor, Sum, Summand, largest_parts, links_along
from smss_core.measures.smss import SMSS
from smss_core.network import Relation
from smss_core.numerics.relations.elements import Members
from smss_core.rules import Rule
from smss_core.rules.open import shares
from smss_core.rules.scaled import ScaledRule


def factor_of(rule: Rule, relation: Relation, first: str) -> float | None:
    """The scaled rule's factor in the rows of type `first`, or None where there is none."""
    return rule.factors[relation] if isinstance(rule, ScaledRule) and first == rule.source else None


def vote_table(model: SMSS) -> pd.DataFrame:
    """Each relation of the source type, the largest share first, with how many objects are `blank` in it."""
    source, share = model.objects.type, model.relation_shares()
    rows = [
        {
            "relation": relation.name,
            "importance": model.importance.get(relation.name, 1.0),
            "factor": factor_of(model.rule, relation, source) or 1.0,
            "share": share[relation.name],
            "blank": np.count_nonzero(shares(relation, source).sum(axis=1) == 0),
        }
        for relation in model.network.relations
        if source in relation.types
    ]
    return pd.DataFrame(rows).sort_values("share", ascending=False, kind="stable")


class VoteMatrix(StoredMatrix):
    """B̄ of one relation, from the type of its rows to the type of its columns."""

    def __init__(self, heading: Heading, rows: Axis, columns: Axis, relation: Relation, rule: Rule) -> None:
        super().__init__(heading, rows, columns)
        self.relation = relation
        self.types = (rows.types[0], columns.types[0])
        self.importance = rule.importance.get(relation, 1.0)
        self.rarity = factor_of(rule, relation, self.types[0])

    @cached_property
    def matrix(self) -> sparse.csr_array:
        return shares(self.relation, self.types[0])

    @property
    def multipliers(self) -> tuple[Factor, ...]:
        """What B̄ is multiplied by in W."""
        importance = Factor("importance", self.importance)
        return (importance,) if self.rarity is None else (importance, Factor("factor", self.rarity))

    def _turned(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return matrix if self.relation.types == self.types else matrix.T.tocsr()

    def summand(self, label: str, factors: tuple[Factor, ...], row: Members, column: Members) -> Summand:
        """A product that stands for the link of a cell, or for its absence from this relation."""
        ends = (row[0][1], column[0][1])
        links = links_along(self.network, [row, column])
        if self.relation.matrix[ends if self.relation.types == self.types else ends[::-1]]:
            return Summand(label, factors, links)
        # A link that another relation has is not drawn as missing.
        return Summand(
            label, factors, missing=frozenset() if self.network.links(*self.types)[ends] else links
        )

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        weights = self._turned(self.relation.values)[[self.rows.place(row)]].toarray()[0]
        weighted = self.relation.weights is not None

        def link(place: int) -> Summand:
            other = self.columns.members(place)
            weight = Factor("weight" if weighted else "", float(weights[place]))
            return self.summand(self.columns.label(other), (weight,), row, other)

        note = (
            "The link's weight, over the weights of all the row's links in this relation."
            if weighted
            else "A link is 1 and a missing link is 0. The vote is split evenly among the row's links."
        )
        return Sum((link(self.columns.place(column)),)), largest_parts(weights, link, most), note


class VotedLinks(LinkMatrix):
    """W, as the sum of the `votes`."""

    def __init__(
        self,
        heading: Heading,
        rows: Axis,
        columns: Axis,
        matrix: sparse.csr_array,
        votes: Sequence[VoteMatrix],
    ) -> None:
        super().__init__(heading, rows, columns, matrix)
        self._by_relation = votes

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        votes = [vote for vote in self._by_relation if vote.types == (row[0][0], column[0][0])]
        if not votes:
            return Sum(()), None, "No relation joins these two types."
        # A word or a value belongs to few of the columns.
        listed = [vote for vote in votes if vote.rows.holds(row) and vote.columns.holds(column)]
        parts = [
            vote.summand(vote.relation.name, (*vote.multipliers, vote.factor(row, column)), row, column)
            for vote in listed
        ]
        if len(parts) > most:
            parts = [part for part in parts if part.value] or parts[:1]
        times = "its importance" if votes[0].rarity is None else "its importance and its factor"
        note = f"Each relation's vote, times {times}. Follow B̄ to the links."
        if len(parts) < len(votes):
            note += f" Of the {len(votes)} relations between these types, the others give 0."
        return Sum(tuple(parts)), None, note


class Completeness(TracedMatrix):
    """c, as a list."""

    def __init__(self, sources: Axis, rule: ScaledRule, votes: Sequence[VoteMatrix]) -> None:
        super().__init__(headings.completeness(), sources, OneColumn(sources.network))
        self._rule = rule
        self._votes = [vote for vote in votes if vote.rarity is not None]

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self._rule.filled(self.rows.places(rows))[:, None]

    def blank_in(self, row: Members) -> list[VoteMatrix]:
        """The relations that count, and in which an object has no link."""
        return [vote for vote in self._votes if vote.importance and not vote.row(self.rows.place(row)).any()]

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        blank = self.blank_in(row)
        parts = [Summand(vote.relation.name, vote.multipliers) for vote in self._votes]
        every = np.array([part.value for part in parts])
        filled = np.where([vote in blank for vote in self._votes], 0, every)
        top, lost = (largest_parts(values, parts.__getitem__, most) for values in (filled, every - filled))
        bottom = replace(lost, parts=(Summand("those above", (Factor("", top.total),)), *lost.parts))
        if not blank:
            return top, bottom, "It has no blank."
        note = f"It has no link in {listing([vote.relation.name for vote in blank], most=6)}."
        if any(vote.relation.column for vote in blank):
            note += " A cell gives none if it is empty, or if it has only words that are left out."
        return top, bottom, note


class BlanksMatrix(TracedMatrix):
    """C, the factor of each scaled term."""

    def __init__(self, completeness: Completeness) -> None:
        super().__init__(headings.blanks(), completeness.rows, completeness.rows)
        self._completeness = completeness

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        same = self.rows.places(rows)[:, None] == self.rows.places(columns)
        own, others = (self._completeness.block(side, [()]) for side in (rows, columns))
        return np.where(same, 1, np.sqrt(own * others.T))

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        if row == column:
            return (
                Sum((Summand("itself", (Factor("", 1.0),)),)),
                None,
                "An object loses nothing against itself.",
            )
        both = Summand("how complete", tuple(self._completeness.factor(side, ()) for side in (row, column)))
        return Sum((both,), root=True), None, "Follow c to see where each is blank."
