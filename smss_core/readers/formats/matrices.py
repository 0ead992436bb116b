"""Matrices between pairs of types become a table of objects and a table of links."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from smss_core.errors import InputError
from smss_core.readers.table import Table, texts


def matrix_tables(
    name: str, matrices: Mapping[Any, Any], names: Mapping[str, Sequence[str]], first_id: int = 0
) -> list[Table]:
    """Keys are (type, type) or (type, relation, type). An object's id is its row number.

    >>> objects, links = matrix_tables("m", {("A", "B"): [[0, 1]]}, {})
    >>> links.frame().values.tolist()
    [['A', '0', 'B', '1', '']]
    """
    entries = {_types(key): _entries(key, matrix) for key, matrix in matrices.items()}
    sizes = _sizes(entries)
    ids = {type: texts(map(str, range(first_id, first_id + size))) for type, size in sizes.items()}
    labels = [
        texts(names[type]) if len(names.get(type, ())) == size else ids[type] for type, size in sizes.items()
    ]
    objects = {
        "type": _repeated(list(sizes), list(sizes.values())),
        "id": np.concatenate(list(ids.values())),
        "name": np.concatenate(labels),
    }
    counts = [matrix.nnz for matrix in entries.values()]
    links = {
        "source_type": _repeated([key[0] for key in entries], counts),
        "source": np.concatenate([ids[key[0]][matrix.row] for key, matrix in entries.items()]),
        "target_type": _repeated([key[2] for key in entries], counts),
        "target": np.concatenate([ids[key[2]][matrix.col] for key, matrix in entries.items()]),
        "relation": _repeated([key[1] for key in entries], counts),
    }
    tables = [
        Table(f"{name}/{role}", columns, np.arange(1, size + 1), role=role, unit="item")
        for role, columns, size in (("nodes", objects, sum(sizes.values())), ("edges", links, sum(counts)))
    ]
    if any((matrix.data != 1).any() for matrix in entries.values()):
        tables[1].notes.append(f'"{name}": link weights are not used; every entry other than 0 is one link.')
    return tables


def _repeated(values: list[str], counts: list[int]) -> np.ndarray:
    return np.repeat(texts(values), counts)


def _types(key: Any) -> tuple[str, str, str]:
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
    entries.eliminate_zeros()
    return entries


def _sizes(entries: Mapping[tuple[str, str, str], sparse.coo_array]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for (first, _, second), matrix in entries.items():
        for type, size in zip((first, second), matrix.shape, strict=True):
            if sizes.setdefault(type, size) != size:
                raise InputError(
                    f'The matrix from "{first}" to "{second}" has {size:,} objects of type "{type}", and '
                    f"another has {sizes[type]:,}. Transpose it, or pad the smaller one."
                )
    return sizes
