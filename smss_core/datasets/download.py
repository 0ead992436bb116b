"""Fetches an example's files into a cache, and checks them."""

import errno
import hashlib
import os
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from smss_core.errors import InputError
from smss_core.progress import report

ORIGIN = "https://raw.githubusercontent.com"
PATIENCE_SECONDS = 15


@dataclass(frozen=True)
class Remote:
    """A file in a GitHub repository, at a fixed commit.

    >>> remotes("imdb")[0].name
    'movie_metadata.csv'
    """

    repository: str
    commit: str
    path: str
    size: int
    sha256: str

    @property
    def name(self) -> str:
        """The file's name, there and in the cache."""
        return self.path.rsplit("/", 1)[-1]

    @property
    def url(self) -> str:
        """Its address. SMSS_MIRROR names another server with the same layout."""
        origin = os.environ.get("SMSS_MIRROR") or ORIGIN
        return f"{origin.rstrip('/')}/{self.repository}/{self.commit}/{self.path}"


def remotes(example: str) -> tuple[Remote, ...]:
    """The files of a real example."""
    listed = tomllib.loads(Path(__file__).with_name("sources.toml").read_text(encoding="utf-8"))
    return tuple(Remote(**entry) for entry in listed[example])


def cache_folder(example: str) -> Path:
    """Where an example's files are kept: under SMSS_CACHE, or else in the user's cache."""
    from platformdirs import user_cache_path

    # No shell expands the ~ in a service's settings, or in quotes. Path.expanduser raises on an unknown user.
    named = os.path.expanduser(os.environ.get("SMSS_CACHE", ""))  # noqa: PTH111
    return Path(named or user_cache_path("smss-explorer")) / example


def fetch(files: Sequence[Remote], folder: Path) -> list[Path]:
    """The files' paths, after downloading those that are absent or damaged."""
    wanted = [file for file in files if not _is_intact(file, folder)]
    bar = _ProgressBar(f"Downloading {folder.name}", sum(file.size for file in wanted))
    for index, file in enumerate(wanted):
        try:
            _download(file, folder, bar)
        except (OSError, ValueError) as error:
            cause, way_out = _diagnosis(error)
            addresses = "".join(f"\n  {each.url}" for each in wanted[index:])
            raise InputError(
                f'"{file.name}" could not be downloaded: {cause}. {way_out} '
                f"The folder {folder} needs these files, which you can also put there yourself:{addresses}"
            ) from None
    return [folder / file.name for file in files]


def _is_intact(file: Remote, folder: Path) -> bool:
    try:
        return hashlib.sha256((folder / file.name).read_bytes()).hexdigest() == file.sha256
    except OSError:
        return False


def _download(file: Remote, folder: Path, bar: "_ProgressBar") -> None:
    import pooch

    pooch.get_logger().setLevel("WARNING")
    folder.mkdir(parents=True, exist_ok=True)
    bar.stop = bar.done + file.size
    downloader = pooch.HTTPDownloader(
        progressbar=bar, chunk_size=_ProgressBar.CHUNK, timeout=PATIENCE_SECONDS
    )
    pooch.retrieve(file.url, f"sha256:{file.sha256}", file.name, folder, downloader=downloader)


def _diagnosis(error: OSError | ValueError) -> tuple[str, str]:
    """What went wrong, and what to do. The errors of requests are OSErrors too, so they come first."""
    from requests import exceptions

    retry, mirror = "Try again later.", "Set SMSS_MIRROR to the full address of a server that has the files."
    match error:
        case exceptions.HTTPError(response=response) if response is not None:
            if response.status_code in (404, 410):
                return f"the server has no such file (status {response.status_code})", mirror
            return f"the server refused or failed (status {response.status_code})", retry
        case exceptions.SSLError():
            return "the server's certificate could not be checked", "Check this machine's clock and proxy."
        case exceptions.Timeout():
            return f"the server did not answer in {PATIENCE_SECONDS} seconds", retry
        case exceptions.MissingSchema() | exceptions.InvalidSchema() | exceptions.InvalidURL():
            return "its address is not a web address", mirror
        case exceptions.RequestException():
            return "there is no connection to the server, or it broke off", "Check it, and try again."
        case OSError(errno=errno.ENOSPC | errno.EDQUOT):
            return "the disk is full", "Make room, or set SMSS_CACHE to a folder on another disk."
        case OSError():
            # Pooch raises its own PermissionError, which has no `strerror`.
            cause = error.strerror or os.strerror(error.errno or errno.EACCES)
            return f"the folder cannot be written ({cause})", "Set SMSS_CACHE to one that can be."
    return "what came does not match its checksum", retry


class _ProgressBar:
    """Takes the place of pooch's progress bar. Pooch counts whole chunks, and then the file once more."""

    CHUNK = 65_536

    def __init__(self, task: str, size: int) -> None:
        self.task, self.size = task, size
        self.done = self.stop = self.total = 0
        self.finished = False

    def update(self, count: int) -> None:
        if not self.finished:
            self.done += count
            report(self.task, min(self.done, self.stop), self.size)

    def reset(self) -> None:
        self.finished = True

    def close(self) -> None:
        self.done, self.finished = self.stop, False
        report(self.task, self.done, self.size)
