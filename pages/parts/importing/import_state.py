"""One visitor's import: which draft a tab shows, and each step that makes, changes or uses one.

A draft is a new upload or a correction that is not in use yet. Its workspace keeps it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import streamlit as st

from pages.parts.importing.work import Work, corrected, extended, other_reading, revised
from pages.parts.session import kept, notices, state, visitor
from pages.parts.session.models import LAUNCH, UPLOAD
from pages.parts.session.workspace import Draft, Revision, Workspace, new_id
from smss_core import launcher
from smss_core.datasets.catalogue import TOY_FILE
from smss_core.errors import SMSSError
from smss_core.network import Network
from smss_core.readers import File, Recipe, editing
from smss_core.readers.doubts import Doubt
from smss_core.readers.inputs import Inputs
from smss_core.readers.recipe import Reading

PAGE = "pages/import.py"
# In place of a draft's id: the network in use, even though a draft is waiting.
IN_USE = "none"

_KEY = "smss-import"
_PARAMETER = "draft"
_MOST_REFUSALS = 5


@dataclass
class _Tab:
    """What one tab has read. `next` is for the Import page to put in its URL."""

    draft: Work | None = None
    next: str | None = None
    in_use: Work | None = None
    failed: Work | None = None


def read(files: Mapping[str, bytes], adding: bool = False) -> Work:
    """Read some uploaded files, beside those that are there if `adding`. A recipe alone applies to those."""
    given = [File(name, data) for name, data in sorted(files.items())]
    inputs = Inputs(given, state.limits())
    names = list(inputs.files)
    if not names and not _latest().is_sample:
        return revised(_latest(), Revision(inputs.recipe or Recipe()))
    if adding and not (before := _latest()).is_sample:
        inputs = _inputs([*before.files, *given], before.inputs.name)
        names = [name for name in inputs.files if name not in before.inputs.files]
        revision = Revision(inputs.recipe) if inputs.recipe else extended(before, inputs)
        work = replace(before, inputs=inputs, revisions=(revision,), guessed=False)
    else:
        work = Work(inputs, (Revision(inputs.recipe or Recipe()),))
    if work.network:
        _tell_refused(work, names)
    return work


def start(work: Work, replacing: bool = False) -> None:
    """Make what was `read` the draft. If it is no network, earlier work stays, and it waits in `failed`.

    A draft that nobody has corrected makes way if `replacing`. Any other stays in its workspace.
    """
    before = _latest()
    if not work.network and (before.is_corrected or (before.network and not before.is_sample)):
        _tab().failed = work
        return
    if before.draft not in ("", work.draft) and not before.is_corrected and (replacing or not before.network):
        _drop(before)
    _take(work)


def shown() -> Work:
    """What the Import page shows. Only that page may call this, since it writes that page's URL."""
    tab = _tab()
    id = state.option_text(_PARAMETER) if tab.next is None else tab.next
    tab.draft = None if id == IN_USE else _found(id or _newest())
    if id not in ("", IN_USE) and not tab.draft:
        notices.add("This link's draft was used or discarded, or the server no longer keeps it.")
    tab.next = None
    state.set_option(_PARAMETER, tab.draft.draft if tab.draft else id if id == IN_USE else None)
    return tab.draft or in_use()


def choose(id: str) -> None:
    """Have the Import page show a draft, or `IN_USE`."""
    _tab().next = id


def resume(workspace: Workspace, draft: Draft) -> None:
    """Have the Import page show a draft of the visitor's, though they may have made it in another browser."""
    with kept.workspaces().changing(workspace):
        if draft.id in workspace.drafts:
            workspace.drafts = workspace.drafts | {draft.id: replace(draft, owner=visitor.id())}
    choose(draft.id)


def in_use() -> Work:
    """The files of the network in use, with its recipe. For an example it is the toy's file, as a sample."""
    tab, upload, launched = _tab(), state.upload(), launcher.launched()
    is_launch = state.current().example == LAUNCH and launched.files
    id = upload.version.id if upload and upload.version.files else LAUNCH if is_launch else ""
    if tab.in_use and tab.in_use.corrects == id:
        return tab.in_use
    if upload and id:
        version = upload.version
        inputs = _inputs(kept.workspaces().files(upload.workspace, version.files), version.name)
        revision = Revision(version.recipe, False, version.doubts)
        tab.in_use = Work(inputs, (revision,), upload.workspace, corrects=id, guessed=version.guessed)
    elif id:
        inputs = _inputs(launched.files, state.whole_network().name)
        tab.in_use = Work(inputs, (Revision(_launch_recipe(launched)),), corrects=id)
    else:
        inputs = _inputs([File(TOY_FILE.name, TOY_FILE.read_bytes())], TOY_FILE.stem)
        tab.in_use = Work(inputs, (Revision(Recipe()),), is_sample=True)
    return tab.in_use


def failed() -> Work | None:
    """The last upload, if it gave no network and so was put aside."""
    return _tab().failed


def settle_failed(take: bool) -> None:
    """Make the failed upload the draft, or else drop it."""
    tab = _tab()
    if take and tab.failed:
        _take(tab.failed)
    tab.failed = None


def has_upload() -> bool:
    """Whether the Import page has files of the visitor's own to show."""
    has_files = state.upload() or (state.current().example == LAUNCH and launcher.launched().files)
    return bool(has_files or _tab().draft or visitor.drafts())


def revise(recipe: Recipe, guess: bool = False) -> None:
    """Take a correction from the Import page. With `guess`, the recipe's blocks are guessed afresh."""
    work = _latest()
    _take(revised(work, Revision(editing.without_blocks(recipe))) if guess else corrected(work, recipe))


def take_other_reading(doubt: Doubt) -> None:
    """Make a doubt's other reading the draft."""
    _take(other_reading(_latest(), doubt))


def undo() -> None:
    """Take back the last correction."""
    work = _latest()
    if work.is_corrected:
        _take(replace(work, revisions=work.revisions[:-1]))


def discard() -> None:
    """Drop the draft. The Import page returns to the files in use."""
    tab = _tab()
    if tab.draft:
        _drop(tab.draft)
    tab.draft, tab.next = None, ""


def adopt(work: Work) -> None:
    """Make the network of some work the visitor's current one, as a new version in its workspace."""
    tab, network = _tab(), work.network
    assert network
    doubts = [doubt.text for doubt in work.doubts]
    network = Network(network.objects.values(), network.relations, network.notes, network.name, doubts)
    upload = visitor.add_version(_own(work), network, work.files, work.recipe, work.is_guess, work.doubts)
    state.open_version(upload, corrects=_open_corrected(work))
    if work.draft:
        _drop(work)
    tab.draft, tab.next = None, ""
    revision = Revision(work.recipe, False, upload.version.doubts)
    tab.in_use = Work(work.inputs, (revision,), upload.workspace, "", upload.version.id, work.is_guess)
    tab.in_use.outcome = replace(work.outcome, question=None)
    private = " Only those who have its link can see it." if kept.workspaces().shared else ""
    notices.add(f'Opened "{network.name}".{private}', "success")


def _tab() -> _Tab:
    """This tab's state, without the files of any workspace that has been forgotten."""
    tab: _Tab = st.session_state.setdefault(_KEY, _Tab())
    for name in ("draft", "in_use", "failed"):
        work = getattr(tab, name)
        if work and work.workspace and work.workspace.forgotten and not work.is_copy:
            setattr(tab, name, None)
            tab.next = "" if name == "draft" else tab.next
    return tab


def let_go() -> None:
    """Free this tab's copies of forgotten files, also on a page that reads none."""
    _tab()


def _latest() -> Work:
    return _tab().draft or in_use()


def _newest() -> str:
    """The draft to show unasked: the latest, unless the visitor has since put another upload to use."""
    upload = state.upload()
    for workspace, draft in visitor.drafts():
        if not upload or workspace is upload.workspace or draft.changed > upload.version.made:
            return draft.id
    return ""


def _found(id: str) -> Work | None:
    held, server = _tab().draft, kept.workspaces()
    held = held if held and held.draft == id else None
    if held and held.is_copy:
        return held
    workspace = next((each for each in server.all() if id in each.drafts), None)
    if workspace is None:
        return None
    draft = workspace.drafts[id]
    server.touch(workspace)
    # Another tab of this browser may have changed it.
    if held and held.revisions == draft.revisions and len(held.files) == len(draft.files):
        return held
    try:
        inputs = _inputs(server.files(workspace, draft.files), draft.name)
    except SMSSError as error:
        notices.add(error.plain, "error")
        return None
    return Work(inputs, draft.revisions, workspace, id, draft.corrects, is_copy=draft.owner != visitor.id())


def _inputs(files: Iterable[File], name: str) -> Inputs:
    inputs = Inputs(files, state.limits())
    inputs.name = name
    return inputs


def _launch_recipe(launched: launcher.Launch) -> Recipe:
    """An encoding given at launch goes into the recipe, so that corrections and downloads keep it."""
    recipe = launched.recipe or Recipe()
    if not launched.encoding:
        return recipe
    readings = {file.name: Reading() for file in launched.files} | recipe.files
    files = {name: replace(how, encoding=how.encoding or launched.encoding) for name, how in readings.items()}
    return replace(recipe, files=files)


def _tell_refused(work: Work, names: list[str]) -> None:
    reasons = [reason for name, reason in work.inputs.refused().items() if name in names]
    for reason in reasons[:_MOST_REFUSALS]:
        notices.add(f"A file was left out. {reason}")
    if len(reasons) > _MOST_REFUSALS:
        notices.add(f"{len(reasons) - _MOST_REFUSALS:,} more were left out. The import report lists them.")


def _own(work: Work) -> Workspace:
    return visitor.own_or_new(None if work.is_copy else work.workspace)


def _open_corrected(work: Work) -> bool:
    """Go back to the network that some work corrects, if there is one, so that its settings carry over."""
    launched = launcher.launched().files
    if work.corrects == LAUNCH and launched and launched == work.files[: len(launched)]:
        state.update(example=LAUNCH, in_url=False)
    elif any(work.corrects in each.versions for each in kept.workspaces().all()):
        state.update(example=UPLOAD, upload=work.corrects, in_url=False)
    return work.corrects in (state.current().example, state.current().upload or None)


def _take(work: Work) -> None:
    tab, server, workspace = _tab(), kept.workspaces(), _own(work)
    work.draft = work.draft if work.draft in workspace.drafts else new_id()
    work.workspace, work.is_copy, work.is_sample = workspace, False, False
    name = work.revisions[-1].recipe.name or work.inputs.name
    with server.changing(workspace):
        files, now = workspace.take_files(work.files), server.clock()
        draft = Draft(work.draft, name, files, work.revisions, visitor.id(), now, work.corrects)
        workspace.drafts = workspace.drafts | {draft.id: draft}
    tab.draft, tab.next, tab.failed = work, work.draft, None


def _drop(work: Work) -> None:
    server, workspace = kept.workspaces(), work.workspace
    if workspace is None or work.is_copy:
        return
    with server.changing(workspace):
        workspace.drafts = {id: draft for id, draft in workspace.drafts.items() if id != work.draft}
        if not (workspace.drafts or workspace.versions):
            server.forget(workspace)
