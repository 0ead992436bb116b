"""Judging by graded relevance: typed into a table for one source, or from an uploaded file."""

from collections import Counter
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.compare import measures, memory, rankings, results
from pages.parts.session import additions, state
from pages.parts.widgets import controls, text, uploads
from pages.parts.widgets.panel import panel
from smss_core.errors import counted
from smss_core.evaluation.agreement import pooled
from smss_core.evaluation.grades import HIGHEST_GRADE, Grade, Grades, grade_table, informative
from smss_core.export import csv_bytes
from smss_core.glossary import define

_MOST_TARGETS = 24
_SHEET = "compare-sheet"


def show() -> None:
    """The grades on the left, and what they say of each measure on the right."""
    left, right = st.columns([1.3, 2.3], gap="medium")
    grades, file = None, additions.get("grade_file", None)
    with left, panel("grades"):
        grades = _uploaded(*file) if file else _typed()
    with right:
        if grades:
            results.show(grades, f"File: {file[0]}" if file else "Typed grades", "ndcg")
        else:
            _invitation()


def _invitation() -> None:
    with st.container(border=True), panel("grade file"):
        text.heading("Whose ranking is closest to yours?")
        text.plain(
            f"Grade some targets in the table, from 0 (unrelated) to {HIGHEST_GRADE} (highly related). "
            "Once two grades differ, every measure gets its nDCG."
        )
        text.caption(
            "Or upload grades for any number of sources, in three columns: source, target and grade."
        )
        for name, contents in uploads.take("Grades file", "compare-grade-file").items():
            grades = _read(contents)
            additions.keep("grade_file", [name, grades.rows])
            # Reading the kept rows again would lose the notes on what the file's own rows lacked.
            memory.keep(("grades", grades.rows), grades)
            st.rerun()


def _read(given: Any) -> Grades:
    return Grades.read(state.whole_network(), state.current().type, given, state.limits())


def _uploaded(name: str, kept: list[list[Any]]) -> Grades:
    text.heading(name)
    st.button("Remove the file", icon=":material/close:", on_click=additions.keep, args=("grade_file", None))
    rows = tuple(map(tuple, kept))
    grades = memory.result(("grades", rows), lambda: _read(rows))
    st.dataframe(grade_table(state.objects(), grades.rows).rename(columns=str.title), hide_index=True)
    return grades


def _typed() -> Grades | None:
    """The grades of every source so far. The table edits those of one."""
    controls.pick_source()
    source, typed, objects = state.source(), additions.get("grades", {}), state.objects()
    key, sheet = _sheet(source, typed.get(source, {}))
    # With limits, the editor would turn a 7 into a 3 without a word.
    grade = st.column_config.NumberColumn(format="plain", width=75, help=define("grade"))
    # At its own width, a column of titles would push the grades out of sight.
    columns = {"Target": st.column_config.TextColumn(width=240), "Grade": grade}
    edited = st.data_editor(
        sheet, key=key, hide_index=True, disabled=["Target"], column_config=columns, placeholder=""
    ).dropna()
    valid = edited["Grade"].between(0, HIGHEST_GRADE)
    for name, value in edited[~valid].itertuples(index=False):
        text.notice(f"{value:g} for {name} is not counted. Give a grade from 0 to {HIGHEST_GRADE}.", "error")
    # Only what changed in this table is written, since another tab may have graded the same source.
    now = edited.loc[valid, "Grade"].to_dict()
    before = st.session_state.get(f"{key}-last", sheet["Grade"].dropna().to_dict())
    st.session_state[f"{key}-last"] = now
    kept = {
        target: value
        for target, value in typed.get(source, {}).items()
        if now.get(target) == before.get(target)
    }
    typed[source] = kept | dict(now.items() - before.items())
    additions.keep("grades", {key: graded for key, graded in typed.items() if graded})
    text.caption("Click a cell, type a grade and press Enter. Targets with no grade take no part.")
    # A correction of the upload may have taken an object away.
    rows = [
        (one, other, value)
        for one, graded in typed.items()
        for other, value in graded.items()
        if one in objects.positions and other in objects.positions
    ]
    if rows:
        _summary(rows, source)
    return _read(informative(rows)) if informative(rows) else None


def _summary(rows: list[Grade], source: str) -> None:
    objects, counts = state.objects(), Counter(row[0] for row in rows)
    used = {row[0] for row in informative(rows)}
    text.bullets(
        f"{objects.display_names[objects.positions[key]]}: {counted(count, 'grade')}"
        + ("" if key in used else ", not counted until two differ")
        for key, count in counts.items()
    )
    with st.container(horizontal=True, gap="xsmall"):
        file = csv_bytes(grade_table(objects, rows))
        st.download_button("Grades", file, "smss-grades.csv", icon=":material/download:", on_click="ignore")
        if source in counts:
            st.button("Clear this source", icon=":material/close:", on_click=_clear, args=(source,))


def _clear(source: str) -> None:
    additions.keep(
        "grades", {key: graded for key, graded in additions.get("grades", {}).items() if key != source}
    )
    st.session_state[_SHEET] = (None, *st.session_state[_SHEET][1:])


def _sheet(source: str, graded: dict[str, float]) -> tuple[str, pd.DataFrame]:
    """The editor's key and rows. They hold still while it is on screen, or it would lose the cursor."""
    objects, subject = state.objects(), (state.whole_network().fingerprint, state.current().type, source)
    owner, serial, sheet = st.session_state.get(_SHEET, (None, 0, None))
    if owner != subject or f"{_SHEET}-{serial}" not in st.session_state:
        found = [rankings.ranking(candidate)[0] for candidate in measures.candidates()]
        ids = objects.ids if len(objects) <= _MOST_TARGETS else pooled(source, found, _MOST_TARGETS)
        keys = ({*ids, *graded} & objects.positions.keys()) - {source}
        names = pd.Series({key: objects.display_names[objects.positions[key]] for key in keys}, dtype="str")
        names = names.sort_values(key=lambda column: column.str.casefold())
        sheet = pd.DataFrame({"Target": names, "Grade": pd.Series(graded, dtype=float).reindex(names.index)})
        serial += 1
        st.session_state[_SHEET] = (subject, serial, sheet)
    return f"{_SHEET}-{serial}", sheet
