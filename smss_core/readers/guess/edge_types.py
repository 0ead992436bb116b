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
from smss_core.readers.guess.edge_lists import RATINGS, has_ratings
from smss_core.readers.guess.entities import ENOUGH_ROWS
from smss_core.readers.guess.node_lists import NodeLists
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.words import LINK_FILES, vocabulary

FRIENDS = vocabulary("trust friend friendship follow follower social")
ONE_TYPE, TWO_TYPES = (DEFAULT_TYPE, DEFAULT_TYPE), ("Source", "Target")
Ends = tuple[End, End]


def typed_links(
    block: LinkRows, profile: Profile, lists: NodeLists, known: set[str], several: bool, draft: RecipeDraft
) -> LinkRows:
    """The block with a type for each end: from the rows, the file's name, the lists of nodes or the ids."""
    source, target = block.source, block.target
    if source.typed != target.typed and not lists.keys:
        lacking = "target" if source.typed else "source"
        draft.ask(
            f'"{profile.name}" has no column "{lacking}_type". What type is that end of its links? '
            "Add the column, or give the type in a recipe."
        )
        return replace(block, **{lacking: replace(getattr(block, lacking), type=lacking.capitalize())})
    if source.typed and target.typed:
        for end in (source, target) if lists.keys else ():
            lists.list_types(profile[end.id], profile[end.type_column].values, mixed=True)
        return block
    if not (source.typed or target.typed) and (named := _by_file_name(block, profile, lists, known)):
        draft.notes.append(f'"{profile.name}": the linked types were taken from its name.')
        for end, type in zip((source, target), named, strict=False):
            lists.list_types(profile[end.id], [type])
        source, target = _with_types(block, profile, named)
        relation = named[2]
    else:
        source, target = _by_lists(block, profile, lists) or _unlisted(block, profile, several, draft)
        own_name = several and not file_says(profile.table, (*LINK_FILES, *RATINGS))
        relation = file_type(profile.table, lists.shared) if own_name else ""
    block = replace(block, source=source, target=target)
    return replace(block, relation=relation) if relation and not block.relation_column else block


def _with_types(block: LinkRows, profile: Profile, types: tuple[str, ...]) -> Ends:
    source, target = (
        end if end.typed else replace(end, type=type, add=True, whole_numbers=profile[end.id].has_points)
        for end, type in zip((block.source, block.target), types, strict=False)
    )
    return source, target


def one_kind(first: Column, second: Column) -> float:
    """How much two columns of ids look like one kind of object. Near `NEUTRAL`, the ids do not say."""
    overlap = max(first.within(second), second.within(first))
    if not (first.is_serial and second.is_serial) or not overlap:
        return weigh((NEUTRAL, overlap > 0), (1, 2 * overlap))
    # Users and items often both count from 1, so that they overlap by chance.
    if len(first.table) < ENOUGH_ROWS:
        return NEUTRAL + CLOSE / 2
    pairs = zip(first.sample, second.sample, strict=False)
    ordered = {(len(one), one) < (len(other), other) for one, other in pairs if one != other}
    ratio = min(first.span[1], second.span[1]) / max(first.span[1], second.span[1], 1)
    return weigh(
        (NEUTRAL - CLOSE / 2, True),
        (CLOSE, ratio > 0.9),
        (1, ratio > 0.99 and first.span[1] > 100),
        (1, len(ordered) == 1 and ratio > 0.5),
        (1, first.uses == second.uses),  # each link is given both ways
    )


def _by_file_name(block: LinkRows, profile: Profile, lists: NodeLists, known: set[str]) -> tuple[str, ...]:
    """A name of two words may also be that of one network, as wiki-Vote is. Then the ids decide."""
    first, second = profile[block.source.id], profile[block.target.id]
    named = named_types(profile.table, known)
    types = {type.lower() for type in named[:2]}
    # political-books-edges.csv beside political-books-nodes.csv
    if not named or lists.mixed(first, second) or (lists.lone and types & lists.shared):
        return ()
    strange = types - known - headings.KNOWN
    if not strange or "___" in profile.name:
        return named
    if strange == types and (profile.table.header or file_says(profile.table, LINK_FILES)):
        return ()
    return named if one_kind(first, second) <= NEUTRAL + (CLOSE if types & known else 0) else ()


def _by_lists(block: LinkRows, profile: Profile, lists: NodeLists) -> Ends | None:
    """The ends, where other tables list their ids."""
    columns = [profile[end.id] for end in (block.source, block.target)]
    keys = [lists.best(column) for column in columns]
    bare = not (profile.table.header or file_says(profile.table, LINK_FILES))
    # The numbers of users may fit those of a list of items.
    if keys[0] is keys[1] and bare and columns[0].is_serial and not lists.mixed(*columns):
        keys[0] = keys[0] if not has_ratings(profile) and one_kind(*columns) > NEUTRAL else None
    ends = [
        end if end.typed else lists.listed_end(end, column, ids, columns if keys[0] is keys[1] else [])
        for end, column, ids in zip((block.source, block.target), columns, keys, strict=True)
    ]
    if ends[0] and ends[1]:
        return ends[0], ends[1]
    if not any(ends):
        return None
    names = ("User", "Item") if has_ratings(profile) else ("Source", "Target")
    lists.draft.notes.append(f'"{profile.name}": no table lists the objects at one end of its links.')
    source, target = _with_types(block, profile, names)
    return ends[0] or source, ends[1] or target


def _unlisted(block: LinkRows, profile: Profile, several: bool, draft: RecipeDraft) -> Ends:
    table, first, second = profile.table, profile[block.source.id], profile[block.target.id]
    source, target = (prefixed(table, column.heading) for column in (first, second))
    if source and target:
        return replace(block.source, **source), replace(block.target, **target)
    numbers, rated = first.content is Content.INTEGERS, has_ratings(profile)
    # KONECT and SNAP say in a first comment whether there are two kinds of node.
    stated = re.match(r"(bip)(artite)?\b|(a?sym|(un)?directed graph)\b", table.comment, re.I)
    plainly_links = table.header or file_says(table, LINK_FILES)
    triples, overlap = block.target.id == "3" and block.relation_column, first.within(second) > 0
    score = one_kind(first, second) + weigh(
        (-10 if stated and stated[1] else 10, stated),
        (5, triples),
        (-0.5, rated),
        (0.1 if numbers and len(table) >= 50 else 0.3, plainly_links and overlap),
        (1.2, plainly_links and several and not overlap),
    )
    chosen, close = choose({ONE_TYPE: score})
    types = chosen or (("User", "Item") if rated else TWO_TYPES)
    unsure = several or (len(table) < ENOUGH_ROWS and overlap)
    if several and chosen and set(file_kinds(table)) & set(FRIENDS):
        types = ("User", "User")
    elif numbers and unsure and not (plainly_links or stated or triples or (rated and not chosen)):
        letters = "".join(file_words(table.name)).upper()
        types, close = (letters[0], letters[1]) if len(letters) == 2 else types, []
        draft.ask(
            f'Which types of object do the two columns of "{table.name}" hold? It has no header, '
            "and its name does not say. Name it after them, as in paper_author.txt, "
            "or give the types in a recipe."
        )
    _tell_filing(block, profile, types, bool(close), draft)
    return _with_types(block, profile, types)


def _tell_filing(
    block: LinkRows, profile: Profile, types: tuple[str, str], close: bool, draft: RecipeDraft
) -> None:
    """Note the types that were made up, or doubt them if the other reading came `close`."""
    names = listing(list(dict.fromkeys(types)))
    filed = f'"{profile.name}" gives no types, so its objects were filed under {names}.'
    if not close:
        draft.notes.append(filed)
        return
    advice, label = "If the same id means the same object in both columns, give them one type", "one type"
    if same := types[0] == types[1]:
        advice, label = "If its two columns hold different kinds of object, give each a type", "two types"
    other = _with_types(block, profile, TWO_TYPES if same else ONE_TYPE)
    draft.doubt(f"{filed} {advice}, {MEND}.", f"Read {label}", partial(with_ends, profile.name, other))
