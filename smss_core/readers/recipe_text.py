"""The dataclasses of a recipe as TOML, and back. Their fields are the keys.

Version 1 is a stored format: keys may be added, but never removed or redefined.
"""

import json
import re
import tomllib
from dataclasses import MISSING, fields, is_dataclass
from types import UnionType
from typing import Any, NoReturn, get_args, get_origin

from smss_core.errors import InputError, suggestion

VERSION = 1
COLUMN_KEYS = ("id", "name", "surname", "key", "by", "type_column", "relation_column", "weight")
KINDS = {str: "text in quotes", bool: "true or false", int: "a whole number, 0 or more"}


def parse(kind: Any, text: str) -> Any:
    """The recipe that some TOML describes. Every mistake is named, an unknown key too."""
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The recipe is not valid TOML: {error}. Correct that line.") from None
    version = document.pop("version", None)
    if version is None:
        raise InputError(f"The recipe has no version. Start it with the line: version = {VERSION}")
    if type(version) is not int or version != VERSION:
        raise InputError(
            f"The recipe has version {version!r}, and this release reads version {VERSION}. "
            "Upgrade, or correct the line."
        )
    return _record(kind, document, "")


def write(recipe: Any) -> str:
    """TOML as a person would write it, with each end of a link on one line."""
    settings = _settings(recipe)
    parts = [_lines({"version": VERSION} | ({"name": recipe.name} if recipe.name else {}))]
    for name, reading in recipe.files.items():
        parts.append(f"[files.{_key(name)}]\n{_lines(_settings(reading))}")
    parts += [
        f"[{key}]\n{_lines(settings[key])}" for key in ("type_names", "relation_names") if key in settings
    ]
    for section in ("objects", "links", "labels"):
        parts += [f"[[{section}]]\n{_lines(_settings(block))}" for block in settings.get(section, ())]
    return "\n".join(parts)


def _refuse(place: str, problem: str) -> NoReturn:
    raise InputError(f"In the recipe, {place.strip() or 'the top level'} {problem}")


def _record(kind: Any, value: Any, place: str) -> Any:
    known = {field.name: field for field in fields(kind)}
    if not isinstance(value, dict):
        _refuse(place, f"must be a table with keys such as {', '.join(list(known)[:3])}.")
    for key in value:
        if key not in known:
            _refuse(place, f'has the unknown key "{key}". {suggestion(key, known)}')
    for key, field in known.items():
        if key not in value and field.default is MISSING and field.default_factory is MISSING:
            _refuse(place, f'lacks the key "{key}". Add it.')
    record = kind(**{key: _value(known[key].type, item, f"{place} {key}") for key, item in value.items()})
    if mistake := record.mistake():
        _refuse(place, mistake)
    return record


def _value(kind: Any, value: Any, place: str) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return _value(arguments[0], value, place)
    if is_dataclass(kind):
        return _record(kind, value, place)
    if origin is tuple:
        items = value if isinstance(value, list) else [value]
        return tuple(_value(arguments[0], item, f"{place} {number}") for number, item in enumerate(items, 1))
    if origin is dict:
        if isinstance(value, list) and place.endswith("attributes"):
            value = {str(column): column for column in value}
        if not isinstance(value, dict):
            _refuse(place, 'must be a table, such as { key = "value" }.')
        return {key: _value(arguments[1], item, f'{place} "{key}"') for key, item in value.items()}
    if kind is str and type(value) is int:
        return str(value)
    if type(value) is not kind or (kind is int and value < 0):
        _refuse(place, f"must be {KINDS[kind]}.")
    return value


def _settings(record: Any) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    values = {field.name: (getattr(record, field.name), field.default) for field in fields(record)}
    settings = {key: value for key, (value, default) in values.items() if value not in (default, {})}
    for key in COLUMN_KEYS:
        if re.fullmatch(r"[1-9][0-9]{0,3}", settings.get(key, "")):
            settings[key] = int(settings[key])
    return settings


def _lines(settings: dict[str, Any]) -> str:
    return "".join(f"{_key(key)} = {_toml(value)}\n" for key, value in settings.items())


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _toml(key)


def _toml(value: Any) -> str:
    if is_dataclass(value):
        return _toml(_settings(value))
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    # JSON spells text, numbers, truth values and lists as TOML does, but for one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
