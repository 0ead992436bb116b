"""Bibliographies: a module for each database says where its export keeps what. All share one model."""

from collections.abc import Sequence

from smss_core.readers.dialects.bibliographies import (
    csl,
    dblp,
    dimensions,
    ieee,
    lens,
    openalex,
    papers,
    pubmed,
    scopus,
    springer,
    web_of_science,
    zotero,
)
from smss_core.readers.dialects.bibliographies.export import Export
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.table import Table
from smss_core.readers.words import key

# BibTeX and XML have no headings of their own, and their readers use these.
PLAIN = Export("BibTeX or XML", marks="key", key="key", venue="venue", keywords="keywords morekeywords")
# Scopus is last, as it also takes what only resembles its export.
EXPORTS = (
    openalex.EXPORT,
    web_of_science.SHEET,
    web_of_science.TAGS,
    zotero.EXPORT,
    pubmed.EXPORT,
    pubmed.OLDER,
    ieee.EXPORT,
    springer.EXPORT,
    lens.EXPORT,
    dimensions.EXPORT,
    csl.EXPORT,
    dblp.EXPORT,
    scopus.EXPORT,
)


def is_header(row: Sequence[str]) -> bool:
    return _export([cell for cell in row if len(cell) < 100]) is not None


def add_papers(tables: list[Table]) -> None:
    """Give every bibliography the model's columns."""
    papers.add_columns({table: export for table in tables if (export := _export_of(table))})


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of the bibliographies, and return those tables."""
    exports = {table: export for table in tables if (export := _export_of(table)) and table.made_from}
    for table in exports:
        papers.add_blocks(table, draft)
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
