"""A small app that puts the shared parts in situations that no real page does."""

import time

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.parts.session import state
from pages.parts.widgets import text, uploads
from pages.parts.widgets.panel import panel
from smss_core.progress import report


def work(place):
    if st.toggle(f"Endless work in the {place}"):
        with panel(place):
            while True:
                report(f"Working in the {place}", 1, 2)
                time.sleep(0.01)
    else:
        text.plain(f"The {place} rests")


@st.fragment
def fragment():
    st.button("Change λ", on_click=lambda: state.update(decay=0.125))
    work("fragment")


text.title("Parts")
for label in st.query_params.get_all("label"):
    st.button(text.escape(label))
taken = uploads.take("Files", "files")
context = get_script_run_ctx()
text.plain(
    f"{len(taken)} taken, {len(context.uploaded_file_mgr.file_storage.get(context.session_id, ()))} held"
)
fragment()
work("script")
