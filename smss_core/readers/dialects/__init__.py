"""Known exports. Each module recognises the tables of one, and gives their recipe without a guess."""

from smss_core.readers.dialects import bibliographies
from smss_core.readers.draft import Draft
from smss_core.readers.table import Table

DIALECTS = (bibliographies,)


def describe(tables: list[Table], draft: Draft) -> list[Table]:
    """Add the blocks of every table that a dialect knows, and return the other tables that have data."""
    rest = [table for table in tables if len(table)]
    for dialect in DIALECTS:
        known = dialect.describe(rest, draft)
        rest = [table for table in rest if table not in known]
    return [table for table in rest if table.role != "legend"]
