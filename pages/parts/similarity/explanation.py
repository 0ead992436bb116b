"""Why the chosen pair scores as it does: what the two share, who they are, and then the arithmetic."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.session import state
from pages.parts.similarity import card, scores, suggestions
from pages.parts.similarity.scores import Answer
from pages.parts.widgets import bars, controls, graph, text
from pages.parts.widgets.panel import panel
from pages.parts.widgets.sight import in_sight
from smss_core.errors import counted, joined, shortened
from smss_core.figures.explanation import decay_curve, shared_graph
from smss_core.glossary import define
from smss_core.live import scene
from smss_core.live.nearest import TEXT, blanks, contributions, member_ids, names
from smss_core.measures.examples import Examples
from smss_core.measures.explanation import Explanation
from smss_core.measures.query import Query

KEY = "similarity-why"

_LETTERS = 70
_MOST_BARS = 9
_MOST_BLANKS = 4
_DRAWN = "why-drawn"


@st.fragment(key=KEY)
def show() -> None:
    """Draw the panel. All below its heading is computed once it is on screen, and the sums once opened."""
    if (answer := scores.on_screen()) is None:
        return
    with st.container(key="explanation", border=True), panel("explanation"):
        if answer.question.suggest and not answer.settings.target:
            suggestions.show_voters(answer)
        else:
            _explain(answer)
    scores.caught_up()


def _explain(answer: Answer) -> None:
    model, settings, question = answer.model, answer.settings, answer.question
    examples, target = model.examples(question.finding), answer.target or state.target()
    members = member_ids(examples)
    parts = None
    if question.several and target not in members and answer.row in ("", *members):
        parts = contributions(examples, target, settings.decay, settings.weights)
    source = answer.row or (members[0] if parts is None else _nearest_example(parts))
    first, second = (shortened(name, _LETTERS) for name in names(examples, [source, target]))
    if source not in members:
        examples = model.examples(Query((source,)))
    if parts is None:
        text.heading(
            f"Why {first} scores {bars.number(_score(answer, examples, source, target))} against {second}"
        )
    else:
        text.heading(f"Why {second} scores {bars.number(parts['contribution'].sum())} for these")
    subject = (settings, answer.edits, source, target)
    with st.container(key="why"):
        if not in_sight("why") and st.session_state.get(_DRAWN) != subject:
            return
        st.session_state[_DRAWN] = subject
        if parts is not None:
            _by_example(parts, source, target)
        position = examples.positions[member_ids(examples).index(source)]
        _pair(examples.explain(position, target, settings.decay, settings.weights), source, target)


def _score(answer: Answer, examples: Examples, source: str, target: str) -> float:
    ids, settings = answer.view.ids, answer.settings
    if source in ids and target in ids:
        return answer.view.scores.iat[ids.index(source), ids.index(target)]
    return contributions(examples, target, settings.decay, settings.weights).set_index("id")["score"][source]


def _nearest_example(parts: pd.DataFrame) -> str:
    return str(parts["id"][parts["contribution"].idxmax()])


def _by_example(parts: pd.DataFrame, source: str, target: str) -> None:
    def choose(key: str) -> None:
        state.update(target=target)
        state.set_option("row", key)
        st.rerun()

    ordered = parts.sort_values("contribution", key=abs, ascending=False, kind="stable")
    rows = [
        bars.Bar(row.name, row.contribution, mark=f"scores {bars.number(row.score)}")
        for row in ordered.head(_MOST_BARS).itertuples()
    ]
    if len(rest := ordered["contribution"].iloc[_MOST_BARS:]):
        rows.append(bars.Bar(counted(len(rest), "other"), rest.sum()))
    st.caption("**What each example adds**", help=define("find"))
    bars.show("Contribution of each example", rows, write=bars.signed)
    labels = dict(zip(ordered["id"], ordered["name"], strict=True))
    # A box for each example. Else a message sent before the new value arrives would choose the old one again.
    chosen = controls.controlled(f"why-example-{source}", source, choose)
    st.selectbox("Compare it with", list(labels), format_func=labels.__getitem__, width=480, **chosen)


def _pair(why: Explanation, source: str, target: str) -> None:
    if why.score == 0:
        text.notice("Under these settings nothing connects the two. Click a name in the ranking.")
    elif source == target:
        text.plain("This is the source itself. Click a name in the ranking to compare the two.")
    else:
        text.plain(why.sentence)
        _shared(why)
        _blanks(why)
    card.show_pair(why.positions)
    if why.score:
        opened = controls.in_url("arithmetic", (False, True))
        if (below := st.expander("How the score adds up", **opened)).open:
            with below:
                _arithmetic(why, source, target)


def _blanks(why: Explanation) -> None:
    if why.completeness > 0.9995:
        return
    model, lacks = state.model(), []
    for position in why.positions:
        if missing := [
            scene.title(model.network, each, model.objects.type) for each in blanks(model, position)
        ]:
            further = [f"{len(missing) - _MOST_BLANKS} more"] if len(missing) > _MOST_BLANKS else []
            name = shortened(model.objects.display_names[position], _LETTERS)
            lacks.append(f"{name} has no {joined([*missing[:_MOST_BLANKS], *further], 'or')}.")
    text.caption(f"Blanks cost {bars.percent(1 - why.completeness)} of the score. {' '.join(lacks)}")


def _part_names() -> list[str]:
    """What the sliders call each term."""
    return [weight["title"] for weight in scene.sliders(state.structure())["weights"]]


def _shared(why: Explanation) -> None:
    terms, titles = why.elements["term"].unique().tolist(), _part_names()
    term = terms[0]
    if len(terms) > 1:
        term = st.segmented_control(
            "Part of the score",
            terms,
            format_func=lambda index: text.escape(f"{titles[index]}: {why.terms['share'][index]:.0%}"),
            required=True,
            label_visibility="collapsed",
            **controls.in_url("part", terms),
        )
    voting = len(why.relations) > 1
    drawn, listed, *further = st.columns([2, 1.3, 1] if voting else [2, 1.2], gap="medium")
    for column in further:
        with column:
            _by_relation(why)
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


def _by_relation(why: Explanation) -> None:
    network, type = state.network(), state.current().type
    rows = [
        bars.Bar(scene.title(network, row.relation, type), row.share)
        for row in why.relations.head(_MOST_BARS - 1).itertuples()
    ]
    if len(rest := why.relations["share"].iloc[_MOST_BARS - 1 :]):
        rows.append(bars.Bar(counted(len(rest), "other"), rest.sum()))
    st.caption("**By relation**", help=define("contribution"))
    bars.show("Share of each relation", rows, write=bars.percent)


def _typed(element: Any) -> str:
    types = ", ".join(type for type, _ in element.objects)
    return f"{element.label} ({types})" if types else element.label


def _arithmetic(why: Explanation, source: str, target: str) -> None:
    model, settings, titles = state.model(), state.current(), _part_names()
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
    *parts, lengths, curve = st.columns(3 if titles else 2, gap="medium")
    for column in parts:
        with column:
            st.caption("**By part**", help=define("contribution"))
            rows = [
                bars.Bar(name, row.contribution, mark=f"{row.share:.0%}")
                for name, row in zip(titles, why.terms.itertuples(), strict=True)
            ]
            bars.show("Contribution of each part", rows, full=why.score)
    with lengths:
        st.caption(f"**{'The last part, by' if titles else 'By'} recurrences**", help=define("recurrences"))
        rows = [
            bars.Bar(
                "1 recurrence" if row.recurrences == "1" else f"{row.recurrences} recurrences",
                row.contribution,
            )
            for row in why.recurrences.itertuples()
        ]
        bars.show("Contribution of each number of recurrences", rows)
        text.caption("Each recurrence makes a chain two links longer.")
    if source == TEXT:
        return
    with curve:
        st.caption("**Against λ**", help=define("decay"))
        points = model.curve(source, target, weights=settings.weights)
        figure = decay_curve(points, settings.decay, why.score, 190)
        st.plotly_chart(figure, key="curve", config={"displayModeBar": False}, alt="The score against λ")
