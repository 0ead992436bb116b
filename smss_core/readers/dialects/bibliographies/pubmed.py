"""PubMed's CSV, as it is and as it was until 2020."""

from smss_core.readers.dialects.bibliographies.export import Export, Lists, first_filled
from smss_core.readers.dialects.bibliographies.people import by_commas
from smss_core.readers.table import Table


def _people(table: Table, columns: list[str]) -> Lists:
    """Commas part the people, a study group follows a semicolon, and a full stop closes the list."""
    lists = (cell.removesuffix(".").split(";") for cell in first_filled(table, columns))
    return [[name for part in parts for name in _names(part)] for parts in lists]


def _names(text: str) -> list[str]:
    names = by_commas(text)
    is_group = not any(name.split()[-1].isupper() for name in names)
    return [text.strip()] if is_group else names


EXPORT = Export("PubMed", marks="journalbook nihmsid", key="pmid", venue="journalbook", people=_people)
OLDER = Export(
    "PubMed",
    marks="entrezuid",
    key="entrezuid",
    year="shortdetails",
    authors="description",
    venue="shortdetails",
    venue_ending=r"\.? *\d{4}$",
    people=_people,
)
