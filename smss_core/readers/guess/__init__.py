"""Guesses a recipe from tables: by their columns and contents first, and then by their names."""

from collections import Counter
from dataclasses import replace

from smss_core.errors import InputError, listing
from smss_core.readers import dialects
from smss_core.readers.draft import Draft
from smss_core.readers.guess.columns import is_numeric, sample, share, uniqueness
from smss_core.readers.guess.file_names import file_words, is_held_out, relation_file, says
from smss_core.readers.guess.joining import add_node_tables, type_ends
from smss_core.readers.guess.label_files import is_label_file, label_rows
from smss_core.readers.guess.link_tables import bare_links, headed_links, missing_columns
from smss_core.readers.guess.wide import guess_wide
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.table import Table
from smss_core.readers.words import LINK_FILES, NODE_FILES, key, singular

MOST_LISTS = 100
NOT_LINKS = (*NODE_FILES, "meta", "info", "stat", "feature", "fea", "name", "dict")


def guess(tables: list[Table]) -> Draft:
    """The blocks for these tables, with what was assumed, doubted or has to be asked."""
    data = [table for table in tables if len(table) and table.role != "legend"]
    if not data:
        raise InputError(
            f'"{tables[0].name}" has no rows of data. Give a file with a row for each link or object.'
        )
    draft = Draft(type_names=_legend(tables, "node"), relation_names=_legend(tables, "link"))
    by_name = {table.name: table for table in data}
    unknown = dialects.describe(tables, draft)
    labels = [
        table
        for table in unknown
        if len(data) > 1 and is_label_file(table) and not headed_links(table, Draft())
    ]
    rest = [table for table in unknown if table not in labels] or ([] if draft.links else data)
    if not draft.links:
        _links_and_nodes(rest, by_name, draft)
    if not draft.links:
        _wide_tables(rest, draft)
    if not draft.links:
        _give_up(max(rest, key=len), draft)
    draft.labels += [
        label_rows(table, by_name, _legend(tables, "label"), draft) for table in labels if table not in rest
    ]
    return draft


def _legend(tables: list[Table], section: str) -> dict[str, str]:
    rows = (
        row
        for table in tables
        if table.role == "legend" and len(table)
        for row in zip(*table.columns.values(), strict=True)
    )
    return {code: meaning for own, code, meaning in rows if own == section}


def _links_and_nodes(tables: list[Table], by_name: dict[str, Table], draft: Draft) -> None:
    uses = Counter(
        word for table in tables for word in {singular(word.lower()) for word in file_words(table)}
    )
    # A word in the name of every file of several names the data set, not a type.
    known = {word for word, count in uses.items() if 1 < count < max(len(tables), 3)}
    headed = {table.name: headed_links(table, draft) if table.header else None for table in tables}
    blocks = [block for block in headed.values() if block]
    for table in tables:
        if not headed[table.name]:
            others = [other for other in tables if other is not table]
            block = _other_links(table, others, known, any(headed.values()))
            blocks += [block] if block else []
    kept = [block for block in blocks if not is_held_out(by_name[block.table])] or blocks
    if held_out := [block.table for block in blocks if block not in kept]:
        draft.notes.append(f"Left out as test pairs, which need not be links: {listing(held_out)}.")
    if named := [block.table for block in kept if block.source.type]:
        draft.notes.append(f"The linked types were taken from the names or headings of {listing(named)}.")
    for block in kept:
        mixed = "_start" in by_name[block.table].columns  # APOC keeps objects and links in one table
        draft.links.append(replace(block, unless={"_start": ("",)}) if mixed else block)
    if kept:
        linking = {block.table for block in blocks}
        add_node_tables(
            [table for table in tables if table.name not in linking or "_id" in table.columns], by_name, draft
        )
        type_ends(by_name, known, draft)


def _other_links(table: Table, others: list[Table], known: set[str], links_found: bool) -> LinkRows | None:
    """The block for a table that holds links by its name or its contents, though no heading says so."""
    if len(table.columns) < 2 or table.role or (table.header and not others):
        return None  # a lone table with headings is a wide table, which keeps all its columns
    if table.header:
        first, second = list(table.columns)[:2]
        block: LinkRows | None = LinkRows(table=table.name, source=End(id=first), target=End(id=second))
    else:
        block = bare_links(table)
    if block and block.source.typed and not says(table, NOT_LINKS):
        return block
    if named := relation_file(table, known):
        return named
    if block is None or (says(table, NOT_LINKS) and not says(table, LINK_FILES)):
        return None
    if not table.header and (says(table, LINK_FILES) or (not others and len(table.columns) <= 4)):
        return block
    if (
        not table.header
        and not links_found
        and is_numeric(table, "1")
        and is_numeric(table, block.target.id or "")
    ):
        return block
    return block if _refers_to_lists(table, block, others) else None


def _refers_to_lists(table: Table, block: LinkRows, others: list[Table]) -> bool:
    """Whether both columns hold ids that other tables list."""
    ends = [sample(table, end.id or "")[:200] for end in (block.source, block.target)]
    if ends[0] == ends[1]:
        return False
    listed: set[str] = set()
    for other in others[:MOST_LISTS]:
        if other.columns and uniqueness(other, first := next(iter(other.columns))) > 0.9:
            listed.update(other[first])
    return all(share(cells, listed) > 0.8 for cells in ends)


def _wide_tables(tables: list[Table], draft: Draft) -> None:
    for table in tables:
        if table.header and (missing := missing_columns(table)):
            raise InputError(
                f'"{table.name}" has no column {listing(missing)}. A link table needs source_type, source, '
                f"target_type and target; this one has {listing(list(table.columns))}."
            )
    for table in tables:
        if table.header and not table.role:
            guess_wide(table, draft)
    kinds = {frozenset(map(key, table.columns)): table.name for table in tables if table.name in draft.used}
    if len(kinds) > 1:
        draft.ask(
            f"How do the tables {listing(list(kinds.values()))} fit together? Their columns do not say. "
            "Load one of them alone, or say in a recipe which columns give which objects and links."
        )


def _give_up(table: Table, draft: Draft) -> None:
    columns = list(table.columns)
    if table.role or len(columns) < 2:
        found = (
            "objects, but no links"
            if table.role
            else f"one column ({listing(columns)}), and a link needs two"
        )
        raise InputError(
            f'"{table.name}" has {found}. Give a table with the columns '
            "source_type, source, target_type and target."
        )
    draft.links.append(
        LinkRows(
            table=table.name,
            source=End(type="Source", id=columns[0]),
            target=End(type="Target", id=columns[1]),
        )
    )
    draft.ask(
        f'Which columns of "{table.name}" are linked? It has {listing(columns)}. '
        "Head them source_type, source, "
        "target_type and target, or name them in a recipe."
    )
