"""Tells a list in a cell from a name that happens to hold a comma or a slash."""

import re
from collections import Counter

from smss_core.readers.guess.headings import PERSONS, is_plural, kind
from smss_core.readers.recipe import BRACKETS

# Names hardly ever hold the first five. The others need more evidence.
SURE = ("|", ";", "；", "、", "，")
UNSURE = ("\n", " and ", ",", " / ", "/", " · ")
INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?){1,4}|[A-Z]{1,2}")


def list_separator(heading: str, cells: list[str]) -> str | None:
    """What separates the items, if the cells are lists.

    >>> list_separator("Authors", ["Lee, K.", "Roy, B."]), list_separator("Tags", ["a, b", "b"])
    (None, ',')
    """
    if sum(cell[0] == "[" and cell[-1] == "]" for cell in cells) > 0.8 * len(cells):
        return BRACKETS
    text = "\0".join(cells)
    shares = {
        mark: sum(mark in cell for cell in cells) / len(cells) for mark in (*SURE, *UNSURE) if mark in text
    }
    people, plural = kind(heading) in PERSONS, is_plural(heading)
    # Among names parted by bars, many may hold a comma. One stray bar among commas parts nothing.
    for mark in sorted(shares, key=lambda mark: -shares[mark] * (10 if mark in (*SURE, " and ") else 1)):
        share, recurring = shares[mark], _recurring(cells, mark)
        if mark in SURE:
            found = (
                people or plural or share > 0.2 or recurring > 0.3 or (mark == "|" and has_bare_bars(cells))
            )
        elif mark == " and ":
            found = people and share > 0.2
        elif mark == "," and people:
            if recurring > 0.3 or plural or share > 0.03:
                return "," if recurring > 0.3 else _between_people([cell for cell in cells if "," in cell])
            found = False
        else:
            promised = share > 0.05 and (people if mark == "/" else plural or people)
            found = promised or (recurring > 0.3 and share > (0.03 if mark == "," else 0.1))
        if found:
            return mark
    return None


def has_bare_bars(cells: list[str]) -> bool:
    """Whether bars stand between words with no spaces round them, as they hardly do in a name or a title."""
    barred = [cell for cell in cells if "|" in cell]
    return sum(bool(re.search(r"\S\|\S", cell)) for cell in barred) > max(0.9 * len(barred), 1)


def _between_people(lists: list[str]) -> str | None:
    """A comma may part two people, or a family name from a given one."""
    parts = [[part.strip() for part in cell.split(",")] for cell in lists]
    if sum(bool(INITIALS.fullmatch(names[1])) for names in parts) > len(parts) / 2:
        return ".," if any(len(names) > 3 for names in parts) else None
    inverted = sum(len(names) == 2 and (" " not in names[0] or len(names[1]) < 4) for names in parts)
    return None if inverted > 0.7 * len(parts) else ","


def _recurring(cells: list[str], mark: str) -> float:
    """In a true list, an item that leads one cell follows in another. In "Paris, France" none does."""
    lists = [[item.strip() for item in cell.split(mark)] for cell in cells]
    leading = Counter(items[0] for items in lists)
    following = [item for items in lists for item in items[1:] if item]
    shared = [item for item in following if item in leading]
    # "France" alone in a few cells does not make "Paris, France" a list: its items must lead lists too.
    if max(map(len, lists)) == 2 and len(cells) > 100:
        first, second = ({items[place] for items in lists if len(items) == 2} for place in (0, 1))
        if len(first & second) < 0.05 * len(first) and len(first) > 2 * len(second):
            return 0.0
    return len(shared) / max(len(following), 1)
