"""Links a row's own object to the others that the row mentions, where they are worth it."""

from dataclasses import dataclass, replace
from functools import partial

from smss_core.errors import listing
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess import headings
from smss_core.readers.guess.entities import Entity
from smss_core.readers.guess.flags import marked_end
from smss_core.readers.guess.profile import Profile
from smss_core.readers.recipe import End, LinkRows, ObjectRows, Recipe

# Below this many rows, a value that most of them share may be chance.
ENOUGH_ROWS = 20
VALUE, THING, OBJECT = range(3)


@dataclass
class Records:
    """What a table's rows mention. `listed` says that their own objects have a block already."""

    profile: Profile
    own: Entity | None
    others: list[Entity]
    listed: bool = False
    referred_to: bool = False

    @property
    def entities(self) -> list[Entity]:
        """The row's own object, if it has one, and the others."""
        return [self.own, *self.others] if self.own else self.others

    @property
    def joined(self) -> bool:
        """Whether keys join the table to another."""
        keys = (entity.by for entity in self.entities if entity.by)
        return self.listed or self.referred_to or any(by.table is not self.profile.table for by in keys)


def standing(entity: Entity) -> int:
    """How plainly a column holds objects: by a key or a name, by the kind in its heading, or not at all."""
    heading = entity.key.heading
    kind = headings.kind(heading)
    named = headings.says_id(heading) or (headings.says_name(heading) and not kind)
    if entity.home or entity.name or named or kind in headings.WORKS:
        return OBJECT
    return THING if kind in headings.KNOWN or entity.key.separator else VALUE


def is_shared(entity: Entity) -> bool:
    """A value that most rows have, such as a film's "Color", says little and links everything."""
    column, rank = entity.key, standing(entity)
    large = len(column.table) >= ENOUGH_ROWS
    if entity.home or (rank > VALUE and not large):
        return True
    if rank > VALUE:
        return len(column.uses) > 1 + (rank == THING)
    common = max(column.uses.values()) > (0.7 if large else 0.99) * len(column.sample)
    return column.count < ENOUGH_ROWS < len(column.table) or not (common or (large and len(column.uses) < 3))


def worth_linking(records: Records, others: list[Entity]) -> list[Entity]:
    """In a database, the keys say what is linked. A plain column there describes its row."""
    types = {entity.final_type for entity in others if entity.key.count >= ENOUGH_ROWS or standing(entity)}
    if len(records.profile.table) > ENOUGH_ROWS:
        others = [entity for entity in others if entity.final_type in types]
    if not records.joined:
        return others
    plain = [entity for entity in others if _names_objects(entity, records.own)]
    if records.listed:
        return [entity for entity in plain if entity.home or entity.key.separator]
    return plain if plain or records.referred_to or len(records.profile.columns) > 2 else others


def _names_objects(entity: Entity, own: Entity | None) -> bool:
    """A job's "Title" beside a person's name is a value, and so is a "Company" that no two rows share."""
    column = entity.key
    if entity.home or column.separator:
        return True
    second_name = bool(own and own.name) and not headings.subject(column.heading)
    lonely = (len(column.table) >= ENOUGH_ROWS or bool(column.table.key)) and column.uniqueness == 1
    return standing(entity) > VALUE and not second_name and not lonely


def link_own(records: Records, own: Entity, others: list[Entity], draft: RecipeDraft) -> None:
    """Add the block of a row's own object, and one for each of the `others` that it is linked to."""
    table = records.profile.table
    marked = marked_end(records.profile)
    if not others and not marked and not records.referred_to:
        return
    if not records.listed and not own.home:
        taken = {column for entity in (own, *others) for column in entity.columns}
        taken |= {records.profile[heading] for heading in (marked.marked if marked else ())}
        kept = [column.heading for column in records.profile.columns if column not in taken and column.count]
        draft.objects.append(
            ObjectRows(table=table.name, **own.keys(), attributes=dict(zip(kept, kept, strict=True)))
        )
    source = own.end() if own.home else End(**own.keys())
    for entity in others:
        role = entity.final_type == own.final_type and table.header
        relation = " ".join(headings.subject(entity.key.heading)) if role else None
        draft.links.append(
            LinkRows(table=table.name, source=source, target=entity.end(ignore_case=True), relation=relation)
        )
    if marked:
        draft.links.append(LinkRows(table=table.name, source=source, target=marked))
        draft.notes.append(
            f'"{table.name}": {len(marked.marked):,} columns only say yes or no, so each was taken for one '
            f'"{marked.type}": {listing(list(marked.marked), 3)}.'
        )
    if others:
        draft.notes.append(
            f'"{table.name}": each row was taken for one "{own.final_type}", linked to the columns '
            f"{listing([entity.key.heading for entity in others], 20)}."
        )
    doubt_lists(records, others, draft)


def doubt_lists(records: Records, linked: list[Entity], draft: RecipeDraft) -> None:
    """Say so where it was close whether a comma parts items."""
    name = records.profile.name
    for column in (entity.key for entity in linked if entity.key.may_be_list):
        example = next(cell for cell in column.sample if "," in cell)
        draft.doubt(
            f'Cells of column "{column.heading}" in "{name}", such as "{example[:60]}", were each read '
            f"as one name. If they are lists, say what separates their items, {MEND}.",
            f'Split "{column.heading}" at commas',
            partial(_split_at_commas, name, column.heading),
        )


def _split_at_commas(table: str, column: str, recipe: Recipe) -> Recipe:
    return recipe.with_ends(
        lambda block, end: replace(end, split=",") if (block.table, end.id) == (table, column) else end
    )
