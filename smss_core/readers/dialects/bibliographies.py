"""Exports of bibliographic databases become papers, authors, venues and keywords."""

from dataclasses import dataclass

from smss_core.readers.draft import Draft
from smss_core.readers.recipe import BRACKETS, End, LinkRows, ObjectRows
from smss_core.readers.table import Table
from smss_core.readers.words import vocabulary

PLACEHOLDERS = ("[No author name available]", "[No author id available]", "[Anonymous]", "None")


@dataclass(frozen=True)
class Dialect:
    """For each role, the headings that can hold it, best first. `marks` tell the dialect from others."""

    name: str
    marks: str
    paper: str
    title: str
    authors: str
    venue: str
    keywords: str
    year: str
    author_ids: str = ""
    venue_id: str = ""
    separator: str = ";"


DIALECTS = (
    Dialect(
        "OpenAlex",
        marks="authorshipsauthordisplayname authorshipsauthorid authorshipsrawauthorname",
        paper="id doi",
        title="displayname title",
        authors="authorshipsauthordisplayname authorshipsrawauthorname",
        author_ids="authorshipsauthorid",
        venue="primarylocationsourcedisplayname hostvenuedisplayname",
        venue_id="primarylocationsourceid",
        keywords="keywordsdisplayname keywordskeyword topicsdisplayname conceptsdisplayname "
        "primarytopicdisplayname",
        year="publicationyear",
        separator="|",
    ),
    Dialect(
        "Web of Science",
        marks="utuniquewosid articletitle",
        paper="utuniquewosid doi",
        title="articletitle",
        authors="authorfullnames authors",
        venue="sourcetitle",
        keywords="authorkeywords keywordsplus",
        year="publicationyear",
    ),
    Dialect(
        "Scopus",
        marks="eid authorsid sourcetitle",
        paper="eid doi",
        title="title documenttitle",
        authors="authors",
        author_ids="authorsid",
        venue="sourcetitle",
        keywords="authorkeywords indexkeywords",
        year="year",
    ),
    Dialect(
        "Web of Science or RIS",
        marks="au af",
        paper="ut di",
        title="ti",
        authors="af au",
        venue="so",
        keywords="de id",
        year="py",
    ),
    Dialect(
        "Zotero",
        marks="manualtags",
        paper="key",
        title="title",
        authors="author",
        venue="publicationtitle",
        keywords="manualtags automatictags",
        year="publicationyear",
    ),
)
BIBTEX = Dialect(
    "BibTeX",
    marks="key",
    paper="key",
    title="title",
    authors="authors",
    venue="venue",
    keywords="keywords",
    year="year",
)


def describe(tables: list[Table], draft: Draft) -> list[Table]:
    """Add the blocks of the bibliographic exports, and return those tables."""
    for table in tables:
        _describe(table, draft)
    return [table for table in tables if table.name in draft.used]


def _describe(table: Table, draft: Draft) -> None:
    for dialect in (BIBTEX,) if table.role == "bibtex" else DIALECTS:
        if all(
            table.find(*vocabulary(keys))
            for keys in (dialect.marks, dialect.title, f"{dialect.authors} {dialect.author_ids}")
        ):
            _add_blocks(table, dialect, draft)
            return


def _filled(table: Table, keys: str) -> str | None:
    columns = filter(None, map(table.find, vocabulary(keys)))
    return next((column for column in columns if table[column].any()), None)


def _add_blocks(table: Table, dialect: Dialect, draft: Draft) -> None:
    key, title, year = (_filled(table, keys) for keys in (dialect.paper, dialect.title, dialect.year))
    paper = End(type="Paper", id=key or title, name=title if key else None)
    draft.objects.append(
        ObjectRows(
            table=table.name,
            type="Paper",
            id=paper.id,
            name=paper.name,
            attributes={"year": year} if year else {},
        )
    )
    for type, ids, names in (
        ("Author", dialect.author_ids, dialect.authors),
        ("Venue", dialect.venue_id, dialect.venue),
        ("Keyword", "", dialect.keywords),
    ):
        if end := _end(table, type, _filled(table, ids), _filled(table, names), dialect):
            draft.links.append(LinkRows(table=table.name, source=paper, target=end))
    note = f"The files were read as a bibliography ({dialect.name}): papers, authors, venues and keywords."
    draft.notes += [note] * (note not in draft.notes)


def _end(table: Table, type: str, ids: str | None, names: str | None, dialect: Dialect) -> End | None:
    columns = [column for column in (ids, names) if column]
    if not columns:
        return None
    splits = [
        None if type == "Venue" else _separator(list(filter(None, table[column][:5000])), dialect, type)
        for column in columns
    ]
    text = "".join(cell for column in columns for cell in table[column])
    return End(
        type=type,
        id=columns[0],
        name=names if ids else None,
        split=splits[0],
        name_split=splits[-1] if splits[-1] != splits[0] else None,
        ignore_case=not ids,
        missing=tuple(mark for mark in PLACEHOLDERS if mark in text and type == "Author"),
    )


def _separator(cells: list[str], dialect: Dialect, type: str) -> str:
    if all(cell.startswith('["') for cell in cells):
        return BRACKETS
    # Until 2023 Scopus wrote "Lee K., Diaz A.".
    older = dialect.name == "Scopus" and type == "Author" and not any(";" in cell for cell in cells)
    if older and any("., " in cell for cell in cells):
        return ".," if all(", " in cell.split(".,")[0] for cell in cells if "., " in cell) else ","
    return dialect.separator
