"""One plain table, such as a file of labels, read as forgivingly as a network's files."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from smss_core.errors import InputError
from smss_core.limits import DEFAULT_LIMITS, Limits, checked_limits
from smss_core.readers.files import File, InputBudget, from_memory, from_path
from smss_core.readers.formats import read_files
from smss_core.readers.recipe import Reading


def read_table(
    source: Any, header: bool | None = None, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS
) -> pd.DataFrame:
    """Read one table, as `load` would see it.

    Parameters
    ----------
    source : path, bytes, File or open file
        One file. Of a workbook's sheets, the longest is read.
    header : bool, optional
        Whether the first row holds headings. By default it is detected.
    encoding : str, optional
        The encoding of a text file. By default it is detected.
    limits : Limits, optional
        The most bytes to accept.

    Returns
    -------
    DataFrame
        All text, indexed by line number, with "" for an empty cell. With no header the columns are "1", "2"
        and so on. `attrs` holds "header" and "notes".

    Raises
    ------
    SMSSError
        If the source is missing, too large or no table.

    Examples
    --------
    >>> read_table(b"# areas\\nvenue;area\\n007; Data mining").to_dict("index")
    {3: {'venue': '007', 'area': 'Data mining'}}
    """
    if not (isinstance(source, str | os.PathLike | bytes | File) or hasattr(source, "read")):
        raise InputError(
            f"A table is read from a path, bytes or a file, and this is a {type(source).__name__}."
        )
    limits = checked_limits(limits)
    budget = InputBudget(limits.input_bytes)
    files = (
        from_path(Path(source), budget)
        if isinstance(source, str | os.PathLike)
        else from_memory(source, budget)
    )
    if len(files) != 1:
        raise InputError(f"One table is needed here, and this is {len(files):,} files. Give just the one.")
    tables, others = read_files(
        files, {files[0].name: Reading(header=header, encoding=encoding)}, limits.input_bytes
    )
    if not tables:
        raise others[files[0].name]
    table = max(tables, key=len)
    frame = table.frame()
    frame.attrs.update(header=table.header, notes=table.notes)
    return frame
