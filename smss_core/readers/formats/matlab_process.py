"""Run as a script: reads a MATLAB file on standard input, and prints its matrices and lists as JSON."""

import io
import json
import re
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat

PAIR = re.compile(r"([A-Z][a-z]*|[A-Z]+)vs([A-Z][A-Za-z]*)|([A-Za-z]+)_[vV][sS]_([A-Za-z]+)")


def summary(data: bytes) -> dict[str, Any]:
    """The matrices of links, the lists of names, and the names of all variables.

    If any matrix is named after two types, as PvsA is, only those are taken.
    """
    variables = dict(_variables(loadmat(io.BytesIO(data))))
    numeric = {
        name: value for name, value in variables.items() if value.dtype.kind in "biuf" and value.ndim == 2
    }
    matches = {name: found for name in numeric if (found := PAIR.fullmatch(name))}
    pairs = {name: [type for type in found.groups() if type] for name, found in matches.items()}
    matrices: list[dict[str, Any]] = [
        _matrix(numeric[name]) | {"name": name, "types": pairs.get(name)}
        for name in pairs or [name for name, value in numeric.items() if _like_links(value)]
    ]
    sizes = {size for matrix in matrices for size in matrix["shape"]}
    lists = {
        name: [" ".join(map(str, np.ravel(cell))) for cell in value.ravel()]
        for name, value in variables.items()
        if value.dtype.kind in "OU" and value.size in sizes
    }
    return {"matrices": matrices, "lists": lists, "variables": list(variables)}


def _variables(stored: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The fields of a lone struct count as variables."""
    for name, value in stored.items():
        if name.startswith("__"):
            continue
        if value.dtype.names and value.size == 1:
            yield from (
                (field, value[field].item())
                for field in value.dtype.names
                if hasattr(value[field].item(), "dtype")
            )
        else:
            yield name, value


def _like_links(values: Any) -> bool:
    """Similarities and measurements have few zeros, or are fractions throughout."""
    if min(values.shape) < 2 or sparse.issparse(values):
        return min(values.shape) > 1
    whole = bool((values >= 0).all() and not (values % 1).any())
    return values.any() and (values == 0).mean() > (
        0 if whole and values.max() == 1 else 0.4 if whole else 0.9
    )


def _matrix(values: Any) -> dict[str, Any]:
    if sparse.issparse(values) and values.format == "csc":
        values.check_format()
    entries = sparse.coo_array(values, dtype=float)
    entries.data[np.isnan(entries.data)] = 0
    entries.eliminate_zeros()
    return {
        "shape": [int(size) for size in entries.shape],
        "rows": entries.row.tolist(),
        "columns": entries.col.tolist(),
        "values": entries.data.tolist(),
    }


if __name__ == "__main__":
    print(json.dumps(summary(sys.stdin.buffer.read())))
