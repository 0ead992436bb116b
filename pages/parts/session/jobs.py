"""A visitor's jobs, one for each name, and their progress on whichever page is open."""

import weakref
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import text
from smss_core.jobs import Job, Status
from smss_core.network import Network

_KEY = "smss-jobs"
_GRACE = 0.6
_POLL = 0.7


@dataclass(frozen=True)
class Finished:
    """A job's `result`, with the `key` and the words `about` its settings that it was started with."""

    key: Hashable
    about: str
    result: Any


@dataclass
class _Entry:
    """`earlier` is the result that this job will replace. `seen` is whether its end has been shown."""

    job: Job[Any]
    key: Hashable
    title: str
    about: str
    page: str
    network: "weakref.ref[Network]"
    earlier: Finished | None
    seen: bool = False

    @property
    def finished(self) -> Finished | None:
        if self.job.status is Status.DONE:
            self.earlier = Finished(self.key, self.about, self.job.result)
        return self.earlier


@dataclass
class _Jobs:
    entries: dict[str, _Entry] = field(default_factory=dict)
    shown_in_page: set[str] = field(default_factory=set)


def start(
    name: str,
    key: Hashable,
    work: Callable[[], Any],
    *,
    title: str,
    page: str,
    about: str = "",
    shared: bool = False,
    grace: float = _GRACE,
) -> Job[Any]:
    """Run `work` as the job `name`, in place of any with another key. With an equal key, that one goes on.

    `key` holds every setting that the result depends on, and `about` says them in words. `work` runs without
    a session, so it must not use `st` or `state`. `page` is where the result shows, such as "map". Visitors
    who start a `shared` job with one key on one network wait for one run. Work that ends within `grace`
    seconds never shows a bar.
    """
    known = _entry(name)
    if known and known.key == key and known.job.status in (Status.RUNNING, Status.DONE):
        return known.job
    if replaced := _jobs().entries.get(name):
        replaced.job.stop()
    network = weakref.ref(state.whole_network())
    job = Job(work, (name, network, key) if shared else None)
    _jobs().entries[name] = _Entry(job, key, title, about, page, network, known.finished if known else None)
    job.wait(grace)
    return job


def find(name: str, key: Hashable) -> Job[Any] | None:
    """The latest job of this name, however it stands, if it was started with this key."""
    entry = _entry(name)
    return entry.job if entry and entry.key == key else None


def finished(name: str) -> Finished | None:
    """The latest result of this name for the network in use. Its key may no longer be that on screen."""
    entry = _entry(name)
    return entry.finished if entry else None


def show(name: str) -> None:
    """Here, the job's progress and a button to stop it, or why it ended early. Its end reruns the page.

    Call it before `finished`, so that a job which ends between the two is not missed.
    """
    if (entry := _entry(name)) is None:
        return
    _jobs().shown_in_page.add(name)
    if entry.job.running:
        _progress(name, entry.job.draft)
        return
    entry.seen = True
    if entry.job.status is Status.FAILED:
        text.notice(_outcome(entry), "error")
    elif entry.job.status is Status.STOPPED:
        text.caption(_outcome(entry))


def show_others() -> None:
    """In a corner of the window, the jobs that the page has not shown. The shell calls it after the page."""
    jobs = _jobs()
    shown, jobs.shown_in_page = jobs.shown_in_page, set()
    jobs.entries = {name: entry for name, entry in jobs.entries.items() if entry.network()}
    others = {name: entry for name, entry in jobs.entries.items() if name not in shown and not entry.seen}
    if not others:
        return
    with st.container(key="jobs", gap="xsmall"):
        for name, entry in others.items():
            if entry.job.running:
                _progress(name, None, follows_drafts=False)
                continue
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                text.plain(_outcome(entry))
                if entry.job.status is Status.DONE and _entry(name) and st.button("Show", key=f"open-{name}"):
                    entry.seen = True
                    st.switch_page(f"pages/{entry.page}.py")
                st.button("Close", key=f"close-{name}", on_click=setattr, args=(entry, "seen", True))


@st.fragment(run_every=_POLL)
def _progress(name: str, draft: object, follows_drafts: bool = True) -> None:
    entry = _jobs().entries.get(name)
    if entry is None or not entry.job.running or (follows_drafts and entry.job.draft is not draft):
        st.rerun()
    task, share = entry.job.progress
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.progress(share, text.escape(f"{entry.title}: {task[:1].lower()}{task[1:]}"))
        st.button("Stop", key=f"stop-{name}", on_click=entry.job.stop)


def _outcome(entry: _Entry) -> str:
    if entry.job.status is Status.FAILED:
        return f"{entry.title} failed. {entry.job.reason}"
    return f"{entry.title} is ready." if entry.job.status is Status.DONE else f"{entry.title} was stopped."


def _entry(name: str) -> _Entry | None:
    entry = _jobs().entries.get(name)
    return entry if entry and entry.network() is state.whole_network() else None


def _jobs() -> _Jobs:
    return st.session_state.setdefault(_KEY, _Jobs())
