"""DataFrames, NetworkX graphs and mappings of matrices become tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from smss_core.errors import InputError
from smss_core.readers.formats.graphs import KINDS_ATTRIBUTE, graph_tables, kinds_table, with_data
from smss_core.readers.formats.matrices import matrix_tables
from smss_core.readers.table import Table, distinct_headings, texts


def object_tables(source: Any, number: int) -> list[Table]:
    """The tables of one source. `number` tells several of a kind apart.

    >>> [table.name for table in object_tables({"films": pd.DataFrame({"title": ["Up"]})}, 1)]
    ['films']
    """
    suffix = f" {number}" if number > 1 else ""
    if isinstance(source, pd.DataFrame):
        return [_frame_table(f"table{suffix}", source)]
    if isinstance(source, Mapping) and source:
        if all(isinstance(name, str) and isinstance(frame, pd.DataFrame) for name, frame in source.items()):
            return [_frame_table(name, frame) for name, frame in source.items()]
        return matrix_tables(f"matrices{suffix}", source, {})
    if hasattr(source, "is_multigraph"):
        return _graph_tables(f"graph{suffix}", source)
    raise InputError(
        f"This {type(source).__name__} cannot be read as a network. Give an example's name, a path, a "
        "DataFrame, a NetworkX graph, or a mapping from pairs of types to matrices."
    )


def _frame_table(name: str, frame: pd.DataFrame) -> Table:
    header = not pd.api.types.is_integer_dtype(frame.columns)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True, names=None if any(frame.index.names) else "id")
    headings = map(str, frame.columns if header else range(1, frame.shape[1] + 1))
    cells = (
        texts(list(value) if type(value) is tuple else value for value in column.tolist())
        for _, column in frame.items()
    )
    columns = dict(zip(distinct_headings(headings), cells, strict=True))
    return Table(name, columns, np.arange(1, len(frame) + 1), header, unit="row")


def _graph_tables(name: str, graph: Any) -> list[Table]:
    nodes = [with_data({"id": node}, data) for node, data in graph.nodes(data=True)]
    if graph.is_multigraph():
        edges = [
            with_data(
                {"source": source, "target": target}, data | ({"key": key} if isinstance(key, str) else {})
            )
            for source, target, key, data in graph.edges(keys=True, data=True)
        ]
    else:
        edges = [
            with_data({"source": source, "target": target}, data)
            for source, target, data in graph.edges(data=True)
        ]
    tables = graph_tables(name, nodes, edges, directed=graph.is_directed())
    if nodes and len(set(tables[0]["id"])) < len(nodes):
        raise InputError('Some nodes of the graph read the same as text, such as 1 and "1". Relabel them.')
    return tables + kinds_table(name, graph.graph.get(KINDS_ATTRIBUTE))
