"""Turns the mentions in a recipe's blocks into numbered objects."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from smss_core.errors import InputError
from smss_core.readers.building.mentions import Mentions, Spellings, chosen_rows, mentions
from smss_core.readers.building.registry import ABSENT, AMBIGUOUS, Registry, groups
from smss_core.readers.building.report import Report
from smss_core.readers.cells import whole_number
from smss_core.readers.recipe import End, LabelRows, ObjectRows, Pick, Recipe
from smss_core.readers.table import Table, clean, mapped
from smss_core.readers.words import loose

UNTYPED = "Untyped"


class _Listed(NamedTuple):
    """The objects of one `[[objects]]` block: their rows, the keys that links use, and their numbers."""

    name: str
    table: Table
    rows: np.ndarray
    keys: np.ndarray
    numbers: np.ndarray


class Resolver:
    """Finds or registers the objects that rows mention, and reports those that it cannot."""

    def __init__(self, recipe: Recipe, most_types: int, report: Report) -> None:
        self.registry = Registry(most_types)
        self.report = report
        self._type_names = {loose(old): clean(new) for old, new in recipe.type_names.items()}
        self._types = Spellings()
        self._ids: dict[str, Spellings] = defaultdict(Spellings)
        self._listed: set[str] = set()
        self._keys: list[_Listed] = []
        self._indexes: dict[tuple[tuple[str, ...], str | None], dict[str, int]] = {}

    def list_objects(self, table: Table, block: ObjectRows) -> None:
        """Register the objects of an `[[objects]]` block."""
        found = self.read(table, chosen_rows(table, block, self.report), block, "which were skipped")
        assert found.types is not None
        untyped = ~found.types.astype(bool)
        found.types[untyped] = UNTYPED
        self.report.add(table, found.rows[untyped], f'no type is given in {{rows}}, filed under "{UNTYPED}"')
        before = self.registry.count
        numbers = self.registry.find(found.types, found.ids, np.ones(len(found.ids), dtype=bool))
        if not block.split:
            again = pd.Index(numbers).duplicated() | (numbers < before)
            self.report.add(
                table,
                found.rows[again],
                "merged {rows} with an earlier row for the same object",
                (found.ids if found.names is None else found.names)[again],
            )
            self._note_copies(table, found.rows[np.isin(numbers, numbers[again])])
        self._listed.update(pd.unique(found.types))
        keys = self.report.cells(table, block.key)[found.rows] if block.key else found.ids
        self._keys.append(_Listed(block.table, table, found.rows, keys, numbers))
        self._name(found, numbers)
        for column in block.other_names:
            self.registry.describe(self.registry.names, numbers, self.report.cells(table, column)[found.rows])
        for name, column in block.attributes.items():
            # Stored recipes can name such a column, which held a yEd group's other caption or a port's data.
            if column.startswith("xml ") and table.match(column) is None:
                continue
            self.registry.describe(
                self.registry.attributes[name], numbers, self.report.cells(table, column)[found.rows]
            )
        self.registry.state_kinds(numbers, block.kinds)

    def read(self, table: Table, rows: np.ndarray, pick: Pick, outcome: str) -> Mentions:
        """The mentions in some rows, with one spelling for each type."""
        found = mentions(table, rows, pick, self.report, outcome)
        if found.types is None:
            return found
        if self._type_names:
            found.types = mapped(found.types, lambda type: self._type_names.get(loose(type), type))
        written, found.types = found.types, self._types.unify(found.types)
        if pick.type_column:
            self._note_spellings(table, found, written, found.types)
        if pick.ignore_case:
            written = found.ids.copy()
            for members in groups(found.types):
                found.ids[members] = self._ids[found.types[members[0]]].unify(found.ids[members])
            self._note_spellings(table, found, written, found.ids)
        return found

    def link_ends(self, table: Table, ends: list[tuple[End, Mentions]]) -> list[np.ndarray]:
        """The numbers of each end's mentions; negative where there is no such object."""
        typed = [(end, found) for end, found in ends if found.types is not None]
        numbered = iter(self._typed(table, typed) if typed else [])
        results = [
            self._looked_up(table, end, found) if found.types is None else next(numbered)
            for end, found in ends
        ]
        for (_, found), numbers in zip(ends, results, strict=True):
            self._name(found, numbers)
        return results

    def label(self, table: Table, block: LabelRows) -> None:
        """Store the attributes of a `[[labels]]` block."""
        found = self.read(table, chosen_rows(table, block, self.report), block, "which were skipped")
        numbers = np.full(len(found.ids), ABSENT)
        if found.types is not None:
            numbers = self.registry.find(found.types, found.ids, np.zeros(len(numbers), dtype=bool))
        for by_name in (False, True):
            self._retry(found, numbers, by_name)
        lost = numbers < 0
        self.report.add(
            table, found.rows[lost], "skipped {rows} naming no object, or several", found.ids[lost]
        )
        for name, column in block.attributes.items():
            cells = mapped(
                self.report.cells(table, column)[found.rows], lambda cell: block.values.get(cell, cell)
            )
            self.registry.describe(self.registry.attributes[name], numbers, cells)
        self.registry.state_kinds(numbers, block.kinds)

    def _typed(self, table: Table, ends: list[tuple[End, Mentions]]) -> list[np.ndarray]:
        """Both ends are numbered together, so that objects keep the order of the file."""
        rows, ids, types = (
            np.concatenate([getattr(found, part) for _, found in ends]) for part in ("rows", "ids", "types")
        )
        order = np.argsort(rows, kind="stable")
        found = Mentions(rows[order], ids[order], None, types[order])
        types, sizes = types[order], [len(found.rows) for _, found in ends]
        untyped, listed = ~types.astype(bool), mapped(types, self._listed.__contains__, bool)
        numbers = self.registry.find(types, found.ids, ~listed & ~untyped)
        self._match_case(table, found, numbers)
        added = (numbers < 0) & listed & np.repeat([end.add for end, _ in ends], sizes)[order]
        numbers[added] = self.registry.find(types[added], found.ids[added], added[added])
        self.report.add(
            table,
            found.rows[added],
            "ids that no table of objects lists were added from {rows}",
            found.ids[added],
        )
        self.report.add(table, found.rows[untyped], "skipped {rows} with an empty type")
        self._note_dangling(table, found.only((numbers < 0) & ~untyped))
        numbers[order] = numbers.copy()
        return np.split(numbers, np.cumsum(sizes)[:-1])

    def _looked_up(self, table: Table, end: End, found: Mentions) -> np.ndarray:
        index = self._index(end.listed_in, end.by)
        numbers = mapped(found.ids, lambda key: index.get(key, ABSENT), int)
        if (unclear := numbers == AMBIGUOUS).any():
            raise InputError(
                f'Which object is "{found.ids[unclear][0]}" in "{table.name}" '
                f"({table.places(found.rows[unclear][:1])})? "
                "Several types list that id. Add the columns source_type and target_type, "
                "or give each end's type in a recipe."
            )
        if not end.listed_in:
            self._match_case(table, found, numbers)
        self._note_dangling(table, found.only(numbers < 0))
        return numbers

    def _index(self, tables: tuple[str, ...], by: str | None) -> dict[str, int]:
        """The number of each listed key. Where rows agree in a column `by`, the first of them counts."""
        if (tables, by) not in self._indexes:
            index = self._indexes[tables, by] = {}
            for listed in (one for one in self._keys if one.name in tables or not tables):
                keys = (
                    mapped(self.report.cells(listed.table, by)[listed.rows], whole_number)
                    if by
                    else listed.keys
                )
                for key, number in zip(keys, listed.numbers.tolist(), strict=True):
                    if index.setdefault(key, number) != number and not by:
                        index[key] = AMBIGUOUS
            if not index:
                raise InputError(
                    "A link's end has no type, and no objects are listed to look it up in. "
                    'Give the end a "type", or add the table of nodes.'
                )
        return self._indexes[tables, by]

    def _retry(self, found: Mentions, numbers: np.ndarray, by_name: bool = False) -> None:
        lost = np.flatnonzero(numbers < 0)
        for members in groups(np.zeros(len(lost)) if found.types is None else found.types[lost]):
            type = None if found.types is None else found.types[lost[members[0]]]
            numbers[lost[members]] = self.registry.find_loosely(type, found.ids[lost[members]], by_name)

    def _match_case(self, table: Table, found: Mentions, numbers: np.ndarray) -> None:
        lost = numbers < 0
        self._retry(found, numbers)
        matched = lost & (numbers >= 0)
        self.report.add(
            table,
            found.rows[matched],
            "ids in {rows} were matched in another letter case or spacing",
            found.ids[matched],
        )

    def _name(self, found: Mentions, numbers: np.ndarray) -> None:
        if found.names is not None:
            self.registry.describe(self.registry.names, numbers, found.names)

    def _note_copies(self, table: Table, rows: np.ndarray) -> None:
        copies = pd.DataFrame({name: cells[rows] for name, cells in table.columns.items()}).duplicated()
        self.report.add(
            table, rows[copies.to_numpy()], "of those, {rows} repeated an earlier row in every cell"
        )

    def _note_dangling(self, table: Table, lost: Mentions) -> None:
        self.report.tally(table).dangling[lost.rows] = True
        self.report.add(
            table,
            lost.rows,
            "skipped the links of {rows} with a dangling id, which is in no node row",
            lost.ids,
        )

    def _note_spellings(self, table: Table, found: Mentions, written: np.ndarray, chosen: np.ndarray) -> None:
        other = written != chosen
        self.report.add(
            table, found.rows[other], "merged other spellings of a name in {rows}", written[other]
        )
