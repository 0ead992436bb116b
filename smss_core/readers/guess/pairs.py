"""Links the objects of a table whose rows are no objects themselves, but pairs or events."""

from collections.abc import Container
from dataclasses import replace
from functools import partial

import numpy as np

from smss_core.errors import listing
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess import headings
from smss_core.readers.guess.entities import Entity
from smss_core.readers.guess.file_names import file_kinds
from smss_core.readers.guess.flags import marked_end
from smss_core.readers.guess.keys import row_type
from smss_core.readers.guess.profile import Column, Content, Profile
from smss_core.readers.guess.rows import (
    OBJECT,
    THING,
    VALUE,
    Records,
    doubt_lists,
    is_shared,
    link_own,
    standing,
    worth_linking,
)
from smss_core.readers.recipe import End, LinkRows, ObjectRows, Recipe
from smss_core.readers.weights import weight_column
from smss_core.readers.words import key


def add_blocks(records: Records, draft: RecipeDraft, shared: Container[str] = ()) -> None:
    """Link a row's own object to the others or, where it has none, the others to each other."""
    others = [entity for entity in records.others if is_shared(entity)]
    if len(others) < 2 - bool(records.own) and not records.joined:
        others = [entity for entity in records.others if len(entity.key.values) > 1] or records.others
    if records.own and not _only_numbers_pairs(records, others):
        link_own(records, records.own, worth_linking(records, others), draft)
    elif len(others) > 1:
        _link_others(records, others, draft, shared)
    elif others and marked_end(records.profile):
        link_own(records, others[0], [], draft)


def _only_numbers_pairs(records: Records, others: list[Entity]) -> bool:
    """Whether a table's key is just a running number for pairs, as in (id, film_id, actor_id)."""
    own = records.own
    if not own or own.name or not (own.id and own.id.is_id) or own.home or records.listed:
        return False
    if records.referred_to or own.type.lower() in headings.KNOWN or len(others) < 2:
        return False
    roots, narrow = _roots(others), len(others) == 2 and len(records.profile.columns) < 7
    ends = [entity for entity in roots if standing(entity) == OBJECT or narrow]
    return len(ends) == 2 and len(roots) <= 3 and not any(entity.key.separator for entity in ends)


def _roots(others: list[Entity]) -> list[Entity]:
    """The entities that no other one determines, as an album is by its track."""
    order = sorted(others, key=lambda entity: -len(entity.key.values))
    roots: list[Entity] = []
    for entity in order:
        if not any(_determines(root, entity) for root in roots):
            roots.append(entity)
    return [entity for entity in others if entity in roots]


def _determines(first: Entity, second: Entity) -> bool:
    column = first.key
    if first.final_type == second.final_type or column.separator or column.filled < 0.8:
        return False
    # A column that hardly repeats determines everything, which shows nothing.
    return (column.recurs or standing(first) > standing(second)) and column.determines(second.key)


def _link_others(records: Records, others: list[Entity], draft: RecipeDraft, shared: Container[str]) -> None:
    profile, roots = records.profile, _roots(others)
    hub, partner = _main_pair(roots, others)
    if not headings.subject(hub.key.heading) and profile.table.header and not hub.home:
        hub.type = row_type(profile, hub, shared)
    if hub.home and _is_vaguely_headed(partner) and len(in_file := file_kinds(profile.table)) == 1:
        partner.type = in_file[0].capitalize() if in_file[0] != hub.final_type.lower() else partner.type
    paired = hub.final_type == partner.final_type or standing(partner) == OBJECT == standing(hub)
    # A driver has one team, whatever the race.
    described = (one for one in others if one not in (hub, partner) and not _determines(hub, one))
    owns = (
        standing(partner) > VALUE
        and partner.key.uniqueness < 0.5
        and any(_determines(partner, one) for one in described)
    )
    if (paired or owns) and partner in roots:
        _link_pairs(records, hub, partner, roots, others, draft)
    elif len(others) == 2 and not marked_end(profile):
        draft.links.append(_main_block(profile, hub, partner))
    elif standing(hub) == OBJECT or records.joined or _tell_rows_apart(hub, partner):
        link_own(records, hub, worth_linking(records, [one for one in others if one is not hub]), draft)
        weight = _weight(profile, hub, partner) if partner in roots else None
        draft.links = [
            replace(block, weight=weight)
            if block.table == profile.name and block.target.id == partner.key.heading
            else block
            for block in draft.links
        ]
        # Many rows for each film, each with another actor, plainly list the film's cast.
        long = (
            hub.final_type.lower() in headings.KNOWN
            and hub.key.uniqueness < 0.5
            and standing(partner) > VALUE
        )
        if not (hub.home or hub.name or long or headings.says_id(hub.key.heading)):
            _doubt_row_objects(
                records,
                others,
                draft,
                f'The {len(profile.table):,} rows of "{profile.name}" have no key, so those that agree in '
                f'"{hub.key.heading}" were merged, into {len(hub.key.items):,} objects.',
            )
    else:
        row = Entity(None, "")
        row.type = row_type(profile, row, shared)
        row.type = "Row" if row.type in [entity.final_type for entity in others] else row.type
        link_own(records, row, others, draft)
        draft.doubt(
            f'No column of "{profile.name}" tells its rows apart, so each row became an object, named by its '
            f"number. If two of its columns should be linked to each other, choose them, {MEND}.",
            f'Link "{hub.key.heading}" to "{partner.key.heading}"',
            partial(_instead, profile.name, [], [_main_block(profile, hub, partner)]),
        )


def _is_vaguely_headed(entity: Entity) -> bool:
    """Whether an id and its name are headed after different things, such as the databases that gave them."""
    kinds = {headings.kind(column.heading) for column in (entity.id, entity.name) if column} - {""}
    return not entity.home and len(kinds) == 2 and kinds.isdisjoint(headings.KNOWN)


def _main_pair(roots: list[Entity], others: list[Entity]) -> tuple[Entity, Entity]:
    """The object that the row is most about, and the one that it is paired with."""
    plain = [entity for entity in roots if standing(entity) == OBJECT]
    for place, first in enumerate(roots):
        twin = next((one for one in roots[place + 1 :] if one.final_type == first.final_type), None)
        if (
            twin
            and not _go_together(first.key, twin.key)
            and not any(roots.index(entity) < place for entity in plain)
        ):
            return first, twin

    def rank(entity: Entity) -> tuple[int, ...]:
        type, column = entity.final_type.lower(), entity.key
        described = type in headings.WORKS or not headings.subject(column.heading)
        return (
            standing(entity),
            not column.separator,
            entity in roots,
            described,
            bool(entity.home),
            len(column.values),
        )

    hub = max(others, key=rank)
    rest = [entity for entity in others if entity is not hub]
    return hub, max(rest, key=lambda entity: (entity in roots, standing(entity), not entity.key.separator))


def _go_together(one: Column, other: Column) -> bool:
    """Whether two columns say much the same, as a category and its newer name do, and so are not two ends."""
    shown = max(one.uniqueness, other.uniqueness) < 0.2
    return one.repeats(other) or (shown and (one.determines(other) or other.determines(one)))


def _link_pairs(
    records: Records,
    hub: Entity,
    partner: Entity,
    roots: list[Entity],
    others: list[Entity],
    draft: RecipeDraft,
) -> None:
    """Each row joins two objects. Its other columns describe one of them, are a third end, or the link."""
    profile = records.profile
    draft.links.append(_main_block(profile, hub, partner))
    # A "scorer" beside two teams has no telling heading, but far more values than they have.
    many = [one for one in roots if one.key.recurs and len(one.key.values) > max(2 * len(hub.key.values), 20)]
    many = [one for one in many if one.key.content is Content.WORDS]
    ends = [one for one in roots if standing(one) == OBJECT or one in (hub, partner, *many)]
    thirds, left_out = [], []
    for entity in others:
        if entity in (hub, partner):
            continue
        owner = next((end for end in ends if _determines(end, entity)), None)
        if entity in many and any(
            one.final_type == hub.final_type and _determines(entity, one) for one in others
        ):
            continue  # it owns that column, which links it
        least = THING if (records.joined or not owner) and entity not in many else VALUE
        few = len(entity.key.values) <= min(12, 0.02 * len(profile.table))
        if standing(entity) < least or (not owner and few and standing(entity) < OBJECT):
            left_out += [entity] * (not owner and entity.key.recurs and len(entity.key.values) >= 20)
            continue
        if not entity.home and (_is_alias(entity, owner) if owner else _is_evidence(entity, hub, partner)):
            continue
        thirds += [entity] * (not owner)
        target = entity.end(ignore_case=True)
        draft.links.append(LinkRows(table=profile.name, source=(owner or hub).end(), target=target))
    if thirds:
        text = (
            f'A row of "{profile.name}" joins more than two objects. '
            f"{listing([entity.key.heading for entity in (partner, *thirds)])} were each linked to "
            f'"{hub.key.heading}".'
        )
        draft.notes.append(text)
        evident = hub.final_type.lower() in headings.WORKS or [hub] == [end for end in ends if end.home]
        if not evident and any(standing(entity) == OBJECT for entity in thirds):
            _doubt_row_objects(records, [hub, partner, *thirds], draft, text)
    if left_out and not records.joined:
        text = (
            f'The rows of "{profile.name}" were read as links from "{hub.key.heading}" to '
            f'"{partner.key.heading}", which leaves out {listing([one.key.heading for one in left_out])}.'
        )
        _doubt_row_objects(records, [hub, partner, *thirds, *left_out], draft, text)
    doubt_lists(records, [hub, partner, *thirds], draft)


def _is_alias(entity: Entity, owner: Entity) -> bool:
    """Whether a column is only a part of the owner's name, or what another database calls it."""
    if key(entity.key.heading) in (*headings.GIVEN_NAMES, *headings.SURNAMES):
        return True
    return entity.key.is_id and len(entity.key.values) > 0.7 * len(owner.key.values)


def _is_evidence(entity: Entity, *ends: Entity) -> bool:
    """Beside two listed objects, a list of no known kind says how their link is known, or how it acts."""
    unknown = entity.final_type.lower() not in headings.KNOWN
    return bool(entity.key.separator) and unknown and any(end.home for end in ends)


def _main_block(profile: Profile, hub: Entity, partner: Entity) -> LinkRows:
    source, target = sorted((hub, partner), key=lambda entity: profile.columns.index(entity.key))
    weight = _weight(profile, hub, partner)
    return LinkRows(table=profile.name, source=source.end(), target=target.end(), weight=weight)


def _weight(profile: Profile, *ends: Entity) -> str | None:
    """A film's average rating goes with the film, and says nothing of the link."""
    heading = weight_column(profile.table, {column.heading for end in ends for column in end.columns})
    if not heading or len(profile[heading].values) < 2:
        return heading
    if profile.table.find("height", "length", "horsepower", "age") and headings.says(heading, ("weight",)):
        return None  # a body's weight
    repeated = (end.key for end in ends if end.key.count - len(end.key.values) > 5)
    return None if any(column.determines(profile[heading]) for column in repeated) else heading


def _tell_rows_apart(first: Entity, second: Entity) -> bool:
    pairs = np.unique(first.key.codes * (len(second.key.values) + 1) + second.key.codes)
    return len(pairs) > 0.7 * len(first.key.table)


def _doubt_row_objects(records: Records, ends: list[Entity], draft: RecipeDraft, finding: str) -> None:
    name = records.profile.name
    links = [LinkRows(table=name, source=End(type="Row"), target=entity.end()) for entity in ends]
    draft.doubt(
        f"{finding} If each row is an object of its own, say so, {MEND}.",
        "Make each row an object",
        partial(_instead, name, [ObjectRows(table=name, type="Row")], links),
    )


def _instead(table: str, objects: list[ObjectRows], links: list[LinkRows], recipe: Recipe) -> Recipe:
    return replace(
        recipe,
        objects=(*(block for block in recipe.objects if block.table != table), *objects),
        links=(*(block for block in recipe.links if block.table != table), *links),
    )
