"""MATLAB files: their matrices of links, and the lists that name their sides.

SciPy's parser can crash the interpreter on a damaged file, so it runs in a process of its own.
"""

import json
import re
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
from scipy import sparse

from smss_core.errors import InputError, listing
from smss_core.readers.files import File, InputBudget
from smss_core.readers.formats.graphs import ROW_BYTES, state_ends
from smss_core.readers.formats.matrices import edge_table, matrix_tables, node_table
from smss_core.readers.formats.matrix_sides import Side, SidedMatrix, settle
from smss_core.readers.formats.source import Source
from smss_core.readers.table import NoTableError, Table, texts

COMPRESSED = 15
MOST_SECONDS = 120
MOST_UNNAMED = 100


def is_matlab(source: Source) -> bool:
    return bool(re.match(rb"MATLAB \d\.\d MAT-file", source.file.data))


def read_matlab(source: Source) -> list[Table]:
    """The tables "file/nodes" and "file/edges". Ids count from 1, as MATLAB does."""
    file = source.file
    if file.data.startswith(b"MATLAB 7.3"):
        raise InputError(f'"{file.name}" is in MATLAB\'s HDF5 format. Save it again with the option -v7.')
    _check_unpacked_size(file, InputBudget(source.budget.limit))
    found = _parsed(file)
    stored, lists = found["matrices"], found["lists"]
    if not stored or (len(stored) > MOST_UNNAMED and not stored[0]["types"]):
        raise NoTableError(
            f'It is not clear which matrices in "{file.name}" hold links. It has '
            f"{listing(found['variables']) or 'no variables'}. "
            'Name each matrix after the types of its rows and columns, as in "PvsA".'
        )
    source.budget.spend(file.name, ROW_BYTES * sum(sum(one["shape"]) + len(one["rows"]) for one in stored))
    if stored[0]["types"]:
        matrices = {tuple(one["types"]): _entries(one) for one in stored}
        nodes, edges = matrix_tables(file.name, matrices, lists, first_id=1)
        used = {type for pair in matrices for type in pair}
    else:
        nodes, edges, used = _by_sizes(file.name, stored, lists)
    used |= {one["name"] for one in stored}
    if unused := [name for name in found["variables"] if name not in used]:
        edges.notes.append(f'"{file.name}": variables not used: {listing(unused)}.')
    return [nodes, edges]


def _entries(stored: dict) -> sparse.coo_array:
    places = np.array(stored["rows"], int), np.array(stored["columns"], int)
    return sparse.coo_array((np.array(stored["values"], float), places), stored["shape"])


def _by_sizes(name: str, stored: list[dict], lists: dict[str, list[str]]) -> tuple[Table, Table, set[str]]:
    """With names of the author's own, the lengths of the sides tell what belongs together."""
    matrices = [
        SidedMatrix(one["name"], _entries(one), Side(one["shape"][0]), Side(one["shape"][1]))
        for one in stored
    ]
    settle(matrices, {variable: texts(names) for variable, names in lists.items()})
    sides = {(side.type, side.size): side for matrix in matrices for side in (matrix.rows, matrix.columns)}
    nodes = node_table(name, [side.described() for side in sides.values()])
    edges = edge_table(name, [matrix.part() for matrix in matrices])
    state_ends(nodes, edges, ("type", "id"))
    edges.doubts += [doubt for matrix in matrices for doubt in matrix.doubts]
    if len(matrices) > 1 and not any(side.listed_in for side in sides.values()):
        edges.doubts.append(
            f'The matrices {listing([matrix.name for matrix in matrices])} in "{name}" were all taken for '
            'links, and joined by their sizes. To choose, name those that you want as in "PvsA".'
        )
    return nodes, edges, {side.listed_in for side in sides.values()}


def _parsed(file: File) -> dict:
    command = [sys.executable, "-P", str(Path(__file__).with_name("matlab_process.py"))]
    try:
        result = subprocess.run(
            command, input=file.data, capture_output=True, check=True, timeout=MOST_SECONDS
        )
    except subprocess.SubprocessError:
        raise _damaged(file) from None
    return json.loads(result.stdout)


def _damaged(file: File) -> InputError:
    return InputError(f'"{file.name}" is a damaged MATLAB file. Save it again with the option -v7.')


def _check_unpacked_size(file: File, budget: InputBudget) -> None:
    order, offset = "<" if file.data[126:128] == b"IM" else ">", 128
    while offset + 8 <= len(file.data):
        kind, size = struct.unpack_from(f"{order}II", file.data, offset)
        if kind == COMPRESSED:
            stream = zlib.decompressobj()
            for start in range(offset + 8, min(offset + 8 + size, len(file.data)), 8192):
                try:
                    budget.spend(file.name, len(stream.decompress(file.data[start : start + 8192])))
                except zlib.error:
                    raise _damaged(file) from None
                if stream.eof:
                    break
        offset += 8 + size
