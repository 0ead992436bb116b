"""SMSS Explorer. Start it with `smss`, or with `streamlit run app.py`."""

import streamlit as st

from pages.parts import shell

PAGES = [
    st.Page("pages/network.py", title="Network", icon=":material/hub:", default=True),
    st.Page("pages/construction.py", title="Construction", icon=":material/account_tree:"),
    st.Page("pages/similarity.py", title="Similarity", icon=":material/grid_on:"),
]

shell.run(PAGES)
