"""Paths, folders and archives become a flat list of files in memory, within the size limit."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from smss_core.errors import InputError, TooLargeError

# A doubt with these words means that a file is not whole, so its network should replace no other unasked.
CUT_SHORT = "seems cut short"
MOST_FILES = 2_000
MOST_NESTING = 3
SQLITE_START, LOG_SUFFIX = b"SQLite format 3\0", "-wal"
UTF8_FLAG = 0x800
PACKED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|xz)$", re.I)
# Zip files, but not of tables.
PACKED_PROJECT = re.compile(r"\.(gephi|cys|npz|pth?)$", re.I)
STREAMS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
# Never opened, so that a folder's pictures and trained models do not count towards the limit.
OTHER_SUFFIX = re.compile(r"\.(md|rst|pdf|png|jpe?g|svg|py|pyc|ipynb|sh|docx|npy|npz|pkl|pickle|pth?)$", re.I)


@dataclass(frozen=True)
class File:
    """A file in memory, such as an upload. Its name is only a name: no disk is touched.

    Parameters
    ----------
    name : str
        The file's name. Its ending is a hint to the format.
    data : bytes
        Its contents.

    Examples
    --------
    >>> import smss_core as smss
    >>> smss.load(File("club.csv", b"Member,Book\\nAna,Emma\\nBen,Emma")).counts
    {'Member': 2, 'Book': 1}
    """

    name: str
    data: bytes = field(repr=False)


def cut_short(name: str, sign: str) -> str:
    """The doubt or the error for a file that is not whole. `sign` says how that shows."""
    return f'"{name}" {CUT_SHORT}: {sign}. Download or export it again.'


def is_log(name: str, names: Container[str]) -> bool:
    """Whether a file is SQLite's log of another of some files, or the index to that log."""
    return name.endswith((LOG_SUFFIX, "-shm")) and name[:-4] in names


class InputBudget:
    """The bytes and files that an import may still take."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.used = 0
        self.files = 0

    def spend(self, name: str, size: int) -> None:
        """Count bytes before they are read."""
        self.used += size
        if self.used > self.limit:
            raise TooLargeError(
                f'With "{name}" the input is at least {_size(self.used)} unpacked, and the limit is '
                f"{_size(self.limit)}. Load fewer or smaller files, or raise the input limit.",
                self.used,
                self.limit,
            )

    def count(self, name: str) -> None:
        """Count one more file."""
        self.files += 1
        if self.files > MOST_FILES:
            message = f'"{name}" holds more than {MOST_FILES:,} files. Give only those of the network.'
            raise TooLargeError(message, self.files, MOST_FILES)

    def read(self, name: str, stream: Any) -> bytes:
        """All of a stream whose size is not known in advance."""
        buffer = io.BytesIO()
        while chunk := stream.read(1 << 20):
            self.spend(name, len(chunk))
            buffer.write(chunk)
        return buffer.getvalue()


def from_path(path: Path, budget: InputBudget, name: str | None = None) -> list[File]:
    """The file at a path, with its log if it is a database, or all files under it."""
    files = _from_path(path, budget, name)
    if path.is_file() and files and files[0].data.startswith(SQLITE_START):
        log = Path(f"{path.resolve()}{LOG_SUFFIX}")
        files += _from_path(log, budget, files[0].name + LOG_SUFFIX) if log.is_file() else []
    return files


def _from_path(path: Path, budget: InputBudget, name: str | None) -> list[File]:
    try:
        if not path.is_dir():
            with path.open("rb") as stream:
                size = os.fstat(stream.fileno()).st_size
                budget.spend(path.name, size)
                data = stream.read(size) if size else budget.read(path.name, stream)
            return unpacked(File(name or path.name, data), budget)
        files = []
        for inner in _walk(path, budget):
            relative = inner.relative_to(path).as_posix()
            files += (
                [File(relative, b"")]
                if OTHER_SUFFIX.search(relative)
                else _from_path(inner, budget, relative)
            )
        return files
    except OSError as error:
        raise InputError(f'"{path}" cannot be opened: {error.strerror}. Check the path.') from None


def from_memory(source: Any, budget: InputBudget) -> list[File]:
    """The files in a `File`, in bytes or in an open file."""
    if isinstance(source, File):
        name, data = source.name, source.data
    elif isinstance(source, bytes):
        name, data = "table", source
    else:
        name = re.split(r"[/\\]", str(getattr(source, "name", "table")))[-1]
        data = source.getvalue() if hasattr(source, "getvalue") else source.read(budget.limit + 1)
    budget.spend(name, len(data))
    return unpacked(File(name, data.encode("utf-8") if isinstance(data, str) else data), budget)


def unpacked(file: File, budget: InputBudget, depth: int = 0) -> list[File]:
    """The file itself or, if it is an archive, the files in it. Nothing is written to disk."""
    try:
        inner = _contents(file, budget)
    except (*DAMAGE, RuntimeError, OverflowError) as error:
        # A zip lists its contents at its end.
        if isinstance(error, EOFError) or re.search("not a zip file|unexpected end", str(error)):
            raise InputError(
                cut_short(file.name, "it stops before the end of what is packed in it")
            ) from None
        raise InputError(
            f'"{file.name}" cannot be unpacked: it is damaged, or has a password ({error}). '
            "Unpack it yourself, or get it again."
        ) from None
    if inner is None:
        return [File(PACKED_SUFFIX.sub("", file.name), file.data)]
    if depth > MOST_NESTING:
        raise InputError(f'"{file.name}" is archives within archives. Unpack it and load its files.')
    return [found for member in inner for found in unpacked(member, budget, depth + 1)]


def _size(count: int) -> str:
    return f"{count / 1e6:,.1f} MB" if count >= 1e6 else f"{count:,} bytes"


def _hidden(name: str) -> bool:
    return any(
        re.match(r"\.[^.]|__MACOSX$|~\$|Thumbs\.db$|_(SUCCESS|(common_)?metadata)$", part)
        for part in name.split("/")
    )


def _walk(folder: Path, budget: InputBudget) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not _hidden(name))
        for name in sorted(names):
            budget.count(folder.name)
            if not _hidden(name) and Path(parent, name).is_file():
                yield Path(parent, name)


def _contents(file: File, budget: InputBudget) -> list[File] | None:
    """The members of an archive, which take its place in the budget; None for any other file."""
    stream = io.BytesIO(file.data)
    for magic, opener in STREAMS.items():
        if re.match(magic, file.data):
            budget.used -= len(file.data)
            return [File(PACKED_SUFFIX.sub("", file.name), budget.read(file.name, opener(stream)))]
    if PACKED_PROJECT.search(file.name):
        return None
    if file.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_members(file, zipfile.ZipFile(stream), budget)
    if file.data[257:263] in (b"ustar\x00", b"ustar "):
        budget.used -= len(file.data)
        with tarfile.open(fileobj=stream, mode="r:") as archive:
            return _members(file, _tar_members(archive), archive.extractfile, budget)
    return None


def _tar_members(archive: tarfile.TarFile) -> Iterator[tuple[str, int, Any]]:
    """A hard link is a copy of an earlier member. Other links stay empty, and are reported as unused."""
    stored: dict[str, tarfile.TarInfo] = {}
    for entry in archive:
        if entry.isfile():
            stored[entry.name] = entry
        if entry.isfile() or entry.islnk() or entry.issym():
            data = stored.get(entry.linkname) if entry.islnk() else entry if entry.isfile() else None
            yield entry.name, data.size if data else 0, data


def _zip_name(entry: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8, and do not set the flag that says so."""
    try:
        return entry.filename if entry.flag_bits & UTF8_FLAG else entry.filename.encode("cp437").decode()
    except UnicodeError:
        return entry.filename


def _zip_members(file: File, archive: zipfile.ZipFile, budget: InputBudget) -> list[File] | None:
    budget.used -= len(file.data)
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):  # an office document
        budget.spend(file.name, sum(entry.file_size for entry in archive.infolist()))
        return None
    entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        # Python inflates the rarer methods with no bound, whatever size the archive declares.
        raise zipfile.BadZipFile("its compression method is not the usual one")
    members = ((_zip_name(entry), entry.file_size, entry) for entry in entries if not entry.is_dir())
    return _members(file, members, archive.open, budget)


def _members(
    file: File, members: Iterable[tuple[str, int, Any]], opener: Callable[[Any], Any], budget: InputBudget
) -> list[File]:
    wanted = []
    for name, size, entry in members:
        budget.count(file.name)
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
        if parts and not _hidden("/".join(parts)):
            needed = 0 if OTHER_SUFFIX.search(name) else size
            budget.spend(file.name, needed)
            wanted.append((parts, needed, entry))
    # An archive of a folder reads like the folder itself.
    shared = len(os.path.commonprefix([parts[:-1] for parts, _, _ in wanted]))  # noqa: RUF071
    beside = file.name[: file.name.rfind("/") + 1]
    return [
        File(beside + "/".join(parts[shared:]), opener(entry).read(size) if size else b"")
        for parts, size, entry in wanted
    ]
