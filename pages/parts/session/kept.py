"""The workspaces that this server keeps: in memory, and on disk if it was given a folder."""

import errno
import logging
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from pages.parts.session import folder, models
from pages.parts.session.models import Origin
from pages.parts.session.workspace import FileEntry, Version, Workspace
from smss_core import launcher
from smss_core.errors import InputError, SMSSError
from smss_core.network import Network
from smss_core.readers import File
from smss_core.readers.inputs import Inputs
from smss_core.readers.loading import attempt

HOURS = 24
MEGABYTES = 1_000
DISK_MEGABYTES = 2_000
# On a shared server nobody would tidy the folder. On a person's own machine nothing expires.
SHARED_DAYS = 30
# An upload counts as at least this much memory, which bounds their number.
SMALLEST_MEGABYTES = 10
# Earlier versions are read again when they are asked for.
_MOST_ORIGINS = 3

_log = logging.getLogger("smss")


@dataclass(frozen=True, eq=False)
class Upload:
    """A version of a workspace, with its network."""

    workspace: Workspace
    version: Version
    origin: Origin


class Workspaces:
    """What is only in memory lasts `hours` from its last use; past `megabytes`, the longest unused goes.

    What is in the `root` folder is never deleted to make room: past `disk_megabytes`, new work stays in
    memory, and its workspace says so in `unsaved`. `damaged` says what is wrong with the paths it has.
    """

    def __init__(
        self,
        root: Path | None = None,
        shared: bool = False,
        megabytes: float = MEGABYTES,
        disk_megabytes: float = DISK_MEGABYTES,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self.root, self.shared, self.disk_megabytes, self.clock = root, shared, disk_megabytes, clock
        self.damaged: dict[Path, SMSSError] = {}
        self._megabytes = megabytes
        self._all: dict[str, Workspace] = {}
        # Those that are on disk, each with its `folder.stamp` and its size there.
        self._saved: dict[str, tuple[object, int]] = {}
        self._lock = threading.RLock()
        self._sweeper: threading.Thread | None = None
        self.refresh()
        for path, error in self.damaged.items():
            _log.warning("%s: %s", path, error)

    def all(self) -> list[Workspace]:
        """Every workspace, the one used last first."""
        with self._lock:
            self._trim()
            return self._by_use()

    def get(self, id: str) -> Workspace | None:
        """The workspace with this id."""
        return self._all.get(id)

    def upload(self, id: str) -> Upload | None:
        """The version with this id. Its network is read again if need be, which may raise an SMSSError."""
        workspace = next((each for each in self.all() if id in each.versions), None)
        if workspace is None:
            return None
        version = workspace.versions[id]
        with workspace.reading:
            origin = workspace.origins.get(id) or models.uploaded(self._network(workspace, version), id)
            self.hold(upload := Upload(workspace, version, origin))
        return upload

    def files(self, workspace: Workspace, entries: Iterable[FileEntry]) -> tuple[File, ...]:
        """Some files of a workspace, with their contents."""
        held, path = workspace.contents, (self.root or Path()) / workspace.id
        return tuple(
            File(entry.name, held[entry.digest] if entry.digest in held else folder.read_file(path, entry))
            for entry in entries
        )

    def hold(self, upload: Upload) -> None:
        """Note that a tab uses an upload. That brings back one that there was no more room for."""
        workspace, id = upload.workspace, upload.version.id
        with self._lock:
            if not workspace.forgotten:
                others = [item for item in workspace.origins.items() if item[0] != id]
                workspace.origins = dict([*others[1 - _MOST_ORIGINS :], (id, upload.origin)])
                self.touch(workspace)

    def touch(self, workspace: Workspace) -> None:
        """Note that a workspace is in use."""
        with self._lock:
            if workspace.forgotten:
                return
            workspace.used = self.clock()
            self._all = {id: each for id, each in self._all.items() if id != workspace.id}
            self._all[workspace.id] = workspace
            if self.root and workspace.id in self._saved:
                with suppress(OSError):
                    os.utime(self.root / workspace.id, (workspace.used, workspace.used))
            self._trim()
            if self._sweeper is None:
                self._sweeper = threading.Thread(target=self._sweep, daemon=True)
                self._sweeper.start()

    @contextmanager
    def changing(self, workspace: Workspace) -> Iterator[None]:
        """Change a workspace in the block, and save it. Replace its dicts: others read them unlocked."""
        with self._lock:
            if self.root and workspace.id in self._saved:
                self._load(self.root / workspace.id)
            yield
            if not workspace.forgotten:
                self._save(workspace)
                self.touch(workspace)

    def save(self, workspace: Workspace) -> None:
        """Try again to save a workspace that is `unsaved`."""
        with self.changing(workspace):
            pass

    def forget(self, workspace: Workspace) -> None:
        """Remove a workspace from memory and disk, with what anyone has added to its versions."""
        with self._lock:
            self._remove(workspace)
            for other in self._by_use():
                if not other.additions.keys().isdisjoint(workspace.versions):
                    left = {id: each for id, each in other.additions.items() if id not in workspace.versions}
                    other.additions = left
                    self._save(other)
            workspace.versions, workspace.drafts, workspace.additions = {}, {}, {}
            workspace.contents, workspace.origins = {}, {}

    def remove_damaged(self, path: Path) -> None:
        """Delete what could not be read."""
        with self._lock:
            if path in self.damaged:
                _delete(path)
                self.refresh()

    def refresh(self) -> None:
        """Take in the folder as it is now. A second explorer on this machine may have changed it."""
        if self.root is None:
            return
        with self._lock:
            self.damaged = {}
            for path in {*folder.listed(self.root), *(self.root / id for id in self._saved)}:
                self._load(path)

    @property
    def megabytes_on_disk(self) -> float:
        """The space that the workspaces take."""
        return sum(size for _, size in list(self._saved.values())) / 1e6

    def _by_use(self) -> list[Workspace]:
        return sorted(self._all.values(), key=lambda each: each.used)[::-1]

    def _load(self, path: Path) -> None:
        id, known = path.name, self._all.get(path.name)
        if not path.exists():
            if known:
                self.forget(known)
            return
        if id not in self._saved or self._saved[id][0] != folder.stamp(path):
            try:
                found = folder.read(path)
            except SMSSError as error:
                self.damaged = self.damaged | {path: error}
                return
            self._saved[id] = folder.stamp(path), _disk_bytes(found)
            if known is None:
                self._all = self._all | {id: found}
            elif not known.unsaved:
                known.versions, known.drafts, known.additions = found.versions, found.drafts, found.additions
        if (path / folder.SET_ASIDE).exists():
            lost = "Its settings, what-if edits and grades could not be read. Its network is whole."
            self.damaged = self.damaged | {path / folder.SET_ASIDE: InputError(lost)}

    def _save(self, workspace: Workspace) -> None:
        needed = {entry.digest for entry in workspace.files}
        workspace.contents = {key: data for key, data in workspace.contents.items() if key in needed}
        record, additions = folder.record(workspace), folder.additions(workspace)
        workspace.record_bytes = len(record) + len(additions)
        if self.root is None:
            return
        path, size = self.root / workspace.id, _disk_bytes(workspace)
        growth = (size - self._saved.get(workspace.id, (None, 0))[1]) / 1e6
        if growth > 0 and self.megabytes_on_disk + growth > self.disk_megabytes:
            workspace.unsaved = f"the {self.disk_megabytes:,.0f} MB for kept uploads are used up"
            return
        try:
            folder.write(path, workspace, record, additions)
        except (OSError, SMSSError) as error:
            _log.warning("%s was not saved: %s", path, error)
            workspace.unsaved = _cause(error)
        else:
            workspace.unsaved, workspace.contents = "", {}
            self._saved[workspace.id] = folder.stamp(path), size

    def _remove(self, workspace: Workspace) -> None:
        if self.root:
            _delete(self.root / workspace.id)
        workspace.forgotten = True
        self._saved.pop(workspace.id, None)
        self._all = {id: each for id, each in self._all.items() if id != workspace.id}

    def _network(self, workspace: Workspace, version: Version) -> Network:
        inputs = Inputs(self.files(workspace, version.files), launcher.launched().limits)
        outcome = attempt(inputs, version.recipe, guessing=False)
        if outcome.network is None:
            raise InputError(f'The upload "{version.name}" cannot be opened again. {outcome.error}')
        objects, relations = outcome.network.objects.values(), outcome.network.relations
        doubts = [doubt.text for doubt in version.doubts]
        return Network(objects, relations, version.report, version.name, doubts)

    def _trim(self) -> None:
        now = self.clock()
        # What people add to the examples has room of its own, so that no upload evicts it.
        room, least = (
            {True: self._megabytes, False: self._megabytes / 10},
            {True: SMALLEST_MEGABYTES, False: 0.05},
        )
        totals = {True: 0.0, False: 0.0}
        for workspace in self._by_use():
            hours, is_saved = (now - workspace.used) / 3600, workspace.id in self._saved
            if is_saved and self.shared and hours > 24 * SHARED_DAYS:
                with suppress(SMSSError):
                    self._remove(workspace)
            elif workspace.origins or workspace.unsaved or not is_saved:
                is_upload = bool(workspace.versions or workspace.drafts)
                is_first = not totals[is_upload]
                totals[is_upload] += max(least[is_upload], _megabytes(workspace))
                if hours > HOURS or (totals[is_upload] > room[is_upload] and not is_first):
                    self._release(workspace)

    def _release(self, workspace: Workspace) -> None:
        if workspace.id in self._saved and not workspace.unsaved:
            workspace.origins = {}
            return
        self._all = {id: each for id, each in self._all.items() if id != workspace.id}
        if self.root and self._saved.pop(workspace.id, None):
            self._load(self.root / workspace.id)

    def _sweep(self) -> None:
        # Uploads must also expire on a server that nobody visits.
        while True:
            time.sleep(600)
            self.all()


def _cause(error: Exception) -> str:
    """Why a save failed, with no path of the server's in it."""
    cause = error if isinstance(error, OSError) else error.__context__
    if not isinstance(cause, OSError):
        return "its recipe could not be stored"
    is_full = cause.errno in (errno.ENOSPC, errno.EDQUOT)
    return "the disk is full" if is_full else f"the folder cannot be written ({cause.strerror})"


def _delete(path: Path) -> None:
    try:
        folder.remove(path)
    except OSError as error:
        raise InputError(f"It cannot be deleted: {error.strerror}. Delete {path} yourself.") from None


def _disk_bytes(workspace: Workspace) -> int:
    return max(workspace.file_bytes + workspace.record_bytes, 20_000)


def _megabytes(workspace: Workspace) -> float:
    """A guess at the memory that a workspace holds."""
    size = sum(map(len, workspace.contents.values())) + 10 * workspace.record_bytes
    for origin in workspace.origins.values():
        texts = sum(len(group) * (4 + len(group.attributes)) for group in origin.network.objects.values())
        size += 50 * origin.network.link_count + 100 * texts
    return size / 1e6


_starting = threading.Lock()
_servers: dict[tuple[Path | None, bool], Workspaces] = {}


def workspaces() -> Workspaces:
    """The workspaces of this server."""
    launched = launcher.launched()
    with _starting:
        if (key := (launched.folder, launched.shared)) not in _servers:
            _servers[key] = Workspaces(*key)
        return _servers[key]
