"""Joins tables of links to the tables that list their objects, and gives every end a type."""

from dataclasses import replace

from smss_core.errors import listing
from smss_core.readers.draft import Draft
from smss_core.readers.guess.columns import distinct, is_numeric, share
from smss_core.readers.guess.file_names import file_words, named_types, says
from smss_core.readers.guess.link_tables import id_space
from smss_core.readers.guess.node_tables import DEFAULT_TYPE, file_type, node_rows
from smss_core.readers.guess.wide import guess_wide
from smss_core.readers.recipe import End, LinkRows, ObjectRows
from smss_core.readers.table import Table, numbered
from smss_core.readers.words import LINK_FILES, NODE_FILES, stem

PREFIX_MARK = "::"


def add_node_tables(candidates: list[Table], tables: dict[str, Table], draft: Draft) -> None:
    """Give a block to each candidate that lists objects which the links refer to."""
    if not candidates:
        return
    ids: dict[str | None, set[str]] = {}
    pairs: list[tuple[str, str]] = []
    for block in draft.links:
        cells = [tables[block.table][end.id or ""] for end in (block.source, block.target)]
        step = len(cells[0]) // 2000 + 1
        pairs += zip(cells[0][::step], cells[1][::step], strict=True)
        for end, column in zip((block.source, block.target), cells, strict=True):
            ids.setdefault(end.type and end.type.lower(), set()).update(numbered(column)[1])
    everything = set().union(*ids.values()) - {""}
    for table in candidates:
        own = file_type(table).lower()
        rows = node_rows(table, ids.get(own, everything), pairs, own in ids, draft)
        if rows and (rows.type_column or own in ids or _is_needed(draft)):
            draft.objects.append(
                replace(rows, where={"_start": ("",)}) if "_start" in table.columns else rows
            )
            if own in ids and table.header and not rows.type_column:
                guess_wide(table, draft, own=rows)


def _is_needed(draft: Draft) -> bool:
    """Where every link says its ends' types, a list with no type of its own has no place."""
    return not all(links.source.typed and links.target.typed for links in draft.links)


def type_ends(tables: dict[str, Table], known: set[str], draft: Draft) -> None:
    """Settle the ends that have no type: by the file's name, the listed objects, prefixes, or a question."""
    untyped = {
        index: block
        for index, block in enumerate(draft.links)
        if not (block.source.typed and block.target.typed)
    }
    # A lone "lab-nodes.csv" is named after its network, not after a type.
    if len(draft.objects) == 1 and draft.objects[0].type and len(untyped) == len(draft.links):
        rows = draft.objects[0]
        if says(tables[rows.table], NODE_FILES) and not id_space(rows.id) and "/" not in rows.table:
            draft.objects[0] = replace(rows, type=DEFAULT_TYPE)
    draft.objects = [_by_prefix(rows, tables[rows.table], draft) for rows in draft.objects]
    for index, block in untyped.items():
        table = tables[block.table]
        if ends := _by_file_name(block, table, known, draft):
            source, target = ends
        elif draft.objects:
            source, target = (_scoped(end, table, draft) for end in (block.source, block.target))
        else:
            source, target = _unlisted(block, table, len(untyped) > 1, draft)
        own_name = len(untyped) > 1 and not (
            ends or block.relation_column or says(table, LINK_FILES) or table.role
        )
        relation = stem(table.name) if own_name and draft.objects else None
        draft.links[index] = replace(block, source=source, target=target, relation=relation)


def _by_file_name(block: LinkRows, table: Table, known: set[str], draft: Draft) -> tuple[End, End] | None:
    listed = {(rows.type or "").lower() for rows in draft.objects}
    named = named_types(table, known | listed, sure=True)[:2]
    if not named or "" in listed or block.source.typed or block.target.typed or id_space(block.source.id):
        return None
    if listed and listed.isdisjoint(type.lower() for type in named):
        return None
    return replace(block.source, type=named[0], add=True), replace(block.target, type=named[1], add=True)


def _scoped(end: End, table: Table, draft: Draft) -> End:
    """An id may hold only within a Neo4j id space, or within one graph file."""
    listed = draft.objects
    if space := id_space(end.id):
        listed = [rows for rows in listed if id_space(rows.id) == space]
    elif table.role:
        listed = [rows for rows in listed if rows.table.rpartition("/")[0] == table.name.rpartition("/")[0]]
    whole = end.typed or len(listed) == len(draft.objects)
    return end if whole else replace(end, listed_in=tuple(rows.table for rows in listed))


def _prefixed(table: Table, column: str) -> bool:
    """Whether ids carry their type, as "Gene::2625" does."""
    return share(table[column][:1000], lambda cell: PREFIX_MARK in cell[1:]) > 0.95


def _by_prefix(block: ObjectRows, table: Table, draft: Draft) -> ObjectRows:
    if block.type != DEFAULT_TYPE:
        return block
    if _prefixed(table, block.id or ""):
        return replace(block, type=None, type_column=block.id, type_before=PREFIX_MARK)
    draft.notes.append(
        f'"{table.name}": no column gives a type, so all its objects are of the type "{DEFAULT_TYPE}".'
    )
    return block


def _unlisted(block: LinkRows, table: Table, several: bool, draft: Draft) -> tuple[End, End]:
    source, target = block.source, block.target
    first, second = source.id or "", target.id or ""
    if source.typed != target.typed:
        lacking = "target_type" if source.typed else "source_type"
        draft.ask(
            f'"{table.name}" has no column "{lacking}". What type is that end of its links? '
            "Add the column, or give the type in a recipe."
        )
        return (
            (source, replace(target, type="Target"))
            if source.typed
            else (replace(source, type="Source"), target)
        )
    if _prefixed(table, first) and _prefixed(table, second):
        return replace(source, type_column=first, type_before=PREFIX_MARK), replace(
            target, type_column=second, type_before=PREFIX_MARK
        )
    spaces = id_space(first), id_space(second)
    apart = distinct(table, first).isdisjoint(distinct(table, second))
    types = (
        spaces
        if all(spaces)
        else ("Source", "Target")
        if apart and not several
        else (DEFAULT_TYPE, DEFAULT_TYPE)
    )
    plainly_links = table.header or says(table, (*LINK_FILES, *NODE_FILES))
    if not plainly_links and (several or (is_numeric(table, first) and not apart)):
        letters = "".join(file_words(table)).upper()
        types = (letters[0], letters[1]) if len(letters) == 2 else types
        draft.ask(
            f'Which types of object do the two columns of "{table.name}" hold? It has no header, '
            "and its name does not say. "
            "Name it after them, as in paper_author.txt, or give the types in a recipe."
        )
    elif not all(spaces):
        draft.notes.append(
            f'"{table.name}" gives no types, so its objects were filed under '
            f"{listing(list(dict.fromkeys(map(str, types))))}."
        )
    return replace(source, type=types[0]), replace(target, type=types[1])
