"""Columns that only say yes or no, one for each genre or ingredient: their headings are the objects."""

from itertools import groupby

from smss_core.readers.cells import is_marked
from smss_core.readers.guess import headings
from smss_core.readers.guess.profile import Column, Profile
from smss_core.readers.recipe import End

FEWEST = 6
UNNAMED_TYPE = "Feature"
FLAGS = frozenset(("0", "1", "0.0", "1.0", "true", "false", "yes", "no", "x"))


def marked_end(profile: Profile) -> End | None:
    """The longest run of such columns as the end of a link, if a row says yes to only some of them."""
    if len(profile.columns) <= FEWEST:
        return None
    runs = [list(run) for flags, run in groupby(profile.columns, _is_flag) if flags]
    run = max(runs, key=len, default=[])
    marks = sum(sum(map(is_marked, column.table[column.heading][:200])) for column in run[:200])
    if len(run) < FEWEST or marks > 0.6 * min(len(run), 200) * min(len(profile.table), 200):
        return None
    first_words = {headings.parts(column.heading)[:1] for column in run}
    shared = "".join(first_words.pop()) if len(first_words) == 1 else ""
    type = shared.capitalize() if len(shared) > 3 else UNNAMED_TYPE
    return End(type=type, marked=tuple(column.heading for column in run))


def _is_flag(column: Column) -> bool:
    return 0 < len(column.values) < 5 and all(value.lower() in FLAGS for value in column.values)
