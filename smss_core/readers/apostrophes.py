"""The apostrophes that keep a spreadsheet from running a cell as a formula: put on, and taken off."""

import re

SIGNS = r"=+\-@＝＋－＠"
# Text that already has apostrophes before such a start gets one more, so the guard can be undone exactly.
FORMULA = re.compile(rf"'*\s*[{SIGNS}\t\r]")
# A spreadsheet that expects semicolons or tabs overlooks our quotes, and starts a new cell at each of them.
# A line break then starts a new row.
_BREAK = r"(?<=[;\t\n])"
_INNER_FORMULA = rf"""(?='*(?:[^\S\t\n]|")*[{SIGNS}])"""
_NEEDS_GUARD = re.compile(_BREAK + _INNER_FORMULA)
_INNER_GUARD = re.compile(f"{_BREAK}'{_INNER_FORMULA}")


def guarded(text: str) -> str:
    """A cell with an apostrophe wherever a formula might start.

    >>> guarded("=1;=2")
    "'=1;'=2"
    """
    if FORMULA.match(text):
        text = f"'{text}"
    return _NEEDS_GUARD.sub("'", text) if ";" in text or "\t" in text or "\n" in text else text


def unguarded(text: str, inner: bool) -> str:
    """A cell as it was before it was guarded. Older exports have no `inner` guards to take off.

    >>> unguarded("'=1;'=2", inner=True), unguarded("'=1;'=2", inner=False)
    ('=1;=2', "=1;'=2")
    """
    if "'" not in text:
        return text
    if inner:
        text = _INNER_GUARD.sub("", text)
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text
