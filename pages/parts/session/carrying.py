"""Settings and additions follow a correction of their network, also where it renames a type."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pages.parts.session.edits import Edit, applied, net
from pages.parts.session.models import Origin
from pages.parts.session.settings import Settings, carried
from pages.parts.session.workspace import Additions
from smss_core import features
from smss_core.errors import SMSSError
from smss_core.network import Network

# The settings that name types or relations. Others name objects, and an object may be called like a type.
_SCHEMA_SETTINGS = ("type", "without", "importance", "features", "suggest", "relation")


def new_names(old: Network, new: Network) -> dict[str, str]:
    """The new name of each renamed type and relation. A new type is known by holding most of an old one."""
    names = {}
    fresh = {type: set(new.objects[type].ids) for type in new.types if type not in old.types}
    for type in old.types:
        if fresh and type not in new.types:
            ids = set(old.objects[type].ids)
            best = max(fresh, key=lambda name: len(ids & fresh[name]) / len(ids | fresh[name] | {""}))
            if len(ids & fresh[best]) > len(ids) / 2:
                names[type] = best
    for relation in old.relations:
        if relation.name == "-".join(relation.types) and not names.keys().isdisjoint(relation.types):
            names[relation.name] = "-".join(names.get(type, type) for type in relation.types)
    # The relations of words and values are called after their type and column.
    for column in features.columns(old) if names else ():
        if column.type in names:
            names.setdefault(f"{column.type}-{column.name}", f"{names[column.type]}-{column.name}")
    return names


def settings(before: Settings, old: Network, new: Origin) -> Settings:
    """The settings for a new network, as far as those of the old one fit it."""
    names = new_names(old, new.network)
    wish = replace(before, **{name: _renamed(getattr(before, name), names) for name in _SCHEMA_SETTINGS})
    wish = replace(
        wish, where=_conditions(wish.where, names), suggest_where=_conditions(wish.suggest_where, names)
    )
    if wish.type == before.type:
        wish = carried(wish, old, new.opening, new.network)
    else:
        wish = replace(wish, example=new.opening.example, upload=new.opening.upload)
    return new.fitted(wish, new.opening)[0]


def additions(before: Additions, old: Network, new: Network) -> Additions:
    """The additions for a corrected network. The old version keeps those that no longer fit."""
    names, edits, edited = new_names(old, new), [], new
    for edit in net(before.edits):
        first, second = ((names.get(type, type), key) for type, key in (edit.first, edit.second))
        moved = Edit(first, second, edit.present, names.get(edit.relation, edit.relation))
        with suppress(SMSSError):
            edited = applied(edited, [moved])
            edits.append(moved)
    by_type = {}
    for type, values in before.by_type.items():
        paths = {"paths": [_path(path, names) for path in values["paths"]]} if "paths" in values else {}
        by_type[names.get(type, type)] = values | paths
    answered = [in_new_words(text, names) for text in before.answered]
    return Additions({}, tuple(edits), tuple(text for text in answered if text in new.doubts), by_type)


def in_new_words(text: str, names: dict[str, str]) -> str:
    """A doubt's text, with the types that it quotes renamed."""
    return re.sub(r'"([^"]+)"', lambda found: f'"{names.get(found[1], found[1])}"', text)


def _conditions(where: tuple[str, ...], names: dict[str, str]) -> tuple[str, ...]:
    return tuple(
        re.sub(r"^[^=!<>]+", lambda found: names.get(found[0].strip(), found[0]), each) for each in where
    )


def _path(path: str, names: dict[str, str]) -> str:
    return re.sub(r"[^,()]+", lambda found: names.get(found[0].strip(), found[0]), path)


def _renamed(value: Any, names: dict[str, str]) -> Any:
    if isinstance(value, tuple):
        return tuple(_renamed(item, names) for item in value)
    return names.get(value, value) if isinstance(value, str) else value
