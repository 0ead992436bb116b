"""The small card that a network, a model or an explanation shows in a notebook."""

from collections.abc import Iterable
from html import escape

_MOST_ROWS = 12


def card(title: str, line: str, rows: Iterable[tuple[object, object]]) -> str:
    """HTML for a title, a line and a short table. Every text is escaped.

    >>> "&lt;b&gt;" in card("<b>", "", [])
    True
    """
    rows = list(rows)
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS - 1 :] = [(f"{len(rows) - _MOST_ROWS + 1:,} more", "")]
    cells = "".join(
        f'<tr><td style="text-align:left">{escape(str(name))}</td><td>{escape(str(value))}</td></tr>'
        for name, value in rows
    )
    # The classes keep MathJax from reading a name's dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="display:inline-block;max-width:38em;'
        f'padding:.7em 1em;border:1px solid #8886;border-radius:8px"><strong>{escape(title)}</strong>'
        f'<p style="margin:.3em 0">{escape(line)}</p><table style="margin:0">{cells}</table></div>'
    )
