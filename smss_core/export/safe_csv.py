"""CSV that a spreadsheet shows and never runs."""

import re
from typing import Any

import pandas as pd

# Text that already has apostrophes before such a start gets one more, so the guard can be undone exactly.
FORMULA = re.compile(r"'*\s*[=+\-@\t\r＝＋－＠]")


def csv_text(frame: pd.DataFrame, index: bool = False) -> str:
    """A table as CSV. A text cell or heading that would run as a formula gets a leading apostrophe.

    >>> print(csv_text(pd.DataFrame({"name": ["=1+1", "Ana"], "score": [-0.5, 1.0]})), end="")
    name,score
    '=1+1,-0.5
    Ana,1.0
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


def _guarded(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    # The CSV writer leaves a lone carriage return unquoted, where it would start a new row.
    text = value.replace("\r\n", "\n").replace("\r", "\n")
    return f"'{text}" if FORMULA.match(value) else text
