"""Gives the ends of edge lists their types, and joins them to the tables that list their nodes."""

import re
from dataclasses import replace
from functools import partial

from smss_core.errors import listing
from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_says, file_type, file_words, named_types
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.columns.scores import CLOSE, NEUTRAL, choose, weigh
from smss_core.readers.dialects.nodes import DEFAULT_TYPE, prefixed
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess.blocks import with_ends
from smss_core.readers.guess.entities import ENOUGH_ROWS
from smss_core.readers.guess.node_lists import NodeLists
from smss_core.readers.recipe import LinkRows
from smss_core.readers.words import LINK_FILES, vocabulary

RATINGS = vocabulary("rating review")
FRIENDS = vocabulary("trust friend friendship follow follower social")
ONE_TYPE, TWO_TYPES = (DEFAULT_TYPE, DEFAULT_TYPE), ("Source", "Target")


def typed_links(
    block: LinkRows, profile: Profile, lists: NodeLists, known: set[str], several: bool, draft: RecipeDraft
) -> LinkRows:
    """The block with a type for each end: from the rows, the file's name, the lists of nodes or the ids."""
    ends, table = (block.source, block.target), profile.table
    first, second = (profile[end.id] for end in ends)
    untyped = [side for side, end in zip(("source", "target"), ends, strict=True) if not end.typed]
    if not untyped:
        for end in ends if lists.keys else ():
            lists.list_types(profile[end.id], profile[end.type_column].values, mixed=True)
        return block
    if len(untyped) == 1 and not lists.keys:
        draft.ask(
            f'"{table.name}" has no column "{untyped[0]}_type". What type is that end of its links? '
            "Add the column, or give the type in a recipe."
        )
        return _with_types(block, profile, TWO_TYPES)
    if len(untyped) == 2 and (named := _by_file_name(first, second, lists, known)):
        draft.notes.append(f'"{table.name}": the linked types were taken from its name.')
        lists.list_types(first, named[:1])
        lists.list_types(second, named[1:2])
        block, relation = _with_types(block, profile, named), named[2]
    else:
        block = _by_lists(block, profile, lists) or _unlisted(block, profile, several, draft)
        own_name = several and not file_says(table, (*LINK_FILES, *RATINGS))
        relation = file_type(table, lists.shared) if own_name else ""
    return replace(block, relation=relation) if relation and not block.relation_column else block


def _with_types(block: LinkRows, profile: Profile, types: tuple[str, ...]) -> LinkRows:
    """The block with these types at its untyped ends. An end whose type is "" is looked up in the lists."""
    source, target = (
        end
        if end.typed
        else replace(end, type=type or None, add=bool(type), whole_numbers=profile[end.id].has_points)
        for end, type in zip((block.source, block.target), types, strict=False)
    )
    return replace(block, source=source, target=target)


def _one_kind(first: Column, second: Column) -> float:
    """How much two columns of ids look like one kind of object. Near `NEUTRAL`, the ids do not say."""
    overlap = max(first.within(second), second.within(first))
    if not (first.is_serial and second.is_serial and overlap):
        return weigh((NEUTRAL, overlap > 0), (1, 2 * overlap))
    # Users and items often both count from 1, so that they overlap by chance.
    if len(first.table) < ENOUGH_ROWS:
        return NEUTRAL + CLOSE / 2
    pairs = zip(first.sample, second.sample, strict=False)
    ordered = len({(len(one), one) < (len(other), other) for one, other in pairs if one != other}) == 1
    ratio = min(first.span[1], second.span[1]) / max(first.span[1], second.span[1], 1)
    both_ways = first.uses == second.uses
    sure = (ratio > 0.99 and first.span[1] > 100) or (ordered and ratio > 0.5) or both_ways
    return weigh((NEUTRAL - CLOSE / 2, True), (CLOSE, ratio > 0.9), (1, sure))


def _has_ratings(profile: Profile) -> bool:
    """Whether a file is named after ratings, or has rows of two ids, a mark and a time, with no header."""
    marks = not profile.table.header and len(profile.columns) == 4 and 2 < len(profile["3"].values) <= 11
    return file_says(profile.table, RATINGS) or (marks and profile["4"].span[0] > 1e8)


def _by_file_name(first: Column, second: Column, lists: NodeLists, known: set[str]) -> tuple[str, ...]:
    """A name of two words may also be that of one network, as wiki-Vote is. Then the ids decide."""
    if not (named := named_types(first.table, known)):
        return ()
    types = {type.lower() for type in named[:2]}
    strange = types - known - headings.KNOWN
    score = weigh(
        (NEUTRAL, True),
        (5, not strange or "___" in first.table.name),
        (CLOSE, types & known),
        (-10, types & {"rating", *FRIENDS} and not types & headings.KNOWN),  # the data set, and its links
        # political-books-edges.csv beside political-books-nodes.csv
        (-10, lists.mixed(first, second) or (lists.lone and types & lists.shared)),
        (-1, strange == types and (first.table.header or file_says(first.table, LINK_FILES))),
    )
    return named if score >= max(NEUTRAL, _one_kind(first, second)) else ()


def _by_lists(block: LinkRows, profile: Profile, lists: NodeLists) -> LinkRows | None:
    """The block, where other tables list the ids of an end."""
    ends, rated = (block.source, block.target), _has_ratings(profile)
    columns = [profile[end.id] for end in ends]
    keys = [lists.best(column) for column in columns]
    bare = not (profile.table.header or file_says(profile.table, LINK_FILES))
    # The numbers of users may fit those of a list of items.
    if keys[0] is keys[1] and bare and columns[0].is_serial and not lists.mixed(*columns):
        keys[0] = None if rated or _one_kind(*columns) <= NEUTRAL else keys[0]
    both = columns if keys[0] is keys[1] else []
    found = [
        "" if end.typed else lists.type_of(column, ids, both)
        for end, column, ids in zip(ends, columns, keys, strict=True)
    ]
    if found == [None, None]:
        return None
    if None in found:
        lists.draft.notes.append(f'"{profile.name}": no table lists the objects at one end of its links.')
    types = zip(found, ("User", "Item") if rated else TWO_TYPES, strict=True)
    return _with_types(block, profile, tuple(made_up if type is None else type for type, made_up in types))


def _unlisted(block: LinkRows, profile: Profile, several: bool, draft: RecipeDraft) -> LinkRows:
    """The block with types that are made up, and with a note, a doubt or a question about them."""
    table, first, second = profile.table, profile[block.source.id], profile[block.target.id]
    if (source := prefixed(table, first.heading)) and (target := prefixed(table, second.heading)):
        return replace(block, source=replace(block.source, **source), target=replace(block.target, **target))
    numbers, rated = first.content is Content.INTEGERS, _has_ratings(profile)
    # KONECT and SNAP say in a first comment whether there are two kinds of node.
    stated = re.match(r"(bip)(artite)?\b|(a?sym|(un)?directed graph)\b", table.comment, re.I)
    plainly_links, triples = table.header or file_says(table, LINK_FILES), block.target.id == "3"
    friends, overlap = several and set(file_kinds(table)) & set(FRIENDS), first.within(second) > 0
    score = _one_kind(first, second) + weigh(
        (-10 if stated and stated[1] else 10, stated or triples),
        (-0.5, rated),
        (0.1 if numbers and len(table) >= 50 else 0.3, plainly_links and overlap),
        (1.2, friends or (plainly_links and several and not overlap)),
    )
    one, close = choose({ONE_TYPE: score})
    types = ("User", "User") if one and friends else one or (("User", "Item") if rated else TWO_TYPES)
    unsure = several or (len(table) < ENOUGH_ROWS and overlap)
    if numbers and unsure and not (plainly_links or stated or triples or friends or rated):
        letters = "".join(file_words(table.name)).upper()
        types, close = (letters[0], letters[1]) if len(letters) == 2 else types, []
        draft.ask(
            f'Which types of object do the two columns of "{table.name}" hold? It has no header, '
            "and its name does not say. Name it after them, as in paper_author.txt, "
            "or give the types in a recipe."
        )
    filed = (
        f'"{table.name}" gives no types, so its objects were filed under {listing([*dict.fromkeys(types)])}.'
    )
    if close:
        _doubt_types(filed, _with_types(block, profile, TWO_TYPES if one else ONE_TYPE), draft)
    else:
        draft.notes.append(filed)
    return _with_types(block, profile, types)


def _doubt_types(filed: str, other: LinkRows, draft: RecipeDraft) -> None:
    advice, label = "If its two columns hold different kinds of object, give each a type", "two types"
    if other.source.type == other.target.type:
        advice, label = "If the same id means the same object in both columns, give them one type", "one type"
    change = partial(with_ends, other.table, [other.source, other.target])
    draft.doubt(f"{filed} {advice}, {MEND}.", f"Read {label}", change)
