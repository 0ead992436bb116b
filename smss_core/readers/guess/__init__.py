"""Guesses a recipe for the tables that no dialect knows, from the values in their columns.

A table is an edge list (`edge_lists`, `edge_types`, `node_lists`), a file of labels (`label_files`), rows of
any length (`ragged`) or a table of records (`records`). For records, `entities` groups the columns, `joins`
finds the foreign keys, `rows` weighs what a row is, and `blocks` writes that down.
"""

from collections import Counter

from smss_core.attributes import TEXT, kind_of
from smss_core.errors import InputError, listing
from smss_core.readers.columns.file_names import file_kinds, file_type, held_out, shared_words
from smss_core.readers.columns.profile import Content, Profile
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess.edge_lists import edge_list, refuse_half_links
from smss_core.readers.guess.edge_types import typed_links
from smss_core.readers.guess.label_files import is_label_file, label_rows
from smss_core.readers.guess.node_lists import NodeLists
from smss_core.readers.guess.ragged import add_ragged
from smss_core.readers.guess.records import add_objects, add_records
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.table import Table

FEWEST_ROWS = 8


def guess(unknown: list[Table], tables: list[Table], draft: RecipeDraft) -> None:
    """Add the blocks of the `unknown` among all `tables`, with what is assumed, doubted or asked."""
    data = {table.name: Profile(table) for table in tables if len(table) and table.role != "legend"}
    if not data:
        raise InputError(
            f'"{tables[0].name}" has no rows of data. Give a file with a row for each link or object.'
        )
    if tests := held_out(unknown):
        names = listing([table.name for table in tests])
        draft.notes.append(f"Left out as test pairs, which need not be links: {names}.")
    rest = [data[table.name] for table in unknown if table not in tests]
    labels = [profile for profile in rest if len(data) > 1 and is_label_file(profile)]
    labels = [] if labels == rest and not draft.links else labels
    rest = [profile for profile in rest if profile not in labels]
    if not (draft.links or draft.objects):
        _read_unknown(rest, draft)
    if not (draft.links or draft.objects):
        _read_unlinked(max(rest or data.values(), key=lambda profile: len(profile.table)), draft)
    draft.labels += [label_rows(profile, data, draft) for profile in labels]
    _doubt_unused(rest, data, draft)


def _read_unknown(profiles: list[Profile], draft: RecipeDraft) -> None:
    shared = shared_words([profile.table for profile in profiles])
    known = _type_words(profiles, shared)
    profiles = [profile for profile in profiles if not add_ragged(profile, draft)]
    blocks = {one: block for one in profiles if (block := edge_list(one, profiles, known, draft))}
    rest = [profile for profile in profiles if profile not in blocks]
    lists = NodeLists(rest if blocks else [], shared, draft)
    several = sum(not block.source.typed for block in blocks.values()) > 1
    draft.links += [typed_links(block, one, lists, known, several, draft) for one, block in blocks.items()]
    rest = [profile for profile in rest if profile not in lists.listed and not profile.table.role]
    for profile in [] if blocks else rest:
        refuse_half_links(profile.table)
    # Beside edge lists, a table with no header and no links of its own holds features or codes.
    records = [profile for profile in rest if profile.table.header or not blocks]
    add_records(records, list(lists.listed.values()), shared, draft)
    for profile in records:
        if not profile.table.header and profile.name in draft.used:
            draft.doubt(
                f'"{profile.name}" has no header, so what its columns hold was guessed from their values '
                f"alone. Check them and name their types, {MEND}."
            )
    order = [profile.name for profile in profiles]
    draft.objects.sort(key=lambda block: order.index(block.table) if block.table in order else -1)
    _check_joined(draft)


def _type_words(profiles: list[Profile], shared: set[str]) -> set[str]:
    """The words that files' names show to be types: a whole name, or a part of two."""
    uses = Counter(word for profile in profiles for word in set(file_kinds(profile.table)))
    found = {file_type(profile.table, shared).lower() for profile in profiles if len(profiles) > 1}
    return (found | {word for word in uses if uses[word] > 1}) - (shared if len(profiles) > 2 else set())


def _check_joined(draft: RecipeDraft) -> None:
    """Tables that share no type make separate networks, which is seldom what was meant."""
    groups: list[set[str]] = []
    for block in draft.links:
        if not (block.source.type and block.target.type):
            return
        own = {block.table, block.source.type.lower(), block.target.type.lower()}
        own = own.union(*(group for group in groups if group & own))
        groups = [*(group for group in groups if not group & own), own]
    names = listing([next(block.table for block in draft.links if block.table in group) for group in groups])
    if len(groups) == len(draft.used) > 1:
        draft.ask(
            f"How do the tables {names} fit together? Their columns do not say. "
            "Load one of them alone, or say in a recipe which columns give which objects and links."
        )
    elif len(groups) > 1:
        draft.doubt(f"Nothing joins the tables {names}. If they share objects, give those one type, {MEND}.")


def _doubt_unused(profiles: list[Profile], data: dict[str, Profile], draft: RecipeDraft) -> None:
    """A table that says no more about the objects than their other ids is not missed."""
    used = draft.used
    keys = [data[block.table][block.id] for block in draft.objects if block.id and block.table in data]
    least = max(FEWEST_ROWS, sum(len(data[name].table) for name in used & set(data)) / 100)
    firsts = (column for one in profiles if one.name not in used for column in one.columns[:1])
    others = (one for one in firsts if one.uniqueness < 1 or not any(one.within(ids) > 0.9 for ids in keys))
    if idle := [one.table.name for one in others if len(one.table) >= least]:
        draft.doubt(
            f"Nothing was read from {listing(idle)}, which did not seem to fit the other files. "
            f"If something there belongs to the network, say which columns, {MEND}."
        )


def _read_unlinked(profile: Profile, draft: RecipeDraft) -> None:
    """A table in which nothing links the rows is one type, whose text and numbers may still compare them."""
    table, columns = profile.table, list(profile.table.columns)
    texts = (
        table.header and len(table) >= FEWEST_ROWS and kind_of(columns[0], table[columns[0]].tolist()) == TEXT
    )
    if table.role or (len(columns) < 2 and not texts):
        found = f"one column ({listing(columns)}), and a link needs two"
        raise InputError(
            f'"{table.name}" has {"objects, but no links" if table.role else found}. '
            "Give a table with the columns source_type, source, target_type and target."
        )
    numbers = [column.content for column in profile.judged] == [Content.INTEGERS] * 2
    if not numbers or len(table) >= FEWEST_ROWS:
        add_objects(profile, draft)
        draft.notes.append(f'"{table.name}": no column names things that rows share, so there are no links.')
        return
    source, target = End(type="Source", id=columns[0]), End(type="Target", id=columns[1])
    draft.links.append(LinkRows(table=table.name, source=source, target=target))
    draft.ask(
        f'Which columns of "{table.name}" are linked? It has {listing(columns)}. '
        "Head them source_type, source, target_type and target, or name them in a recipe."
    )
