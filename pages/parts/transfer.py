"""Networks in and out: upload and export."""

import streamlit as st

import smss_core as smss
from pages.parts import notices, state, uploads
from pages.parts.panel import panel


def show_upload() -> None:
    """A drop zone. Files that make up a network become the visitor's own; others change nothing."""
    files = uploads.take("Open your own: one file or several", "upload")
    if not files:
        return
    with panel("upload"):
        with uploads.on_disk(files) as paths:
            network = smss.load(*paths, limits=state.limits())
        state.adopt(network)
        report = " Check the import report below." * bool(network.notes)
        notices.add(f'Opened "{network.name}". Only this tab can see it.{report}', "success")
        st.rerun()
