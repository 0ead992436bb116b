"""The visitor's recent uploads, and those that could not be read from disk."""

from pathlib import Path

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.network import forget
from pages.parts.session import kept, notices, state, visitor
from pages.parts.session.models import UPLOAD
from pages.parts.session.workspace import Workspace
from pages.parts.widgets import text
from smss_core.errors import SMSSError, counted

UNFOLDED = 3


def show() -> None:
    """Draw the list. With nothing to list but the upload in use, it draws nothing."""
    server, upload = kept.workspaces(), state.upload()
    if visitor.is_alone():
        _show_damaged()
    others = [each for each in visitor.workspaces() if not (upload and each is upload.workspace)]
    if not others:
        return
    # Someone who has an upload open came for that one.
    box = st.expander(f"Your other uploads ({len(others)})") if upload else st.container(border=True)
    with box, st.container(gap="xsmall"):
        if not upload:
            text.heading("Your recent uploads")
        first = len(others) if upload else UNFOLDED
        for workspace in others[:first]:
            _show_row(workspace)
        if others[first:]:
            with st.expander(f"{len(others) - first} more"):
                for workspace in others[first:]:
                    _show_row(workspace)
        if visitor.is_alone():
            used = f"{_size(server.megabytes_on_disk * 1e6)} of {server.disk_megabytes:,.0f} MB"
            text.caption(f"They take {used} in {server.root}. Past that, new ones stay in memory only.")


def _show_row(workspace: Workspace) -> None:
    version, drafts = workspace.latest, sorted(workspace.drafts.values(), key=lambda draft: draft.changed)
    facts = [_ago(kept.workspaces().clock() - workspace.used), _size(workspace.file_bytes)]
    if len(workspace.versions) > 1:
        facts.append(counted(len(workspace.versions), "version"))
    if workspace.unsaved:
        facts.append("not saved")
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        with st.container(gap=None):
            text.plain(workspace.name)
            text.caption(" · ".join(facts))
        with st.container(horizontal=True, vertical_alignment="center", width="content"):
            if drafts and st.button("Continue the draft", key=f"resume-{workspace.id}"):
                import_state.resume(workspace, drafts[-1])
                st.switch_page(import_state.PAGE)
            if version and st.button("Open", key=f"recent-{workspace.id}"):
                with st.spinner("Reading its files"):
                    state.update(example=UPLOAD, upload=version.id)
                st.rerun()
            forget.show_question(workspace, "Forget", "recent")


def _show_damaged() -> None:
    server = kept.workspaces()
    for path, error in sorted(server.damaged.items()):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            text.notice(f"A kept upload cannot be read whole. {error.plain}\n{path}", "warning")
            with st.popover("Delete", icon=":material/delete:", type="tertiary", key=f"damaged-{path}"):
                text.plain(f"This deletes {path} for good.")
                st.button("Yes, delete it", key=f"delete-{path}", on_click=_delete, args=(path,))


def _delete(path: Path) -> None:
    try:
        kept.workspaces().remove_damaged(path)
    except SMSSError as error:
        notices.add(error.plain, "error")


def _ago(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if seconds >= length:
            return f"Used {counted(int(seconds // length), unit)} ago"
    return "Used just now"


def _size(count: float) -> str:
    return f"{count / 1e6:,.1f} MB" if count >= 1e6 else f"{max(1, count / 1e3):,.0f} kB"
