"""Suggestions of another type: how far they can be trusted, and who voted for one."""

from collections.abc import Hashable
from functools import partial

import streamlit as st

from pages.parts.session import jobs, state
from pages.parts.similarity.scores import Answer
from pages.parts.widgets import bars, text
from smss_core.errors import counted, shortened
from smss_core.glossary import define, plural
from smss_core.live.nearest import voters

_JOB = "check"
_MOST_VOTERS = 12
_LETTERS = 70


def show_check() -> None:
    """The example's caution, and the check's result in a sentence. The check starts by itself."""
    settings, example = state.current(), state.example()
    if example and example.caution:
        text.notice(example.caution, "warning")
    key = (state.model_key(), settings.suggest, settings.relation, settings.decay, settings.weights)
    if jobs.find(_JOB, key) is None:
        _start(key)
    with st.container(key="check"):
        jobs.show(_JOB)
        if (done := jobs.finished(_JOB)) and done.key == key:
            text.caption(f"Checked: {done.result.sentence}")
        elif not ((job := jobs.find(_JOB, key)) and job.running):
            st.button("Check the suggestions", on_click=_start, args=(key,))


def _start(key: Hashable) -> None:
    settings = state.current()
    work = partial(
        state.model().check_suggestions,
        settings.suggest,
        relation=settings.relation or None,
        decay=settings.decay,
        weights=settings.weights,
    )
    jobs.start(_JOB, key, work, title="The check", page="similarity", shared=True)


def show_voters(answer: Answer) -> None:
    """Why the chosen suggestion is made."""
    model, question, view = answer.model, answer.question, answer.view
    if not answer.suggestion:
        text.heading("Nothing is suggested")
        text.plain(
            "The nearest are linked to nothing new of this type. Add an example, or rank another type."
        )
        return
    objects = model.network.objects[question.suggest]
    position, voting = (
        objects.positions[answer.suggestion],
        voters(model, question, view.matches, answer.suggestion),
    )
    name = shortened(objects.display_names[position], _LETTERS)
    text.heading(f"Why {name} gets {bars.percent(voting['share'].sum())} of the vote")
    text.plain(
        f"It is linked to {len(voting)} of the {len(view.matches)} nearest {plural(model.objects.type)}, "
        "and to no example. The score is a share of their vote, and no probability."
    )
    st.caption("**Voters**", help=define("voters"))
    shown = model.objects
    rows = [
        bars.Bar(shown.display_names[place], row.share, mark=shown.details[place])
        for row in voting.head(_MOST_VOTERS).itertuples()
        for place in [shown.positions[row.id]]
    ]
    if len(rest := voting["share"].iloc[_MOST_VOTERS:]):
        rows.append(bars.Bar(counted(len(rest), "other"), rest.sum()))
    bars.show("Share of each voter", rows, write=bars.percent)
