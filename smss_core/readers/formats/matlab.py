"""MATLAB files with matrices named like `PvsA`, and lists of names called `P` and `A`.

SciPy's parser can crash the interpreter on a damaged file, so it runs in a process of its own.
"""

import json
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
from scipy import sparse

from smss_core.errors import InputError, listing
from smss_core.readers.files import Budget, File
from smss_core.readers.formats.matrices import matrix_tables
from smss_core.readers.table import NoTableError, Table

COMPRESSED = 15
# What an object or a link is counted as, against the input limit: about a row of a text file.
ROW_BYTES = 20
MOST_SECONDS = 120


def read_matlab(file: File, limit: int) -> list[Table]:
    """The tables "file/nodes" and "file/edges". Ids count from 1, as MATLAB does."""
    if file.data.startswith(b"MATLAB 7.3"):
        raise InputError(f'"{file.name}" is in MATLAB\'s HDF5 format. Save it again with the option -v7.')
    _check_unpacked_size(file, Budget(limit))
    found = _parsed(file)
    if not found["matrices"]:
        raise NoTableError(
            f'"{file.name}" has no matrix named like "PvsA", only {listing(found["unused"]) or "nothing"}. '
            "Name each matrix after the types of its rows and columns."
        )
    Budget(limit).spend(
        file.name, ROW_BYTES * sum(sum(entry["shape"]) + len(entry["rows"]) for entry in found["matrices"])
    )
    matrices = {
        tuple(entry["types"]): sparse.coo_array(
            (np.ones(len(entry["rows"])), (np.array(entry["rows"], int), np.array(entry["columns"], int))),
            entry["shape"],
        )
        for entry in found["matrices"]
    }
    nodes, edges = matrix_tables(file.name, matrices, found["names"], first_id=1)
    if any(entry["weighted"] for entry in found["matrices"]):
        edges.notes.append(f'"{file.name}": link weights are not used; every entry other than 0 is one link.')
    if found["unused"]:
        edges.notes.append(f'"{file.name}": variables not used: {listing(found["unused"])}.')
    return [nodes, edges]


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


def _check_unpacked_size(file: File, budget: Budget) -> None:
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
