"""The top of the first page: what the tool is for, and the ways on."""

import streamlit as st

from pages.parts.session import models, state
from pages.parts.widgets import text

SIMILARITY = "pages/similarity.py"
# The toy is for checking numbers. This one shows what the tool is good for.
FIRST_EXAMPLE = "synthetic-dishes"


def show() -> None:
    """Two lines, and buttons. With a network of the visitor's own, the first one leads to its ranking."""
    with st.container(gap="xsmall"):
        text.title("See what is similar to what, and why")
        text.plain(
            "Open films, papers or any linked records. Pick one to rank the others, read what they share, "
            "or map the whole collection."
        )
    with st.container(horizontal=True, gap="xsmall"):
        if state.example():
            # assets/tour.js hears the click.
            if st.button("Try an example", key="tour-example", icon=":material/play_arrow:", type="primary"):
                if state.current().example == models.TOY:
                    state.update(example=FIRST_EXAMPLE)
                st.switch_page(SIMILARITY)
        elif st.button("Find what is similar", icon=":material/arrow_forward:", type="primary"):
            st.switch_page(SIMILARITY)
        if st.button("Learn the method", icon=":material/school:"):
            state.update(example=models.TOY, step=0)
            st.switch_page("pages/construction.py")
