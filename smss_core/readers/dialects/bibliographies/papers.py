"""The one model of a bibliography: papers, with their authors, venue and keywords.

It adds its columns to each export's table, so that a recipe can name them like any others.
"""

import html
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

from smss_core.errors import counted, listing
from smss_core.readers.dialects.bibliographies.export import Export, columns_for, first_filled, items
from smss_core.readers.dialects.bibliographies.people import identity, tidy
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import End, LinkRows, ObjectRows, Recipe
from smss_core.readers.table import Table, clean, texts

# Under the second id, records of one file are merged by their title too, as earlier recipes have it.
PAPER, BY_TITLE = "paper: key", "paper: id"
TITLE, YEAR = "paper: title", "paper: year"
ABSTRACT, PAGES, PAPER_DOI = "paper: abstract", "paper: pages", "paper: doi"
AUTHORS, AUTHOR_IDS = "paper: authors", "paper: author ids"
VENUE, VENUE_ID, KEYWORDS = "paper: venue", "paper: venue id", "paper: keywords"
DOI = re.compile(r"10\.\d{3,9}/\S+")
MARKUP = re.compile(r"</?(jats:[\w-]+|i|b|em|sub|sup|inf|scp|span)( [^<>]*)?>", re.I)
# Crossref's abstracts are in JATS. Their headings only say "Abstract".
PARAGRAPHS = re.compile(r"<jats:title>[^<>]*</jats:title>|</?(jats:)?(p|sec|h\d|br)( [^<>]*)?/?>")


@dataclass(eq=False)
class Paper:
    """One record, until it turns out to be another record's paper. An author is an id and a name."""

    key: str
    doi: str
    title: str
    year: str
    authors: list[tuple[str, str]]
    venue: tuple[str, str]
    keywords: list[str]
    file: str
    cells: int  # equal where two rows agree in every cell
    id: str = field(default="", init=False)

    @property
    def heading(self) -> tuple[str, str]:
        return re.sub(r"[\W_]", "", self.title.casefold()), self.year

    def repeats(self, other: "Paper") -> bool:
        """Whether two records of one file are the same record twice."""
        return self.key == other.key if self.key else self.cells == other.cells

    def shares_author(self, other: "Paper") -> bool:
        """Whether the first authors could be one person, however the databases write them."""
        firsts = [paper.authors[0][1].casefold() for paper in (self, other) if paper.authors]
        names = [set(re.findall(r"\w\w+", name)) for name in firsts]
        return len(names) < 2 or firsts[0] == firsts[1] or bool(names[0] & names[1])


def merges_by_title(recipe: Recipe) -> bool:
    """Whether a recipe takes the records of one file that share a title for one paper."""
    ends = (end for block in recipe.links for end in (block.source, block.target))
    return any(pick.id == BY_TITLE for pick in (*recipe.objects, *ends))


def add_columns(exports: Mapping[Table, Export], by_title: bool) -> None:
    """Add the model's columns. Tables are taken together, as they may hold the same papers and people.

    Both ids are added. `by_title` says which of them the other columns go with.
    """
    records = {table: _records(table, export) for table, export in exports.items()}
    copies = {record: replace(record) for own in records.values() for record in own}
    papers, others = _merged(list(copies), by_title), _merged(list(copies.values()), not by_title)
    _unify_authors(list(dict.fromkeys(papers[record] for record in copies)))
    chosen_id, other_id = (BY_TITLE, PAPER) if by_title else (PAPER, BY_TITLE)
    for table, own in records.items():
        rows = [papers[record] for record in own]
        # Two databases spell one venue differently. Within one file, a second venue is a reprint.
        venues = [
            record.venue if record.file == paper.file and any(record.venue) else paper.venue
            for record, paper in zip(own, rows, strict=True)
        ]
        columns = {
            chosen_id: [paper.id for paper in rows],
            TITLE: [paper.title for paper in rows],
            YEAR: [paper.year for paper in rows],
            AUTHOR_IDS: [_joined([key for key, _ in paper.authors]) for paper in rows],
            AUTHORS: [_joined([name for _, name in paper.authors]) for paper in rows],
            VENUE_ID: [id or name for id, name in venues],
            VENUE: [name for _, name in venues],
            KEYWORDS: [_joined(record.keywords) for record in own],
            PAPER_DOI: [record.doi for record in own],
            ABSTRACT: _abstracts(table, exports[table]),
            PAGES: _pages(table, exports[table]),
            other_id: [others[copies[record]].id for record in own],
        }
        for ids, names in ((AUTHOR_IDS, AUTHORS), (VENUE_ID, VENUE)):
            if columns[ids] == columns[names]:
                del columns[ids]
        table.columns.update({name: texts(cells) for name, cells in columns.items() if any(cells)})
        table.made_from[PAPER] = table.made_from[BY_TITLE] = [*table.made_from[PAPER], PAPER, BY_TITLE]


def add_blocks(table: Table, export: Export, draft: RecipeDraft) -> None:
    """Add the blocks that read the model's columns."""
    own = {column: column for column in table.columns}
    attributes = _attributes(table, export)
    # Two papers are no more alike for having one volume number, or one publisher's address.
    kinds = {name: "text" if name == "abstract" else "id" for name in attributes if name != "year"}
    draft.objects.append(
        ObjectRows(
            table=table.name, type="Paper", id=PAPER, name=own.get(TITLE), attributes=attributes, kinds=kinds
        )
    )
    for type, ids, names in (
        ("Author", AUTHOR_IDS, AUTHORS),
        ("Venue", VENUE_ID, VENUE),
        ("Keyword", "", KEYWORDS),
    ):
        if ids in own or names in own:
            target = End(
                type=type,
                id=own.get(ids, names),
                name=own.get(names) if ids in own else None,
                split=None if type == "Venue" else ";",
                ignore_case=ids not in own,
            )
            draft.links.append(LinkRows(table=table.name, source=End(type="Paper", id=PAPER), target=target))


def doubt_look_alikes(tables: list[Table], draft: RecipeDraft) -> None:
    """Offer to merge the records that were kept apart, though they look like one paper."""
    alike: dict[str, dict[str, str]] = defaultdict(dict)
    for table in tables:
        titles = table.columns.get(TITLE, table[PAPER])
        for merged, own, title in zip(table[BY_TITLE], table[PAPER], titles, strict=True):
            alike[merged][own] = title
    if repeated := [next(iter(papers.values()))[:60] for papers in alike.values() if len(papers) > 1]:
        draft.doubt(
            "Records of one file with the same title, year and first author were kept apart, like a talk and "
            f"its article ({counted(len(repeated), 'title')}: {listing(repeated, 3)}). "
            f'If they are duplicates, merge them on the Import page, or with id = "{BY_TITLE}" in a recipe.',
            "Merge the look-alikes",
            _merging_by_title,
        )


def _merging_by_title(recipe: Recipe) -> Recipe:
    objects = tuple(replace(rows, id=BY_TITLE) if rows.id == PAPER else rows for rows in recipe.objects)
    linked = recipe.with_ends(lambda _, end: replace(end, id=BY_TITLE) if end.id == PAPER else end)
    return replace(linked, objects=objects)


def _attributes(table: Table, export: Export) -> dict[str, str]:
    """Every field that gives no name or link, under its usual name or else its heading."""
    added = {"year": YEAR, "abstract": ABSTRACT, "doi": PAPER_DOI, "pages": PAGES}
    found = {name: column for name, column in added.items() if column in table.columns}
    taken = {column for columns in table.made_from.values() for column in columns}
    for name, headings in export.fields.items():
        if columns := [column for column in columns_for(table, headings) if column not in taken]:
            found.setdefault(name, columns[0])
    if AUTHORS in table.columns:  # their links have no order
        found.setdefault("authors", AUTHORS)
    for column, cells in table.columns.items():
        is_left = column not in taken and column not in found.values() and not column.startswith("paper: ")
        if is_left and cells.any():
            found[f"{column} field" if column in found else column] = column
    return found


def _abstracts(table: Table, export: Export) -> list[str]:
    table.made_from[ABSTRACT] = columns = columns_for(table, export.fields.get("abstract", ""))
    cells = (cell.removeprefix("[No abstract available]") for cell in first_filled(table, columns))
    return [_text(PARAGRAPHS.sub(" ", cell)) for cell in cells]


def _pages(table: Table, export: Export) -> list[str]:
    whole, first, last = (
        columns_for(table, export.fields.get(name, ""))[:1] for name in ("pages", "first page", "last page")
    )
    table.made_from[PAGES] = [*whole, *first, *last]
    cells = zip(*(first_filled(table, columns) for columns in (whole, first, last)), strict=True)
    return [pages or "–".join(filter(None, ends)) for pages, *ends in cells]


def _joined(names: list[str]) -> str:
    return "; ".join(name.replace(";", ",") for name in names)


def _records(table: Table, export: Export) -> list[Paper]:
    roles = ("key", "doi", "title", "year", "authors", "author_ids", "venue", "venue_id", "keywords")
    found = {role: columns_for(table, getattr(export, role)) for role in roles}
    found["key"] += table.key
    found["keywords"] = [column for column in found["keywords"] if column not in table.key]
    found["keywords"] = found["keywords"] or columns_for(table, export.subjects)[:1]
    table.made_from = {PAPER: [column for columns in found.values() for column in columns]}
    cells = {role: first_filled(table, found[role]) for role in roles if role not in ("doi", "keywords")}
    if export.people:
        names = export.people(table, found["authors"])
    else:
        names = [items(cell, export.separator) for cell in cells["authors"]]
    if export.venue_ending:
        cells["venue"] = [re.sub(export.venue_ending, "", cell[:300]) for cell in cells["venue"]]
    tidied = cache(tidy)
    dois, keywords = ([table[column] for column in found[role]] for role in ("doi", "keywords"))
    return [
        Paper(
            key=cells["key"][row],
            doi=_doi(" ".join(column[row] for column in dois)),
            title=_text(cells["title"][row]),
            year=next(iter(re.findall(r"\d{4}", cells["year"][row])), ""),
            authors=_authors(
                list(map(tidied, items(cells["author_ids"][row], export.separator))),
                list(map(tidied, names[row])),
            ),
            venue=(cells["venue_id"][row], _text(cells["venue"][row])),
            keywords=_keywords([column[row] for column in keywords], found["keywords"], export.separator),
            file=table.name,
            cells=hash(whole),
        )
        for row, whole in enumerate(zip(*table.columns.values(), strict=True))
    ]


def _doi(text: str) -> str:
    found = DOI.search(text)
    return found[0].rstrip('.;,"]') if found else ""


def _text(cell: str) -> str:
    """A text without the markup that publishers leave in it."""
    if cell.startswith('["'):
        cell = next(iter(items(cell)), "")
    if "<" in cell or "&" in cell:
        cell = clean(MARKUP.sub("", re.sub(r"&#?\w{1,9};", lambda found: html.unescape(found[0]), cell)))
    return cell


def _authors(ids: list[str], names: list[str]) -> list[tuple[str, str]]:
    """Ids are used where they pair up with the names."""
    if len(ids) != len(names):
        ids, names = list(filter(None, ids)), list(filter(None, names))
    if not names:
        return [(key, "") for key in ids]
    pairs = zip(ids if len(ids) == len(names) else [""] * len(names), names, strict=True)
    return [pair for pair in pairs if any(pair)]


def _keywords(cells: list[str], columns: list[str], separator: str) -> list[str]:
    found: dict[str, str] = {}
    for cell, column in zip(cells, columns, strict=True):
        text = _text(cell) if "&" in cell and cell[0] != "[" else cell
        commas = column == "keyword" and separator not in text  # as CSL has them
        for word in items(text, "," if commas else separator):
            # MEDLINE stars a main subject, and qualifies it after a slash.
            word = (word.partition("/")[0] if column == "MH" else word).strip("* ")
            found.setdefault(word.casefold(), word)
    return list(filter(None, found.values()))


def _merged(records: list[Paper], by_title: bool) -> dict[Paper, Paper]:
    """The paper of each record: the first with its DOI, else one with its title and year.

    Chapters may share their book's DOI, and editorials a title, so other authors make another paper.
    Without `by_title`, a title joins two records of one file only if their keys or all their cells are equal.
    """
    by_doi: dict[str, Paper] = {}
    by_heading: dict[tuple[str, str], list[Paper]] = defaultdict(list)
    firsts: dict[tuple[Paper, str], Paper] = {}  # a paper's first record in each file
    papers = {}
    for record in sorted(records, key=lambda record: not record.doi):
        heading = record.heading
        paper = by_doi.setdefault(record.doi.lower(), record) if record.doi else record
        if paper is not record and paper.heading[0] != heading[0] and not paper.shares_author(record):
            paper = record
        if not record.doi and heading[0]:
            alike = (other for other in by_heading[heading][-20:] if record.shares_author(other))
            same = (
                one for one in alike if by_title or record.repeats(firsts.get((one, record.file), record))
            )
            paper = next(same, record)
        if paper is record:
            by_heading[heading].append(record)
        paper.title, paper.year = paper.title or record.title, paper.year or record.year
        paper.authors = paper.authors or record.authors
        paper.venue = paper.venue if any(paper.venue) else record.venue
        papers[record] = paper
        firsts.setdefault((paper, record.file), record)
    _identify(list(dict.fromkeys(papers[record] for record in records)))
    return papers


def _identify(papers: list[Paper]) -> None:
    """A paper goes by its key, which its owner knows it by, unless another paper has the same."""
    keys, taken = Counter(paper.key for paper in papers), set()
    for number, paper in enumerate(papers, 1):
        own = (paper.key if keys[paper.key] == 1 else "", paper.doi.lower(), paper.title)
        free = (text for text in own if text and text not in taken)
        paper.id = next(free, f"{paper.title or paper.key or 'Untitled'} ({number})")
        taken.add(paper.id)


def _unify_authors(papers: list[Paper]) -> None:
    """Spellings of one name become its most common one. A name with no id takes its namesake's."""
    uses = Counter(author for paper in papers for author in paper.authors)
    groups: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    for author, _ in uses.most_common():
        groups[identity(author[1])].append(author)
    chosen = {}
    for group in groups.values():
        with_ids = {key: (key, name) for key, name in reversed(group) if key}
        spelling = next((name for _, name in group if not name.isupper()), group[0][1])
        usual = next(iter(with_ids.values())) if len(with_ids) == 1 else (spelling, spelling)
        chosen.update({author: author if author[0] else usual for author in group})
    for paper in papers:
        paper.authors = [chosen[author] for author in paper.authors]
