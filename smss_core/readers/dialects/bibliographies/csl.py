"""CSL-JSON, as Zotero and Pandoc write it, and Crossref's works, which have the same shape."""

from itertools import zip_longest

from smss_core.readers.dialects.bibliographies.export import Export, Lists, items
from smss_core.readers.table import Table

PARTS = (
    "authorgiven authordroppingparticle authornondroppingparticle authorfamily authorsuffix "
    "authorliteral authorname"
)


def _people(table: Table, columns: list[str]) -> Lists:
    """Each part of a name is a list of its own, with an item for each author."""
    rows = zip(*(map(items, table[column]) for column in columns), strict=True)
    people = [[" ".join(filter(None, parts)) for parts in zip_longest(*row)] for row in rows]
    return people or [[] for _ in range(len(table))]


EXPORT = Export(
    "CSL-JSON",
    marks="containertitle issueddateparts issuedraw issuedliteral",
    key="id",
    year="issueddateparts issuedraw issuedliteral",
    authors=PARTS,
    venue="containertitle eventtitle event",
    keywords="keyword subject",
    people=_people,
)
