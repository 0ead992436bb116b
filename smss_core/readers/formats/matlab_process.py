"""Run as a script: reads a MATLAB file on standard input, and prints its matrices and names as JSON."""

import io
import json
import re
import sys
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat

PAIR = re.compile(r"([A-Z][a-z]*|[A-Z]+)vs([A-Z][A-Za-z]*)|([A-Za-z]+)_[vV][sS]_([A-Za-z]+)")


def summary(data: bytes) -> dict[str, Any]:
    """The matrices named after two types, the names of those types' objects, and what is left."""
    variables = {
        name: value for name, value in loadmat(io.BytesIO(data)).items() if not name.startswith("__")
    }
    matrices, sizes = [], dict[str, int]()
    for name in list(variables):
        pair = PAIR.fullmatch(name)
        if pair and variables[name].dtype.kind in "biuf" and variables[name].ndim == 2:
            matrices.append(_matrix([type for type in pair.groups() if type], variables.pop(name)))
            sizes.update(zip(matrices[-1]["types"], matrices[-1]["shape"], strict=True))
    names = {
        type: [" ".join(map(str, np.ravel(cell))) for cell in variables.pop(type).ravel()]
        for type, size in sizes.items()
        if type in variables and variables[type].dtype.kind in "OU" and variables[type].size == size
    }
    return {"matrices": matrices, "names": names, "unused": list(variables)}


def _matrix(types: list[str], values: Any) -> dict[str, Any]:
    if sparse.issparse(values) and values.format == "csc":
        values.check_format()
    entries = sparse.coo_array(values, dtype=float)
    entries.data[np.isnan(entries.data)] = 0
    entries.eliminate_zeros()
    return {
        "types": types,
        "shape": [int(size) for size in entries.shape],
        "rows": entries.row.tolist(),
        "columns": entries.col.tolist(),
        "weighted": bool((entries.data != 1).any()),
    }


if __name__ == "__main__":
    print(json.dumps(summary(sys.stdin.buffer.read())))
