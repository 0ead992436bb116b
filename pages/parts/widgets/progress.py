"""A progress bar for long work, which a change of setting abandons."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.parts.session import internals
from pages.parts.widgets import text
from smss_core.jobs import question
from smss_core.progress import reporting

DELAY = 0.3
INTERVAL = 0.1


class Outdated(BaseException):
    """Ends work whose fragment is about to run again. Like Streamlit's own signals, it is no Exception."""


@contextmanager
def progress() -> Iterator[None]:
    """Show a bar here if the block reports for longer than `DELAY` seconds. `panel` includes this.

    Drawing the bar is where Streamlit stops a run that a newer one replaces. It does not do that for
    a widget inside a fragment, so there the rest of the block is skipped instead. Jobs pause meanwhile.
    """
    place = st.empty()
    first = due = time.monotonic() + DELAY

    def listen(task: str, done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        due = time.monotonic() + INTERVAL
        if internals.fragment_is_outdated():
            raise Outdated
        place.progress(min(1.0, max(0.0, done / total)) if total else 0.0, text.escape(task))

    try:
        with question(), reporting(listen):
            yield
    except Outdated:
        pass
    except Exception:
        place.empty()
        raise
    else:
        if due != first:
            place.empty()
