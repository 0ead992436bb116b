"""The import report: what was read, merged and skipped."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from smss_core.errors import counted, listing
from smss_core.readers.table import Table


@dataclass
class Tally:
    """Which of a table's rows were read for links, gave one, or named an unlisted object; and its links."""

    read: np.ndarray
    linked: np.ndarray
    dangling: np.ndarray
    links: int = 0
    repeats: int = 0


class Report:
    """Gathers findings of one kind in one table into one sentence, with example lines."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self._tallies: dict[Table, Tally] = {}
        self._used: dict[Table, set[str]] = defaultdict(set)
        self._remarks: dict[Table, dict[str, None]] = defaultdict(dict)
        self._rows: dict[tuple[Table, str], list[np.ndarray]] = defaultdict(list)
        self._examples: dict[tuple[Table, str], dict[str, None]] = defaultdict(dict)

    def cells(self, table: Table, column: str) -> np.ndarray:
        """A column, which from now on counts as used."""
        self._used[table].update([table.heading(column)], table.made_from.get(column, ()))
        return table[column]

    def add(self, table: Table, rows: np.ndarray, finding: str, examples: Any = ()) -> None:
        """Record rows under a finding, in which "{rows}" stands for their count."""
        if len(rows):
            self._rows[table, finding].append(rows)
            self._examples[table, finding].update(dict.fromkeys(examples))

    def tally(self, table: Table) -> Tally:
        """The table's tally so far."""
        if table not in self._tallies:
            read, linked, dangling = np.zeros((3, len(table)), dtype=bool)
            self._tallies[table] = Tally(read, linked, dangling)
        return self._tallies[table]

    def remark(self, table: Table, text: str) -> None:
        """Say something about a whole table, once."""
        self._remarks[table][f'"{table.name}": {text}.'] = None

    def sentences(self, tables: list[Table]) -> list[str]:
        """The report, table by table."""
        findings = defaultdict(list)
        for (table, finding), parts in self._rows.items():
            findings[table].append(self._sentence(table, finding, np.concatenate(parts)))
        notes = []
        for table in tables:
            header = "" if table.header else ", with no header"
            notes += [f'Read {counted(len(table), "row")} from "{table.name}"{header}.', *table.notes]
            notes += [*self._remarks[table], *findings[table], *self._unused_columns(table)]
        return notes + self.notes

    def _sentence(self, table: Table, finding: str, rows: np.ndarray) -> str:
        text = finding.replace("{rows}", counted(len(np.unique(rows)), "row"))
        examples = [example[:60] for example in self._examples[table, finding]]
        if examples:
            text += f": {listing(examples, 3)}"
        return f'"{table.name}": {text} ({table.places(rows)}).'

    def _unused_columns(self, table: Table) -> list[str]:
        unused = [
            name for name, cells in table.columns.items() if name not in self._used[table] and cells.any()
        ]
        return [f'"{table.name}": columns not used: {listing(unused, 30)}.'] if unused else []
