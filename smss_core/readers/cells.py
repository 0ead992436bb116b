"""What one cell can hold besides a name: a list, a yes or a no, or an id saved as a fraction."""

import ast
import json
import warnings

from smss_core.readers.recipe import BRACKETS
from smss_core.readers.table import as_text, clean
from smss_core.readers.words import GAPS

LONGEST_PYTHON_LIST = 100_000
NO = GAPS | {"", "0", "0.0", "false", "no"}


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


def split_cell(text: str, separator: str) -> list[str]:
    """The items of a list in a cell. Empty ones stay, so that ids and names line up.

    >>> split_cell("a; b", ";"), split_cell("['a', 'b']", "[]"), split_cell('[{"name": "a"}]', "[]")
    (['a', 'b'], ['a', 'b'], ['a'])
    """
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


def _python_list(text: str) -> list:
    try:
        with warnings.catch_warnings(action="ignore"):
            items = ast.literal_eval(text) if len(text) < LONGEST_PYTHON_LIST else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        items = None
    return items if isinstance(items, list) else [item.strip(" '\"") for item in text[1:-1].split(",")]
