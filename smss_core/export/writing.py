"""Writes a file so that a failure leaves the one that was there."""

import errno
import os
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from smss_core.errors import InputError


def write_file(path: str | os.PathLike, data: bytes, mode: int = 0o666) -> None:
    """Write beside a file, then rename. A new file gets `mode`, less the umask, and an old one keeps its own.

    A symbolic link stays a link. A pipe or a device, which cannot be replaced, is written to directly.
    """
    try:
        path = Path(path)
        if path.exists() and not path.is_file():
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data, mode)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise InputError(
                f'"{path}" cannot be written: the disk is full. Make room, or choose a path on another disk.'
            ) from None
        raise InputError(f'"{path}" cannot be written: {error.strerror}. Choose another path.') from None


def _replace(path: Path, data: bytes, mode: int) -> None:
    old = path.stat() if path.exists() else None
    # A rename needs only the folder's permission, and would get round a file that is read-only.
    if old and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    beside = path.with_name(f".smss-{secrets.token_hex(8)}.tmp")
    first_mode = 0o600 if old else mode
    try:
        with open(beside, "xb", opener=lambda name, flags: os.open(name, flags, first_mode)) as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())  # some file systems report a full disk only now
        if old:
            with suppress(OSError, AttributeError):  # only root may give a file away, and not on Windows
                os.chown(beside, old.st_uid, old.st_gid)
            with suppress(OSError):  # a memory stick may have no permissions
                beside.chmod(stat.S_IMODE(old.st_mode))
        beside.replace(path)
    finally:
        beside.unlink(missing_ok=True)
