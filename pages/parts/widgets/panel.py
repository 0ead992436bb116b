"""A guard round each part of a page, so that one failure leaves the rest standing."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.parts.session import notices, state
from pages.parts.widgets import text
from pages.parts.widgets.progress import progress
from smss_core.errors import SMSSError, TooLargeError, WayOut, listing
from smss_core.rules import AUTO, RULES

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
        text.notice(error.plain, "warning")
        _offer(error.ways_out, name)
    except SMSSError as error:
        text.notice(error.plain, "error")
    except Exception:
        _log.exception("The panel %r failed", name)
        text.notice(UNEXPECTED, "error")


def _offer(ways_out: tuple[WayOut, ...], name: str) -> None:
    with st.container(horizontal=True):
        for index, way in enumerate(ways_out):
            st.button(
                text.escape(_label(way)),
                key=f"way-out-{name}-{index}",
                type="secondary" if index else "primary",
                on_click=_take,
                args=(way,),
            )


def _label(way: WayOut) -> str:
    if way.match == AUTO:
        return "Choose the rule for me"
    return f'Use the "{way.match}" rule' if way.match else f"Leave out {listing(way.without, 4)}"


def _take(way: WayOut) -> None:
    settings = state.current()
    # Under "auto" the approximation would hold on to the rule that was refused.
    local = settings.local and way.match != AUTO and RULES[way.match or settings.rule].takes_local
    state.update(match=way.match or settings.match, local=local, without=settings.without + way.without)
    # From inside a fragment, the sidebar and the other panels must follow too.
    st.rerun()
