"""Why the chosen pair scores as it does: what the two share, who they are, and then the arithmetic."""

from typing import Any

import streamlit as st

from pages.parts.session import state
from pages.parts.similarity import card
from pages.parts.widgets import bars, controls, graph, text
from smss_core.figures.explanation import decay_curve, shared_graph
from smss_core.figures.graph import shortened
from smss_core.glossary import define
from smss_core.live import scene
from smss_core.measures.explanation import Explanation

_LETTERS = 70


def show() -> None:
    """Draw the panel. The arithmetic is computed only once it is opened."""
    model, settings, pair = state.model(), state.current(), (state.source(), state.target())
    why = model.explain(*pair, settings.decay, settings.weights)
    source, target = (shortened(name, _LETTERS) for name in (why.source, why.target))
    text.heading(f"Why {source} scores {bars.number(why.score)} against {target}")
    if why.score == 0:
        text.notice("Under these settings nothing connects the two. Click a name in the ranking.")
    elif why.source == why.target:
        text.plain("This is the source itself. Click a name in the ranking to compare the two.")
    else:
        text.plain(why.sentence)
        _shared(why)
    card.show_pair(why.positions)
    if why.score:
        opened = controls.in_url("arithmetic", (False, True))
        if (below := st.expander("How the score adds up", **opened)).open:
            with below:
                _arithmetic(why)


def _part_names() -> list[str]:
    """What the sliders call each term."""
    return [weight["title"] for weight in scene.sliders(state.structure())["weights"]]


def _shared(why: Explanation) -> None:
    terms, names = why.elements["term"].unique().tolist(), _part_names()
    term = terms[0]
    if len(terms) > 1:
        term = st.segmented_control(
            "Part of the score",
            terms,
            format_func=lambda index: text.escape(f"{names[index]}: {why.terms['share'][index]:.0%}"),
            required=True,
            label_visibility="collapsed",
            **controls.in_url("part", terms),
        )
    drawn, listed = st.columns([2, 1.2], gap="medium")
    with drawn:
        graph.show(shared_graph(state.model(), why, term, state.styles()), "shared-graph", height=300)
    with listed:
        st.caption("**Share of the score**", help=define("contribution"))
        elements = why.elements[why.elements["term"] == term]
        # One person can be shared twice, as a director and as an actor.
        twice = set(elements["label"][elements["label"].duplicated()])
        rows = [
            bars.Bar(_typed(row) if row.label in twice else row.label, row.contribution / why.score)
            for row in elements.itertuples()
        ]
        bars.show("Contribution of what the two share", rows, write=bars.percent)
        if any(len(row.source_route) != len(row.target_route) for row in elements.itertuples()):
            text.caption("Some of these belong to only one of the two. Longer chains lead the other to them.")


def _typed(element: Any) -> str:
    types = ", ".join(type for type, _ in element.objects)
    return f"{element.label} ({types})" if types else element.label


def _arithmetic(why: Explanation) -> None:
    model, settings, names = state.model(), state.current(), _part_names()
    if state.rule().scaling:
        text.plain(
            "Each part measures how far the walks from the two overlap, on a scale from 0 to 1. "
            "The score is the sum of the parts, each times its weight, and is the same the other way round."
        )
    else:
        text.plain(
            f"Their walks overlap by {why.shared:.4g}, and each with itself by {why.source_self:.4g} and "
            f"{why.target_self:.4g}. So the score is 2 × {why.shared:.4g} / ({why.source_self:.4g} + "
            f"{why.target_self:.4g}) = {bars.number(why.score)}. The way back is {bars.number(why.reverse)}."
        )
    if why.recurrences.empty:
        return
    *parts, lengths, curve = st.columns(3 if names else 2, gap="medium")
    for column in parts:
        with column:
            st.caption("**By part**", help=define("contribution"))
            rows = [
                bars.Bar(name, row.contribution, mark=f"{row.share:.0%}")
                for name, row in zip(names, why.terms.itertuples(), strict=True)
            ]
            bars.show("Contribution of each part", rows, full=why.score)
    with lengths:
        st.caption(f"**{'The last part, by' if names else 'By'} recurrences**", help=define("recurrences"))
        rows = [
            bars.Bar(f"{row.recurrences} recurrence{'s' * (row.recurrences != '1')}", row.contribution)
            for row in why.recurrences.itertuples()
        ]
        bars.show("Contribution of each number of recurrences", rows)
        text.caption("Each recurrence makes a chain two links longer.")
    with curve:
        st.caption("**Against λ**", help=define("decay"))
        points = model.curve(state.source(), state.target(), weights=settings.weights)
        figure = decay_curve(points, settings.decay, why.score, 190)
        st.plotly_chart(figure, key="curve", config={"displayModeBar": False}, alt="The score against λ")
