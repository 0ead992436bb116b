"""Gives the ends of edge lists their types, and joins them to the tables that list their nodes."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from smss_core.errors import listing
from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_says, file_type, file_words, named_types
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.columns.scores import CLOSE, NEUTRAL, choose, weigh
from smss_core.readers.dialects.nodes import DEFAULT_TYPE
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess.edge_lists import RATINGS, has_ratings
from smss_core.readers.guess.entities import ENOUGH_ROWS
from smss_core.readers.guess.node_lists import PREFIX_MARK, NodeLists, is_prefixed
from smss_core.readers.recipe import End, LinkRows, Recipe
from smss_core.readers.words import LINK_FILES, NODE_FILES, vocabulary

FRIENDS = vocabulary("trust friend friendship follow follower social")
ONE_TYPE, TWO_TYPES = (DEFAULT_TYPE, DEFAULT_TYPE), ("Source", "Target")
ADVICE = {
    ONE_TYPE: ("If the same id means the same object in both columns, give them one type", "Read one type"),
    TWO_TYPES: ("If its two columns hold different kinds of object, give each a type", "Read two types"),
}
Ends = tuple[End, End]


def typed_links(
    block: LinkRows, profile: Profile, lists: NodeLists, known: set[str], several: bool, draft: RecipeDraft
) -> LinkRows:
    """The block with a type for each end: from the rows, the file's name, the lists of nodes or the ids."""
    source, target = block.source, block.target
    if source.typed != target.typed and not lists.candidates:
        lacking = "target" if source.typed else "source"
        draft.ask(
            f'"{profile.name}" has no column "{lacking}_type". What type is that end of its links? '
            "Add the column, or give the type in a recipe."
        )
        return replace(block, **{lacking: replace(getattr(block, lacking), type=lacking.capitalize())})
    if source.typed and target.typed:
        if lists.candidates:
            lists.list_typed(block, profile)
        return block
    first, second = profile[source.id], profile[target.id]
    named = _by_file_name(profile, first, second, lists, known)
    if named and not (source.typed or target.typed):
        draft.notes.append(f'"{profile.name}": the linked types were taken from its name.')
        source, target = (
            lists.typed(end, profile, type) for end, type in zip((source, target), named, strict=False)
        )
        relation = named[2] or None if not block.relation_column else None
        return replace(block, source=source, target=target, relation=relation)
    source, target = _by_lists(block, profile, lists) or _unlisted(block, profile, several, draft)
    own_name = several and not (block.relation_column or file_says(profile.table, (*LINK_FILES, *RATINGS)))
    relation = file_type(profile.table, lists.shared) if own_name else None
    return replace(block, source=source, target=target, relation=relation or None)


def one_kind(first: Column, second: Column) -> float:
    """How much two columns of ids look like one kind of object. Near `NEUTRAL`, the ids do not say."""
    overlap = max(first.within(second), second.within(first))
    if not (first.is_serial and second.is_serial) or not overlap:
        return weigh((NEUTRAL, overlap > 0), (1, 2 * overlap))
    # Users and items often both count from 1, so that they overlap by chance.
    if len(first.table) < ENOUGH_ROWS:
        return NEUTRAL + CLOSE / 2
    pairs = zip(first.table[first.heading].tolist(), second.table[second.heading].tolist(), strict=True)
    starts = set(first.sample[:: len(first.sample) // 50 + 1])
    near = {pair for pair in pairs if pair[0] in starts or pair[1] in starts}
    mutual = np.mean([(other, one) in near for one, other in near if one != other] or [False])
    chance = first.count / (len(first.values) * len(second.values))
    ordered = {(len(one), one) < (len(other), other) for one, other in near if one != other}
    ratio = min(first.span[1], second.span[1]) / max(first.span[1], second.span[1], 1)
    return weigh(
        (NEUTRAL - CLOSE / 2, True),
        (CLOSE, ratio > 0.9),
        (1, ratio > 0.99 and first.span[1] > 100),
        (1, len(ordered) == 1 and ratio > 0.5),
        (1, (ratio > 0.8 and mutual > 0.2 + 2 * chance) or mutual == 1),
    )


def _by_file_name(
    profile: Profile, first: Column, second: Column, lists: NodeLists, known: set[str]
) -> tuple[str, str, str] | None:
    """A name of two words may also be that of one network, as wiki-Vote is. Then the ids decide."""
    named = named_types(profile.table, known)
    if not named or lists.mixed(first, second):
        return None
    types = [type.lower() for type in named[:2]]
    if types[0] != types[1] and set(types) <= lists.shared_kinds(profile):
        return None  # political-books-edges.csv beside political-books-nodes.csv
    if all(type in known or type in headings.KNOWN for type in types) or "___" in profile.name:
        return named
    strange = not any(type in known or type in headings.KNOWN for type in types)
    if strange and (profile.table.header or file_says(profile.table, LINK_FILES) or lists.best(first)):
        return None
    return named if one_kind(first, second) <= NEUTRAL + (CLOSE if set(types) & known else 0) else None


def _by_lists(block: LinkRows, profile: Profile, lists: NodeLists) -> Ends | None:
    """The ends, where other tables list their ids."""
    columns = [profile[end.id] for end in (block.source, block.target)]
    keys = [lists.best(column) for column in columns]
    if keys[0] and keys[0] is keys[1] and not lists.mixed(*columns):
        rated = has_ratings(profile)
        if not (profile.table.header or file_says(profile.table, LINK_FILES)) and columns[0].is_serial:
            keys[0] = keys[0] if not rated and one_kind(*columns) > NEUTRAL else None
    apart = keys[0] and keys[1] and keys[0].table is not keys[1].table
    ends = [
        end if end.typed else lists.listed_end(end, column, ids, [] if apart else columns)
        for end, column, ids in zip((block.source, block.target), columns, keys, strict=True)
    ]
    if ends[0] and ends[1]:
        return ends[0], ends[1]
    if not any(ends):
        return None
    names = ("User", "Item") if has_ratings(profile) else ("Source", "Target")
    lists.draft.notes.append(f'"{profile.name}": no table lists the objects at one end of its links.')
    return (
        ends[0] or replace(block.source, type=names[0], add=True),
        ends[1] or replace(block.target, type=names[1], add=True),
    )


def _unlisted(block: LinkRows, profile: Profile, several: bool, draft: RecipeDraft) -> Ends:
    ends = block.source, block.target
    first, second = (profile[end.id] for end in ends)
    if is_prefixed(first) and is_prefixed(second):
        source, target = (replace(end, type_column=end.id, type_before=PREFIX_MARK) for end in ends)
        return source, target
    types = _unlisted_types(block, profile, several, draft)
    source, target = (
        end if end.typed else replace(end, type=type, add=True) for end, type in zip(ends, types, strict=True)
    )
    return source, target


def _unlisted_types(block: LinkRows, profile: Profile, several: bool, draft: RecipeDraft) -> tuple[str, str]:
    table, first, second = profile.table, profile[block.source.id], profile[block.target.id]
    numbers, rated = first.content is Content.INTEGERS, has_ratings(profile)
    # KONECT and SNAP say in a first comment whether there are two kinds of node.
    stated = re.match(r"(bip)(artite)?\b|(a?sym|(un)?directed graph)\b", table.comment, re.I)
    plainly_links = table.header or file_says(table, (*LINK_FILES, *NODE_FILES))
    triples, overlap = block.target.id == "3" and block.relation_column, first.within(second) > 0
    score = one_kind(first, second) + weigh(
        (-10 if stated and stated[1] else 10, stated),
        (5, triples),
        (-0.5, rated),
        (0.1 if numbers and len(table) >= 50 else 0.3, plainly_links and overlap),
        (1.2, plainly_links and several and not overlap),
    )
    types, close = choose({TWO_TYPES: NEUTRAL, ONE_TYPE: score})
    if rated and types == TWO_TYPES:
        types = ("User", "Item")
    elif several and types == ONE_TYPE and set(file_kinds(table)) & set(FRIENDS):
        types = ("User", "User")
    elif (
        numbers
        and not (plainly_links or stated or triples)
        and (several or (len(table) < ENOUGH_ROWS and overlap))
    ):
        letters = "".join(file_words(table)).upper()
        types, close = (letters[0], letters[1]) if len(letters) == 2 else types, []
        draft.ask(
            f'Which types of object do the two columns of "{table.name}" hold? It has no header, '
            "and its name does not say. Name it after them, as in paper_author.txt, "
            "or give the types in a recipe."
        )
    names = listing(list(dict.fromkeys(types)))
    filed = f'"{table.name}" gives no types, so its objects were filed under {names}.'
    for other in close:
        advice, label = ADVICE[other]
        draft.doubt(f"{filed} {advice}, {MEND}.", label, partial(_retyped, table.name, other))
    if not close:
        draft.notes.append(filed)
    return types


def _retyped(table: str, types: tuple[str, str], recipe: Recipe) -> Recipe:
    return recipe.with_ends(
        lambda block, end: replace(end, type=types[end is block.target]) if block.table == table else end
    )
