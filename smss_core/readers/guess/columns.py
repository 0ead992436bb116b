"""What a column's heading and contents suggest."""

import re
from collections import Counter
from collections.abc import Callable, Container

import numpy as np

from smss_core.readers.recipe import BRACKETS
from smss_core.readers.table import Table
from smss_core.readers.words import ITEMS, PEOPLE, THINGS, is_number, singular, words

SAMPLE = 5000
FILLER = ("name", "id", "list", "display", "full", "of", "all", "title", "label", "no")
NOT_NAMES = re.compile(
    r"https?://|www\.|\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d\d?:\d\d|(true|false|yes|no)$"
    r"|(\d\d? \w+|\w+ \d\d?,) \d{4}$|[\d.,]+ ?[a-z]{1,7}$",
    re.I,
)
INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?){1,4}|[A-Z]{1,2}")


def sample(table: Table, column: str) -> list[str]:
    """Filled cells from all over a column."""
    cells = table[column]
    cells = cells[cells.astype(bool)]
    return cells[:: len(cells) // SAMPLE + 1].tolist()


def distinct(table: Table, column: str) -> set[str]:
    """A column's values, but for the empty one."""
    return set(table[column]) - {""}


def uniqueness(table: Table, column: str) -> float:
    """Distinct values for each row."""
    return len(distinct(table, column)) / max(len(table), 1)


def share(cells: list[str] | np.ndarray, test: Callable[[str], object] | Container[str]) -> float:
    """The share of cells that pass a test, or are in a set."""
    passes = test if callable(test) else test.__contains__
    return sum(bool(passes(cell)) for cell in cells) / max(len(cells), 1)


def is_numeric(table: Table, column: str) -> bool:
    """Whether a column is numbers, a few slips apart."""
    return share(sample(table, column)[:500], is_number) > 0.9


def holds_names(cells: list[str]) -> bool:
    """Whether cells could name things, being no numbers, dates, quantities, addresses or truth values."""
    return bool(cells) and share(cells, is_number) < 0.7 and share(cells, NOT_NAMES.match) < 0.5


def type_name(heading: str) -> str:
    """The type that a heading names.

    >>> [type_name(heading) for heading in ("actor_1_name", "plot_keywords", "userId", "Content rating")]
    ['Actor', 'Keyword', 'User', 'Content rating']
    """
    parts = [word for word in words(heading) if not word.isdigit() and word not in FILLER] or words(heading)
    if parts and parts[-1] in (*THINGS, *ITEMS) and parts[0] not in ("sub", "co"):
        parts = parts[-1:]
    return " ".join(parts).capitalize() or heading


def is_id_heading(heading: str) -> bool:
    """Whether a heading reads like "paper_id"."""
    parts = words(heading)
    return len(parts) > 1 and parts[-1] in ("id", "ids")


def list_separator(heading: str, cells: list[str]) -> str | None:
    """What separates the items, if the cells are lists.

    >>> list_separator("Authors", ["Lee, K.", "Roy, B."]), list_separator("Tags", ["a, b", "b"])
    (None, ',')
    """
    if share(cells, lambda cell: cell[0] == "[" and cell[-1] == "]") > 0.8:
        return BRACKETS
    last = (re.findall(r"[^\W\d_]+", heading.lower()) or [""])[-1]
    people = type_name(heading).lower() in PEOPLE
    plural = singular(last) != last or last in ("cast", "list")
    for separator in ("|", ";", "\n", " and ", ",", "；", "、", "，", " / ", "/"):
        lists = [cell for cell in cells if separator in cell]
        if not lists or (separator == " and " and not (people and len(lists) > 0.2 * len(cells))):
            continue
        if separator == "," and people:
            return "," if _items_recur(cells, ",") else _between_people(lists)
        sure = separator in "|;；、" and (people or plural or len(lists) > 0.2 * len(cells))
        if (
            sure
            or separator == " and "
            or (plural and separator != "/" and len(lists) > 0.05 * len(cells))
            or _items_recur(cells, separator)
        ):
            return separator
    return None


def _between_people(lists: list[str]) -> str | None:
    """A comma may part two people, or a family name from a given one."""
    parts = [[part.strip() for part in cell.split(",")] for cell in lists]
    if share([names[1] for names in parts], INITIALS.fullmatch) > 0.5:
        return ".," if any(len(names) > 3 for names in parts) else None
    inverted = sum(len(names) == 2 and (" " not in names[0] or len(names[1]) < 4) for names in parts)
    return None if inverted > 0.7 * len(parts) else ","


def _items_recur(cells: list[str], separator: str) -> bool:
    """In a true list, an item that leads one cell follows in another. In "Paris, France" none does."""
    lists = [[item.strip() for item in cell.split(separator)] for cell in cells]
    leading = Counter(items[0] for items in lists)
    following = [item for items in lists for item in items[1:]]
    return len(following) > 0.1 * len(cells) and share(following, leading) > 0.3
