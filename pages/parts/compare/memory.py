"""What a visitor has chosen, uploaded and computed on the Compare page. It lives in their session alone."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from cachetools import LRUCache

from pages.parts.session import state
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.labels import Labels
from smss_core.measures.draft import PathDraft

Value = TypeVar("Value")

_KEY = "compare-memory"
_MOST_TYPES = 8
_MOST_RESULTS = 48


@dataclass
class Choices:
    """For one source type. `own` lists the structures that were typed or built; an upload has its name."""

    path: str = ""
    structure: str = ""
    own: list[str] = field(default_factory=list)
    draft: PathDraft | None = None
    label_origin: str = ""
    label_file: tuple[str, Labels] | None = None
    grade_file: tuple[str, Grades] | None = None
    typed_grades: dict[str, dict[str, int]] = field(default_factory=dict)
    tuned: set[str] = field(default_factory=set)


@dataclass
class _Memory:
    network: str
    choices: LRUCache[str, Choices] = field(default_factory=lambda: LRUCache(_MOST_TYPES))
    results: LRUCache[Hashable, Any] = field(default_factory=lambda: LRUCache(_MOST_RESULTS))


def choices() -> Choices:
    """The choices for the current source type. They end when another network opens."""
    return _memory().choices.setdefault(state.current().type, Choices())


def has(key: Hashable) -> bool:
    """Whether `result` would answer at once."""
    return _scoped(key) in _memory().results


def result(key: Hashable, compute: Callable[[], Value]) -> Value:
    """The stored result for this key, network and type, or else that of `compute`."""
    results, key = _memory().results, _scoped(key)
    if key not in results:
        results[key] = compute()
    return results[key]


def _scoped(key: Hashable) -> Hashable:
    settings = state.current()
    return settings.type, settings.without, settings.unweighted, state.edits(), key


def _memory() -> _Memory:
    network = state.whole_network().fingerprint
    if _KEY not in st.session_state or st.session_state[_KEY].network != network:
        st.session_state[_KEY] = _Memory(network)
    return st.session_state[_KEY]
