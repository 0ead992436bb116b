"""Show text literally. Anything that may hold a user's words goes through here, never through Markdown.

`st.text`, `st.dataframe` and select-box options are literal already. A widget's label or help needs `escape`.
"""

import html
import re
from collections.abc import Iterable, Mapping
from typing import Literal

import streamlit as st

Kind = Literal["info", "success", "warning", "error"]

# No more is escaped than needed, because a screen reader is given the backslashes too.
_MARKUP = re.compile(r"[\\`*_\[\]<>$~&#|]|^[-+]|(?<=\d)[.)](?= |$)")
# Streamlit finds addresses, emoji codes and arrows after it has undone the backslashes.
_REWRITTEN = re.compile(r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)
_WORD_JOINER = "\u2060"
_LONG = 56


def escape(words: str) -> str:
    """Markdown that reads as `words` on one line, for the label or help of a widget."""
    return _MARKUP.sub(r"\\\g<0>", _REWRITTEN.sub(_WORD_JOINER, " ".join(words.split())))


def title(words: str, subtitle: str = "") -> None:
    """The page's title, with a line beside it."""
    st.html(f'<div class="smss-title">{_tag("h1", words)}{_tag("p", subtitle)}</div>')


def heading(words: str) -> None:
    """The heading of a panel."""
    st.html(_tag("h2", words, {"class": "smss-heading"}))


def plain(words: str, room_for: str = "") -> None:
    """A paragraph. It takes the room of a longer text if given one, so that the page below holds still."""
    st.html(f'<div class="smss-text" data-room="{html.escape(room_for)}">{_tag("p", words)}</div>')


def caption(words: str) -> None:
    """Small print, such as what to try next."""
    st.html(_tag("p", words, {"class": "smss-caption"}))


def bullets(items: Iterable[str]) -> None:
    """A list, such as a network's notes."""
    st.html(f'<ul class="smss-list">{"".join(_tag("li", item) for item in items)}</ul>')


def notice(words: str, kind: Kind = "info") -> None:
    """A tinted box, in place of `st.info`, `st.success`, `st.warning` and `st.error`."""
    role = "alert" if kind == "error" else "status"
    st.html(_tag("div", words, {"class": f"smss-notice {kind}", "role": role}))


def facts(values: Mapping[str, str], tips: Mapping[str, str] | None = None) -> None:
    """A row of labelled figures, in place of `st.metric`. `tips` gives tooltips by label."""
    tips = tips or {}
    pairs = (
        _tag("dt", label, {"title": tips[label]} if label in tips else None)
        + f'<dd class="{"long" if len(value) > _LONG else ""}">{breakable(value)}</dd>'
        for label, value in values.items()
    )
    st.html(f'<dl class="smss-facts">{"".join(f"<div>{pair}</div>" for pair in pairs)}</dl>')


def breakable(words: str) -> str:
    """HTML for text such as Author,Paper,Author, which may wrap after its commas."""
    return re.sub(r",(?=[^\s\d])", ",<wbr>", html.escape(words, quote=False))


def _tag(name: str, words: str, attributes: Mapping[str, str] | None = None) -> str:
    written = "".join(f' {key}="{html.escape(value)}"' for key, value in (attributes or {}).items())
    return f"<{name}{written}>{html.escape(words, quote=False)}</{name}>"
