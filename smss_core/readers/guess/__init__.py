"""Guesses a recipe from tables: by their columns and contents first, and then by their names."""

from collections import Counter
from dataclasses import replace

from smss_core.errors import InputError, listing
from smss_core.readers.guess.bibliographies import guess_bibliography
from smss_core.readers.guess.columns import distinct, is_numeric, sample, share, uniqueness
from smss_core.readers.guess.draft import Draft
from smss_core.readers.guess.file_names import file_words, is_held_out, relation_file, says
from smss_core.readers.guess.joining import add_node_tables, type_ends
from smss_core.readers.guess.label_files import is_label_file, label_rows
from smss_core.readers.guess.link_tables import bare_links, headed_links, missing_columns
from smss_core.readers.guess.wide import guess_wide
from smss_core.readers.recipe import End, LinkRows, QuestionError, Recipe
from smss_core.readers.table import Table
from smss_core.readers.words import LINK_FILES, NODE_FILES, key, singular

NOT_LINKS = (*NODE_FILES, "meta", "info", "stat", "feature", "fea", "name", "dict")


def guess(tables: list[Table], given: Recipe) -> tuple[Recipe, list[str]]:
    """The given recipe with blocks for these tables, and a note for each assumption."""
    data = [table for table in tables if len(table) and table.role != "legend"]
    if not data:
        raise InputError(
            f'"{tables[0].name}" has no rows of data. Give a file with a row for each link or object.'
        )
    draft = Draft(type_names=_legend(tables, "node"), relation_names=_legend(tables, "link"))
    by_name = {table.name: table for table in data}
    labels = [
        table for table in data if len(data) > 1 and is_label_file(table) and not headed_links(table, Draft())
    ]
    rest = [table for table in data if table not in labels] or data
    for table in rest:
        guess_bibliography(table, draft)
    if not draft.links:
        _links_and_nodes(rest, by_name, draft)
    if not draft.links:
        _wide_tables(rest, draft)
    if not draft.links:
        _give_up(max(rest, key=len), draft)
    draft.labels += [
        label_rows(table, by_name, _legend(tables, "label"), draft) for table in labels if table not in rest
    ]
    if draft.question:
        raise QuestionError(draft.question, draft.recipe(given))
    return draft.recipe(given), draft.notes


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
    known = {word for word, count in uses.items() if count > 1}
    blocks = []
    for table in tables:
        block = headed_links(table, draft) if table.header else None
        # A lone table with headings is a wide table, which keeps all its columns.
        if block is None and not (table.header and len(tables) == 1):
            block = _bare(table, tables, known) if not table.header else relation_file(table, known)
        if block:
            blocks.append(replace(block, unless={"_start": ("",)}) if "_start" in table.columns else block)
    kept = [block for block in blocks if not is_held_out(by_name[block.table])] or blocks
    if held_out := [block.table for block in blocks if block not in kept]:
        draft.notes.append(f"Left out as test pairs, which need not be links: {listing(held_out)}.")
    if not kept:
        return
    draft.links += kept
    linking = {block.table for block in blocks}
    add_node_tables(
        [table for table in tables if table.name not in linking or "_id" in table.columns], by_name, draft
    )
    type_ends(by_name, draft)


def _bare(table: Table, tables: list[Table], known: set[str]) -> LinkRows | None:
    """A table with no header holds links if its name says so, or if its second column is no list of names."""
    block = bare_links(table)
    if block is None or (block.source.typed and not says(table, NOT_LINKS)):
        return block
    if named := relation_file(table, known):
        return named
    if len(tables) == 1 or says(table, LINK_FILES):
        return (
            block
            if (len(table.columns) <= 4 and not says(table, NODE_FILES)) or says(table, LINK_FILES)
            else None
        )
    if says(table, NOT_LINKS) or any(other.header and headed_links(other, Draft()) for other in tables):
        return None
    column = block.target.id or ""
    if uniqueness(table, "1") < 0.9 or (is_numeric(table, column) and is_numeric(table, "1")):
        return block
    cells = sample(table, column)[:200]
    return (
        block
        if any(
            share(cells, distinct(other, "1")) > 0.8
            for other in tables
            if other is not table and not other.header
        )
        and uniqueness(table, column) < 1
        else None
    )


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
