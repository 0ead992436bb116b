"""One visitor's import: their files, the recipe, and what the two give.

The Import page shows a draft if its URL names one, and else the files of the network in use. A draft is
a new upload or a correction that is not in use yet. The server keeps it in memory, so it outlives a reload.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import streamlit as st

from pages.parts.importing.work import (
    SAMPLE,
    ImportDraft,
    Revision,
    Work,
    extended,
    other_reading,
    revised,
    without_blocks,
)
from pages.parts.session import kept, notices, state
from pages.parts.session.models import LAUNCH
from smss_core import launcher
from smss_core.datasets.catalogue import TOY_FILE
from smss_core.network import Network
from smss_core.readers import File, Recipe
from smss_core.readers.doubts import Doubt
from smss_core.readers.inputs import Inputs
from smss_core.readers.recipe import Reading

_KEY = "smss-import"
_PARAMETER = "draft"

_drafts: kept.Shelf[ImportDraft] = kept.Shelf(megabytes=500)


@dataclass
class _Desk:
    """What one tab has read. `next` is the draft's id, or none, for the Import page to put in its URL."""

    draft: Work | None = None
    next: str | None = None
    in_use: Work | None = None
    in_use_id: str = ""
    failed: Work | None = None


def start(files: Mapping[str, bytes], adding: bool = False) -> Work:
    """Read some uploaded files, beside those that are there if `adding`. A recipe alone applies to those.

    If they give no network, earlier work stays, and they wait in `failed`.
    """
    desk, before = _desk(), _latest()
    desk.failed = None
    given = [File(name, data) for name, data in sorted(files.items())]
    inputs = Inputs([*(before.draft.source.files if adding else ()), *given], state.limits())
    if not inputs.files and not before.is_sample:
        work = revised(before, Revision(inputs.recipe or Recipe()))
    else:
        revision = Revision(inputs.recipe or (extended(before, inputs) if adding else Recipe()))
        source = kept.Files(tuple(inputs.files.values()))
        work = Work(ImportDraft(source, inputs.name, (revision,), kept.new_id(), owns=True), inputs)
    if work.network or not (before.is_corrected or (before.network and not before.is_sample)):
        _take(work)
    else:
        desk.failed = work
    return work


def shown() -> Work:
    """What the Import page shows. Only that page calls this, since it keeps its URL in revision."""
    desk = _desk()
    id = st.query_params.get(_PARAMETER, "") if desk.next is None else desk.next
    if not (desk.draft and desk.draft.draft.id == id):
        found = _drafts.find(id)
        desk.draft = _read(found) if found and not found.source.forgotten else None
    if desk.draft:
        _drafts.keep(desk.draft.draft)
    elif id:
        notices.add("This link's draft was used or discarded, or the server no longer keeps it.")
    desk.next = None
    state.set_option(_PARAMETER, id if desk.draft else None)
    return desk.draft or in_use()


def in_use() -> Work:
    """The files of the network in use, with its recipe. For an example it is the toy's file, as a sample."""
    desk, upload, launched = _desk(), state.upload(), launcher.launched()
    name = state.whole_network().name
    if upload and upload.files:
        id, draft = upload.id, ImportDraft(upload.source, name, (Revision(upload.recipe or Recipe()),))
    elif state.current().example == LAUNCH and launched.files:
        revision = Revision(_launch_recipe(launched))
        id, draft = LAUNCH, ImportDraft(kept.Files(launched.files), name, (revision,))
    else:
        id, draft = "", ImportDraft(SAMPLE, TOY_FILE.stem, (Revision(Recipe()),))
    if desk.in_use is None or desk.in_use_id != id:
        desk.in_use, desk.in_use_id = _read(draft), id
    return desk.in_use


def failed() -> Work | None:
    """The last upload, if it gave no network and so was put aside."""
    return _desk().failed


def settle_failed(take: bool) -> None:
    """Make the failed upload the draft, or else drop it."""
    desk = _desk()
    if take and desk.failed:
        _take(desk.failed)
    desk.failed = None


def has_upload() -> bool:
    """Whether the Import page has files of the visitor's own to show."""
    return not _latest().is_sample


def revise(recipe: Recipe, guess: bool = False) -> None:
    """Take a correction from the Import page. With `guess`, the recipe's blocks are guessed afresh."""
    revision = Revision(without_blocks(recipe)) if guess else Revision(recipe, guessing=False)
    _take(revised(_latest(), revision))


def take_other_reading(doubt: Doubt) -> None:
    """Make a doubt's other reading the draft."""
    _take(other_reading(_latest(), doubt))


def undo() -> None:
    """Take back the last correction."""
    work = _latest()
    if work.is_corrected:
        _take(replace(work, draft=replace(work.draft, revisions=work.draft.revisions[:-1])))


def discard() -> None:
    """Drop the draft. The Import page returns to the files in use."""
    desk = _desk()
    if desk.draft and desk.draft.draft.owns:
        _drafts.forget(desk.draft.draft)
    desk.draft, desk.next, desk.in_use = None, "", None


def adopt(work: Work) -> None:
    """Make the network of some work the visitor's current one."""
    desk, revision, network = _desk(), work.draft.revisions[-1], work.network
    assert network
    doubts = [doubt.text for doubt in work.doubts]
    network = Network(network.objects.values(), network.relations, network.notes, network.name, doubts)
    # A recipe that is still to be guessed gives the same doubts again when the files are reopened.
    state.adopt(network, work.draft.source.files, revision.recipe)
    if desk.draft is work:
        discard()
    upload = state.upload()
    assert upload
    desk.in_use = Work(ImportDraft(upload.source, work.draft.name, (revision,)), work.inputs)
    desk.in_use.outcome, desk.in_use_id = work.outcome, upload.id
    notices.add(f'Opened "{network.name}". Only those who have its link can see it.', "success")


def _desk() -> _Desk:
    desk: _Desk = st.session_state.setdefault(_KEY, _Desk())
    for name in ("draft", "in_use", "failed"):
        if (work := getattr(desk, name)) and work.draft.source.forgotten:
            setattr(desk, name, None)
    return desk


def _latest() -> Work:
    return _desk().draft or in_use()


def _read(draft: ImportDraft) -> Work:
    inputs = Inputs(draft.source.files, state.limits())
    inputs.name = draft.name
    return Work(draft, inputs)


def _launch_recipe(launched: launcher.Launch) -> Recipe:
    """An encoding given at launch goes into the recipe, so that corrections and downloads keep it."""
    recipe = launched.recipe or Recipe()
    if not launched.encoding:
        return recipe
    readings = {file.name: Reading() for file in launched.files} | recipe.files
    files = {name: replace(how, encoding=how.encoding or launched.encoding) for name, how in readings.items()}
    return replace(recipe, files=files)


def _take(work: Work) -> None:
    desk = _desk()
    desk.draft, desk.next, desk.failed = work, work.draft.id, None
    _drafts.keep(work.draft)
