"""Recognises files that give a class to objects listed elsewhere."""

from smss_core.readers.draft import Draft
from smss_core.readers.guess.columns import distinct, sample, share, type_name, uniqueness
from smss_core.readers.guess.file_names import file_words, says
from smss_core.readers.recipe import LabelRows
from smss_core.readers.table import Table
from smss_core.readers.words import CLASSES, singular, words


def is_label_file(table: Table) -> bool:
    """Whether a table's name, or the second of its two headings, says that it holds classes."""
    columns = list(table.columns)
    if table.role or len(columns) < 2:
        return False
    if table.header:
        classes = next(
            (column for column in columns[1:] if words(column)[-1:] and words(column)[-1] in CLASSES), None
        )
        # Gephi's node table is headed Id, Label too, but there the labels are names.
        few = classes is not None and uniqueness(table, classes) < 0.7
        return len(columns) <= 3 and (
            says(table, CLASSES[:3]) or (few and len(columns) == 2 and not says(table, ("node",)))
        )
    return says(table, CLASSES[:3])


def label_rows(table: Table, tables: dict[str, Table], legend: dict[str, str], draft: Draft) -> LabelRows:
    """The block for a label file: its first column names the object, and another the class."""
    first, *others = table.columns
    ends = [end for block in draft.links for end in (block.source, block.target)]
    types = {pick.type.lower(): pick.type for pick in (*draft.objects, *ends) if pick.type}
    hints = [type_name(first).lower(), *(singular(word.lower()) for word in file_words(table))]
    type = next((types[hint] for hint in hints if hint in types), None)
    # HNE and HGB write id, name, type, class.
    type_column = (
        "3"
        if not table.header and len(others) == 3 and any(block.type_column for block in draft.objects)
        else None
    )
    column = (
        others[-1]
        if type_column
        else min(others, key=lambda other: len(distinct(table, other)) or len(table))
    )
    if not type and not type_column:
        type = _best_type(table, first, tables, draft)
    return LabelRows(
        table=table.name,
        type=None if type_column else type,
        type_column=type_column,
        id=first,
        attributes={column if table.header else "class": column},
        values=legend,
    )


def _best_type(table: Table, column: str, tables: dict[str, Table], draft: Draft) -> str | None:
    """With nothing to say whose labels they are, the type that has the most of these ids, and few others."""
    ids: dict[str, set[str]] = {}
    for block in draft.links:
        for end in (block.source, block.target):
            if end.type and end.id and not end.split:
                ids.setdefault(end.type, set()).update(tables[block.table][end.id])
    cells = sample(table, column)
    best = max(ids, key=lambda type: (share(cells, ids[type]), -len(ids[type])), default=None)
    if best is None or share(cells, ids[best]) < 0.5:
        return None
    draft.notes.append(f'"{table.name}" was taken for labels of the type "{best}".')
    return best
