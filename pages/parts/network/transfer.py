"""Networks in and out: upload and export."""

import re

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.importing.work import Work
from pages.parts.session import additions, state
from pages.parts.widgets import text, uploads
from pages.parts.widgets.panel import panel
from smss_core.network import Network


def show_upload() -> None:
    """A drop zone. Files that make up a network become the visitor's own; others change nothing."""
    with st.container(gap="xsmall"):
        if files := uploads.take("Open your own file, or several", "upload"):
            with panel("upload"):
                _open(import_state.read(files))
        _show_links()


def _open(work: Work) -> None:
    if work.network and not (work.question or work.cut_short):
        import_state.adopt(work)
        st.rerun()
    import_state.start(work)
    if not work.network or work.question:
        text.notice(work.question or work.problem, "warning" if work.question else "error")
        return
    loaded = state.whole_network().name
    text.notice(f'{" ".join(work.cut_short)} Open what there is, in place of "{loaded}"?', "warning")
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Open it anyway", on_click=_open_anyway, args=(work,))
        st.button("Keep the loaded network", on_click=import_state.discard)


def _open_anyway(work: Work) -> None:
    import_state.adopt(work)
    state.add(answered=tuple(work.cut_short))


def _show_links() -> None:
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        label = "Check or correct the import" if import_state.has_upload() else "Preview files first"
        st.page_link(import_state.PAGE, label=label, icon=":material/tune:")
        _show_export()


def _show_export() -> None:
    from smss_core.export.networks import graphml_bytes, tables_bytes

    network = state.network(features=False)
    if edited := additions.edits_summary():
        # The name is in both formats, and in the file's own name.
        network = Network(network.objects.values(), network.relations, name=f"{network.name} ({edited})")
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
