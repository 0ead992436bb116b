"""After a drag, visitors take turns to redraw the rest of their page.

A ranking is confirmed quickly, but a whole page costs several times as much. If a class redrew all its pages
at once, everyone's next ranking would wait behind them.
"""

import threading
import time
from collections import deque

from pages.parts.session import internals

# A turn passes on after this many seconds, even if its page is slow or was left.
_LONGEST = 1.0
_CHECK_EVERY = 0.03

_guard = threading.Lock()
_waiting: deque[int] = deque()
_holder, _until = 0, 0.0


def take() -> bool:
    """Wait for a turn. Gives up, and returns False, as soon as this visitor asks for something newer."""
    global _holder, _until
    me = threading.get_ident()
    _waiting.append(me)
    try:
        while not internals.run_is_outdated():
            with _guard:
                if _waiting[0] == me and time.monotonic() >= _until:
                    _holder, _until = me, time.monotonic() + _LONGEST
                    return True
            time.sleep(_CHECK_EVERY)
        return False
    finally:
        _waiting.remove(me)


def end() -> None:
    """Pass the turn on, if this run has it."""
    global _until
    with _guard:
        if _holder == threading.get_ident():
            _until = 0.0
