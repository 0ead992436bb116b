"""Corrections to a recipe, one table at a time. The Import page is a form over these."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess.edge_lists import headed_links
from smss_core.readers.guess.entities import column_entity
from smss_core.readers.guess.file_names import file_type
from smss_core.readers.guess.headings import type_name
from smss_core.readers.guess.keys import UNNAMED_TYPE
from smss_core.readers.guess.profile import Column, Profile
from smss_core.readers.guess.records import add_objects
from smss_core.readers.recipe import End, LabelRows, LinkRows, ObjectRows, Pick, Recipe
from smss_core.readers.table import Table
from smss_core.readers.weights import as_weights
from smss_core.readers.words import loose

LINKS, OBJECTS, LABELS, UNUSED = ROLES = ("Links", "Objects", "Labels", "Not used")
SECTIONS = ("objects", "links", "labels")
Block = ObjectRows | LinkRows | LabelRows


def blocks(recipe: Recipe, table: str) -> list[Block]:
    """The blocks that read a table."""
    return [block for section in SECTIONS for block in getattr(recipe, section) if block.table == table]


def role(recipe: Recipe, table: str) -> str:
    """What a table's rows are taken for."""
    first = next(iter(blocks(recipe, table)), None)
    return {ObjectRows: OBJECTS, LinkRows: LINKS, LabelRows: LABELS}.get(type(first), UNUSED)


def with_role(recipe: Recipe, table: Table, wanted: str) -> Recipe:
    """The recipe with a fresh guess at the table in another role.

    >>> table = Table.from_records("a.csv", [{"Book": "Emma", "Reader": "Ana"}])
    >>> with_role(Recipe(), table, LINKS).links[0].target.type
    'Reader'
    """
    first, second = [*table.columns, *table.columns][:2]
    draft = RecipeDraft()
    if wanted == LINKS:
        source, target = (End(type=type_name(column), id=column) for column in (first, second))
        found = headed_links(Profile(table), draft)
        usable = found and (found.source.typed or any(block.table != table.name for block in recipe.objects))
        draft.links.append(
            found if found and usable else LinkRows(table=table.name, source=source, target=target)
        )
    elif wanted == OBJECTS:
        add_objects(Profile(table), draft)
        draft.objects = draft.objects or [
            ObjectRows(table=table.name, type=file_type(table) or UNNAMED_TYPE, id=first)
        ]
    elif wanted == LABELS:
        draft.labels.append(LabelRows(table=table.name, id=first, attributes={"class": second}))
    return with_blocks(recipe, blocks(recipe, table.name), [*draft.objects, *draft.links, *draft.labels])


def own_links(recipe: Recipe, rows: ObjectRows) -> list[LinkRows]:
    """The blocks that link each row's own object to those in another of its columns."""
    return [block for block in _from_own(recipe, rows) if not block.target.marked]


def _from_own(recipe: Recipe, rows: ObjectRows) -> list[LinkRows]:
    own = _own_end(rows)
    return [
        block
        for block in recipe.links
        if block.table == rows.table
        and (block.source.type, block.source.id) == (own.type, own.id)
        and block.source.typed
    ]


def with_linked_columns(recipe: Recipe, table: Table, rows: ObjectRows, columns: Sequence[str]) -> Recipe:
    """The recipe in which a table's objects are linked to just these columns."""
    present = {
        table.match(block.target.id or "1") or block.target.id: block for block in own_links(recipe, rows)
    }
    added = [
        LinkRows(
            table=rows.table,
            where=rows.where,
            unless=rows.unless,
            source=_own_end(rows),
            target=_column_end(table, column),
        )
        for column in columns
        if column not in present
    ]
    return with_blocks(recipe, [block for column, block in present.items() if column not in columns], added)


def changed(recipe: Recipe, block: Block, **changes: Any) -> Recipe:
    """The recipe with one block changed. Links from a row's own object follow that object."""
    new = replace(block, **changes)
    if isinstance(new, Pick):  # what went with the old columns must not outlive them
        new = replace(
            new, numbered=new.numbered and not new.id, surname=None if "name" in changes else new.surname
        )
    swaps: dict[int, Block] = {id(block): new}
    if isinstance(block, ObjectRows) and isinstance(new, ObjectRows):
        swaps |= {id(links): replace(links, source=_own_end(new)) for links in _from_own(recipe, block)}
    sections: dict[str, Any] = {
        name: tuple(swaps.get(id(old), old) for old in getattr(recipe, name)) for name in SECTIONS
    }
    return replace(recipe, **sections)


def with_end_column(recipe: Recipe, table: Table, block: LinkRows, side: str, column: str) -> Recipe:
    """The recipe in which the "source" or "target" of some links is read from another column.

    The end takes the type that the recipe gives that column elsewhere, or else the one in its heading.

    >>> table = Table.from_records("a.csv", [{"Book": "Emma", "Reader": "Ana", "Shop": "Ink"}])
    >>> recipe = with_role(Recipe(), table, LINKS)
    >>> with_end_column(recipe, table, recipe.links[0], "target", "Shop").links[0].target.type
    'Shop'
    """
    old: End = getattr(block, side)
    picks = [pick for own in blocks(recipe, table.name) for pick in _picks(own)]
    types = [pick.type for pick in picks if pick.type and table.match(pick.id or "") == table.match(column)]
    fresh = _column_end(table, column)
    of_cells = {name: getattr(fresh, name) for name in ("split", "whole_numbers", "missing")}
    new = replace(
        old, id=column, name=None, surname=None, numbered=False, name_split=None, marked=(), **of_cells
    )
    if old.type and table.header:
        new = replace(new, type=next(iter(types), fresh.type))
    return changed(recipe, block, **{side: new})


def weight_columns(table: Table) -> list[str]:
    """The columns that could give link weights: they hold numbers, and none is negative."""
    return [name for name, cells in table.columns.items() if cells.any() and not len(as_weights(cells)[1])]


def without_type(recipe: Recipe, type: str) -> Recipe:
    """The recipe without the blocks that name a type."""
    written = {loose(old) for old, new in recipe.type_names.items() if new == type} | {loose(type)}
    every = [block for name in SECTIONS for block in getattr(recipe, name)]
    naming = [block for block in every if any(loose(pick.type or "") in written for pick in _picks(block))]
    return with_blocks(recipe, naming, [])


def with_type_name(recipe: Recipe, old: str, new: str) -> Recipe:
    """The recipe in which the type now called `old` is called `new`."""
    names = {written: new if name == old else name for written, name in recipe.type_names.items()}
    if old not in recipe.type_names.values():
        names[old] = new
    return replace(recipe, type_names={written: name for written, name in names.items() if written != name})


def with_table_names(recipe: Recipe, tables: dict[str, Table]) -> Recipe:
    """The recipe with each table called exactly as it was read."""
    for block in [block for name in SECTIONS for block in getattr(recipe, name)]:
        if block.table != tables[block.table].name:
            recipe = with_blocks(recipe, [block], [replace(block, table=tables[block.table].name)])
    return recipe


def _picks(block: Block) -> tuple[Pick, ...]:
    return (block.source, block.target) if isinstance(block, LinkRows) else (block,)


def _column_end(table: Table, column: str) -> End:
    return column_entity(Column(table, table.heading(column))).end(ignore_case=True)


def _own_end(rows: ObjectRows) -> End:
    shared = (
        "type",
        "type_column",
        "type_before",
        "id",
        "name",
        "surname",
        "numbered",
        "whole_numbers",
        "ignore_case",
        "missing",
    )
    return End(**{name: getattr(rows, name) for name in shared})


def with_blocks(recipe: Recipe, old: Sequence[Block], new: Sequence[Block]) -> Recipe:
    """The recipe without the `old` blocks, and with the `new` ones."""
    sections: dict[str, Any] = {
        name: (
            *(block for block in getattr(recipe, name) if block not in old),
            *(block for block in new if isinstance(block, kind)),
        )
        for name, kind in zip(SECTIONS, (ObjectRows, LinkRows, LabelRows), strict=True)
    }
    return replace(recipe, **sections)
