"""A list of labelled bars, for the parts of a score. Labels are shown literally."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape

import streamlit as st


@dataclass(frozen=True)
class Bar:
    """One row. `mark` stands after the label."""

    label: str
    value: float
    mark: str = ""


def number(value: float) -> str:
    """A score to three decimals, or to two digits if it is smaller than those show."""
    if value == 0 or abs(value) >= 0.01:
        return f"{value:.3f}"
    return f"{value:#.2g}"


def signed(value: float) -> str:
    """A part of a score that may be taken away from it."""
    return f"{'−' if value < 0 else '+'}{number(abs(value))}"


def percent(share: float) -> str:
    """A share, with a decimal where it is small."""
    return "< 0.1%" if share < 0.001 else f"{share:.{0 if share >= 0.1 else 1}%}"


def show(name: str, bars: Sequence[Bar], full: float = 0.0, write: Callable[[float], str] = number) -> None:
    """Draw bars. The value `full`, or the largest, fills a row."""
    longest = max([full, *(abs(bar.value) for bar in bars)]) or 1.0
    rows = (
        f'<li class="{"against" if bar.value < 0 else ""}" style="--share: {abs(bar.value) / longest:.1%}" '
        f'title="{escape(bar.label)}">'
        f"<span>{escape(bar.label)}</span><small>{escape(bar.mark)}</small>"
        f"<strong>{escape(write(bar.value))}</strong></li>"
        for bar in bars
    )
    st.html(f'<ol class="smss-bars" aria-label="{escape(name)}">{"".join(rows)}</ol>')
