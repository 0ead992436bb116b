"""Judging by graded relevance: typed into a table for one source, or from an uploaded file."""

import pandas as pd
import streamlit as st

from pages.parts.compare import lineup, memory, rankings, results
from pages.parts.session import state
from pages.parts.widgets import controls, text, uploads
from pages.parts.widgets.panel import panel
from smss_core.evaluation.agreement import pooled
from smss_core.evaluation.grades import HIGHEST_GRADE, Grades, telling
from smss_core.glossary import define

_MOST_TARGETS = 24
_SHEET = "compare-sheet"


def show() -> None:
    """The grades on the left, and what they say of each measure on the right."""
    left, right = st.columns([1, 2.3], gap="medium")
    grades = None
    with left, panel("grades"):
        grades = _uploaded() or _typed()
    with right:
        if grades:
            results.show(grades, "ndcg", stacked=True)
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
            grades = Grades.read(state.network(), state.current().type, contents, state.limits())
            memory.choices().grade_file = (name, grades)
            st.rerun()


def _uploaded() -> Grades | None:
    choices, objects = memory.choices(), state.objects()
    if choices.grade_file is None:
        return None
    name, grades = choices.grade_file
    text.heading(name)
    rows = [
        (*(objects.labels[objects.positions[key]] for key in pair), grade) for *pair, grade in grades.rows
    ]
    st.dataframe(pd.DataFrame(rows, columns=["Source", "Target", "Grade"]), hide_index=True)
    st.button(
        "Remove the file", icon=":material/close:", on_click=setattr, args=(choices, "grade_file", None)
    )
    return grades


def _typed() -> Grades | None:
    controls.pick_source()
    source, typed = state.source(), memory.choices().typed_grades
    key, sheet = _sheet(source, typed.get(source, {}))
    grade = st.column_config.NumberColumn(
        min_value=0, max_value=HIGHEST_GRADE, step=1, width=70, help=define("grade")
    )
    edited = st.data_editor(
        sheet, key=key, hide_index=True, disabled=["Target"], column_config={"Grade": grade}, placeholder=""
    )
    typed[source] = {target: int(value) for target, value in edited["Grade"].dropna().items()}
    text.caption("Click a cell, type a grade and press Enter. Targets with no grade take no part.")
    if typed[source]:
        st.button("Clear the grades", icon=":material/close:", on_click=_clear, args=(source,))
    rows = telling((source, target, grade) for target, grade in typed[source].items())
    return Grades.read(state.network(), state.current().type, rows) if rows else None


def _clear(source: str) -> None:
    memory.choices().typed_grades.pop(source, None)
    st.session_state[_SHEET] = (None, *st.session_state[_SHEET][1:])


def _sheet(source: str, graded: dict[str, int]) -> tuple[str, pd.DataFrame]:
    """The editor's key and rows. They hold still while it is on screen, or it would lose the cursor."""
    objects, subject = state.objects(), (state.whole_network().fingerprint, state.current().type, source)
    owner, serial, sheet = st.session_state.get(_SHEET, (None, 0, None))
    if owner != subject or f"{_SHEET}-{serial}" not in st.session_state:
        found = [rankings.ranking(candidate)[0] for candidate in lineup.candidates()]
        ids = objects.ids if len(objects) <= _MOST_TARGETS else pooled(source, found, _MOST_TARGETS)
        names = pd.Series(
            {key: objects.labels[objects.positions[key]] for key in {*ids, *graded} - {source}}, dtype="str"
        )
        names = names.sort_values(key=lambda column: column.str.casefold())
        sheet = pd.DataFrame(
            {"Target": names, "Grade": pd.array([graded.get(key) for key in names.index], dtype="Int64")}
        )
        serial += 1
        st.session_state[_SHEET] = (subject, serial, sheet)
    return f"{_SHEET}-{serial}", sheet
