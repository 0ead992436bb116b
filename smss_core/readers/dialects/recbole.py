"""RecBole's atomic files, whose headings are a name and a kind of value: "genre:token_seq"."""

import re
from collections.abc import Sequence
from dataclasses import replace

from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import End, LinkRows, ObjectRows
from smss_core.readers.table import Table
from smss_core.readers.weights import weight_column
from smss_core.readers.words import is_number, words

HEADING = re.compile(r"(.+):(token|token_seq|float|float_seq)", re.I)
# The types of the first two tokens, in the files that hold links.
LINKS = {
    "inter": ("user", "item"),
    "kg": ("entity", "entity"),
    "link": ("item", "entity"),
    "net": ("user", "user"),
}
PROSE = {"description", "text", "review", "summary", "abstract", "address", "url", "date", "time", "code"}


def is_header(row: Sequence[str]) -> bool:
    filled = list(filter(None, row))
    return bool(filled) and all(map(HEADING.fullmatch, filled))


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of the interactions, users, items and knowledge graph, and return those tables."""
    known = [table for table in tables if table.header and is_header(list(table.columns))]
    for table in known:
        tokens, suffix = _columns(table, "token"), table.name.rpartition(".")[2].lower()
        ids = [column for column in tokens if words(_name(column))[-1:] == ["id"]]
        relation = next((column for column in ids if "relation" in column.lower()), None)
        ends = [column for column in (ids if len(ids) > 1 else tokens) if column != relation][:2]
        if len(ends) == 2 and (suffix in LINKS or (suffix not in ("user", "item") and len(ids) > 1)):
            types = LINKS.get(suffix, LINKS["kg"] if relation else tuple(map(_type, ends)))
            if suffix == "inter" and _type(ends[1]) == "user":
                ends.reverse()
            source, target = (End(type=types[side], id=ends[side], add=True) for side in (0, 1))
            block = LinkRows(table=table.name, source=source, target=target, relation_column=relation)
            draft.links.append(replace(block, weight=weight_column(table)))
        elif tokens:
            own = (ids or tokens)[0]
            _objects(table, suffix if suffix in ("user", "item") else _type(own), own, draft)
    return known


def _name(column: str) -> str:
    return column.rpartition(":")[0]


def _type(column: str) -> str:
    return " ".join(word for word in words(_name(column)) if word not in ("id", "name")) or "item"


def _columns(table: Table, kind: str) -> list[str]:
    return [column for column in table.columns if column.lower().endswith(f":{kind}")]


def _objects(table: Table, type: str, ids: str, draft: RecipeDraft) -> None:
    worded = [column for column in _columns(table, "token_seq") + _columns(table, "token") if column != ids]
    named = [column for column in worded if words(_name(column))[-1:] in (["title"], ["name"])]
    name = max(named, key=lambda column: len(set(table[column])), default=None)
    rest = [column for column in worded if column != name and PROSE.isdisjoint(words(_name(column)))]
    ends = list(filter(None, (_end(table, column, type) for column in rest)))
    linked = {ids, name, *(end.id for end in ends)}
    others = {_name(column): column for column in rest + _columns(table, "float") if column not in linked}
    draft.objects.append(ObjectRows(table=table.name, type=type, id=ids, name=name, attributes=others))
    draft.links += [LinkRows(table=table.name, source=End(type=type, id=ids), target=end) for end in ends]


def _end(table: Table, column: str, type: str) -> End | None:
    """Lists give objects, and so do an item's recurring words, such as its brand."""
    cells = list(filter(None, table[column][:5000]))
    if column in _columns(table, "token_seq"):
        split = "," if sum("," in cell for cell in cells) > 0.2 * len(cells) else " "
        return End(type=_type(column), id=column, split=split, add=True) if cells else None
    recurs = 2 < len(set(cells)) < 0.9 * len(cells) and sum(map(is_number, cells)) < 0.5 * len(cells)
    return End(type=_type(column), id=column, add=True) if recurs and type != "user" else None
