"""What one cell can hold besides a name: a list, a yes or a no, or an id saved as a fraction."""

import ast
import json
import re
import warnings

from smss_core.readers.recipe import BRACKETS, WIKI_LINKS
from smss_core.readers.table import as_text, clean
from smss_core.readers.words import GAPS

LONGEST_PYTHON_LIST = 100_000
NO = GAPS | {"", "0", "0.0", "false", "no"}
WIKI_LINK = re.compile(r"\[\[([^][|#]*)[^][]*\]\]")
ENCLOSED = r'\([^()]*\)|\[[^][]*\]|（[^（）]*）|(?<!\S)"[^"]*"'
CUT_SHORT = re.compile(r"(\.\.\.|…|\bet al\.?)$")


def is_marked(text: str) -> bool:
    """Whether a cell says yes.

    >>> [is_marked(text) for text in ("1", "x", "TRUE", "0.0", "No", "NA", "")]
    [True, True, True, False, False, False, False]
    """
    return text.lower() not in NO


def whole_number(text: str) -> str:
    """An id without the ".0" that pandas gives it in a column with a gap.

    >>> whole_number("12.0"), whole_number("v1.0")
    ('12', 'v1.0')
    """
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def split_cell(text: str, separator: str, tidy: bool = False) -> list[str]:
    """The items of a list in a cell. Empty ones stay, so that ids and names line up.

    With `tidy`, a separator in brackets, quotes or a number, or after a backslash, parts nothing, and a
    closing "…", "et al." or, between sentences, full stop is no part of the list.

    >>> split_cell("a; b", ";"), split_cell("['a', 'b']", "[]"), split_cell('[{"name": "a"}]', "[]")
    (['a', 'b'], ['a', 'b'], ['a'])
    >>> split_cell("Roots (beets, leeks), Herbs, ...", ",", tidy=True), split_cell("[[a|b]] [[c]]", "[[]]")
    (['Roots (beets, leeks)', 'Herbs', ''], ['a', 'c'])
    """
    if separator == WIKI_LINKS:
        return [item.strip() for item in WIKI_LINK.findall(text)] or [text]
    if separator != BRACKETS and tidy:
        return _tidy_items(text.removesuffix(".") if separator == ". " else text, separator)
    if separator != BRACKETS:
        return [item.strip() for item in text.split(separator)]
    if not (text.startswith("[") and text.endswith("]")):
        return [text]
    try:
        items = json.loads(text)
    except (ValueError, RecursionError):
        items = _python_list(text)
    return [
        clean(as_text(item.get("name", item.get("id")) if isinstance(item, dict) else item)) for item in items
    ]


def _tidy_items(text: str, separator: str) -> list[str]:
    whole = rf"\\{re.escape(separator)}|{ENCLOSED}"
    if re.search(r"[^\d,\s]", text):  # "101,202" may be two ids, but "over 800,000" is one answer
        whole += r"|(?<![\w,])\d{1,3}(,\d{3})+\b"
    kept = re.sub(whole, lambda part: part[0].removeprefix("\\").replace(separator, "\0"), text)
    items = [item.strip().replace("\0", separator) for item in kept.split(separator)]
    items[-1] = CUT_SHORT.sub("", items[-1]).rstrip()
    return [item[1:-1] if item[:1] == item[-1:] == '"' and item.count('"') == 2 else item for item in items]


def _python_list(text: str) -> list:
    try:
        with warnings.catch_warnings(action="ignore"):
            items = ast.literal_eval(text) if len(text) < LONGEST_PYTHON_LIST else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        items = None
    return items if isinstance(items, list) else [item.strip(" '\"") for item in text[1:-1].split(",")]
