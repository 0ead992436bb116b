"""SpringerLink's CSV."""

from smss_core.readers.dialects.bibliographies.export import Export, Lists, first_filled
from smss_core.readers.dialects.bibliographies.people import by_commas, run_together
from smss_core.readers.table import Table


def _people(table: Table, columns: list[str]) -> Lists:
    """Most of its exports have nothing between one author and the next."""
    cells = first_filled(table, columns)
    if sum(";" in cell for cell in cells) > 0.3 * len(cells):
        return [cell.split(";") for cell in cells]
    return [[name for part in by_commas(cell) for name in run_together(part)] for cell in cells]


EXPORT = Export(
    "SpringerLink",
    marks="itemdoi bookseriestitle",
    doi="itemdoi",
    title="itemtitle",
    venue="publicationtitle bookseriestitle",
    people=_people,
)
