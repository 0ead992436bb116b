"""What one object reaches, as a card for each layer."""

from html import escape
from typing import TYPE_CHECKING

import streamlit as st

from pages.parts import state, text
from pages.parts.panel import panel
from pages.parts.widgets import pick_source
from smss_core.glossary import define
from smss_core.structure import Structure, notation

if TYPE_CHECKING:
    from smss_core.measures.reach import Reach

LISTED = 7


def show(structure: Structure) -> None:
    """The cards up to the first recurrence, where dropping starts, or up to the current step if later."""
    settings = state.current()
    words, picker = st.columns([2, 1], vertical_alignment="bottom")
    with words, st.container(gap="xxsmall"):
        text.heading("Follow one object through the layers")
        text.caption(f"Bars show each element's share of the walk. {_locality(structure, settings.local)}")
    with picker:
        pick_source("Start from")
    with panel("reach"):
        depth = 1 if structure.finite else max(settings.step, structure.h0 + 2)
        layers = state.model().reach(state.source(), depth, top=LISTED)[1:]
        cards = "".join(_card(layer, layer.height == settings.step, settings.local) for layer in layers)
        st.html(f'<div class="smss-reach">{cards}</div>')
        if not structure.finite and not any(layer.dropped for layer in layers):
            text.caption("Nothing is dropped for this object. Try starting from another.")


def _locality(structure: Structure, local: bool) -> str:
    if structure.finite:
        return "Nothing recurs here, so the local approximation drops nothing."
    verb = "drops" if local else "would drop"
    return f"The local approximation keeps to what L{structure.h0} reached, and {verb} what is struck out."


def _card(layer: "Reach", current: bool, local: bool) -> str:
    frame = layer.elements
    largest = frame["share"].max()
    rows = "".join(
        _row(label, share, largest, dropped)
        for label, share, dropped in zip(frame["label"], frame["share"], frame["dropped"], strict=True)
    )
    more = layer.count - len(frame)
    dropped = f" · {layer.dropped:,} {'dropped' if local else 'to drop'}" if layer.dropped else ""
    footer = f"and {more:,} more" if more else "" if layer.count else "The walk has run out of links."
    return (
        f'<section class="{"current" * current}">'
        f"<h3>L{layer.height} <span>{escape(notation([layer.types]))}</span></h3>"
        f'<p title="{escape(define("reach"))}">{layer.count:,} reached{dropped}</p>'
        f"<ul>{rows}</ul><p>{footer}</p></section>"
    )


def _row(label: str, share: float, largest: float, dropped: bool) -> str:
    tag = "del" if dropped else "span"
    percent = f"{share:.0%}" if share >= 0.095 else f"{share:.1%}" if share >= 0.001 else "&lt;0.1%"
    return (
        f'<li style="--share: {share / (largest or 1):.1%}" title="{escape(label)}">'
        f"<{tag}>{escape(label)}</{tag}><small>{percent}</small></li>"
    )
