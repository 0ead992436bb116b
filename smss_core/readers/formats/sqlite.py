"""SQLite databases: their tables, with the keys that they declare.

A copy is opened in memory. Views, virtual tables and computed columns are programs, and are never run.
"""

import sqlite3
import struct
from contextlib import closing
from typing import Any

import numpy as np

from smss_core.errors import InputError
from smss_core.readers.files import LOG_SUFFIX, SQLITE_START, cut_short
from smss_core.readers.formats.source import Source
from smss_core.readers.table import NoTableError, Table, distinct_headings, texts
from smss_core.readers.words import vocabulary

STORED_TABLES = (
    "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 "
    "AND sql NOT LIKE 'CREATE VIRTUAL%' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'"
)
VIRTUAL_TABLES = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage = 0"
# The tables in which full-text and spatial indexes keep their workings.
SHADOWS = vocabulary("data idx content docsize config segments segdir stat node parent rowid")
LOG_HEADER, FRAME_HEADER = 32, 24


def is_sqlite(source: Source) -> bool:
    return source.file.data.startswith(SQLITE_START)


def read_sqlite(source: Source) -> list[Table]:
    """A table "file/table" for each stored table, with what the log beside it holds."""
    data, log = bytearray(source.file.data), source.name + LOG_SUFFIX
    if source.log:
        _replay(source, data)
        source.notes.append(f'"{source.name}" was read with its latest changes, which are in "{log}".')
    elif data[18:19] == b"\2":
        source.notes.append(f'"{source.name}": if a file "{log}" lies beside it, add it for the latest rows.')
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
        page, pages = int.from_bytes(data[16:18]), int.from_bytes(data[28:32])
        if len(data) < page * pages:
            raise InputError(cut_short(source.name, "some of the database's pages are missing")) from None
        raise InputError(
            f'"{source.name}" is a damaged SQLite database ({error}). Get it again, or export it as CSV.'
        ) from None
    if not tables:
        raise NoTableError(f'"{source.name}" is a database with no tables. Save its views as tables or CSV.')
    return list(tables.values())


def _replay(source: Source, data: bytearray) -> None:
    """Write the pages of the log's committed transactions into a database, as SQLite's file format has it."""
    log = source.log.ljust(LOG_HEADER, b"\0")
    size = int.from_bytes(log[8:12])
    if log[:3] != b"\x37\x7f\x06" or size % 512 or not size:
        return
    order = ">" if log[3] & 1 else "<"
    sums, pages = _checksum(log[:24], order, (0, 0)), {}
    for start in range(LOG_HEADER, len(log) - FRAME_HEADER - size + 1, FRAME_HEADER + size):
        number, length, salts, *stated = struct.unpack_from(">II8sII", log, start)
        page = log[start + FRAME_HEADER : start + FRAME_HEADER + size]
        sums = _checksum(log[start : start + 8] + page, order, sums)
        if salts != log[16:24] or sums != tuple(stated):  # left from an earlier log, or half written
            return
        pages[number] = page
        if length:  # a commit, which gives the database's new length
            if (growth := length * size - len(data)) > 0:
                source.budget.spend(source.name, growth)
                data += bytes(growth)
            for number in (number for number in pages if 0 < number <= length):
                data[(number - 1) * size : number * size] = pages[number]
            pages = {}


def _checksum(data: bytes, order: str, sums: tuple[int, int]) -> tuple[int, int]:
    first, second = sums
    for one, other in struct.iter_unpack(f"{order}II", data):
        first = (first + one + second) & 0xFFFFFFFF
        second = (second + other + first) & 0xFFFFFFFF
    return first, second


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
