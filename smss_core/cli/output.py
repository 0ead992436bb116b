"""Results go to standard output; notes and progress go to standard error."""

import json
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from smss_core.progress import reporting

if TYPE_CHECKING:
    import pandas as pd

# Control characters and direction overrides, with which a name could rewrite the terminal.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 2.0


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def literal(text: str) -> str:
    """Text as a terminal can safely show it."""
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode("ascii"), text)


def note(text: str, kind: str = "Note") -> None:
    """Write a line to standard error."""
    _Progress.clear()
    # With standard error closed, print would write among the results.
    if sys.stderr is not None:
        print(f"{kind}: {literal(text)}", file=sys.stderr)


def note_ties(ranking: "pd.DataFrame") -> None:
    """Say so if the ranking was cut in the middle of a tie."""
    if more := ranking.attrs.get("more_tied"):
        note(f"{more:,} more {'ties' if more == 1 else 'tie'} with the last row. Raise --top to see them.")


def write(text: str = "", end: str = "\n") -> None:
    """Write to standard output."""
    _Progress.clear()
    print(text, end=end)


def json_text(value: Any) -> str:
    """JSON at full precision. Names keep their letters, and unsafe characters are escaped."""
    text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def records(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    """A frame's rows for JSON, with null for a missing value."""
    names = list(frame.columns)
    rows = frame.to_numpy(dtype=object, na_value=None).tolist()
    return [dict(zip(names, row, strict=True)) for row in rows]


def write_frame(frame: "pd.DataFrame", format: Format, index: bool = False) -> None:
    """Write a frame as aligned columns, CSV or a JSON list of rows."""
    if format is Format.json:
        write(json_text(records(frame)))
    elif format is Format.csv:
        write(_csv(frame, index), end="")
    else:
        write(table(frame.reset_index(names="", allow_duplicates=True) if index else frame))


def write_frames(frames: Iterable["pd.DataFrame"], format: Format) -> None:
    """Write frames of the same columns as one result, each as soon as it is there."""
    written = False
    for frame in (frame for frame in frames if len(frame)):
        if format is Format.json:
            write(("," if written else "[") + json_text(records(frame))[1:-1])
        elif format is Format.csv:
            write(_csv(frame).split("\n", 1)[1] if written else _csv(frame), end="")
        else:
            write(("\n" if written else "") + table(frame))
        written = True
        sys.stdout.flush()
    if format is Format.json:
        write("]" if written else "[]")


def _csv(frame: "pd.DataFrame", index: bool = False) -> str:
    from smss_core.export import csv_text

    text = csv_text(frame, index=index)
    return "\n".join(map(literal, text.split("\n"))) if sys.stdout.isatty() else text


def table(frame: "pd.DataFrame") -> str:
    """Aligned columns that are never cut or wrapped: text to the left and numbers to the right."""
    from rich.cells import cell_len

    columns = []
    for name, values in frame.items():
        cells = [literal(str(name)), *map(_cell, values.to_numpy(dtype=object, na_value=None))]
        width = max(map(cell_len, cells))
        padding = [" " * (width - cell_len(cell)) for cell in cells]
        pairs = (padding, cells) if values.dtype.kind in "iuf" else (cells, padding)
        columns.append(map("".join, zip(*pairs, strict=True)))
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.2e}" if 0 < abs(value) < 1e-4 else f"{value:.6f}"
    return "-" if value is None else literal(str(value))


class _Progress:
    """One line that a terminal redraws. A file or pipe gets a new line now and then."""

    drawn = False

    def __init__(self) -> None:
        self._next = 0.0

    def __call__(self, task: str, done: int, total: int) -> None:
        self._next = self._next or time.monotonic() + _QUIET_SECONDS
        if time.monotonic() < self._next or sys.stderr is None:
            return
        share = min(done / total, 1) if total else 0
        if sys.stderr.isatty():
            bar = "#" * int(24 * share)
            print(f"\r\x1b[K{literal(task)} [{bar:<24}] {share:.0%}", end="", file=sys.stderr, flush=True)
            _Progress.drawn, self._next = True, time.monotonic() + 0.1
        else:
            print(f"{literal(task)}: {share:.0%}", file=sys.stderr)
            self._next = time.monotonic() + _SECONDS_BETWEEN_LINES

    @classmethod
    def clear(cls) -> None:
        if cls.drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            cls.drawn = False


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the progress of work that takes more than a moment."""
    try:
        with reporting(_Progress()):
            yield
    finally:
        _Progress.clear()
