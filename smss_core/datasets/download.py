"""Fetches an example's files into a cache, and checks them."""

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

    return Path(os.environ.get("SMSS_CACHE") or user_cache_path("smss-explorer")) / example


def fetch(files: Sequence[Remote], folder: Path) -> list[Path]:
    """The files' paths, after downloading those that are absent or damaged."""
    wanted = [file for file in files if not _is_intact(file, folder)]
    meter = _Meter(f"Downloading {folder.name}", sum(file.size for file in wanted))
    for index, file in enumerate(wanted):
        try:
            _download(file, folder, meter)
        except OSError as error:
            cause = f"no connection, or the server refused: {type(error).__name__}"
            cause = f"the folder cannot be written: {error.strerror}" if error.filename else cause
            raise _by_hand(file, cause, wanted[index:], folder) from None
        except ValueError:
            raise _by_hand(file, "what came does not match its checksum", wanted[index:], folder) from None
    return [folder / file.name for file in files]


def _is_intact(file: Remote, folder: Path) -> bool:
    try:
        return hashlib.sha256((folder / file.name).read_bytes()).hexdigest() == file.sha256
    except OSError:
        return False


def _download(file: Remote, folder: Path, meter: "_Meter") -> None:
    import pooch

    pooch.get_logger().setLevel("WARNING")
    folder.mkdir(parents=True, exist_ok=True)
    meter.stop = meter.done + file.size
    downloader = pooch.HTTPDownloader(progressbar=meter, chunk_size=_Meter.CHUNK, timeout=PATIENCE_SECONDS)
    pooch.retrieve(file.url, f"sha256:{file.sha256}", file.name, folder, downloader=downloader)


def _by_hand(failed: Remote, cause: str, files: Sequence[Remote], folder: Path) -> InputError:
    addresses = "".join(f"\n  {file.name}: {file.url}" for file in files)
    return InputError(
        f'"{failed.name}" could not be downloaded ({cause}). '
        f"Try again, or put these files in the folder {folder}:{addresses}"
    )


class _Meter:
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
