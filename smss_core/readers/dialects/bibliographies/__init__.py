"""Bibliographies: `databases` says where each export keeps what, and `papers` makes one model of them all."""

from collections.abc import Sequence

from smss_core.readers.dialects.bibliographies import papers
from smss_core.readers.dialects.bibliographies.databases import EXPORTS, PLAIN
from smss_core.readers.dialects.bibliographies.export import Export
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.table import Table
from smss_core.readers.words import key


def is_header(row: Sequence[str]) -> bool:
    return _export([cell for cell in row if len(cell) < 100]) is not None


def add_papers(tables: list[Table], by_title: bool) -> None:
    """Give every bibliography the model's columns."""
    papers.add_columns({table: export for table in tables if (export := _export_of(table))}, by_title)


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of the bibliographies, and return those tables."""
    exports = {table: export for table in tables if (export := _export_of(table)) and table.made_from}
    for table, export in exports.items():
        papers.add_blocks(table, export, draft)
    papers.doubt_look_alikes(list(exports), draft)
    for name in dict.fromkeys(export.name for export in exports.values()):
        draft.notes.append(
            f"The files were read as a bibliography ({name}): papers, authors, venues and keywords."
        )
    return list(exports)


def _export_of(table: Table) -> Export | None:
    if table.role:
        return PLAIN if table.role == "papers" and len(table) else None
    return _export(list(table.columns)) if table.header and not table.references else None


def _export(headings: Sequence[str]) -> Export | None:
    keys = set(map(key, headings))
    return next((export for export in EXPORTS if export.fits(keys)), None)
