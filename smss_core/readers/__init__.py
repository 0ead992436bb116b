"""Files -> tables -> recipe -> network."""

import csv
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from smss_core.errors import InputError
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.network import Network, Relation
from smss_core.objects import Objects
from smss_core.readers.plain import read_table as read_table

LINK_COLUMNS = ["source_type", "source", "target_type", "target"]


def load(*sources: Any, limits: Limits = DEFAULT_LIMITS) -> Network:
    """Read a network from an example's name, files or a folder.

    >>> load("toy").link_count > 0
    True
    """
    from smss_core.datasets import EXAMPLES

    items = [
        item for source in sources for item in (source if isinstance(source, list | tuple) else [source])
    ]
    if len(items) == 1 and isinstance(items[0], str) and items[0] in EXAMPLES:
        return EXAMPLES[items[0]].load(limits)
    return _build(*_guess(_tables([Path(item) for item in items])), name=Path(items[0]).stem)


def _tables(paths: list[Path]) -> dict[str, pd.DataFrame]:
    tables = {}
    for path in (file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])):
        plain = {"sep": "\t", "header": None, "quoting": csv.QUOTE_NONE} if path.suffix == ".txt" else {}
        try:
            tables[path.stem] = pd.read_csv(path, dtype=object, na_filter=False, encoding="utf-8", **plain)
        except (OSError, ValueError) as error:
            raise InputError(f'"{path.name}" cannot be read: {error}. Give a table of links.') from None
    return tables


def _guess(tables: dict[str, pd.DataFrame]) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    lists = {name: table for name, table in tables.items() if list(table) == [0, 1]}
    links = next((table for name, table in tables.items() if name not in lists), pd.DataFrame())
    if lists and len(links):
        types = {key: name for name, table in lists.items() for key in table[0]}
        columns = [links[0].map(types), links[0], links[1].map(types), links[1]]
        links = pd.DataFrame(dict(zip(LINK_COLUMNS, columns, strict=True)))
    if not set(LINK_COLUMNS) <= set(links):
        raise InputError(f"A link table needs the columns {', '.join(LINK_COLUMNS)}.")
    return lists, links[LINK_COLUMNS]


def _build(lists: dict[str, pd.DataFrame], links: pd.DataFrame, name: str) -> Network:
    ends = links.to_numpy().reshape(-1, 2)
    objects = {type: Objects(type, table[0], table[1].str.strip()) for type, table in lists.items()} or {
        type: Objects(type, pd.unique(ends[ends[:, 0] == type, 1])) for type in pd.unique(ends[:, 0])
    }
    relations: dict[tuple[str, str], list[np.ndarray]] = {}
    for types, rows in links.groupby(["source_type", "target_type"], sort=False):
        ids = (rows["source"], rows["target"])
        pairs = np.array([end.map(objects[type].positions) for type, end in zip(types, ids, strict=True)])
        if types[::-1] in relations:
            types, pairs = types[::-1], pairs[::-1]
        relations.setdefault(types, []).append(pairs)
    built = []
    for types, parts in relations.items():
        first, second = np.hstack(parts)
        shape = (len(objects[types[0]]), len(objects[types[1]]))
        built.append(Relation.from_positions(types, first, second, shape))
    return Network(objects.values(), built, name=name)
