"""What one object reaches, as a card for each layer."""

from html import escape
from typing import TYPE_CHECKING

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import text
from pages.parts.widgets.controls import pick_source
from pages.parts.widgets.panel import panel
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
        text.caption(f"Bars show each element's share of the walk. {_remark(structure, settings.local)}")
    with picker:
        pick_source("Start from")
    with panel("reach"):
        depth = 1 if structure.finite else max(settings.step, structure.h0 + 2)
        layers = state.model().reach(state.source(), depth, top=LISTED)[1:]
        reached = [layer for layer in layers if layer.count]
        cards = "".join(_card(layer, layer.height == settings.step, settings.local) for layer in reached)
        st.html(f'<div class="smss-reach">{cards}</div>')
        if len(reached) < len(layers):
            _explain_end(structure, next(layer.height for layer in layers if not layer.count))
        elif state.rule().takes_local and not structure.finite and not any(layer.dropped for layer in layers):
            text.caption("Nothing is dropped for this object. Try starting from another.")


def _explain_end(structure: Structure, height: int) -> None:
    tuples = any(len(structure.layer(near)) > 1 for near in (height - 1, height))
    if state.rule().tuples and tuples:
        text.notice(
            f'This walk reaches nothing on L{height}. Under the "all" rule a step needs an object of '
            "every type of the layer, each linked to the layer before."
        )
        if st.button('Use the "open" rule', key="reach-open"):
            state.update(match="open", local=False)
            st.rerun()
    else:
        text.notice(f"This walk runs out of links before L{height}. Try starting from another object.")


def _remark(structure: Structure, local: bool) -> str:
    if state.rule().balanced:
        return "These are plain shares. Matrices shows how this rule then balances them."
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
    footer = f"and {more:,} more" if more else ""
    types = notation([layer.types])
    return (
        f'<section class="{"current" if current else ""}">'
        f'<h3 title="{escape(types)}">L{layer.height} <span>{text.breakable(types)}</span></h3>'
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
