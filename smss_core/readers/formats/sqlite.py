"""SQLite databases: their tables, with the keys that they declare.

A copy is opened in memory. Views, virtual tables and computed columns are programs, and are never run.
"""

import sqlite3
from contextlib import closing
from typing import Any

import numpy as np

from smss_core.errors import InputError
from smss_core.readers.formats.source import Source
from smss_core.readers.table import NoTableError, Table, distinct_headings, texts

STORED_TABLES = (
    "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 "
    "AND sql NOT LIKE 'CREATE VIRTUAL%' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'"
)
VIRTUAL_TABLES = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage = 0"
# The tables in which full-text and spatial indexes keep their workings.
SHADOWS = (
    "data",
    "idx",
    "content",
    "docsize",
    "config",
    "segments",
    "segdir",
    "stat",
    "node",
    "parent",
    "rowid",
)


def is_sqlite(source: Source) -> bool:
    return source.file.data.startswith(b"SQLite format 3\0")


def read_sqlite(source: Source) -> list[Table]:
    """A table "file/table" for each stored table."""
    data = bytearray(source.file.data)
    data[18:20] = b"\1\1"  # a database in memory cannot have a write-ahead log
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(data)
            database.text_factory = _decoded
            database.executescript(
                "PRAGMA query_only = 1; PRAGMA trusted_schema = 0; PRAGMA cell_size_check = 1"
            )
            shadows = {f"{name}_{part}" for (name,) in database.execute(VIRTUAL_TABLES) for part in SHADOWS}
            names = [name for (name,) in database.execute(STORED_TABLES) if name not in shadows]
            tables = {name.lower(): _table(source, database, name) for name in names}
            for name in names:
                _add_references(database, name, tables)
    except (sqlite3.Error, UnicodeError, MemoryError) as error:
        raise InputError(
            f'"{source.name}" is a damaged SQLite database ({error}). Get it again, or export it as CSV.'
        ) from None
    if not tables:
        raise NoTableError(f'"{source.name}" is a database with no tables. Save its views as tables or CSV.')
    return list(tables.values())


def _decoded(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _table(source: Source, database: sqlite3.Connection, name: str) -> Table:
    source.budget.count(source.name)
    declared = database.execute(f"PRAGMA table_info({_quoted(name)})").fetchall()
    fields, in_key = [row[1] for row in declared], [row[5] for row in declared]
    rows: list[list[Any]] = []
    for row in database.execute(f"SELECT {', '.join(map(_quoted, fields))} FROM {_quoted(name)} NOT INDEXED"):
        # A column's default is stored once, and can come back in every row.
        source.budget.spend(source.name, sum(len(cell) + 1 if type(cell) is str else 1 for cell in row))
        rows.append([None if type(cell) is bytes and len(cell) > 32 else cell for cell in row])
    headings = distinct_headings(fields)
    columns = {
        heading: texts(row[at].hex() if type(row[at]) is bytes else row[at] for row in rows)
        for at, heading in enumerate(headings)
    }
    key = tuple(heading for place, heading in sorted(zip(in_key, headings, strict=True)) if place)
    own_name = f"{source.name}/{name.replace('/', '-')}"
    return Table(own_name, columns, np.arange(1, len(rows) + 1), unit="row", key=key)


def _add_references(database: sqlite3.Connection, name: str, tables: dict[str, Table]) -> None:
    table = tables[name.lower()]
    declared = database.execute(f"PRAGMA foreign_key_list({_quoted(name)})").fetchall()
    compound = {row[0] for row in declared if row[1]}
    for number, _, other_name, own, foreign, *_ in reversed(declared):
        other, column = tables.get(other_name.lower()), table.match(own)
        if other is not None and column and number not in compound:
            target = other.match(foreign) if foreign else other.key[0] if len(other.key) == 1 else None
            if target:
                table.references[column] = (other.name, target)
