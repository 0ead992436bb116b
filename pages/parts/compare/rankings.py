"""One source's rankings under the four measures, side by side, and their heatmaps in one order."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

import smss_core as smss
from pages.parts.compare import builder, measures, memory, results
from pages.parts.session import state
from pages.parts.widgets import assets, bars, controls, text
from pages.parts.widgets.panel import panel
from smss_core.evaluation.agreement import marked, pooled
from smss_core.evaluation.candidates import Candidate
from smss_core.figures.heatmap import heatmap, round_top
from smss_core.figures.quality import MEASURE_COLOURS
from smss_core.glossary import define
from smss_core.rules import AUTO

_TOP = 10
_SIDE = 16
_NOTHING = "No other object scores above 0. Try another source, rule or path."

_columns = st.components.v2.component(
    "smss_rankings", css=assets.read("rankings.css"), js=assets.read("rankings.js")
)


def show() -> None:
    """The controls, the rankings and the heatmaps."""
    source, path, structure = st.columns([2, 3, 3.2], gap="xsmall")
    with source:
        controls.pick_source()
    with path:
        measures.pick(measures.PATH)
    with structure:
        measures.pick(measures.STRUCTURE)
    if st.session_state.get(builder.OPEN):
        with st.container(border=True), panel("builder"):
            builder.show()
    with panel("coverage"):
        # A refusal of SMSS shows here, with its ways out.
        if state.model().coverage().offers_any:
            _offer_auto()
    with panel("rankings"):
        candidates = measures.candidates()
        found = [ranking(candidate) for candidate in candidates]
        _side_by_side(candidates, found)
        _heatmaps([one for one, (_, problem) in zip(candidates, found, strict=True) if not problem], found)


def _offer_auto() -> None:
    note, button = st.columns([4, 1], vertical_alignment="center")
    with note:
        text.notice(state.model().coverage().note, "warning")
    if button.button("Choose the rule for me", type="primary"):
        state.update(match=AUTO, local=False)
        st.rerun()


def ranking(candidate: Candidate) -> tuple[pd.DataFrame, str]:
    """The source's top ten with its ties, or none and the reason, so that the other measures still show."""

    def compute() -> tuple[pd.DataFrame, str]:
        try:
            return candidate.rank(measures.model(candidate), state.source(), _TOP), ""
        except smss.SMSSError as error:
            return pd.DataFrame({"id": [], "name": [], "score": []}).astype(
                {"id": "str", "score": float}
            ), error.plain

    return memory.result(("ranking", candidate, state.source()), compute)


def _side_by_side(candidates: list[Candidate], found: list[tuple[pd.DataFrame, str]]) -> None:
    rankings = marked([frame for frame, _ in found])
    columns = [
        _column(candidate, frame, problem)
        for candidate, frame, (_, problem) in zip(candidates, rankings, found, strict=True)
    ]
    _columns(key="compare-rankings", data={"columns": columns})
    hint, bias, save = st.columns([5, 2, 1.1], gap="medium", vertical_alignment="center")
    with hint:
        text.caption(
            "Point at a name to follow it. Ties share a place, and are listed by name. ▲ and ▼ count places "
            "against SMSS; ◆ marks a name that no other measure has. Now try another meta path."
        )
    with bias:
        measures.pick_bias()
    with save:
        results.download(pd.concat(map(_rows, candidates, rankings)), "smss-rankings.csv")


def _rows(candidate: Candidate, frame: pd.DataFrame) -> pd.DataFrame:
    """What the column shows, with all that it takes to compute it again."""
    objects, source, shown = state.objects(), state.source(), frame.head(_TOP)
    question = {"source_id": source, "source_name": objects.names[objects.positions[source]]}
    return shown[["id", "name", "score"]].assign(
        **candidate.file_columns(state.network()),
        **question,
        rank=shown["place"],
        more_tied=len(frame) - len(shown),
    )


def _column(candidate: Candidate, frame: pd.DataFrame, problem: str) -> dict[str, Any]:
    objects, own = state.objects(), candidate.measure == "SMSS"
    rows = [
        {
            "id": row.id,
            "place": row.place,
            "label": objects.display_names[objects.positions[row.id]],
            "value": bars.number(row.score) if row.score < 100 else f"{row.score:,.0f}",
            "length": row.score / frame["score"].max(),
            "mark": _mark(row.moved, row.alone),
        }
        for row in frame.head(_TOP).itertuples()
    ]
    shared = f"{frame['shared'].sum():,} of {len(frame):,} also in SMSS"
    more = len(frame) - len(rows)
    return {
        "title": candidate.measure,
        "tip": define(candidate.measure),
        "detail": f"λ = {candidate.decay:g}, {candidate.detail}" if own else candidate.detail,
        "tally": "no path to choose" if own else shared if rows else "",
        "colour": MEASURE_COLOURS[candidate.measure],
        "rows": rows,
        "more": f"{more:,} more {'ties' if more == 1 else 'tie'} at place {rows[-1]['place']}"
        if more
        else "",
        "note": "" if rows else problem or _NOTHING,
    }


def _mark(moved: int, alone: bool) -> str:
    if alone:
        return "◆"
    return f"▲{moved}" if moved > 0 else f"▼{-moved}" if moved else ""


def _heatmaps(candidates: list[Candidate], found: list[tuple[pd.DataFrame, str]]) -> None:
    side = min(_SIDE, state.limits().heatmap_side)
    ids = pooled(state.source(), [frame for frame, _ in found], side)
    if len(state.objects()) <= side:
        ids = list(dict.fromkeys([*ids, *state.objects().ids]))
    if len(ids) < 2:
        return
    for place, candidate in enumerate(candidates):
        if place % 2 == 0:
            columns = st.columns(2, gap="medium")
        with columns[place % 2], st.container(gap="xsmall"):
            scores = memory.result(("heatmap", candidate, tuple(ids)), partial(_scores, candidate, ids))
            dark = st.context.theme.type == "dark"
            text.heading(candidate.measure)
            st.plotly_chart(
                heatmap(scores, highest=round_top(scores), dark=dark, height=400 if len(ids) > 8 else 290),
                key=f"compare-heatmap-{candidate.measure}",
                config={"displayModeBar": False},
                alt=f"Heatmap of {candidate.measure}. Rows are sources.",
            )
    text.caption(
        "The source and the leaders of each ranking, in one order. Rows are sources. "
        "Each scale fits its own scores off the diagonal, so compare patterns and not shades."
    )


def _scores(candidate: Candidate, ids: list[str]) -> pd.DataFrame:
    objects = state.objects()
    names = [objects.display_names[objects.positions[key]] for key in ids]
    return pd.DataFrame(candidate.matrix(measures.model(candidate), ids).to_numpy(), names, names)
