"""The HGB and HNE benchmarks: node.dat, link.dat and label.dat, with numbers that info.dat spells out."""

import re

from smss_core.errors import listing
from smss_core.readers.dialects.nodes import plain_types
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import End, LabelRows, LinkRows, ObjectRows
from smss_core.readers.table import Table


def describe(tables: list[Table], draft: RecipeDraft) -> list[Table]:
    """Add the blocks of one benchmark's files, and return them and those that it holds out."""
    nodes, links = _files(tables, r"node\.\w+", 3), _files(tables, r"link\.\w+", 3)
    if len(nodes) != 1 or len(links) != 1:
        return []
    if not all(
        cell.isdigit() for table in (*nodes, *links) for column in "13" for cell in table[column][:100]
    ):
        return []
    legend = _legend(tables)
    draft.type_names.update(legend["node"])
    draft.relation_names.update(legend["link"])
    plain_types(nodes[0], "3", draft)
    draft.objects.append(ObjectRows(table=nodes[0].name, type_column="3", id="1", name="2"))
    weighted = "4" in links[0].columns and not set(links[0]["4"]) <= {"1", "1.0", ""}
    draft.links.append(
        LinkRows(
            table=links[0].name,
            source=End(id="1"),
            target=End(id="2"),
            relation_column="3",
            weight="4" if weighted else None,
        )
    )
    labels, held_out = _files(tables, r"label\..+", 4), _files(tables, r"link\.\w+\.\w+", 2)
    draft.labels += [
        LabelRows(
            table=table.name, type_column="3", id="1", attributes={"class": "4"}, values=legend["label"]
        )
        for table in labels
    ]
    if names := [table.name for table in held_out]:
        draft.notes.append(f"Left out as test pairs, which need not be links: {listing(names)}.")
    return [*nodes, *links, *labels, *held_out, *_files(tables, r"(meta|info|url)\.dat", 1)]


def _files(tables: list[Table], name: str, width: int) -> list[Table]:
    named = (table for table in tables if re.fullmatch(name, table.name.rpartition("/")[2], re.I))
    return [table for table in named if width == 1 or (not table.header and len(table.columns) >= width)]


def _legend(tables: list[Table]) -> dict[str, dict[str, str]]:
    legend: dict[str, dict[str, str]] = {"node": {}, "link": {}, "label": {}}
    for table in tables:
        for section, code, meaning in (
            zip(*table.columns.values(), strict=True)
            if table.role == "legend" and "kind" not in table.columns
            else ()
        ):
            legend[section][code] = meaning
    return legend
