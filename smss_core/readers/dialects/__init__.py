"""Known exports. Each module recognises the tables of one, and gives their recipe without a guess."""

from collections.abc import Sequence
from dataclasses import replace

from smss_core.readers.dialects import bibliographies, graph_files, hgb, neo4j, recbole
from smss_core.readers.dialects.bibliographies.papers import merges_by_title
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.table import Table

__all__ = ["describe", "is_known_header", "merges_by_title", "prepare"]

DIALECTS = (graph_files, bibliographies, neo4j, recbole, hgb)


def is_known_header(row: Sequence[str]) -> bool:
    """Whether a row is the header of a known export, which then need not be guessed at."""
    return bibliographies.is_header(row) or recbole.is_header(row)


def prepare(tables: list[Table], by_title: bool) -> list[Table]:
    """Copies of the tables, with the columns that the dialects' recipes name, also for a written recipe.

    `by_title` is what `merges_by_title` says of the recipe.
    """
    copies = [replace(table, columns=dict(table.columns)) for table in tables]
    bibliographies.add_papers(copies, by_title)
    return copies


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of every table that a dialect knows, and return the other tables that have data."""
    rest = [table for table in tables if len(table)]
    rest = [table for table in rest if table.role != "aside"] or rest
    for dialect in DIALECTS:
        known = set(dialect.describe(rest, draft))
        rest = [table for table in rest if table not in known]
    return [table for table in rest if table.role != "legend"]
