"""The import report: what was read, merged and skipped."""

from collections import defaultdict
from typing import Any

import numpy as np

from smss_core.errors import listing
from smss_core.readers.table import Table, counted
from smss_core.readers.words import WEIGHTS, is_number, key


class Report:
    """Gathers findings of one kind in one table into one sentence, with example lines."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._used: dict[Table, set[str]] = defaultdict(set)
        self._rows: dict[tuple[Table, str], list[np.ndarray]] = defaultdict(list)
        self._examples: dict[tuple[Table, str], dict[str, None]] = defaultdict(dict)

    def cells(self, table: Table, column: str) -> np.ndarray:
        """A column, which from now on counts as used."""
        self._used[table].add(table.heading(column))
        return table[column]

    def add(self, table: Table, rows: np.ndarray, finding: str, examples: Any = ()) -> None:
        """Record rows under a finding, in which "{rows}" stands for their count."""
        if len(rows):
            self._rows[table, finding].append(rows)
            self._examples[table, finding].update(dict.fromkeys(examples))

    def sentences(self, tables: list[Table]) -> list[str]:
        """The report, table by table."""
        findings = defaultdict(list)
        for (table, finding), parts in self._rows.items():
            findings[table].append(self._sentence(table, finding, np.concatenate(parts)))
        notes = []
        for table in tables:
            header = "" if table.header else ", with no header"
            notes += [f'Read {counted(len(table), "row")} from "{table.name}"{header}.', *table.notes]
            notes += findings[table] + self._unused_columns(table)
        return notes + self.notes

    def _sentence(self, table: Table, finding: str, rows: np.ndarray) -> str:
        text = finding.replace("{rows}", counted(len(np.unique(rows)), "row"))
        examples = [example[:60] for example in self._examples[table, finding]]
        return f'"{table.name}": {text}{": " * bool(examples)}{listing(examples, 3)} ({table.places(rows)}).'

    def _unused_columns(self, table: Table) -> list[str]:
        unused = [
            name for name, cells in table.columns.items() if name not in self._used[table] and cells.any()
        ]
        weights = [name for name in unused if _is_weight(table, name)]
        others = [name for name in unused if name not in weights]
        notes = [
            f'"{table.name}": link weights are not used (column {listing(weights)}); every link counts once.'
        ] * bool(weights)
        return notes + [f'"{table.name}": columns not used: {listing(others, 30)}.'] * bool(others)


def _is_weight(table: Table, column: str) -> bool:
    if table.header:
        return table.role != "nodes" and key(column) in WEIGHTS
    sample = set(table[column][:1000]) - {""}
    return int(column) > 2 and sample not in ({"0"}, set()) and all(map(is_number, sample))
