"""Workspaces on disk: a folder for each, which only its owner can read.

    ID/workspace.json   the format's number, the versions and the drafts, with their recipes as TOML
    ID/additions.json   settings, edits and grades, which change often and must not endanger the rest
    ID/files/SHA-256    the uploaded files

Format 1 is stored: keys may be added, but never removed or redefined.
"""

import hashlib
import json
import re
import shutil
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any, get_args, get_origin

from pages.parts.session.workspace import Additions, Draft, FileEntry, Revision, Version, Workspace
from smss_core.errors import InputError, SMSSError
from smss_core.export.writing import write_file
from smss_core.readers import Recipe
from smss_core.readers.doubts import Doubt

FORMAT = 1
RECORD = "workspace.json"
ADDITIONS = "additions.json"
SET_ASIDE = "additions.damaged"

_DAMAGE = (OSError, ValueError, TypeError, KeyError, RecursionError, SMSSError)


class LaterFormatError(InputError):
    """A later release wrote the workspace. It is whole, and must be left alone."""


def listed(root: Path) -> list[Path]:
    """The workspaces' folders. Whatever else is there is not ours."""
    try:
        return sorted(path for path in root.iterdir() if re.fullmatch(r"[0-9a-f]{32}", path.name))
    except OSError:
        return []


def stamp(path: Path) -> tuple[object, ...]:
    """A value that changes whenever the workspace is written, also by another server."""
    found = []
    for name in (RECORD, ADDITIONS):
        with suppress(OSError):
            status = (path / name).stat()
            found.append((status.st_ino, status.st_mtime_ns, status.st_size))
    return tuple(found)


def read(path: Path) -> Workspace:
    """The workspace in a folder, without its files' contents. Damaged additions are set aside."""
    try:
        text = (path / RECORD).read_bytes()
        workspace = _workspace(path.name, json.loads(text))
        for entry in workspace.files:
            if not _file(path, entry).is_file() or _file(path, entry).stat().st_size != entry.size:
                raise InputError(f'the file "{entry.name}" is missing or cut short')
        workspace.used, workspace.record_bytes = path.stat().st_mtime, len(text)
    except LaterFormatError:
        raise
    except _DAMAGE as error:
        cause = str(error).rstrip(".") if isinstance(error, SMSSError) else f"{RECORD} cannot be read"
        raise InputError(f"It is damaged: {cause}. Upload its files again.") from None
    try:
        text = (path / ADDITIONS).read_bytes()
        workspace.additions = _decoded(dict[str, Additions], json.loads(text))
        workspace.record_bytes += len(text)
    except _DAMAGE:
        with suppress(OSError):
            (path / ADDITIONS).replace(path / SET_ASIDE)
    return workspace


def read_file(path: Path, entry: FileEntry) -> bytes:
    """An uploaded file, exactly as it arrived."""
    with suppress(OSError):
        data = _file(path, entry).read_bytes()
        if hashlib.sha256(data).hexdigest() == entry.digest:
            return data
    raise InputError(f'The kept copy of "{entry.name}" is damaged or missing. Upload it again.')


def record(workspace: Workspace) -> bytes:
    """The contents of workspace.json."""
    drafts = [
        replace(draft, revisions=tuple(filter(_reads_back, draft.revisions)) or (Revision(Recipe()),))
        for draft in workspace.drafts.values()
    ]
    document = {"format": FORMAT, "owner": workspace.owner, "versions": [*workspace.versions.values()]}
    return json.dumps(document | {"drafts": drafts}, default=_encoded, indent=1).encode()


def additions(workspace: Workspace) -> bytes:
    """The contents of additions.json."""
    return json.dumps(workspace.additions, default=_encoded).encode()


def write(path: Path, workspace: Workspace, record: bytes, additions: bytes) -> None:
    """Save a workspace. Raises OSError or SMSSError, and then what was there still opens."""
    is_new = not path.exists()
    try:
        if not (path / RECORD).exists() or (path / RECORD).read_bytes() != record:
            _write_record(path, workspace, record)
        write_file(path / ADDITIONS, additions, 0o600)
    except (OSError, SMSSError):
        if is_new:
            shutil.rmtree(path, ignore_errors=True)
        raise


def remove(path: Path) -> None:
    """Delete a workspace's folder, or one damaged file."""
    with suppress(FileNotFoundError):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


def _write_record(path: Path, workspace: Workspace, record: bytes) -> None:
    # Nothing is called kept that would not open again.
    _workspace(path.name, json.loads(record))
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    path.mkdir(mode=0o700, exist_ok=True)
    (path / "files").mkdir(mode=0o700, exist_ok=True)
    needed = {_file(path, entry): entry for entry in workspace.files}
    for file, entry in needed.items():
        if entry.digest in workspace.contents and not file.exists():
            write_file(file, workspace.contents[entry.digest], 0o600)
    write_file(path / RECORD, record, 0o600)
    for file in set((path / "files").iterdir()) - set(needed):
        file.unlink()


def _file(path: Path, entry: FileEntry) -> Path:
    if not re.fullmatch(r"[0-9a-f]{64}", entry.digest):
        raise ValueError(entry.digest)
    return path / "files" / entry.digest


def _workspace(id: str, document: Any) -> Workspace:
    if _decoded(int, document["format"]) > FORMAT:
        raise LaterFormatError("A later release of SMSS Explorer wrote it. Upgrade to open it.")
    versions = _decoded(tuple[Version, ...], document["versions"])
    drafts = _decoded(tuple[Draft, ...], document["drafts"])
    return Workspace(
        id,
        _decoded(str, document["owner"]),
        {version.id: version for version in versions},
        {draft.id: draft for draft in drafts if draft.revisions},
    )


def _reads_back(revision: Revision) -> bool:
    """The form may pass through a recipe that is at odds with itself."""
    try:
        _decoded(Revision, json.loads(json.dumps(revision, default=_encoded)))
    except SMSSError:
        return False
    return True


def _encoded(value: Any) -> Any:
    if isinstance(value, Recipe):
        return value.text()
    if isinstance(value, Doubt):
        return {"text": value.text, "label": value.label, "recipe": value.recipe}
    return {field.name: getattr(value, field.name) for field in fields(value)}


def _decoded(kind: Any, value: Any) -> Any:
    """A value of a type from its JSON. Keys that a later release has added are passed over."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is Recipe:
        return Recipe.from_text(_decoded(str, value))
    if kind is Doubt:
        recipe = value["recipe"] and _decoded(Recipe, value["recipe"])
        return Doubt(_decoded(str, value["text"]), _decoded(str, value["label"]), recipe)
    if isinstance(kind, type) and is_dataclass(kind):
        known = [field for field in fields(kind) if field.name in _decoded(dict, value)]
        return kind(**{field.name: _decoded(field.type, value[field.name]) for field in known})
    if origin is dict:
        return {key: _decoded(arguments[1], item) for key, item in _decoded(dict, value).items()}
    if origin in (tuple, list):
        return origin(_decoded(arguments[0], item) for item in _decoded(list, value))
    if kind is not Any and not isinstance(value, (int, float) if kind is float else kind):
        raise TypeError(kind)
    return value
