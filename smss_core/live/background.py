"""Tables that are built in the background, each once for all visitors, and that end with their model."""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from smss_core.live import table
from smss_core.live.nearest import Question
from smss_core.live.pool import candidates
from smss_core.measures.smss import SMSS
from smss_core.measures.suggestions import VOTERS
from smss_core.progress import reporting

_BUILDS_FOR_A_MODEL = 48
_UNWANTED_SECONDS = 5
# As many as the view ranks at its usual size.
_LONGEST_RANKING = 19

_guard = threading.RLock()
_caches: "WeakKeyDictionary[SMSS, _Cache]" = WeakKeyDictionary()


class _UnwantedError(Exception):
    """Ends a build that nobody is waiting for."""


class _Build:
    """Work on a thread of its own. `result` stays None if it fails. `asked` is by visitor."""

    def __init__(self, work: Callable[[], Any], visitor: Hashable) -> None:
        self.result: Any = None
        self.abandoned = False
        self.asked = {visitor: time.monotonic()}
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
        with _guard:
            if all(time.monotonic() - asked > _UNWANTED_SECONDS for asked in self.asked.values()):
                raise _UnwantedError


class _Cache:
    def __init__(self) -> None:
        self.token = uuid.uuid4().hex
        self.builds: LRUCache[Hashable, _Build] = LRUCache(_BUILDS_FOR_A_MODEL, lambda build: 1)

    def members(
        self, question: Question, grid: frozenset[str], pool: Sequence[str], most: int
    ) -> frozenset[str]:
        """The objects of the table for a heatmap, `most` at most.

        Each release brings a few others into view. So a question's table starts with the likeliest of the
        `pool` too, and grows to take in any others.
        """
        with _guard:
            known = [key[1] for key in self.builds if isinstance(key, tuple) and key[0] == question]
        likely = [key for key in pool if key not in grid][: (most - len(grid)) // 2]
        larger = (grid | members for members in known if len(grid | members) <= most)
        return next((members for members in known if grid <= members), None) or max(
            larger, key=len, default=grid.union(likely)
        )

    def build(self, key: Hashable, work: Callable[[], Any], until: float, visitor: Hashable) -> _Build:
        with _guard:
            build = self.builds.get(key)
            if build is None or build.abandoned:
                build = self.builds[key] = _Build(work, visitor)
            build.asked[visitor] = time.monotonic()
        build.ended.wait(max(0, until - time.monotonic()))
        return build


def _cache(model: SMSS) -> _Cache:
    with _guard:
        if model not in _caches:
            _caches[model] = _Cache()
        return _caches[model]


def token(model: SMSS) -> str:
    """A name for a model that no other model has, by which a browser knows whose table it holds."""
    return _cache(model).token


def fetch(
    model: SMSS, question: Question, grid: Sequence[str], seconds: float, visitor: Hashable = None
) -> dict[str, Any] | bool:
    """The table for a view if it is ready within `seconds`. Otherwise, whether to ask again.

    The first call starts the work, and it goes on for as long as somebody keeps asking.
    """
    if not table.fits(model, question, len(grid)):
        return False
    cache, until, pool = _cache(model), time.monotonic() + seconds, []
    if len(grid) < len(model.objects):
        top = VOTERS if question.suggest else _LONGEST_RANKING
        build = cache.build(question, lambda: candidates(model, question.finding, top), until, visitor)
        if (pool := build.result) is None:
            return _goes_on(build)
    most = next(times * len(grid) for times in (3, 2, 1) if table.fits(model, question, times * len(grid)))
    members = cache.members(question, frozenset(grid), pool, most)
    work = partial(table.table, model, question, sorted(members), pool)
    build = cache.build((question, members), work, until, visitor)
    return build.result or _goes_on(build)


def leave(visitor: Hashable) -> None:
    """Say that a visitor has turned to another question or model. What only they waited for ends."""
    with _guard:
        for cache in list(_caches.values()):
            for build in cache.builds.values():
                build.asked.pop(visitor, None)


def _goes_on(build: _Build) -> bool:
    return not build.ended.is_set() or build.abandoned or build.result is not None
