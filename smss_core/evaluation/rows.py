"""The rows of a table of labels or grades, whatever form it came in, and the objects that they name."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from smss_core.errors import InputError, joined, listing
from smss_core.limits import Limits
from smss_core.network import Network
from smss_core.objects import Objects

Row = tuple[str, ...]


def is_file(given: Any) -> bool:
    """Whether this is a path or a file's bytes. Only those can start with a heading."""
    return isinstance(given, str | bytes | os.PathLike)


def rows_of(given: Any, columns: tuple[str, ...], limits: Limits) -> list[Row]:
    """Rows of tidy text from a path, a file's bytes, a DataFrame, a mapping, a Series or a list of rows."""
    from smss_core.readers.plain import read_table
    from smss_core.readers.table import as_text

    if is_file(given):
        given = read_table(given, header=False, limits=limits)
    if isinstance(given, pd.DataFrame):
        given = given.itertuples(index=False)
    elif isinstance(given, Mapping | pd.Series):
        given = _flattened(given)
    rows = list(given) if isinstance(given, Iterable) else [given]
    for row in rows:
        found = len(row) if isinstance(row, Collection) and not isinstance(row, str) else 1
        if found != len(columns):
            raise InputError(
                f"This table needs {len(columns)} columns, {joined(columns)}, "
                f"but has {found}. Give just those, in that order."
            )
        if several := [cell for cell in row if isinstance(cell, list | set | np.ndarray)]:
            raise InputError(f"Each {joined(columns)} must be one value, not {several[0]!r:.60}.")
    return [tuple(as_text(cell).strip() for cell in row) for row in rows]


def _flattened(given: Mapping[Any, Any] | pd.Series) -> Iterator[tuple[Any, ...]]:
    """The keys and the value as one row, from {(a, b): value} as from {a: {b: value}}."""
    for key, value in given.items():
        keys = key if isinstance(key, tuple) else (key,)
        for rest in _flattened(value) if isinstance(value, Mapping) else [(value,)]:
            yield (*keys, *rest)


def identify(objects: Objects, names: Iterable[str], what: str) -> tuple[dict[str, str], list[str]]:
    """The id for each name that means one object, and a note on those that mean none or several."""
    matches = {name: objects.matches(name) for name in names}
    ids = {name: objects.ids[found[0]] for name, found in matches.items() if len(found) == 1}
    skipped = {
        f"no {objects.type}": [name for name, found in matches.items() if not found],
        "several objects, so give ids": [name for name, found in matches.items() if len(found) > 1],
    }
    return ids, [
        f"Skipped {len(some):,} of the {len(matches):,} names in the {what}, for matching {cause}: "
        f"{listing(some, most=3)}."
        for cause, some in skipped.items()
        if some
    ]


def no_match(network: Network, type: str, names: list[str], what: str) -> InputError:
    """The error for names of which none fits. They often belong to another type."""
    fits = {
        other: sum(bool(group.matches(name)) for name in names[:50])
        for other, group in network.objects.items()
    }
    likely = max(fits, key=fits.__getitem__)
    if fits[type]:
        advice = "Several objects share each of these names, so give their ids."
    elif fits[likely]:
        advice = f"They fit the type {likely}: choose that type."
    else:
        advice = f"Name objects by id or name, such as {listing(network.objects[type].names[:2])}."
    return InputError(
        f"The {what} match no object of type {type}: they name {listing(names, most=3)}. {advice}"
    )
