"""A workspace: all that a person has made of one upload. The fields here are the keys of a stored format."""

import hashlib
import secrets
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from pages.parts.session.edits import Edit
from pages.parts.session.models import Origin
from smss_core.readers import File, Recipe
from smss_core.readers.doubts import Doubt


def new_id() -> str:
    """128 random bits, fit for a URL."""
    return secrets.token_hex(16)


@dataclass(frozen=True)
class FileEntry:
    """An uploaded file. Its contents are kept once under their SHA-256, however many versions use them."""

    name: str
    digest: str
    size: int


@dataclass(frozen=True)
class Revision:
    """A recipe as it was asked for. `doubts` are those about an earlier guess that it leaves open."""

    recipe: Recipe
    guessing: bool = True
    doubts: tuple[Doubt, ...] = ()


@dataclass(frozen=True)
class Draft:
    """Files with the corrections made so far, latest last, that are not in use yet.

    It `corrects` the version with that id, or the network given at launch, or else nothing.
    """

    id: str
    name: str
    files: tuple[FileEntry, ...]
    revisions: tuple[Revision, ...]
    owner: str
    changed: float
    corrects: str = ""


@dataclass(frozen=True)
class Version:
    """A network that was put to use. Its link has the `id`, and each correction is a new version.

    The recipe is complete even if it was `guessed`, so that a later release's guess cannot change it.
    `doubts` and `report` are kept as they were shown, since a written recipe does not give them again.
    """

    id: str
    name: str
    files: tuple[FileEntry, ...]
    recipe: Recipe
    made: float
    guessed: bool = False
    doubts: tuple[Doubt, ...] = ()
    report: tuple[str, ...] = ()


@dataclass(frozen=True)
class Additions:
    """What a person has added to one network.

    `settings` are the last ones, as the address has them. `edits` has every click, for Undo. `answered` has
    the doubts that were found groundless. `by_type` has paths, grades and labels for each source type.
    """

    settings: dict[str, list[str]] = field(default_factory=dict)
    edits: tuple[Edit, ...] = ()
    answered: tuple[str, ...] = ()
    by_type: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass(eq=False)
class Workspace:
    """Change one only inside `Workspaces.changing`, which saves it.

    `additions` go by the version's id, the one changed last at the end. Each visitor also has a workspace
    with no files, for what they add to the examples and to other people's uploads.
    """

    id: str
    owner: str
    versions: dict[str, Version] = field(default_factory=dict)
    drafts: dict[str, Draft] = field(default_factory=dict)
    additions: dict[str, Additions] = field(default_factory=dict)
    used: float = 0.0
    # The rest is not stored. `contents` has the files that are not on disk, and `unsaved` says why.
    contents: dict[str, bytes] = field(default_factory=dict)
    unsaved: str = ""
    origins: dict[str, Origin] = field(default_factory=dict)
    reading: threading.Lock = field(default_factory=threading.Lock)
    record_bytes: int = 0
    forgotten: bool = False

    @property
    def latest(self) -> Version | None:
        """The version that was worked on last."""
        versions = self.versions
        return next((versions[id] for id in reversed([*versions, *self.additions]) if id in versions), None)

    @property
    def name(self) -> str:
        """What the pages call it."""
        named = self.latest or next(reversed(self.drafts.values()), None)
        return named.name if named else ""

    @property
    def files(self) -> list[FileEntry]:
        """The files of all its versions and drafts."""
        holders: list[Version | Draft] = [*self.versions.values(), *self.drafts.values()]
        return list(dict.fromkeys(entry for holder in holders for entry in holder.files))

    @property
    def file_bytes(self) -> int:
        """The size of its files."""
        return sum({entry.digest: entry.size for entry in self.files}.values())

    def take_files(self, files: Iterable[File]) -> tuple[FileEntry, ...]:
        """Hold some files' contents for a version or a draft."""
        entries = []
        for file in files:
            entries.append(FileEntry(file.name, hashlib.sha256(file.data).hexdigest(), len(file.data)))
            self.contents = self.contents | {entries[-1].digest: file.data}
        return tuple(entries)
