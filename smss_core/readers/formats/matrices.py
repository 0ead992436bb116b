"""Matrices between pairs of types become a table of objects and a table of links."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from smss_core.errors import InputError
from smss_core.readers.formats.graphs import state_ends
from smss_core.readers.table import Table, as_text, texts

Types = tuple[str, str, str]


def matrix_tables(
    name: str, matrices: Mapping[Any, Any], names: Mapping[str, Sequence[str]], first_id: int = 0
) -> list[Table]:
    """Keys are (type, type) or (type, relation, type). An object's id is its row number.

    >>> objects, links = matrix_tables("m", {("A", "B"): [[0, 3]]}, {})
    >>> links.frame().values.tolist()
    [['A', '0', 'B', '1', '', '3']]
    """
    entries = {_types(key): _entries(key, matrix) for key, matrix in matrices.items()}
    ids = {type: numbers(size, first_id) for type, size in _sizes(entries).items()}
    labels = {type: texts(names[type]) for type in ids if len(names.get(type, ())) == len(ids[type])}
    nodes = node_table(name, [(type, own, labels.get(type, own)) for type, own in ids.items()])
    edges = edge_table(name, [(key, matrix, ids[key[0]], ids[key[2]]) for key, matrix in entries.items()])
    state_ends(nodes, edges, ("type", "id"))
    return [nodes, edges]


def numbers(count: int, first: int = 1) -> np.ndarray:
    """Ids for objects that have only a place."""
    return texts(map(str, range(first, first + count)))


def node_table(name: str, sides: Sequence[tuple[str, np.ndarray, np.ndarray]]) -> Table:
    """The table "name/nodes", from each side's type, ids and names."""
    types, ids, names = zip(*sides, strict=True)
    columns = {"type": _repeated(types, list(map(len, ids))), "id": np.concatenate(ids)}
    return _table(name, "nodes", columns | {"name": np.concatenate(names)})


def edge_table(name: str, parts: Sequence[tuple[Types, sparse.coo_array, np.ndarray, np.ndarray]]) -> Table:
    """The table "name/edges", from matrices with their types and the ids of their rows and columns."""
    keys = [key for key, *_ in parts]
    matrices = [
        _once(matrix) if np.array_equal(rows, columns) and key[0] == key[2] else matrix
        for key, matrix, rows, columns in parts
    ]
    counts = [matrix.nnz for matrix in matrices]
    columns = {
        "source_type": _repeated([key[0] for key in keys], counts),
        "source": np.concatenate([part[2][one.row] for part, one in zip(parts, matrices, strict=True)]),
        "target_type": _repeated([key[2] for key in keys], counts),
        "target": np.concatenate([part[3][one.col] for part, one in zip(parts, matrices, strict=True)]),
        "relation": _repeated([key[1] for key in keys], counts),
    }
    if any((matrix.data != 1).any() for matrix in matrices):
        columns["weight"] = np.concatenate(list(map(_weights, matrices)))
    return _table(name, "edges", columns)


def _once(matrix: sparse.coo_array) -> sparse.coo_array:
    """A symmetric matrix states each link twice, which would double its weight."""
    return matrix if (matrix.tocsr() != matrix.T.tocsr()).nnz else sparse.triu(matrix, format="coo")


def _weights(matrix: sparse.coo_array) -> np.ndarray:
    values, codes = np.unique(matrix.data, return_inverse=True)
    return texts(map(as_text, values.tolist()) if (values != 1).any() else [""] * len(values))[codes]


def _table(name: str, role: str, columns: dict[str, np.ndarray]) -> Table:
    size = len(next(iter(columns.values())))
    return Table(f"{name}/{role}", columns, np.arange(1, size + 1), role=role, unit="item")


def _repeated(values: Sequence[str], counts: list[int]) -> np.ndarray:
    return np.repeat(texts(values), counts)


def _types(key: Any) -> Types:
    if not isinstance(key, tuple) or len(key) not in (2, 3):
        raise InputError(f'The key {key!r} names no pair of types. Use keys such as ("Paper", "Author").')
    return str(key[0]), str(key[1]) if len(key) == 3 else "", str(key[-1])


def _entries(key: Any, matrix: Any) -> sparse.coo_array:
    try:
        entries = sparse.coo_array(matrix, dtype=float, copy=True)
    except (TypeError, ValueError):
        entries = None
    if entries is None or entries.ndim != 2 or np.isnan(entries.data).any():
        raise InputError(f"The matrix of {key!r} is not a table of numbers. Give a 2-D array with no NaN.")
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries


def _sizes(entries: Mapping[Types, sparse.coo_array]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for (first, _, second), matrix in entries.items():
        for type, size in zip((first, second), matrix.shape, strict=True):
            if sizes.setdefault(type, size) != size:
                raise InputError(
                    f'The matrix from "{first}" to "{second}" has {size:,} objects of type "{type}", and '
                    f"another has {sizes[type]:,}. Transpose it, or pad the smaller one."
                )
    return sizes
