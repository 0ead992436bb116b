"""Networks in and out: upload and export."""

import re

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.session import state
from pages.parts.widgets import text, uploads
from pages.parts.widgets.panel import panel

IMPORT_PAGE = "pages/import.py"


def show_upload() -> None:
    """A drop zone. Files that make up a network become the visitor's own; others change nothing."""
    files = uploads.take("Open your own file, or several", "upload")
    if files:
        with panel("upload"):
            work = import_state.start(files)
            if work.network and not work.question:
                import_state.adopt(work)
                st.rerun()
            text.notice(work.question or work.problem, "warning" if work.question else "error")
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        label = "Check or correct the import" if import_state.has_upload() else "Preview files first"
        st.page_link(IMPORT_PAGE, label=label, icon=":material/tune:")
        _show_export()


def _show_export() -> None:
    from smss_core.export.networks import graphml_bytes, tables_bytes

    network = state.network()
    name = re.sub(r"[^\w.-]+", "_", network.name).strip("._") or "network"
    with st.popover("Export", icon=":material/download:", type="tertiary"):
        text.caption("The network as it is now, with edits and without what is left out.")
        st.download_button(
            "GraphML",
            lambda: graphml_bytes(network),
            f"{name}.graphml",
            "application/xml",
            on_click="ignore",
            width="stretch",
        )
        st.download_button(
            "Tables (zip)",
            lambda: tables_bytes(network),
            f"{name}.zip",
            "application/zip",
            on_click="ignore",
            width="stretch",
        )
