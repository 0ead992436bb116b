"""The networks that visitors have uploaded. They are kept in memory, each under an unguessable id."""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar

from pages.parts.session.models import Origin

if TYPE_CHECKING:
    from smss_core.readers import File, Recipe

HOURS = 24
MEGABYTES = 1_000
# Each counts as at least this much, which bounds their number too.
SMALLEST_MEGABYTES = 10


@dataclass(eq=False)
class Files:
    """The files of one upload. Its corrections share them, and are forgotten with them."""

    files: "tuple[File, ...]"
    forgotten: bool = False


@dataclass(frozen=True, eq=False)
class Upload:
    """A network, and the recipe that made it from its files. A correction is a new one, with a new id."""

    origin: Origin
    source: Files
    recipe: "Recipe | None"

    @property
    def id(self) -> str:
        """What its link has as `upload`."""
        return self.origin.opening.upload

    @property
    def files(self) -> "tuple[File, ...]":
        """The files as they arrived."""
        return self.source.files

    @cached_property
    def megabytes(self) -> float:
        """A guess at the memory that it holds."""
        network = self.origin.network
        texts = sum(len(group) * (4 + len(group.attributes)) for group in network.objects.values())
        return (sum(len(file.data) for file in self.files) + 50 * network.link_count + 100 * texts) / 1e6


def new_id() -> str:
    """128 random bits, fit for a URL."""
    return secrets.token_hex(16)


class Keepable(Protocol):
    """An upload, or a draft on the Import page."""

    @property
    def id(self) -> str: ...
    @property
    def source(self) -> Files: ...
    @property
    def megabytes(self) -> float: ...


Kept = TypeVar("Kept", bound=Keepable)


class Shelf(Generic[Kept]):
    """Keeps each upload until `hours` after its last use. Past `megabytes`, the longest unused go first."""

    def __init__(
        self, megabytes: float = MEGABYTES, hours: float = HOURS, clock: Callable[[], float] = time.time
    ) -> None:
        self._megabytes, self._seconds, self._clock = megabytes, hours * 3600, clock
        # Each upload with the time of its last use, the latest last.
        self._kept: dict[str, tuple[float, Kept]] = {}
        self._lock = threading.Lock()
        self._sweeper: threading.Thread | None = None

    def keep(self, upload: Kept) -> None:
        """Add an upload, or note that it is still in use."""
        with self._lock:
            if upload.source.forgotten:
                return
            self._kept.pop(upload.id, None)
            self._kept[upload.id] = (self._clock(), upload)
            self._trim()
            if self._sweeper is None:
                self._sweeper = threading.Thread(target=self._sweep, daemon=True)
                self._sweeper.start()

    def find(self, id: str) -> Kept | None:
        """The upload with this id, if it is still kept."""
        with self._lock:
            self._trim()
            return self._kept[id][1] if id in self._kept else None

    def forget(self, upload: Kept) -> None:
        """Drop an upload for good, with every other reading of the same files."""
        with self._lock:
            upload.source.forgotten, upload.source.files = True, ()
            self._kept = {
                id: entry for id, entry in self._kept.items() if entry[1].source is not upload.source
            }

    def _trim(self) -> None:
        total, earliest = 0.0, self._clock() - self._seconds
        for place, (id, (used, upload)) in enumerate(reversed(list(self._kept.items()))):
            total += max(SMALLEST_MEGABYTES, upload.megabytes)
            if used < earliest or (place and total > self._megabytes):
                del self._kept[id]

    def _sweep(self) -> None:
        # Uploads must also expire on a server that nobody visits.
        while True:
            time.sleep(600)
            with self._lock:
                self._trim()


shelf: Shelf[Upload] = Shelf()
