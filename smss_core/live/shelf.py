"""Tables that are built in the background, each once for all visitors, and that end with their model."""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Hashable, Sequence
from typing import Any
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from smss_core.live import table
from smss_core.live.pool import candidates
from smss_core.measures.smss import SMSS
from smss_core.progress import reporting

_JOBS_FOR_A_MODEL = 48
_UNWANTED_SECONDS = 5

_guard = threading.RLock()
_shelves: "WeakKeyDictionary[SMSS, _Shelf]" = WeakKeyDictionary()


class _UnwantedError(Exception):
    """Ends a job that nobody has asked about for a while."""


class _Job:
    """Work on a thread of its own. `result` stays None if it fails."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self.result: Any = None
        self.abandoned = False
        self.asked = time.monotonic()
        self.ended = threading.Event()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[], Any]) -> None:
        try:
            with reporting(self._watch):
                self.result = work()
        except _UnwantedError:
            self.abandoned = True
        except Exception:
            logging.getLogger("smss").exception("No table could be built, so drags go through the server")
        finally:
            self.ended.set()

    def _watch(self, *_: object) -> None:
        if time.monotonic() - self.asked > _UNWANTED_SECONDS:
            raise _UnwantedError


class _Shelf:
    def __init__(self) -> None:
        self.token = uuid.uuid4().hex
        self.jobs: LRUCache[Hashable, _Job] = LRUCache(_JOBS_FOR_A_MODEL, lambda job: 1)

    def members(self, source: str, grid: frozenset[str], most: int) -> frozenset[str]:
        """The objects of the table for a heatmap.

        Each release brings a few others into view. So a source's table grows to take them in, up to `most`
        objects, and soon serves every setting.
        """
        with _guard:
            known = [key[1] for key in self.jobs if isinstance(key, tuple) and key[0] == source]
        larger = (grid | members for members in known if len(grid | members) <= most)
        return next((members for members in known if grid <= members), None) or max(
            larger, key=len, default=grid
        )

    def job(self, key: Hashable, work: Callable[[], Any], until: float) -> _Job:
        with _guard:
            job = self.jobs.get(key)
            if job is None or job.abandoned:
                job = self.jobs[key] = _Job(work)
        job.asked = time.monotonic()
        job.ended.wait(max(0, until - time.monotonic()))
        return job


def _shelf(model: SMSS) -> _Shelf:
    with _guard:
        if model not in _shelves:
            _shelves[model] = _Shelf()
        return _shelves[model]


def token(model: SMSS) -> str:
    """A name for a model that no other model has, by which a browser knows whose table it holds."""
    return _shelf(model).token


def fetch(model: SMSS, source: str, grid: Sequence[str], seconds: float) -> dict[str, Any] | bool:
    """The table for a view if it is ready within `seconds`. Otherwise, whether to ask again.

    The first call starts the work, and it goes on for as long as somebody keeps asking.
    """
    if not table.fits(model, len(grid)):
        return False
    shelf, until, pool = _shelf(model), time.monotonic() + seconds, []
    if len(grid) < len(model.objects):
        job = shelf.job(source, lambda: candidates(model, source), until)
        if (pool := job.result) is None:
            return _goes_on(job)
    members = shelf.members(source, frozenset(grid), 2 * len(grid) * table.fits(model, 2 * len(grid)))
    job = shelf.job((source, members), lambda: table.table(model, source, sorted(members), pool), until)
    return job.result or _goes_on(job)


def _goes_on(job: _Job) -> bool:
    return not job.ended.is_set() or job.abandoned or job.result is not None
