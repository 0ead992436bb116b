"""CSV that a spreadsheet shows and never runs."""

from typing import Any

import pandas as pd

from smss_core.readers.apostrophes import guarded


def csv_text(frame: pd.DataFrame, index: bool = False) -> str:
    """A table as CSV, with an apostrophe wherever a spreadsheet might see the start of a formula.

    That is at the start of a text cell or heading, and after a semicolon, tab or line break inside one.

    Parameters
    ----------
    frame : DataFrame
        The table. Its numbers are written as they are.
    index : bool
        Whether to write the index as the first column.

    Returns
    -------
    str
        Text for a pipe or another program. For a file that a person will open, use `csv_bytes`.

    Examples
    --------
    >>> print(csv_text(pd.DataFrame({"name": ["=1+1", "Ana;=1+1"], "score": [-0.5, 1.0]})), end="")
    name,score
    '=1+1,-0.5
    Ana;'=1+1,1.0
    """
    safe = frame.copy()
    for position, kind in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            safe.isetitem(position, frame.iloc[:, position].astype(object).map(_guarded))
    safe = safe.rename(columns=_guarded)
    if index:
        safe = safe.rename(index=_guarded)
        safe.index.names = [_guarded(name) for name in frame.index.names]
    return safe.to_csv(index=index, lineterminator="\n")


def csv_bytes(frame: pd.DataFrame, index: bool = False) -> bytes:
    r"""A table as a CSV file to download or save.

    Parameters
    ----------
    frame : DataFrame
        The table.
    index : bool
        Whether to write the index as the first column.

    Returns
    -------
    bytes
        `csv_text` in UTF-8, after a byte-order mark. Without the mark, Excel on Windows garbles accents.

    Examples
    --------
    >>> csv_bytes(pd.DataFrame({"name": ["Zoë"]}))
    b'\xef\xbb\xbfname\nZo\xc3\xab\n'
    """
    return csv_text(frame, index).encode("utf-8-sig")


def _guarded(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    # The CSV writer leaves a lone carriage return unquoted, where it would start a new row.
    return guarded(value.replace("\r\n", "\n").replace("\r", "\n"))
