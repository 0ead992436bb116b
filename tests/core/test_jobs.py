"""Jobs end, fail, stop and give way as they should."""

import gc
import threading

import pytest

import smss_core as smss
from smss_core.errors import SettingError
from smss_core.jobs import Job, Status, publish, question
from smss_core.numerics import parallel
from smss_core.progress import report

PATIENCE = 30


def until(gate, started=None):
    """Work that reports until a gate opens."""

    def work():
        publish("rough")
        report("Counting", 1, 4)
        if started:
            started.set()
        while not gate.wait(0.005):
            report("Counting", 1, 4)
        return "final"

    return work


def test_a_job_shows_its_progress_and_draft_and_then_keeps_its_result():
    gate, started = threading.Event(), threading.Event()
    job = Job(until(gate, started))
    assert started.wait(PATIENCE)
    assert (job.running, job.progress, job.draft, job.result) == (True, ("Counting", 0.25), "rough", None)
    gate.set()
    assert job.wait(PATIENCE)
    job.stop()
    assert (job.status, job.draft, job.result) == (Status.DONE, None, "final")


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (SettingError("Too many (--top)."), "Too many."),
        (MemoryError(), "out of memory"),
        (KeyError("private"), "server's log"),
    ],
)
def test_a_failed_job_says_why(error, words):
    def work():
        raise error

    job = Job(work)
    assert job.wait(PATIENCE)
    assert job.status is Status.FAILED
    assert words in job.reason


def test_a_stopped_job_leaves_the_model_usable():
    model, started = smss.SMSS(smss.load("toy"), "Author"), threading.Event()

    def work():
        while True:
            started.set()
            list(model.rank_all(decay=0.3))

    job = Job(work)
    assert started.wait(PATIENCE)
    job.stop()
    assert job.wait(PATIENCE)
    assert job.status is Status.STOPPED
    assert model.rank("Chuan Shi")["name"].tolist() == ["Philip S. Yu"]


def test_a_shared_run_goes_on_until_its_last_watcher_stops():
    gate = threading.Event()
    first, second = Job(until(gate), "same"), Job(lambda: "never run", "same")
    first.stop()
    assert not second.wait(0.05)
    gate.set()
    assert second.wait(PATIENCE)
    assert (first.status, first.result, second.result) == (Status.STOPPED, None, "final")


def test_a_stopped_run_starts_afresh():
    first = Job(until(threading.Event()), "again")
    first.stop()
    assert first.wait(PATIENCE)
    second = Job(lambda: "anew", "again")
    assert second.wait(PATIENCE)
    assert second.result == "anew"


def test_a_job_that_nobody_holds_ends():
    ended = threading.Event()

    def work():
        try:
            until(threading.Event())()
        finally:
            ended.set()

    Job(work)
    gc.collect()
    assert ended.wait(PATIENCE)


def test_a_question_gets_a_core_while_a_job_fills_them_all():
    gate, busy = threading.Event(), threading.Semaphore(0)

    def hold(_):
        busy.release()
        return gate.wait(PATIENCE)

    job = Job(lambda: parallel.in_parallel("Holding", hold, range(parallel.WORKERS)))
    assert all(busy.acquire(timeout=PATIENCE) for _ in range(parallel.WORKERS))
    assert parallel.in_parallel("Asking", abs, [-1, -2]) == [1, 2]
    gate.set()
    assert job.wait(PATIENCE)
    assert all(job.result)


def test_a_job_pauses_while_a_question_is_open(monkeypatch):
    monkeypatch.setattr(parallel, "_BACKGROUND_SHARE", -1)
    ran = threading.Event()
    with question():
        job = Job(lambda: parallel.in_parallel("Working", lambda _: ran.set(), [0]))
        assert not ran.wait(0.2)
    assert job.wait(PATIENCE)
    assert ran.is_set()


def test_shared_work_that_was_stopped_starts_afresh():
    release = threading.Event()
    stopped = Job(release.wait, shared_as="afresh")
    stopped.stop()
    again = Job(lambda: 42, shared_as="afresh")
    release.set()
    assert again.wait(60)
    assert again.result == 42
