"""SMSS Explorer. Start it with `smss`, or with `streamlit run app.py`."""

import streamlit as st

from pages.parts import shell

PAGES = [
    st.Page("pages/network.py", title="Network", icon=":material/hub:", default=True),
    st.Page("pages/similarity.py", title="Similarity", icon=":material/grid_on:"),
    st.Page("pages/map.py", title="Map", icon=":material/map:"),
    st.Page("pages/construction.py", title="Construction", icon=":material/account_tree:"),
    st.Page("pages/matrices.py", title="Matrices", icon=":material/calculate:"),
    st.Page("pages/compare.py", title="Compare", icon=":material/balance:"),
    st.Page("pages/import.py", title="Import", icon=":material/upload_file:", url_path="import"),
]

shell.run(PAGES)
