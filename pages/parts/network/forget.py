"""Forgetting an upload: what will go, the question, and where it is kept until then."""

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.session import kept, notices, state, store, visitor
from pages.parts.session.edits import net
from pages.parts.session.workspace import Workspace
from pages.parts.widgets import text
from smss_core.errors import SMSSError, counted, listing

_KEPT_BY_TYPE = {"paths": "built paths", "grades": "grades", "grade_file": "grades", "labels": "labels"}


def show_button() -> None:
    """The button for the upload on screen. On the Import page that may be a draft, and not the one in use."""
    upload = state.upload()
    workspace = upload.workspace if upload else None
    if state.page() == "import" and (work := import_state.shown()).draft:
        workspace = None if work.is_copy else work.workspace
    if workspace and visitor.may_forget(workspace):
        is_in_use = upload and upload.workspace is workspace
        show_question(
            workspace, "Forget this upload" if is_in_use else "Forget the draft’s upload", "sidebar"
        )


def show_question(workspace: Workspace, label: str, key: str) -> None:
    """A button that names what would go, and asks."""
    key = f"forget-{key}-{workspace.id}"
    with st.popover(label, icon=":material/delete:", type="tertiary", key=key):
        text.heading(f'Forget "{workspace.name}"?')
        text.plain(f"This removes from memory{' and disk' if kept.workspaces().root else ''}, for good:")
        text.bullets(_contents(workspace))
        text.caption("Your own files are not touched.")
        st.button("Yes, forget it", key=f"{key}-yes", type="primary", on_click=forget, args=(workspace,))


def forget(workspace: Workspace) -> None:
    """Remove a workspace. If its network is in use, return to the first one."""
    name, upload = workspace.name, state.upload()
    try:
        kept.workspaces().forget(workspace)
    except SMSSError as error:
        notices.add(error.plain, "error")
        return
    if upload and upload.workspace is workspace:
        state.update(example=store.first())
    notices.add(f'Forgot "{name}" and its links.', "success")


def where_kept(workspace: Workspace | None = None) -> str:
    """A sentence on where an upload is kept, and for how long."""
    server = kept.workspaces()
    seen = " Anyone with its link can open it." if server.shared else ""
    if server.root is None or (workspace and workspace.unsaved):
        return (
            f"Kept in {'the server’s ' if server.shared else ''}memory only, until the explorer stops or for "
            f"{kept.HOURS} hours after its last use.{seen}"
        )
    if server.shared:
        return f"Kept on the server’s disk for {kept.SHARED_DAYS} days after its last use.{seen}"
    return f"Kept on this computer until you forget it, in {server.root}"


def _contents(workspace: Workspace) -> list[str]:
    names = list(dict.fromkeys(entry.name for entry in workspace.files))
    added = list(workspace.additions.values())
    found = [f"The explorer’s copy of {listing(names, 4)}"] if names else []
    if count := len(workspace.versions):
        found.append("The network and its link" if count == 1 else f"All {count} versions and their links")
    if workspace.drafts:
        found.append(f"{counted(len(workspace.drafts), 'draft')} on the Import page")
    if edits := {edit for each in added for edit in net(each.edits)}:
        found.append(counted(len(edits), "what-if edit"))
    stored = {name for each in added for values in each.by_type.values() for name in values}
    return found + [
        f"Your {words}" for words in dict.fromkeys(v for k, v in _KEPT_BY_TYPE.items() if k in stored)
    ]
