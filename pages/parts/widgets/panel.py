"""A guard round each part of a page, so that one failure leaves the rest standing."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.parts.session import notices, state
from pages.parts.widgets import text
from pages.parts.widgets.progress import progress
from smss_core.errors import SMSSError, TooLargeError, WayOut, listing

UNEXPECTED = (
    "Something unexpected went wrong in this panel. Your network and settings are intact: "
    "change a setting to try again. The details are in the server's log."
)

_log = logging.getLogger("smss")


@contextmanager
def panel(name: str) -> Iterator[None]:
    """Run a block with progress, and show its error in place. `name` is unique on the page.

    After an error, or when its work is abandoned, the rest of the block is skipped and the script goes on.
    So code after the block must not rely on names that the block sets.
    """
    notices.show()
    try:
        with progress():
            yield
    except TooLargeError as error:
        text.notice(str(error), "warning")
        _offer(error.ways_out, name)
    except SMSSError as error:
        text.notice(str(error), "error")
    except Exception:
        _log.exception("The panel %r failed", name)
        text.notice(UNEXPECTED, "error")


def _offer(ways_out: tuple[WayOut, ...], name: str) -> None:
    with st.container(horizontal=True):
        for index, way in enumerate(ways_out):
            label = f'Use the "{way.match}" rule' if way.match else f"Leave out {listing(way.without, 4)}"
            st.button(
                text.escape(label),
                key=f"way-out-{name}-{index}",
                type="secondary" if index else "primary",
                on_click=_take,
                args=(way,),
            )


def _take(way: WayOut) -> None:
    settings = state.current()
    state.update(match=way.match or settings.match, without=settings.without + way.without)
    # From inside a fragment, the sidebar and the other panels must follow too.
    st.rerun()
