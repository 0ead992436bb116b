"""What a visitor has computed on the Compare page. What they typed or uploaded is in `session.additions`."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from cachetools import LRUCache

from pages.parts.session import state
from pages.parts.session.edits import applied
from smss_core.measures.draft import PathDraft
from smss_core.network import Network

Value = TypeVar("Value")

_KEY = "compare-memory"
_MOST_TYPES = 8
_MOST_RESULTS = 48


@dataclass
class Choices:
    """For one source type. `tuned` has the metrics whose tuned results are asked for."""

    draft: PathDraft | None = None
    tuned: set[str] = field(default_factory=set)


@dataclass
class _Memory:
    network: str
    choices: LRUCache[str, Choices] = field(default_factory=lambda: LRUCache(_MOST_TYPES))
    results: LRUCache[Hashable, Any] = field(default_factory=lambda: LRUCache(_MOST_RESULTS))


def choices() -> Choices:
    """The choices for the current source type. They end when another network opens."""
    return _memory().choices.setdefault(state.current().type, Choices())


def whole_network() -> Network:
    """The whole network after the what-if edits, which is what a `ModelSpec` applies to."""
    return result("network", lambda: applied(state.whole_network(), state.edits()))


def find(key: Hashable) -> Any:
    """The stored result for this key, or None."""
    return _memory().results.get(_scoped(key))


def keep(key: Hashable, value: object) -> None:
    """Store a result that was computed elsewhere."""
    _memory().results[_scoped(key)] = value


def result(key: Hashable, compute: Callable[[], Value]) -> Value:
    """The stored result for this key, network and type, or else that of `compute`."""
    results, key = _memory().results, _scoped(key)
    if key not in results:
        results[key] = compute()
    return results[key]


def _scoped(key: Hashable) -> Hashable:
    return state.current().type, state.edits(), key


def _memory() -> _Memory:
    network = state.whole_network().fingerprint
    if _KEY not in st.session_state or st.session_state[_KEY].network != network:
        st.session_state[_KEY] = _Memory(network)
    return st.session_state[_KEY]
