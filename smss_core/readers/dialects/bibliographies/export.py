"""What the model needs to know about one database's export."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from smss_core.readers.cells import split_cell
from smss_core.readers.recipe import BRACKETS
from smss_core.readers.table import Table

Lists = list[list[str]]
# The attributes that get one name whatever the database, and their usual headings.
FIELDS = {
    "abstract": "abstract abstractnote",
    "authors": "authorsaswritten",
    "type": "entry documenttype itemtype publicationtype contenttype type",
    "volume": "volume journalvolume bibliovolume",
    "number": "number issue issuenumber journalissue biblioissue",
    "pages": "pages page pagination",
    "first page": "pagestart startpage bibliofirstpage",
    "last page": "pageend endpage bibliolastpage",
    "publisher": "publisher",
    "url": "url link pdflink externalurl dimensionsurl",
    "language": "language languageoforiginaldocument",
    "citations": "citedby citedbycount timescited timescitedwoscore articlecitationcount citingworkscount "
    "isreferencedbycount",
}


@dataclass(frozen=True)
class Export:
    """For each role, the headings that can hold it, best first, as `words.key` writes them.

    One of the `marks` tells the export from others. All columns of `keywords` are merged, and `subjects`
    serve a file that has no keywords. `people` lists each row's authors, where no separator does.
    `venue_ending` matches what follows the name of a venue. `fields` gives the headings of some attributes.
    """

    name: str
    marks: str
    key: str = ""
    doi: str = "doi"
    title: str = "title"
    year: str = "year publicationyear"
    authors: str = "authors"
    author_ids: str = ""
    venue: str = "sourcetitle"
    venue_id: str = ""
    venue_ending: str = ""
    keywords: str = ""
    subjects: str = ""
    separator: str = ";"
    people: Callable[[Table, list[str]], Lists] | None = None
    fields: Mapping[str, str] = field(default_factory=FIELDS.copy)

    def fits(self, keys: set[str]) -> bool:
        """Whether a table with these headings is this export."""
        if keys.isdisjoint(self.marks.split()):
            return False
        return not any(
            keys.isdisjoint(role.split()) for role in (self.title, f"{self.authors} {self.author_ids}")
        )


def columns_for(table: Table, role: str) -> list[str]:
    """The columns of a role that a table has, and that hold anything."""
    return [column for column in map(table.find, role.split()) if column and table[column].any()]


def first_filled(table: Table, columns: list[str]) -> list[str]:
    """For each row, the first of some cells that is not empty."""
    if not columns:
        return [""] * len(table)
    return [
        next(filter(None, cells), "") for cells in zip(*(table[column] for column in columns), strict=True)
    ]


def items(cell: str, separator: str = ";") -> list[str]:
    """The items of a list, as a table or as JSON holds one."""
    return (
        split_cell(cell, BRACKETS if cell.startswith('["') and cell.endswith("]") else separator)
        if cell
        else []
    )
