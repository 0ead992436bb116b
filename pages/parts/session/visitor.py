"""Who is visiting, and which workspaces are theirs. A cookie tells one browser from another."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.parts.session import kept, models
from pages.parts.session.kept import Upload
from pages.parts.session.models import Origin
from pages.parts.session.workspace import Additions, Draft, Version, Workspace, new_id
from smss_core.network import Network
from smss_core.readers import File, Recipe
from smss_core.readers.doubts import Doubt

COOKIE = "smss-visitor"

_WITHOUT_FILES = "smss-workspace"


def cookie() -> str:
    """The browser's secret. The shell has the browser store it, so that a reload finds the visitor's work."""
    if COOKIE not in st.session_state:
        sent = str(st.context.cookies.get(COOKIE, ""))
        st.session_state[COOKIE] = sent if re.fullmatch(r"[0-9a-f]{32}", sent) else new_id()
    return st.session_state[COOKIE]


def id() -> str:
    """The visitor as a workspace names its owner. The cookie cannot be had from it."""
    return hashlib.sha256(cookie().encode()).hexdigest()[:32]


def is_alone() -> bool:
    """Whether this is a person's own machine that keeps their work, which is then theirs in any browser."""
    return bool(kept.workspaces().root) and not kept.workspaces().shared


def owns(workspace: Workspace) -> bool:
    """Whether a workspace is the visitor's own to see listed and to change."""
    return is_alone() or workspace.owner == id()


def may_forget(workspace: Workspace) -> bool:
    """On a shared server, a link lets people look at an upload but not destroy it."""
    return owns(workspace) or not kept.workspaces().shared


def workspaces() -> list[Workspace]:
    """The visitor's uploads, the one used last first."""
    return [each for each in kept.workspaces().all() if each.name and owns(each)]


def drafts() -> list[tuple[Workspace, Draft]]:
    """The drafts that this browser has left waiting, the latest first."""
    me = id()
    found = [(each, draft) for each in workspaces() for draft in each.drafts.values() if draft.owner == me]
    return sorted(found, key=lambda pair: pair[1].changed)[::-1]


def own_or_new(workspace: Workspace | None) -> Workspace:
    """Where the visitor's changes to a workspace go. Another person's stays as it is."""
    is_usable = workspace and owns(workspace) and not workspace.forgotten
    return workspace if workspace and is_usable else Workspace(new_id(), id())


def add_version(
    workspace: Workspace | None,
    network: Network,
    files: Iterable[File],
    recipe: Recipe,
    guessed: bool = False,
    doubts: Iterable[Doubt] = (),
) -> Upload:
    """Keep a network under a new link, in a workspace of the visitor's."""
    server, workspace, link = kept.workspaces(), own_or_new(workspace), new_id()
    origin = models.uploaded(network, link)
    with server.changing(workspace):
        entries, now = workspace.take_files(files), server.clock()
        version = Version(link, network.name, entries, recipe, now, guessed, tuple(doubts), network.notes)
        workspace.versions = workspace.versions | {link: version}
        workspace.additions = workspace.additions | {link: Additions()}
    server.hold(upload := Upload(workspace, version, origin))
    return upload


def additions(origin: Origin, upload: Upload | None) -> Additions:
    """What the visitor has added to a network."""
    return _holder(upload).additions.get(_key(origin)) or Additions()


def change_additions(origin: Origin, upload: Upload | None, **changes: Any) -> None:
    """Change some fields of `additions`."""
    now, network = additions(origin, upload), _key(origin)
    if replace(now, **changes) == now:
        return
    workspace = _holder(upload)
    with kept.workspaces().changing(workspace):
        changed = replace(workspace.additions.get(network) or Additions(), **changes)
        others = {name: each for name, each in workspace.additions.items() if name != network}
        workspace.additions = others | {network: changed}


def unsaved(upload: Upload | None) -> Workspace | None:
    """A workspace of the visitor's whose last change did not reach the disk."""
    return next((each for each in (_holder(upload), *workspaces()) if each.unsaved), None)


def keep_alive(upload: Upload | None) -> None:
    """Note that the visitor is here, so that their additions and the upload in use do not expire."""
    server = kept.workspaces()
    if not server.shared:
        server.refresh()
    if (workspace := _holder(None)).additions:
        server.touch(workspace)
    if upload:
        server.hold(upload)


def _key(origin: Origin) -> str:
    opening = origin.opening
    # The next launch may be given other files.
    return (
        origin.network.fingerprint if opening.example == models.LAUNCH else opening.upload or opening.example
    )


def _holder(upload: Upload | None) -> Workspace:
    if upload and owns(upload.workspace):
        return upload.workspace
    found = kept.workspaces().get(id()) or st.session_state.get(_WITHOUT_FILES)
    st.session_state[_WITHOUT_FILES] = found if found and not found.forgotten else Workspace(id(), id())
    return st.session_state[_WITHOUT_FILES]
