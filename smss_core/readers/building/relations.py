"""Pairs the two ends of each row, and sorts the links into relations."""

from collections import defaultdict

import numpy as np
import pandas as pd

from smss_core.errors import TooLargeError
from smss_core.limits import Limits
from smss_core.network import Relation
from smss_core.readers.building.mentions import chosen_rows
from smss_core.readers.building.objects import Resolver
from smss_core.readers.building.registry import groups
from smss_core.readers.recipe import LinkRows, Recipe
from smss_core.readers.table import Table, clean, numbered
from smss_core.readers.weights import as_weights


class Links:
    """The links of all blocks: for each, its two objects, its relation's name, and where it came from."""

    def __init__(self, recipe: Recipe, resolver: Resolver, limits: Limits) -> None:
        self._recipe, self._resolver, self._limits = recipe, resolver, limits
        self._names: dict[str, int] = defaultdict(lambda: len(self._names))
        self._tables: list[Table] = []
        self._parts = [np.zeros((5, 0), dtype=np.int64)]
        self._weights = [np.zeros(0)]

    def add(self, table: Table, block: LinkRows) -> None:
        """Read a `[[links]]` block."""
        report = self._resolver.report
        rows = chosen_rows(table, block, report)
        ends = [
            (end, self._resolver.read(table, rows, end, "so no link was made there"))
            for end in (block.source, block.target)
        ]
        numbers = self._resolver.link_ends(table, ends)
        source_rows, target_rows = (
            found.rows[own >= 0] for (_, found), own in zip(ends, numbers, strict=True)
        )
        sources, targets = (own[own >= 0] for own in numbers)
        left, right = self._pairs(table, source_rows, target_rows)
        if not len(left):
            report.notes.append(f'"{table.name}": {_called(block)} has no links, and was left out.')
        tally = report.tally(table)
        tally.read[rows] = True
        rows = source_rows[left]
        tally.linked[rows] = True
        tally.links += len(rows)
        origin = np.full(len(rows), len(self._tables))
        self._tables.append(table)
        self._parts.append(
            np.stack([sources[left], targets[right], self._name_codes(table, block)[rows], origin, rows])
        )
        self._weights.append(self._row_weights(table, block)[rows])

    def relations(self) -> list[Relation]:
        """One relation for each name and pair of types, in the direction that comes first."""
        registry = self._resolver.registry
        types, names = list(registry.numbers), list(self._names)
        kinds, positions = registry.places()
        sources, targets, codes, origins, rows = np.concatenate(self._parts, axis=1)
        weights = np.concatenate(self._weights)
        low, high = np.minimum(kinds[sources], kinds[targets]), np.maximum(kinds[sources], kinds[targets])
        keys = (codes * len(types) + low) * len(types) + high
        self._check_relations(keys)
        relations = []
        for members in groups(keys):
            first, second = sources[members], targets[members]
            pair = (types[kinds[first[0]]], types[kinds[second[0]]])
            turned = first > second if pair[0] == pair[1] else kinds[first] != kinds[first[0]]
            first, second = (
                positions[np.where(turned, second, first)],
                positions[np.where(turned, first, second)],
            )
            shape = (len(registry.numbers[pair[0]]), len(registry.numbers[pair[1]]))
            own = None if np.isnan(weights[members]).all() else np.nan_to_num(weights[members], nan=1.0)
            relations.append(
                Relation.from_positions(pair, first, second, shape, names[codes[members[0]]], own)
            )
            repeats = members[pd.Index(first * shape[1] + second).duplicated()]
            for same in groups(origins[repeats]):
                table = self._tables[origins[repeats[same[0]]]]
                self._resolver.report.tally(table).repeats += len(same)
                self._resolver.report.add(
                    table,
                    rows[repeats[same]],
                    "merged {rows} with repeats of an earlier link, in either direction"
                    + ("" if own is None else ", and added up their weights"),
                )
        return relations

    def _row_weights(self, table: Table, block: LinkRows) -> np.ndarray:
        """Each row's weight, or NaN where it states none."""
        if block.weight:
            report, column = self._resolver.report, table.heading(block.weight)
            weights, unfit = as_weights(report.cells(table, column))
            if not len(unfit):
                report.remark(table, f'column "{column}" gives the links their weights')
                return weights
            report.add(
                table,
                unfit,
                f'column "{column}" gives no weights, as it has a negative number or a word in {{rows}}',
                table[column][unfit[:100]],
            )
        return np.full(len(table), np.nan)

    def _name_codes(self, table: Table, block: LinkRows) -> np.ndarray:
        if not block.relation_column:
            return np.full(len(table), self._names[clean(block.relation or "")])
        written = self._resolver.report.cells(table, block.relation_column)
        codes, distinct = numbered(written)
        names = [self._recipe.relation_names.get(name, name) for name in map(str, distinct)]
        return np.array([self._names[name] for name in names], dtype=np.int64)[codes]

    def _pairs(self, table: Table, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Positions in two sorted lists of rows, for every pair in the same row."""
        per_row = np.bincount(second, minlength=len(table))
        starts, counts = (np.cumsum(per_row) - per_row)[first], per_row[first]
        added = int(counts.sum())
        total = added + sum(part.shape[1] for part in self._parts)
        if total > self._limits.entries:
            raise TooLargeError(
                f'With "{table.name}" the recipe gives {total:,} links, and the limit is '
                f"{self._limits.entries:,}. Use fewer columns, and lists on one end of a link only.",
                total,
                self._limits.entries,
            )
        offsets = np.arange(added) - np.repeat(np.cumsum(counts) - counts, counts)
        return np.repeat(np.arange(len(first)), counts), np.repeat(starts, counts) + offsets

    def _check_relations(self, keys: np.ndarray) -> None:
        """Each relation's matrix costs a little for every object, however few links it has."""
        count = len(pd.unique(keys))
        most = min(self._limits.types**2, 10 * self._limits.entries // max(self._resolver.registry.count, 1))
        if count > max(most, 100):
            raise TooLargeError(
                f"The input has {count:,} relations, and at its size {most:,} fit. Check that the right "
                "column names the relation, or use none.",
                count,
                most,
            )


def _called(block: LinkRows) -> str:
    if block.relation:
        return f'the relation "{block.relation}"'
    return f'the relation to column "{block.target.id or block.target.name}"'
