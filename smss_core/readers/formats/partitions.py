"""One table that was saved in parts, as Spark, Arrow and DuckDB do, in folders named column=value."""

import re
from collections import defaultdict
from dataclasses import replace
from urllib.parse import unquote

import numpy as np

from smss_core.readers.table import Table, clean

FOLDER = re.compile(r"([^/=]+)=([^/]*)")
NUMBERED = re.compile(r"(part|data)[-._]\d.*\.parquet", re.I)
NO_VALUE = "__HIVE_DEFAULT_PARTITION__"


def whole_name(name: str) -> str | None:
    """The name of the table that a file is a part of, if it is named like a part.

    >>> whole_name("loans/year=2020/part-0.parquet"), whole_name("year=2020/a.csv"), whole_name("loans.csv")
    ('loans', 'table', None)
    """
    *folders, file = name.split("/")
    above = [folder for folder in folders if not FOLDER.fullmatch(folder)]
    return ("/".join(above) or "table") if above != folders or NUMBERED.fullmatch(file) else None


def with_parts_joined(tables: list[Table]) -> list[Table]:
    """The tables, with each set of parts that have the same columns as one table."""
    parts = defaultdict(list)
    for table in tables:
        if not table.role and (name := whole_name(table.name)):
            parts[name].append(table)
    wholes = {
        name: own
        for name, own in parts.items()
        if len({frozenset(part.columns) for part in own if len(part)}) == 1
        and all(name != table.name for table in tables)
    }
    joined = {part for own in wholes.values() for part in own}
    return [table for table in tables if table not in joined] + [_joined(*whole) for whole in wholes.items()]


def _joined(name: str, parts: list[Table]) -> Table:
    filled = [part for part in parts if len(part)]
    values = [_folder_values(part.name) for part in filled]
    columns = {column: np.concatenate([part[column] for part in filled]) for column in filled[0].columns}
    for column in dict.fromkeys(column for own in values for column in own if column not in columns):
        cells = np.array([own.get(column, "") for own in values], dtype=object)
        columns[column] = cells.repeat(list(map(len, filled)))
    return replace(
        filled[0],
        name=name,
        columns=columns,
        lines=np.arange(1, sum(map(len, filled)) + 1),
        unit="row",
        notes=[note for part in parts for note in part.notes],
        doubts=[doubt for part in parts for doubt in part.doubts],
    )


def _folder_values(name: str) -> dict[str, str]:
    folders = filter(None, map(FOLDER.fullmatch, name.split("/")[:-1]))
    return {clean(unquote(found[1])): clean(unquote(found[2].replace(NO_VALUE, ""))) for found in folders}
