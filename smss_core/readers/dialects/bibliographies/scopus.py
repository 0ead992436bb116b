"""Scopus's CSV."""

from smss_core.readers.dialects.bibliographies.export import Export, Lists, first_filled, items
from smss_core.readers.dialects.bibliographies.people import by_commas
from smss_core.readers.table import Table


def _people(table: Table, columns: list[str]) -> Lists:
    """Until 2023 it wrote "Lee K., Diaz A.", with commas."""
    cells = first_filled(table, columns)
    older = sum("., " in cell and ";" not in cell for cell in cells) > sum(";" in cell for cell in cells)
    return [by_commas(cell) if older and ";" not in cell else items(cell) for cell in cells]


EXPORT = Export(
    "Scopus",
    marks="eid authorsid sourcetitle",
    key="eid",
    title="title documenttitle titles",
    authors="authors authorfullnames",
    author_ids="authorsid authorids",
    keywords="authorkeywords indexkeywords indexedkeywords keywords",
    people=_people,
)
