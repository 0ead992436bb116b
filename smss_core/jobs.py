"""Long work on a thread of its own, which gives way to questions and can be watched and stopped."""

import logging
import threading
import weakref
from collections.abc import Callable, Hashable
from enum import Enum
from typing import Any, Generic, TypeVar

from smss_core.errors import SMSSError
from smss_core.numerics.parallel import WORKERS, background, checkpoint, question
from smss_core.progress import reporting

__all__ = ["Job", "Status", "publish", "question"]

Result = TypeVar("Result")

_QUEUED = "Waiting for other jobs to end"
_NO_MEMORY = "The server ran out of memory. Try fewer objects, or leave out a type."
_UNEXPECTED = "Something unexpected went wrong. The details are in the server's log."

_log = logging.getLogger("smss")
# Each running job holds its own working memory. More than one for each core lets a short one pass long ones.
_places = threading.Semaphore(2 * WORKERS)
_shared: "weakref.WeakValueDictionary[Hashable, _Run]" = weakref.WeakValueDictionary()
_joining = threading.Lock()
_current = threading.local()


class Status(Enum):
    """How a job stands."""

    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"


class _Unwatched(BaseException):
    """Ends a run. It is no Exception, so that the work's own handlers let it pass."""


class _Run:
    """One execution of some work. It goes on while any job watches it."""

    def __init__(self) -> None:
        self.watchers: weakref.WeakSet[Job[Any]] = weakref.WeakSet()
        self.status = Status.RUNNING
        self.ended = threading.Event()
        self.progress = ("Starting", 0.0)
        self.draft: Any = None
        self.result: Any = None
        self.reason = ""

    def execute(self, work: Callable[[], Any]) -> None:
        _current.run = self
        try:
            while not _places.acquire(timeout=0.2):
                self._listen(_QUEUED, 0, 1)
            try:
                with background(), reporting(self._listen):
                    self.result = work()
            finally:
                _places.release()
            self.status = Status.DONE
        except _Unwatched:
            pass
        except Exception as error:
            self.reason, self.status = _reason(error), Status.FAILED
        finally:
            self.draft = None
            self.ended.set()

    def _listen(self, task: str, done: int, total: int) -> None:
        self.progress = (task, min(1.0, max(0.0, done / total)) if total else 0.0)
        checkpoint()
        with _joining:
            if not self.watchers:
                self.status = Status.STOPPED
                raise _Unwatched


def _reason(error: Exception) -> str:
    if isinstance(error, SMSSError):
        return error.plain
    if isinstance(error, MemoryError):
        return _NO_MEMORY
    _log.error("A job failed", exc_info=error)
    return _UNEXPECTED


class Job(Generic[Result]):
    """Starts `work`. It ends at its next report of progress once the job is stopped, or no longer held.

    Jobs with an equal `shared_as` watch one run, which goes on until all of them are stopped.

    >>> job = Job(lambda: 6 * 7)
    >>> job.wait(), job.status, job.result
    (True, <Status.DONE: 'done'>, 42)
    """

    def __init__(self, work: Callable[[], Result], shared_as: Hashable = None) -> None:
        self._stopped = False
        with _joining:
            run = _shared.get(shared_as)
            if run is None or run.status in (Status.STOPPED, Status.FAILED):
                run = _Run()
                if shared_as is not None:
                    _shared[shared_as] = run
                threading.Thread(target=run.execute, args=(work,), name="smss-job", daemon=True).start()
            run.watchers.add(self)
        self._run = run

    @property
    def status(self) -> Status:
        """Running, done, stopped or failed."""
        return Status.STOPPED if self._stopped else self._run.status

    @property
    def running(self) -> bool:
        """Whether it has yet to end."""
        return self.status is Status.RUNNING

    @property
    def progress(self) -> tuple[str, float]:
        """What it is doing, and how far that has come, from 0 to 1."""
        return self._run.progress

    @property
    def draft(self) -> Result | None:
        """The latest result that the work has passed to `publish`, while it runs."""
        return self._run.draft if self.running else None

    @property
    def result(self) -> Result | None:
        """What the work returned, once it is done."""
        return self._run.result if self.status is Status.DONE else None

    @property
    def reason(self) -> str:
        """Why it failed, in words for the user."""
        return self._run.reason

    def stop(self) -> None:
        """Give up the work. A job that has ended stays as it is."""
        with _joining:
            if self.running:
                self._stopped = True
                self._run.watchers.discard(self)
                # Said at once, so that the same work asked for again starts afresh.
                if not self._run.watchers:
                    self._run.status = Status.STOPPED

    def wait(self, seconds: float | None = None) -> bool:
        """Wait for the work to end, and say whether it has."""
        with question(open=False):
            return self._run.ended.wait(seconds)


def publish(draft: object) -> None:
    """Offer a provisional result from inside a job. Anywhere else it does nothing."""
    if run := getattr(_current, "run", None):
        run.draft = draft
