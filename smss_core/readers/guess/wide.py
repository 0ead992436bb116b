"""One wide table: each row is an object, and some columns name the objects that it is linked to."""

from collections import Counter, defaultdict
from dataclasses import replace

from smss_core.errors import listing
from smss_core.readers.building.mentions import split_cell
from smss_core.readers.draft import Draft
from smss_core.readers.guess.columns import (
    distinct,
    holds_names,
    is_id_heading,
    list_separator,
    sample,
    type_name,
    uniqueness,
)
from smss_core.readers.guess.file_names import file_words
from smss_core.readers.recipe import End, LinkRows, ObjectRows
from smss_core.readers.table import Table
from smss_core.readers.words import CLASSES, ITEMS, THINGS, key, loose, singular, words

ID_ENDINGS = ("id", "link", "url", "uri", "doi", "isbn", "sku", "asin", "key")
PROSE = (
    "abstract",
    "description",
    "summary",
    "note",
    "comment",
    "overview",
    "review",
    "text",
    "remark",
    "tagline",
)
PLACEHOLDERS = ("N/A", "n/a", "#N/A", "\\N", "-", "?")
LONGEST_NAME = 80
MOST_CLASSES = 200


def guess_wide(table: Table, draft: Draft, own: ObjectRows | None = None) -> None:
    """Add a wide table's blocks, if it has anything to link. With `own`, it already has its objects."""
    row = own or _row_object(table)
    others = [column for column in table.columns if column not in (row.id, row.name, row.type_column)]
    ends = _with_names(
        [
            end
            for column in others
            if (end := column_end(table, column)) and _links_well(table, end, row, bool(own))
        ]
    )
    if not ends and not own and len(others) == 1 and holds_names(sample(table, others[0])):
        ends = [
            end
            for end in [column_end(table, others[0])]
            if table.find(*THINGS, *ITEMS) or uniqueness(table, others[0]) < 1
        ]
    if not ends:
        return
    if not own:
        linked = {column for end in ends for column in (end.id, end.name)}
        kept = [
            column
            for column in others
            if column not in linked
            and type_name(column).lower() not in PROSE
            and 0 < len(distinct(table, column)) <= MOST_CLASSES
        ]
        draft.objects.append(replace(row, attributes={column: column for column in kept}))
        draft.notes.append(
            f'"{table.name}": each row was taken for one "{row.type}", linked to the columns '
            f"{listing([end.id or '' for end in ends], 20)}."
        )
    source = End(type=row.type, type_column=row.type_column, id=row.id, name=row.name)
    draft.links += [LinkRows(table=table.name, source=source, target=end) for end in ends]


def column_end(table: Table, column: str) -> End:
    """The objects that a column would name, whether or not it is worth linking."""
    cells = sample(table, column)
    present = set(cells)
    return End(
        type=type_name(column),
        id=column,
        split=list_separator(column, cells),
        ignore_case=not is_id_heading(column),
        missing=tuple(text for text in PLACEHOLDERS if text in present),
        add=True,
    )


def _row_object(table: Table) -> ObjectRows:
    """The row's own name, id and type."""
    columns = [column for column in table.columns if table[column].any()] or list(table.columns)
    unique = {column: uniqueness(table, column) for column in columns}
    name = max(columns, key=lambda column: _name_score(table, column, unique[column]))
    type = type_name(name)
    ids = [
        column
        for column in columns
        if column != name
        and not is_id_heading(name)
        and unique[column] >= 0.95 * unique[name]
        and _identifies(table, column, type)
    ]
    ids.sort(key=lambda column: words(column)[-1] != "id")
    if key(name) in ("title", "name", "label", "displayname", "id"):
        type = _row_type(table, ids)
    return ObjectRows(table=table.name, type=type, id=ids[0] if ids else name, name=name if ids else None)


def _identifies(table: Table, column: str, type: str) -> bool:
    """Whether a column is the row's own id, and not that of something it refers to."""
    ending, kind = "".join(words(column)[-1:]), type_name(column)
    if ending not in ID_ENDINGS or table[column].astype(bool).mean() < 0.9:
        return False
    leads = column == next(iter(table.columns)) and uniqueness(table, column) > 0.9
    return kind in (type, "Id") or leads or (ending != "id" and not set(words(column)) & {*THINGS, "image"})


def _name_score(table: Table, column: str, unique: float) -> tuple[float, ...]:
    parts, cells = words(column), sample(table, column)
    kind = type_name(column).lower()
    titled = parts[-1:] == ["title"] and kind not in THINGS
    headed = 3 * (parts in (["title"], ["name"])) or 2 * (
        titled or (kind in ITEMS and not is_id_heading(column))
    )
    usable = holds_names(cells) and kind not in PROSE and not list_separator(column, cells)
    plain = usable and kind not in THINGS and unique > 0.9
    return headed * (unique > 0.3 or kind in ITEMS), kind in ITEMS, plain, usable or is_id_heading(column)


def _row_type(table: Table, ids: list[str]) -> str:
    kinds = {type_name(column).lower() for column in table.columns}
    if "author" in kinds and kinds & {"venue", "journal", "conference"}:
        return "Paper"
    from_file = [
        word
        for word in (singular(word.lower()) for word in file_words(table))
        if word in (*ITEMS, *THINGS, "person") and word not in kinds
    ]
    from_id = [
        type_name(column) for column in ids if is_id_heading(column) and type_name(column).lower() in ITEMS
    ]
    return (from_id or from_file or ["movie" if "director" in kinds else "item"])[0].capitalize()


def _links_well(table: Table, end: End, row: ObjectRows, strict: bool) -> bool:
    """Whether rows that share a value in this column are alike for it."""
    column, kind = end.id or "", (end.type or "").lower()
    cells = sample(table, column)
    items = [
        item for cell in cells for item in (split_cell(cell, end.split) if end.split else [cell]) if item
    ]
    if not items or kind in (*PROSE, *CLASSES[:2]) or (words(column) or [""])[-1] in PROSE:
        return False
    uses = Counter(map(loose, items))
    repeats = len(uses) < 0.9 * len(items)
    if is_id_heading(column):
        return repeats or kind in (*THINGS, *ITEMS)
    if (
        not holds_names(items)
        or sum(map(len, items)) > LONGEST_NAME * len(items)
        or (strict and not end.split)
    ):
        return False
    if kind in THINGS or (kind in ITEMS and end.type != row.type):
        return True
    # A value that most rows share, such as a film's "Color", says little and links everything.
    common = max(uses.values()) > (0.7 if len(table) >= 20 else 0.99) * len(cells)
    return len(items) > len(cells) or (repeats and not common)


def _with_names(ends: list[End]) -> list[End]:
    """Joins "author_id" and "author_name" into one end."""
    by_type = defaultdict(list)
    for end in ends:
        by_type[end.type].append(end)
    joined = []
    for group in by_type.values():
        ids, names = (
            [end for end in group if is_id_heading(end.id or "") == wanted] for wanted in (True, False)
        )
        if len(ids) == len(names) == 1:
            group = [
                replace(
                    ids[0],
                    name=names[0].id,
                    name_split=names[0].split if names[0].split != ids[0].split else None,
                )
            ]
        joined += group
    return joined
