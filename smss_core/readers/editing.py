"""Corrections to a recipe, one table at a time. The Import page is a form over these."""

from collections.abc import Container, Sequence
from dataclasses import fields, replace
from itertools import chain, count
from typing import Any

from smss_core.readers.cells import is_marked
from smss_core.readers.columns.file_names import file_type
from smss_core.readers.columns.headings import type_name
from smss_core.readers.columns.keys import UNNAMED_TYPE
from smss_core.readers.columns.profile import Column, Profile
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess.edge_lists import headed_links
from smss_core.readers.guess.entities import column_entity
from smss_core.readers.guess.records import add_objects
from smss_core.readers.recipe import End, LabelRows, LinkRows, ObjectRows, Pick, Recipe
from smss_core.readers.table import Table
from smss_core.readers.weights import as_weights
from smss_core.readers.words import loose

LINKS, OBJECTS, LABELS, UNUSED = ROLES = ("Links", "Objects", "Labels", "Not used")
SECTIONS = ("objects", "links", "labels")
_YES = {"1", "1.0", "true", "yes", "y", "x", "✓"}
Block = ObjectRows | LinkRows | LabelRows


def blocks(recipe: Recipe, table: str) -> list[Block]:
    """The blocks that read a table."""
    return [block for block in every_block(recipe) if block.table == table]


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
    return [block for block in links_from(recipe, rows) if not block.target.marked]


def links_from(recipe: Recipe, rows: ObjectRows) -> list[LinkRows]:
    """The blocks whose source is each row's own object."""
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
    if isinstance(block, ObjectRows) and isinstance(new, ObjectRows) and _own_end(new) != _own_end(block):
        swaps |= {id(links): replace(links, source=_own_end(new)) for links in links_from(recipe, block)}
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
    of_cells = {name: getattr(fresh, name) for name in ("split", "tidy", "whole_numbers", "missing")}
    new = replace(
        old, id=column, name=None, surname=None, numbered=False, name_split=None, marked=(), **of_cells
    )
    if old.type and table.header:
        new = replace(new, type=next(iter(types), fresh.type))
    return changed(recipe, block, **{side: new})


def yes_no_columns(table: Table) -> list[str]:
    """The columns that only say yes or no."""
    return [
        name
        for name, cells in table.columns.items()
        if cells.any() and all(cell.lower() in _YES or not is_marked(cell) for cell in set(cells))
    ]


def with_marked_columns(recipe: Recipe, source: ObjectRows | LinkRows, columns: Sequence[str]) -> Recipe:
    """The recipe in which some yes/no columns are the objects of one new type, and nothing else.

    Each row's own object, or its link's source, is linked to the columns in which the row says yes.
    """
    taken = {type_called(recipe, pick.type or "") for pick in _every_pick(recipe)} | set(recipe.type_names)
    type = next(name for name in chain(["Feature"], (f"Feature {n}" for n in count(2))) if name not in taken)
    new = LinkRows(
        table=source.table,
        where=source.where,
        unless=source.unless,
        source=_own_end(source) if isinstance(source, ObjectRows) else source.source,
        target=End(type=type, marked=tuple(columns)),
    )
    return with_blocks(without_columns(recipe, source.table, columns), [], [new])


def without_columns(recipe: Recipe, table: str, columns: Container[str]) -> Recipe:
    """The recipe in which some columns of a table are neither linked one by one, nor attributes."""
    for block in blocks(recipe, table):
        if not isinstance(block, LinkRows):
            left = {name: column for name, column in block.attributes.items() if column not in columns}
            recipe = with_attributes(recipe, block, left) if left != block.attributes else recipe
    linked = [each for each in recipe.links if each.table == table and (each.target.id or "") in columns]
    return with_blocks(recipe, linked, [])


def with_attributes(recipe: Recipe, block: ObjectRows | LabelRows, attributes: dict[str, str]) -> Recipe:
    """The recipe in which a block keeps just these attributes."""
    kinds = {name: kind for name, kind in block.kinds.items() if name in attributes}
    return changed(recipe, block, attributes=attributes, kinds=kinds)


def with_kind(recipe: Recipe, type: str, attribute: str, kind: str) -> Recipe:
    """The recipe in which an attribute of a type is of one of `attributes.KINDS`."""
    givers: list[ObjectRows | LabelRows] = [*recipe.objects, *recipe.labels]
    for block in givers:
        if attribute in block.attributes and loose(
            type_called(recipe, block.type) if block.type else type
        ) == loose(type):
            recipe = changed(recipe, block, kinds=block.kinds | {attribute: kind})
    return recipe


def weight_columns(table: Table) -> list[str]:
    """The columns that could give link weights: they hold numbers, and none is negative."""
    return [name for name, cells in table.columns.items() if cells.any() and not len(as_weights(cells)[1])]


def without_type(recipe: Recipe, type: str) -> Recipe:
    """The recipe without the blocks that name a type."""
    written = {loose(old) for old, new in recipe.type_names.items() if new == type} | {loose(type)}
    every = every_block(recipe)
    naming = [block for block in every if any(loose(pick.type or "") in written for pick in _picks(block))]
    return with_blocks(recipe, naming, [])


def type_called(recipe: Recipe, written: str) -> str:
    """The name in the network of a type that a block or a cell calls `written`."""
    return {loose(old): new for old, new in recipe.type_names.items()}.get(loose(written), written)


def with_type_name(recipe: Recipe, old: str, new: str) -> Recipe:
    """The recipe in which the type now called `old` is called `new`, with all that was merged into it.

    >>> merged = with_type_name(Recipe(), "Director", "Actor")
    >>> with_type_name(merged, "Actor", "Person").type_names
    {'Director': 'Person', 'Actor': 'Person'}
    """
    names = {
        written: new if loose(name) == loose(old) else name for written, name in recipe.type_names.items()
    }
    if loose(old) not in map(loose, names):
        names[old] = new
    return replace(recipe, type_names={written: name for written, name in names.items() if written != name})


def pick_at(block: Any, side: str) -> Pick:
    """The "source" or "target" of a block of links or, with no side, a block of objects or labels."""
    return getattr(block, side) if side else block


def with_typed(recipe: Recipe, block: Block, side: str, name: str) -> Recipe:
    """The recipe in which a block's objects, or those at its "source" or "target", are called `name`.

    Where no other column gives their type, that is a rename, and so also holds for files that come later.
    """
    pick = pick_at(block, side)
    old = type_called(recipe, pick.type or "")
    givers = {
        (each.table, other.id or other.name)
        for each in every_block(recipe)
        for other in _picks(each)
        if other.type_column or type_called(recipe, other.type or "") == old
    }
    if pick.type and len(givers) == 1:
        return with_type_name(recipe, old, name)
    # A name that is itself renamed cannot be written, so the block gets a stand-in.
    written = next((key for key, new in recipe.type_names.items() if new == name), name)
    while type_called(recipe, written) not in (written, name):
        written += " 2"
    recipe = replace(recipe, type_names=recipe.type_names | ({written: name} if written != name else {}))
    changes: dict[str, Any] = {"type": written, "type_column": None}
    return changed(recipe, block, **({side: replace(pick, **changes)} if side else changes))


def renames(before: Recipe, after: Recipe) -> dict[str, str]:
    """The new name of each type that two recipes call differently."""
    pairs = (
        (type_called(before, key), type_called(after, key)) for key in before.type_names | after.type_names
    )
    return {old: new for old, new in reversed(list(pairs)) if old != new}


def reads_alike(before: Recipe, after: Recipe) -> bool:
    """Whether all that one recipe links, another links in the same way, whatever it calls the types."""
    return all(block in after.links for block in before.links)


def rebased(before: Recipe, other: Recipe, onto: Recipe) -> Recipe | None:
    """The change from `before` to `other`, made to a third recipe.

    None if that has changed the same blocks, or has the change already.
    """
    old = [block for block in every_block(before) if block not in every_block(other)]
    new = [block for block in every_block(other) if block not in every_block(before)]
    present = {_bare(block): block for block in every_block(onto)}
    if any(_bare(block) not in present for block in old):
        return None
    settings = {}
    for name in {field.name for field in fields(Recipe)} - set(SECTIONS):
        was, wanted = getattr(before, name), getattr(other, name)
        if isinstance(wanted, dict):
            changes = {key: value for key, value in wanted.items() if was.get(key) != value}
            settings[name] = getattr(onto, name) | changes
        elif wanted != was:
            settings[name] = wanted
    found = replace(with_blocks(onto, [present[_bare(block)] for block in old], new), **settings)
    return None if _as_called(found) == _as_called(onto) else found


def _bare(block: Block) -> str:
    """A block, but for its attributes, which have no bearing on its objects and links."""
    return repr({name: value for name, value in vars(block).items() if name not in ("attributes", "kinds")})


def _as_called(recipe: Recipe) -> tuple[Recipe, list[str]]:
    names = {pick.type: type_called(recipe, pick.type) for pick in _every_pick(recipe) if pick.type}
    return without_blocks(recipe), sorted(_bare(_retyped(block, names)) for block in every_block(recipe))


def with_new_tables(recipe: Recipe, guess: Recipe, known: Container[str]) -> Recipe:
    """The recipe with a guess's blocks for the tables that are not `known`.

    Where the guess gives a new column the type of a known one, it gets the recipe's type for that one.
    """
    written = {
        (block.table, column): pick.type
        for block in every_block(recipe)
        for pick in _picks(block)
        for column in (pick.id, pick.name)
        if column and pick.type
    }
    names = {
        pick.type: written[block.table, column]
        for block in every_block(guess)
        for pick in _picks(block)
        for column in (pick.name, pick.id)
        if pick.type and column and (block.table, column) in written
    }
    new = [_retyped(block, names) for block in every_block(guess) if block.table not in known]
    return with_blocks(replace(recipe, files=guess.files | recipe.files), [], new)


def _retyped(block: Any, names: dict[str, str]) -> Any:
    if isinstance(block, LinkRows):
        return replace(block, source=_retyped(block.source, names), target=_retyped(block.target, names))
    return replace(block, type=names.get(block.type, block.type))


def every_block(recipe: Recipe) -> list[Block]:
    """The blocks of all three kinds."""
    return [*recipe.objects, *recipe.links, *recipe.labels]


def without_blocks(recipe: Recipe) -> Recipe:
    """A recipe whose blocks are still to be guessed."""
    return replace(recipe, objects=(), links=(), labels=())


def _every_pick(recipe: Recipe) -> list[Pick]:
    return [pick for block in every_block(recipe) for pick in _picks(block)]


def with_table_names(recipe: Recipe, tables: dict[str, Table]) -> Recipe:
    """The recipe with each table called exactly as it was read."""
    for block in every_block(recipe):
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
