"""Tells a header from a title above it, and from a first row of data."""

import re
from statistics import median_low

from smss_core.readers.words import GAPS, is_date, is_heading, is_number, key, loose, stem, words

MOST_TITLE_ROWS = 30
# Programs write a header in these; plain text files often have none.
USUALLY_HEADED = re.compile(r"\.csv$|\.xls.?/", re.I)


def find_start(rows: list[list[str]]) -> int:
    """The number of title rows above a table.

    >>> find_start([["Reading group", "spring", ""], ["Title", "Author", "Venue"], ["First", "Ana", "KDD"]])
    1
    """
    filled = [sum(map(bool, row)) for row in rows]
    usual = median_low(filled[len(filled) // 3 :])
    if further_heading_rows(rows[0], rows[1:3]):
        return 0
    # The column of the rows' names may have no heading.
    widths = [
        count + 1 if count > 1 and not row[0] else count for count, row in zip(filled, rows, strict=True)
    ]
    start = next(number for number, row in enumerate(rows) if widths[number] >= usual or is_number(row[0]))
    start = start if start <= MOST_TITLE_ROWS else 0
    # Titles can be as wide as the table, and a header narrower: known headings settle it.
    scores = [_known_headings(rows, number) for number in range(min(len(rows), start + 6))]
    best = max(range(len(scores)), key=scores.__getitem__)
    if best < start:
        return best if scores[best] >= 2 and scores[best] >= filled[best] / 2 else start
    clearly = scores[best] >= max(2, filled[best] / 3) and filled[best] >= filled[start]
    # A row of data with stray separators is wider too, but it ends beyond the others.
    ends = [max((place for place, cell in enumerate(row) if cell), default=0) for row in rows]
    wider = filled[best] > filled[start] and not ends[best] > ends[start] >= median_low(ends)
    return best if clearly and (scores[start] < 2 or wider) else start


def is_header(name: str, rows: list[list[str]]) -> bool:
    """Whether the first row names the columns.

    >>> is_header("a.txt", [["paper", "author"], ["1", "2"]])
    True
    >>> is_header("a.csv", [["p1", "Ana"], ["p2", "Ben"]])
    False
    """
    if further_heading_rows(rows[0], rows[1:3]):
        return True
    rest = [row for row in rows if row != rows[0]]
    heads = [(cell, [row[index] for row in rest if row[index]]) for index, cell in enumerate(rows[0]) if cell]
    in_name = set(words(stem(name)))
    known = _known_headings(rows, 0) + sum(
        not is_heading(cell) and bool(words(cell)) and set(words(cell)) <= in_name and cell not in below
        for cell, below in heads
    )
    above_numbers = sum(_is_above_numbers(cell, below) for cell, below in heads)
    years = _years([cell for cell, _ in heads]) if len(heads) > 3 else set()
    like_data = sum(_is_like(cell, below) for cell, below in heads if cell not in years)
    if like_data:
        return max(known, above_numbers) > like_data
    if known or above_numbers:
        return True
    return (
        len(heads) > 3
        or bool(USUALLY_HEADED.search(name))
        or (len(heads) > 2 and name.lower().endswith(".tsv"))
    )


def further_heading_rows(headings: list[str], rows: list[list[str]]) -> int:
    """How many of the first rows under a header still describe the columns.

    Qualtrics gives the questions and then their ids, and SurveyMonkey each question's options.

    >>> further_heading_rows(["Respondent ID", "Your age?"], [["", "Open-Ended Response"], ["17", "40"]])
    1
    """
    for count, row in enumerate(rows, 1):
        if any(cell.startswith(('{"ImportId"', "{'ImportId'")) for cell in row):
            return count
    first = rows[0] if rows else [""]
    spelt_out = sum(
        cell != head and key(cell) == key(head) != "" for head, cell in zip(headings, first, strict=False)
    )
    prompts = sum(cell in ("Response", "Open-Ended Response") for cell in first)
    has_options = prompts > 2 or (not first[0] and (prompts > 0 or key(headings[0]) == "respondentid"))
    return 1 if spelt_out > 2 or has_options else 0


def _known_headings(rows: list[list[str]], number: int) -> int:
    """In a link table "Author" is data, which shows in its coming again in the same column."""
    others = rows[number + 1 :] + rows[max(number - 1, 0) : number]
    others = [row for row in others if row != rows[number]]
    return sum(
        is_heading(cell) and not any(loose(row[index]) == loose(cell) for row in others)
        for index, cell in enumerate(rows[number][:200])
        if cell
    )


def _is_above_numbers(cell: str, below: list[str]) -> bool:
    values = [other for other in below if other.lower() not in GAPS]
    plain = not is_number(cell) and cell.lower() not in GAPS
    return (
        plain
        and bool(values)
        and all(is_number(other) or is_date(other) for other in values)
        and not is_date(cell)
    )


def _years(cells: list[str]) -> set[str]:
    """Three or more rising years in a row head their columns."""
    years = [cell for cell in cells if re.fullmatch(r"(19|20)\d\d", cell)]
    return set(years) if len(years) > 2 and years == sorted(set(years)) else set()


def _is_like(cell: str, below: list[str]) -> bool:
    if is_number(cell) or (
        below.count(cell) > 0 and not (is_heading(cell) and below.count(cell) < len(below) / 20)
    ):
        return True
    shape = re.sub(r"\d+", "0", cell)
    return "0" in shape and any(re.sub(r"\d+", "0", other) == shape for other in below[:20])
