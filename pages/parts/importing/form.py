"""The form that says what one table's columns are."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.importing.work import Work
from pages.parts.widgets import text
from pages.parts.widgets.controls import controlled
from smss_core.errors import listing
from smss_core.readers import Recipe, editing
from smss_core.readers.recipe import BRACKETS, WIKI_LINKS, End, LabelRows, LinkRows, ObjectRows, Pick
from smss_core.readers.table import Table

SPLITS = {
    "": "No list",
    ";": "a; b",
    "|": "a | b",
    ",": "a, b",
    " and ": "a and b",
    "\n": "One a line",
    BRACKETS: '["a", "b"]',
    WIKI_LINKS: "[[a]] [[b]]",
}
SPLIT_HELP = "If a cell holds a list, what separates its items. Type any other separator and press Enter."
WEIGHT_HELP = "A column of numbers that says how strong each link is, such as a rating or a count."
_ADD: dict[str, Any] = {"icon": ":material/add:", "type": "tertiary"}
Change = Callable[..., None]

# Finding them reads every cell, which is too slow for each run of the page.
_columns_by_test: WeakKeyDictionary[Table, dict[object, list[str]]] = WeakKeyDictionary()


def show(work: Work, table: Table) -> None:
    """Draw the table's role and, for each of its blocks, the columns that it uses."""
    st.segmented_control(
        "Its rows are",
        editing.ROLES,
        required=True,
        help="Links: a row joins two objects. Objects: a row is one object, and its columns may name others. "
        "Labels: a row gives an object a class.",
        **controlled(
            f"import-{work.token}-{table.name}-role",
            editing.role(work.recipe, table.name),
            lambda role: import_state.revise(editing.with_role(work.recipe, table, role)),
        ),
    )
    blocks = editing.blocks(work.recipe, table.name)
    own = [
        links
        for rows in blocks
        if isinstance(rows, ObjectRows)
        for links in editing.own_links(work.recipe, rows)
    ]
    parts = [block for block in blocks if block not in own]
    for number, block in enumerate(parts):
        form = _Form(work, table, f"import-{work.token}-{table.name}-{number}")
        with st.container(border=len(parts) > 1, gap="xsmall"):
            form.title(block, removable=len(parts) > 1)
            if isinstance(block, ObjectRows):
                form.objects(block)
            elif isinstance(block, LinkRows):
                form.links(block)
            else:
                form.labels(block)
    with st.container(horizontal=True, gap="medium"):
        if any(isinstance(block, LinkRows) and not block.target.marked for block in parts) and (
            len(table.columns) > 2
        ):
            st.button("Link two more columns", on_click=_add, args=(work, table), **_ADD)
        _offer_marked(work, table, parts)


def spoken(column: str) -> str:
    """A hidden label is read aloud with its backslashes, so it gets words and no escapes."""
    return re.sub(r"[\W_]+", " ", column)


def _offer_marked(work: Work, table: Table, parts: list[editing.Block]) -> None:
    source = next((block for block in parts if not isinstance(block, LabelRows)), None)
    if source is None:
        return
    own = source.source if isinstance(source, LinkRows) else source
    marked = [column for block in parts if isinstance(block, LinkRows) for column in block.target.marked]
    taken = {table.match(column or "") for column in (*marked, own.id, own.name)}
    free = [column for column in _found(editing.yes_no_columns, table) if column not in taken]
    if len(free) > 1:
        st.button(
            f"Make {len(free):,} yes/no columns one type",
            help="Each heading becomes an object, linked to the rows that say yes.",
            on_click=lambda: import_state.revise(editing.with_marked_columns(work.recipe, source, free)),
            **_ADD,
        )


def _add(work: Work, table: Table) -> None:
    """More links from the same source, to the first column that plays no part yet."""
    own = [block for block in work.recipe.links if block.table == table.name]
    used = [column for block in own for end in (block.source, block.target) for column in _columns_of(end)]
    taken = {table.match(column or "") for column in (*used, *(block.weight for block in own))}
    column = next((column for column in table.columns if column not in taken), list(table.columns)[-1])
    new = LinkRows(table=table.name, source=own[-1].source, target=End(type="Object"))
    recipe = replace(work.recipe, links=(*work.recipe.links, new))
    import_state.revise(editing.with_end_column(recipe, table, new, "target", column))


def _found(find: Callable[[Table], list[str]], table: Table) -> list[str]:
    known = _columns_by_test.setdefault(table, {})
    if find not in known:
        known[find] = find(table)
    return known[find]


def _columns_of(end: End) -> tuple[str | None, ...]:
    return end.id, end.name, end.type_column


class _Form:
    """Widgets that show a block's fields, and put each change back in the recipe."""

    def __init__(self, work: Work, table: Table, key: str) -> None:
        self.work, self.table, self.key = work, table, key

    def title(self, block: editing.Block, removable: bool) -> None:
        """Which rows the block reads, if not all. One of several blocks is named, and can be removed."""
        limits = [
            f'"{column}" {verb} {listing(list(values), 4)}'
            for verb, tests in (("is", block.where), ("is not", block.unless))
            for column, values in tests.items()
        ]
        rows = f"the rows where {' and '.join(limits)}" if limits else "every row"
        kind = editing.role(editing.with_blocks(Recipe(), [], [block]), block.table)
        if not (limits or removable):
            return
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            text.caption(f"{kind} from {rows}")
            if removable:
                gone = [
                    block,
                    *(editing.links_from(self.work.recipe, block) if isinstance(block, ObjectRows) else ()),
                ]
                st.button(
                    "Remove",
                    key=f"{self.key}-remove",
                    type="tertiary",
                    on_click=lambda: import_state.revise(editing.with_blocks(self.work.recipe, gone, [])),
                )

    def objects(self, block: ObjectRows) -> None:
        change = self._changer(block)
        ids, names, source, type = st.columns(4)
        with ids:
            self._column(
                "Id", block.id, lambda column: change(id=column), "The name" if block.name else "Row number"
            )
        with names:
            self._column("Name", block.name, lambda column: change(name=column), "The id")
        self._type((source, type), "", block, required=True)
        linked = editing.own_links(self.work.recipe, block)
        self._columns(
            "Link each row to the columns",
            [links.target.id or "1" for links in linked],
            lambda columns: import_state.revise(
                editing.with_linked_columns(self.work.recipe, self.table, block, columns)
            ),
        )
        for number, links in enumerate(linked):
            self._linked_column(links, first=number == 0)
        self._attributes(block)

    def links(self, block: LinkRows) -> None:
        if block.target.marked and any(
            block in editing.links_from(self.work.recipe, rows) for rows in self.work.recipe.objects
        ):
            # The source is the row's own object, which is set above.
            self._marked(block, "target")
            return
        for side in ("source", "target"):
            end: End = getattr(block, side)
            change = self._end_changer(block, side)
            if end.marked:
                self._marked(block, side)
                continue
            column, source, type, split = st.columns(4)
            with column:
                self._column(side.capitalize(), end.id or end.name, partial(self._move_end, block, side))
            self._type((source, type), side, block, required=False)
            with split:
                self._split(f"{side.capitalize()} lists", side, end, change)
        change = self._changer(block)
        weight, column, name, _ = st.columns(4)
        with weight:
            self._weight("Weight", "", block)
        with column:
            self._column(
                "Relation from",
                block.relation_column,
                lambda column: change(relation_column=column, relation=None),
                "No column",
            )
        name.text_input(
            "Relation",
            placeholder="From the column" if block.relation_column else "Automatic",
            disabled=bool(block.relation_column),
            **self._tied(
                "relation", block.relation or "", lambda words: change(relation=words.strip() or None)
            ),
        )

    def labels(self, block: LabelRows) -> None:
        change = self._changer(block)
        ids, source, type = st.columns(3)
        with ids:
            self._column("Id or name", block.id, lambda column: change(id=column))
        self._type((source, type), "", block, required=False)
        self._attributes(block)

    def _marked(self, block: LinkRows, side: str) -> None:
        def choose(columns: list[str]) -> None:
            recipe = self.work.recipe
            end = replace(getattr(block, side), marked=tuple(columns))
            recipe = (
                editing.changed(recipe, block, **{side: end})
                if columns
                else editing.with_blocks(recipe, [block], [])
            )
            import_state.revise(editing.without_columns(recipe, block.table, columns))

        columns, type = st.columns((3, 1))
        with columns:
            self._columns(
                "Yes/no columns, each of which is one object", list(getattr(block, side).marked), choose
            )
        type.text_input("Their type", **self._type_name(f"marked-{side}", block, side))

    def _linked_column(self, links: LinkRows, first: bool) -> None:
        end, change = links.target, self._end_changer(links, "target")
        column = self._heading(end.id or "1")
        if first:
            headings = ("Column", "Its objects' type", "Lists", "Weight")
            for place, heading in zip(st.columns(4), headings, strict=True):
                with place:
                    text.caption(heading)
        name, type, split, weight = st.columns(4, vertical_alignment="center")
        with name:
            text.plain(column)
        type.text_input(
            f"Type of {spoken(column)}",
            label_visibility="collapsed",
            **self._type_name(f"type-{column}", links, "target"),
        )
        with split:
            self._split(f"Lists in {spoken(column)}", column, end, change, hidden=True)
        with weight:
            self._weight(f"Weight of {spoken(column)}", column, links, hidden=True)

    def _weight(self, label: str, key: str, block: LinkRows, hidden: bool = False) -> None:
        shown = self._heading(block.weight) if block.weight else ""
        ends = {self._heading(end.id) for end in (block.source, block.target) if end.id}
        numbers = [column for column in _found(editing.weight_columns, self.table) if column not in ends]
        st.selectbox(
            label,
            list(dict.fromkeys(["", *numbers, shown])),
            format_func=lambda column: self._title(column) or "No weights",
            help=WEIGHT_HELP,
            label_visibility="collapsed" if hidden else "visible",
            **self._tied(f"weight-{key}", shown, lambda column: self._changer(block)(weight=column or None)),
        )

    def _move_end(self, block: LinkRows, side: str, column: str) -> None:
        import_state.revise(editing.with_end_column(self.work.recipe, self.table, block, side, column))

    def _type(self, places: tuple[Any, Any], side: str, block: editing.Block, required: bool) -> None:
        label, fallback = f"{side} type".strip().capitalize(), "Object" if required else None
        pick = editing.pick_at(block, side)
        change = self._end_changer(block, side) if isinstance(block, LinkRows) else self._changer(block)
        with places[0]:
            self._column(
                f"{label} from",
                pick.type_column,
                lambda column: change(
                    type_column=column, type_before=None, type=None if column else fallback
                ),
                "No column",
            )
        places[1].text_input(
            label,
            placeholder="From the column" if pick.type_column else "Looked up by id",
            disabled=bool(pick.type_column),
            **self._type_name(label, block, side, lambda: change(type=fallback)),
        )

    def _type_name(
        self, key: str, block: editing.Block, side: str, on_empty: Callable[[], object] = lambda: None
    ) -> dict[str, Any]:
        """A box shows the type as the network calls it, also after a rename."""
        recipe, pick = self.work.recipe, editing.pick_at(block, side)

        def typed(words: str) -> None:
            if words.strip():
                import_state.revise(editing.with_typed(recipe, block, side, words.strip()))
            else:
                on_empty()

        return self._tied(key, editing.type_called(recipe, pick.type or ""), typed)

    def _attributes(self, block: ObjectRows | LabelRows) -> None:
        names = {self._heading(column): name for name, column in block.attributes.items()}
        self._columns(
            "Keep as attributes: text, numbers, dates and class labels",
            list(names),
            lambda columns: import_state.revise(
                editing.with_attributes(
                    self.work.recipe, block, {names.get(each, each): each for each in columns}
                )
            ),
        )

    def _split(self, label: str, key: str, pick: Pick, change: Change, hidden: bool = False) -> None:
        options = {name: split for split, name in SPLITS.items()}
        shown = SPLITS.get(pick.split or "", pick.split)
        st.selectbox(
            label,
            list(dict.fromkeys([*options, shown])),
            accept_new_options=True,
            help=SPLIT_HELP,
            label_visibility="collapsed" if hidden else "visible",
            **self._tied(f"split-{key}", shown, lambda name: change(split=options.get(name, name) or None)),
        )

    def _column(
        self, label: str, value: str | None, on_change: Callable[..., object], none: str = ""
    ) -> None:
        shown = self._heading(value) if value else ""
        options = list(dict.fromkeys([*([""] if none else []), *self.table.columns, shown]))
        st.selectbox(
            label,
            options,
            format_func=lambda column: self._title(column) or none or "Row number",
            **self._tied(label, shown, lambda column: on_change(column or None)),
        )

    def _columns(self, label: str, values: list[str], on_change: Callable[[list[str]], object]) -> None:
        shown = list(dict.fromkeys(map(self._heading, values)))
        options = list(dict.fromkeys([*self.table.columns, *shown]))
        st.multiselect(
            label,
            options,
            format_func=self._title,
            placeholder="None",
            select_all=False,
            **self._tied(label, shown, on_change),
        )

    def _heading(self, column: str) -> str:
        """A recipe may name a column that is not there; the error says so, and the form still shows."""
        return self.table.match(column) or column

    def _title(self, column: str) -> str:
        return column if self.table.header or not column else f"Column {column}"

    def _tied(self, name: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
        return controlled(f"{self.key}-{name}", value, on_change)

    def _changer(self, block: editing.Block) -> Change:
        return lambda **changes: import_state.revise(editing.changed(self.work.recipe, block, **changes))

    def _end_changer(self, block: LinkRows, side: str) -> Change:
        return lambda **changes: self._changer(block)(**{side: replace(getattr(block, side), **changes)})
