"""A list of labelled bars, for rankings and for the parts of a score. Labels are shown literally."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from pages.parts.widgets import assets

_bars = st.components.v2.component("smss_bars", css=assets.read("bars.css"), js=assets.read("bars.js"))


@dataclass(frozen=True)
class Bar:
    """One row: `lead` stands before the label, and `mark` after it. A click gives `key`."""

    label: str
    value: float
    lead: str = ""
    mark: str = ""
    key: str = ""


def number(value: float) -> str:
    """A score to three decimals, or to two digits if it is smaller than those show."""
    if value == 0 or value >= 0.01:
        return f"{value:.3f}"
    return f"{value:#.2g}"


def show(
    name: str,
    bars: Sequence[Bar],
    key: str,
    full: float = 0.0,
    height: int = 0,
    chosen: str = "",
    on_pick: Callable[[str], object] | None = None,
) -> None:
    """Draw bars. The value `full`, or the largest, fills a row. Past `height` pixels the list scrolls."""
    longest = max([full, *(bar.value for bar in bars)]) or 1.0
    rows = [vars(bar) | {"value": number(bar.value), "length": bar.value / longest} for bar in bars]

    def picked() -> None:
        if on_pick and (found := st.session_state[key].get("picked")) is not None:
            on_pick(found)

    data = {"name": name, "bars": rows, "height": height, "chosen": chosen, "clickable": bool(on_pick)}
    _bars(key=key, data=data | {"row": 32 if height and len(bars) <= 12 else 24}, on_picked_change=picked)
