"""The Similarity page's results as files. Each is made when it is asked for, from what is then on screen."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.parts.session import additions, jobs, state
from pages.parts.similarity import scores
from pages.parts.similarity.scores import Answer
from pages.parts.widgets import controls, text
from smss_core.export import bibliography, csv_bytes
from smss_core.figures.heatmap import heatmap, literal
from smss_core.live.page import WebPage, heatmap_side
from smss_core.measures.reasons import REASONS_IN_A_LINE
from smss_core.measures.tables import answer_table, ranking_table

_MOST_EACH = 100
_JOB = "rank-all"
_PUT_AWAY = "rank-all-put-away"
_ICON = ":material/download:"


@st.fragment
def show() -> None:
    """The button that opens the downloads."""
    if (opened := controls.lazy_popover("Save", _ICON)).open:
        with opened, st.container(width=370):
            if answer := scores.on_screen():
                _buttons(answer)
            else:
                text.plain("There is no ranking to save yet.")


def _buttons(answer: Answer) -> None:
    question, model = answer.question, answer.model
    ranked = model.network.objects[question.suggest or model.objects.type]
    tip = "One file with these sliders, this heatmap and this ranking. It works with no connection."
    _button("Save as a web page", "page.html", _page, help=tip, icon=":material/web:")
    if (side := heatmap_side(model, question, answer.size)) < len(answer.view.ids) - 1:
        text.caption(f"The page's heatmap will show {side} objects, to keep the file under 6 MB.")
    with st.container(horizontal=True, gap="xsmall"):
        place = st.container(width="content")
        _button("Scores", "scores.csv", _scores)
        _button("Figure", "heatmap.html", _figure)
        if bibliography.is_bibliography(whole := state.whole_network(), ranked.type):
            _button("BibTeX", "ranking.bib", partial(_references, partial(bibliography.bibtex, whole)))
            _button("RIS", "ranking.ris", partial(_references, partial(bibliography.ris, whole)))
    columns = []
    if ranked.attributes:
        columns = st.multiselect(
            "Columns to add to a ranking",
            list(ranked.attributes),
            key=f"columns-{ranked.fingerprint}",
            persist_state="session",
        )
    with place:
        _button("Ranking", "ranking.csv", partial(_ranking, columns))
    if not question.suggest:
        _offer_rank_all(columns)


def _button(label: str, name: str, make: Callable[[Answer], str | bytes], **options: str) -> None:
    latest, name = scores.latest(), f"smss-{'edited-' if state.edits() else ''}{name}"
    st.download_button(label, lambda: make(latest()), name, on_click="ignore", **{"icon": _ICON} | options)  # type: ignore[arg-type]


def _page(answer: Answer) -> str:
    settings, question = answer.settings, answer.question
    view = (settings.decay, settings.weights, settings.target or None, answer.size, answer.order)
    return WebPage(
        answer.model, question.query, *view, answer.edits, question.suggest, question.relation
    ).html


def _ranking(columns: list[str], answer: Answer) -> bytes:
    question, settings = answer.question, answer.settings
    given = (max(1, len(answer.view.ranking)), settings.decay, settings.weights)
    more, query = {"edits": answer.edits}, question.query
    if question.plain:
        return csv_bytes(ranking_table(answer.model, query.like[0], *given, more, query.where, columns))
    model, of, relation = answer.model, question.suggest, question.relation or None
    find = partial(model.suggestions, query, of, relation) if of else partial(model.answer, query)
    found = find(*given, REASONS_IN_A_LINE, columns)
    return csv_bytes(answer_table(found, model, query, *given[1:], of, relation, more))


def _references(write: Callable[..., str], answer: Answer) -> str:
    type = answer.question.suggest or answer.model.objects.type
    return write(type, answer.view.ranking["id"])


def _scores(answer: Answer) -> bytes:
    return csv_bytes(answer.view.scores.rename_axis(_about(answer)), index=True)


def _figure(answer: Answer) -> str:
    title = {"text": literal(_about(answer)), "font": {"size": 13}}
    return heatmap(answer.view.scores, height=760).update_layout(title=title, margin_t=40).to_html()


def _about(answer: Answer) -> str:
    settings = answer.settings
    weights = ", ".join(f"{weight:.3g}" for weight in settings.weights)
    parts = [f'{answer.model.network.name}, "{settings.rule}" rule', f"λ = {settings.decay:g}"]
    if len(settings.weights) > 1:
        parts.append(f"weights {weights}")
    parts += [f"{name} at {value:g}" for name, value in settings.importance]
    parts += [f"without {name}" for name in settings.without]
    return f"{', '.join(parts)}. {answer.edits}".strip()


def _rank_all_key() -> tuple[object, ...]:
    settings = state.current()
    return state.model_key(), settings.decay, settings.weights, settings.where


def _offer_rank_all(columns: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        top = st.number_input(
            "Nearest for each", 1, _MOST_EACH, 10, key="nearest-for-each", width=130, persist_state="session"
        )
        st.button(
            f"Rank all {len(state.objects()):,}", key="rank-all", on_click=_rank_all, args=(top, columns)
        )
    if (done := jobs.finished(_JOB)) and st.session_state.get(_PUT_AWAY) == done.key:
        _rank_all_result(done)


def _rank_all(top: int, columns: list[str]) -> None:
    answer, settings = scores.latest()(), state.current()
    given = (
        top,
        settings.decay,
        settings.weights,
        {"edits": additions.edits_note()},
        settings.where,
        columns,
    )
    only = f", only {'; '.join(settings.where)}" if settings.where else ""
    jobs.start(
        _JOB,
        (_rank_all_key(), top, tuple(columns)),
        lambda: csv_bytes(ranking_table(answer.model, None, *given)),
        title="Rank all",
        page="similarity",
        about=f"{top} nearest for each {settings.type}{only}: {_about(answer)}",
    )
    st.session_state[_PUT_AWAY] = None
    controls.close_popover("Save")
    st.rerun()


def has_rank_all() -> bool:
    """Whether a Rank all has finished."""
    return jobs.finished(_JOB) is not None


def show_rank_all() -> None:
    """How Rank all is getting on, and then its file. Once put away, that is under Save."""
    jobs.show(_JOB)
    if (done := jobs.finished(_JOB)) and st.session_state.get(_PUT_AWAY) != done.key:
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            _rank_all_result(done)
            st.button(
                "Put away", type="tertiary", on_click=st.session_state.update, args=({_PUT_AWAY: done.key},)
            )


def _rank_all_result(done: jobs.Finished) -> None:
    st.download_button(
        "All rankings", done.result, "smss-rankings.csv", type="primary", icon=_ICON, on_click="ignore"
    )
    current = isinstance(done.key, tuple) and done.key[0] == _rank_all_key()
    text.caption(done.about if current else f"Of earlier settings: {done.about}")
