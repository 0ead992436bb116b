"""Take files from a visitor, and hold them no longer than needed."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from pages.parts import internals
from smss_core.errors import InputError

_UNSAFE = re.compile(r'[\x00-\x1f<>:"/\\|?*]')


def take(label: str, key: str) -> dict[str, bytes]:
    """Show a drop zone. Return the files' contents by name in the run after a drop, and else nothing.

    The zone is then emptied, so keep what you need in the session state.
    """
    count = st.session_state.get(f"{key}-count", 0)
    place = st.empty()
    files = place.file_uploader(label, accept_multiple_files=True, key=f"{key}-{count}")
    if not files:
        return {}
    contents = {file.name: file.getvalue() for file in files}
    for file in files:
        internals.forget_upload(file.file_id)
    st.session_state[f"{key}-count"] = count + 1
    place.file_uploader(label, accept_multiple_files=True, key=f"{key}-{count + 1}")
    return contents


@contextmanager
def on_disk(contents: Mapping[str, bytes]) -> Iterator[list[Path]]:
    """The files in a temporary folder, under names that cannot lead out of it."""
    with tempfile.TemporaryDirectory(prefix="smss-") as folder:
        paths = []
        for name, data in contents.items():
            path = Path(folder) / (_UNSAFE.sub("_", name).strip(". ") or "file")
            try:
                with path.open("xb") as file:
                    file.write(data)
            except OSError as error:
                raise InputError(f'"{name}" cannot be stored ({error.strerror}). Rename it.') from None
            paths.append(path)
        yield paths
