"""The paper's printed matrices beside ours."""

import streamlit as st

from pages.parts.matrices import components, place
from pages.parts.session import notices, state
from pages.parts.widgets import text
from smss_core.figures.grids import paper_grids
from smss_core.inspection import paper

_RESETS = "Goes back to the settings of the paper, and opens this matrix. What-if edits stay."


def show() -> None:
    """Draw the view. It is always of the whole toy, at the paper's settings."""
    text.notice(paper.RECONSTRUCTION)
    weights = " and ".join(map(str, paper.WEIGHTS))
    text.caption(
        f"Both sides use λ = {paper.DECAY} and the weights {weights}, whatever you have set. "
        "Entries that differ are outlined."
    )
    for index, matrix in enumerate(paper.printed_matrices()):
        text.heading(f"{matrix.title}. {matrix.verdict}")
        *sides, words = st.columns((4, 4, 3))
        for column, name, drawing in zip(
            sides, ("As printed", "Computed here"), paper_grids(matrix), strict=True
        ):
            with column, st.container(gap="xxsmall"):
                text.caption(name)
                components.show("grid", f"paper-{index}-{name.split()[0].lower()}", drawing)
        with words:
            text.plain(matrix.explanation)
            if matrix.key:
                st.button(
                    f"Trace {matrix.key}",
                    icon=":material/search:",
                    help=_RESETS,
                    on_click=_trace,
                    args=(matrix.key,),
                )
    text.heading("In the paper's text")
    text.bullets(f"{claim} {answer}" for claim, answer in paper.other_differences().items())


def _trace(key: str) -> None:
    if state.edits():
        notices.add("Your what-if edits still apply, so the outlined cells differ from the paper's.", "info")
    plain = {"match": "all", "local": False, "without": (), "importance": (), "features": False}
    state.update(in_url=True, type="Author", decay=paper.DECAY, weights=paper.WEIGHTS, **plain)
    place.current().open(key)
    # The sidebar shows these settings, and lies outside this fragment.
    st.rerun()
