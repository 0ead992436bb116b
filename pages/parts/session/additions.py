"""What the visitor has added to the network in use: paths, grades and labels, and a word on their edits."""

import copy
import json
from typing import Any

from pages.parts.session import state
from smss_core.errors import counted

_MOST_NAMED = 20


def get(name: str, default: Any) -> Any:
    """A copy of what `keep` was given for the current source type, or else `default`."""
    return copy.deepcopy(state.added().by_type.get(state.current().type, {}).get(name, default))


def keep(name: str, value: Any) -> None:
    """Keep plain JSON with the network in use and its source type. An empty value is removed."""
    by_type, type = state.added().by_type, state.current().type
    values = by_type.get(type, {}) | {name: json.loads(json.dumps(value))}
    by_type = by_type | {type: {key: each for key, each in values.items() if each}}
    state.add(by_type={key: each for key, each in by_type.items() if each})


def edits_summary() -> str:
    """How many links the what-if edits change, or "" if there are none."""
    return f"What if: {counted(len(state.edits()), 'link')} changed" if state.edits() else ""


def edits_note() -> str:
    """A sentence for each download that says which links were changed, or "" if none was."""
    edits, objects = state.edits(), state.whole_network().objects
    if not edits:
        return ""
    changes = [
        ("added " if edit.present else "removed ")
        + " – ".join(
            objects[type].display_names[objects[type].find(key)] for type, key in (edit.first, edit.second)
        )
        for edit in edits[:_MOST_NAMED]
    ]
    if len(edits) > _MOST_NAMED:
        changes.append(f"and {len(edits) - _MOST_NAMED:,} more")
    return f"{edits_summary()} ({'; '.join(changes)})."
