"""Cytoscape's own forms: SIF, and edge tables that name both ends in one cell."""

import re

import numpy as np

from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table, mapped, texts
from smss_core.readers.words import is_heading

EDGE_NAME = re.compile(r"(.{1,500}?) \(([^()]*)\) (.+)")


def is_sif(source: Source) -> bool:
    """Nothing in its contents tells SIF from a table of three columns."""
    return source.suffix == "sif" and bool(source.head.strip())


def read_sif(source: Source) -> list[Table]:
    """A row for each target of each line. A node with no links gets an empty target."""
    name, text = source.name, source.text
    separator = "\t" if "\t" in text else None
    rows: list[tuple[int, str, str, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith("# "):
            node, relation, *targets = [*line.rstrip().split(separator), ""]
            rows += [(number, node, relation, target) for target in targets[:-1] or [""]]
    if rows and all(map(is_heading, rows[0][1:])):
        del rows[0]
    columns = {
        column: texts(row[index] for row in rows)
        for index, column in enumerate(("source", "interaction", "target"), 1)
    }
    return [Table(name, columns, np.array([row[0] for row in rows], dtype=int), role="edges")]


def add_edge_ends(table: Table) -> None:
    """Give an exported edge table, whose names read "a (likes) b", a source and a target column."""
    column = table.find("name", "sharedname")
    if not column or not table.find("interaction", "sharedinteraction") or table.find("source", "target"):
        return
    found = mapped(table[column], EDGE_NAME.fullmatch)
    if found.astype(bool).sum() > len(table) / 2:
        for end, group in (("source", 1), ("target", 3)):
            table.columns[end] = texts(match[group] if match else "" for match in found)
