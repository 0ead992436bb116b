"""Tells a list in a cell from a name that happens to hold a comma or a slash."""

import re

from smss_core.readers.cells import split_cell
from smss_core.readers.columns import headings
from smss_core.readers.columns.scores import NEUTRAL, choose, weigh
from smss_core.readers.recipe import BRACKETS, WIKI_LINKS

# Each separator's score before any evidence. Names hardly ever hold the sure ones.
SURE = {"|": 0.5, ";": 0.4, "；": 0.5, "、": 0.5, "，": 0.4}
UNSURE = {"\n": -0.4, " · ": 0.2, "  ": -0.3, ",": 0.0, " / ": -0.3, "/": -0.6}
BETWEEN_PEOPLE = {" and ": 0.1, " & ": -0.6, ".,": -0.2}
BETWEEN_PHRASES = {". ": -0.5}
# These scripts have no spaces within a name.
UNSPACED = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff]")
INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?){1,4}|[A-Z]{1,2}")
LONGEST_ITEM = 60


def list_separator(heading: str, cells: list[str]) -> tuple[str | None, list[str | None]]:
    """What separates the items if the cells are lists, and in a list any reading that came close.

    >>> list_separator("Authors", ["Lee, K.", "Roy, B."]), list_separator("Tags", ["a, b", "b"])
    ((None, []), (',', []))
    """
    if sum("[[" in cell and "]]" in cell and '"' not in cell[:3] for cell in cells) > 0.8 * len(cells):
        return WIKI_LINKS, []
    if sum(cell[0] == "[" and cell[-1] == "]" for cell in cells) > 0.8 * len(cells):
        return BRACKETS, []
    kind, text = headings.kind(heading), "\0".join(cells)
    priors = SURE | UNSURE | (BETWEEN_PEOPLE if kind in headings.PERSONS else BETWEEN_PHRASES)
    hashtags = all(word[0] == "#" for cell in cells for word in cell.split())
    if (hashtags or (kind.endswith("tag") and headings.is_plural(heading))) and not re.search("[,;|]", text):
        priors |= {" ": 0.0 if hashtags else -1.0}
    elif sum(bool(UNSPACED.match(cell)) for cell in cells) > 0.8 * len(cells):
        priors |= {" ": -0.5}
    cells = cells[:: len(text) // 200_000 + 1]
    lists = {mark: [split_cell(cell, mark, tidy=True) for cell in cells] for mark in priors if mark in text}
    scores = {mark: priors[mark] + _score(heading, mark, cells, own) for mark, own in lists.items()}
    # Of the separators that beat the whole cell, the best is the one that parts the most cells.
    uses = {mark: sum(len(items) > 1 for items in lists[mark]) for mark in lists if scores[mark] > NEUTRAL}
    least = 0.8 * max(uses.values(), default=0)
    best, close = choose({mark: score for mark, score in scores.items() if uses.get(mark, 0) >= least})
    # A handful of cells, or parts that never change places, are too little to trouble anyone with.
    mark = best or next(iter(close), None)
    shown = mark and sum(len(items) > 1 for items in lists[mark]) > 3 and _mixing(lists[mark]) > 0.15
    return best, close if shown and None in (best, *close) else []


def _score(heading: str, mark: str, cells: list[str], lists: list[list[str]]) -> float:
    several = [items for items in lists if len(items) > 1]
    if not several:
        return -NEUTRAL
    items = [item for own in several for item in own]
    share, mixing = len(several) / len(lists), _mixing(lists)
    people = headings.kind(heading) in headings.PERSONS
    promised = people or headings.is_plural(heading)
    surer = [] if mark in (*SURE, " and ") else [cell for cell in cells if re.search(r"[|;]", cell)]
    if mark == "," and people:
        surer += [cell for cell in cells if " and " in cell and cell.count(",") > cell.count(" and ")]
    titles = headings.parts(heading)[-1:] in (("title",), ("name",)) and not promised
    return weigh(
        (1.0, 2 * mixing),
        (0.4, 5 * share),
        (0.3, share),
        (0.6, promised),
        (0.3, mark in SURE and share > 0.2),
        (0.6, mark == "|" and len(several) > 1 and all(" |" not in cell for cell in cells)),
        (0.4, people and sum(" " in item for item in items) > 0.8 * len(items)),
        (-1.0, titles and len(set(cells)) > 0.9 * len(cells)),
        (-1.0, people and sum(own[-1].lower().startswith("the ") for own in several) > 0.2 * len(several)),
        (-0.5, titles and mark != "|"),
        (-1.0, mark not in SURE and sum(map(len, items)) > LONGEST_ITEM * len(items)),
        (-1.5, len(surer) > 0.1 * len(several) and sum(mark in cell for cell in surer) > len(surer) / 2),
        (-1.5, mark == "," and people and _are_inverted(several, mixing)),
        (-1.5, not people and (mark == "," or not promised) and _are_qualified(several, share)),
    )


def _mixing(lists: list[list[str]]) -> float:
    """In a true list, an item that follows in one cell leads another. In "Paris, France" none does."""
    leading = {items[0] for items in lists if items}
    following = [item for items in lists for item in items[1:] if item]
    found = [item for item in following if item in leading]
    if len(set(found)) < 2 < len(found):  # one "Hong Kong, China" is no evidence, however often it comes
        return 0.0
    return len(found) / max(len(following), 1)


def _are_inverted(lists: list[list[str]], mixing: float) -> bool:
    """Whether commas part family names from given ones, and not one person from the next."""
    initials = sum(bool(INITIALS.fullmatch(names[1])) for names in lists)
    inverted = sum(len(names) == 2 and (" " not in names[0] or len(names[1]) < 4) for names in lists)
    return initials > len(lists) / 2 or (inverted > 0.7 * len(lists) and mixing <= 0.3)


def _are_qualified(lists: list[list[str]], share: float) -> bool:
    """Whether the cells are like "Paris, France": two parts, which never change places."""
    first, second = ({items[place] for items in lists} for place in (0, 1))
    pairs = sum(len(items) == 2 for items in lists) > 0.95 * len(lists)
    shown = (share > 0.9 and len(lists) > 2) or len(first) > max(2 * len(second), 20)
    return pairs and shown and len(first & second) <= 0.05 * len(first)
