"""Why the chosen pair scores as it does."""

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import bars, graph, text
from smss_core.figures.explanation import decay_curve, shared_graph
from smss_core.glossary import define
from smss_core.measures.explanation import Explanation


def show() -> None:
    """The score's formula, its parts, the links behind them, and the score against λ."""
    model, settings, pair = state.model(), state.current(), (state.source(), state.target())
    why = model.explain(*pair, settings.decay, settings.weights)
    text.heading(f"Why {why.source} scores {bars.number(why.score)} against {why.target}")
    text.plain(
        f"Their walks overlap by {why.shared:.4g}, and each with itself by {why.source_self:.4g} and "
        f"{why.target_self:.4g}. So the score is 2 × {why.shared:.4g} / ({why.source_self:.4g} + "
        f"{why.target_self:.4g}) = {bars.number(why.score)}. The way back is {bars.number(why.reverse)}."
    )
    if why.score == 0:
        text.notice(
            "No structure that has a weight leads from one to the other. Click a name in the ranking."
        )
        return
    structures, recurrences, curve = st.columns([1.35, 1, 1], gap="medium")
    with structures:
        _by_structure(why)
    with recurrences:
        _by_recurrences(why)
    _shared(why)
    with curve:
        st.caption("**Against λ**", help=define("decay"))
        figure = decay_curve(model.curve(*pair, weights=settings.weights), settings.decay, why.score, 190)
        st.plotly_chart(figure, key="curve", config={"displayModeBar": False}, alt="The score against λ")


def _by_structure(why: Explanation) -> None:
    st.caption("**By structure**", help=define("contribution"))
    rows = [
        bars.Bar(row.structure, row.contribution, f"w{index}", f"{row.share:.0%}")
        for index, row in enumerate(why.terms.itertuples())
    ]
    bars.show("Contribution of each structure", rows, "by-structure", full=why.score)
    text.caption("These add up to the score. Move a weight to shift the balance.")


def _by_recurrences(why: Explanation) -> None:
    st.caption(f"**w{len(why.terms) - 1}, by recurrences**", help=define("recurrences"))
    if why.recurrences.empty:
        text.caption("The structure is finite, so nothing recurs.")
        return
    rows = [
        bars.Bar(f"{row.recurrences} recurrence{'s' * (row.recurrences != '1')}", row.contribution)
        for row in why.recurrences.itertuples()
    ]
    bars.show("Contribution of each number of recurrences", rows, "by-recurrences")


def _shared(why: Explanation) -> None:
    terms = why.elements["term"].unique().tolist()
    listed, drawn = st.columns([1.35, 2], gap="medium")
    with listed:
        st.caption("**What they share**", help=define("element"))
        term = int(why.terms["contribution"].idxmax())
        if len(terms) > 1:
            term = st.segmented_control(
                "Term",
                terms,
                default=term,
                required=True,
                format_func=lambda index: f"Under w{index}",
                label_visibility="collapsed",
                key="shared-term",
            )
        elements = why.elements[why.elements["term"] == term]
        rows = [bars.Bar(row.label, row.contribution) for row in elements.itertuples()]
        bars.show("Contribution of what the two share", rows, "shared")
        text.caption(
            f"In the middle of {why.terms['structure'][term]}. These add up to its part of the score."
        )
    with drawn:
        graph.show(shared_graph(state.model(), why, term, state.styles()), "shared-graph", height=340)
