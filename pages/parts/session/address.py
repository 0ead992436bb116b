"""Settings to and from the URL. The parameter names are a public interface."""

from collections.abc import Callable, Mapping
from typing import Any

from pages.parts.session.settings import Features, Settings
from smss_core.rules import AUTO

Query = dict[str, list[str]]

_SWITCH = {"1": True, "true": True, "0": False, "false": False}
_READERS: dict[str, Callable[[str], Any]] = {
    "type": str,
    "match": str.lower,
    "local": lambda value: _SWITCH[value.lower()],
    "unweighted": lambda value: _SWITCH[value.lower()],
    "decay": float,
    "weights": lambda value: tuple(float(part) for part in value.split(",")),
    "source": str,
    "target": str,
    "text": str,
    "suggest": str,
    "relation": str,
    "step": int,
}
_LISTS = ("without", "like", "unlike", "where", "suggest_where")
PARAMETERS = ("network", "upload", "features", "importance", *_LISTS, *_READERS)


def write(settings: Settings, opening: Settings) -> Query:
    """The parameters for some settings. One that is absent stands for the network's `opening` value."""
    query = {"network": [settings.example]} | ({"upload": [settings.upload]} if settings.upload else {})
    query["type"] = [settings.type]
    if settings.match != AUTO or opening.match != AUTO:
        query["match"] = [settings.match]
    query["features"] = _written_features(settings.features)
    query["decay"] = [f"{settings.decay:.12g}"]
    query["weights"] = [",".join(f"{weight:.12g}" for weight in settings.weights)]
    if settings.importance:
        query["importance"] = [f"{name}:{value:.12g}" for name, value in settings.importance]
    for field in ("source", "target"):
        if getattr(settings, field) or (settings.type == opening.type and getattr(opening, field)):
            query[field] = [getattr(settings, field)]
    for field in _LISTS:
        if getattr(settings, field) or getattr(opening, field):
            query[field] = list(getattr(settings, field)) or [""]
    for field in ("text", "suggest", "relation", "local", "unweighted", "step"):
        if getattr(settings, field):
            query[field] = [spelt(getattr(settings, field))]
    return query


def read(query: Mapping[str, list[str]]) -> tuple[dict[str, Any], list[str]]:
    """The fields that a query sets, apart from the network, and a sentence for each unreadable one."""
    changes: dict[str, Any] = {name: tuple(filter(None, query[name])) for name in _LISTS if name in query}
    problems = []
    # Every address has this parameter, except those of the releases that had no features.
    changes["features"] = _read_features(query.get("features", ["0"]))
    for written in query.get("importance", []):
        name, _, number = written.rpartition(":")
        try:
            changes["importance"] = (*changes.get("importance", ()), (name, float(number)))
        except ValueError:
            problems.append(f'"{written[:40]}" is not an importance. Write one as Movie-Keyword:5.')
    for name, reader in _READERS.items():
        for value in query.get(name, [])[-1:]:
            try:
                changes[name] = reader(value)
            except (KeyError, ValueError):
                problems.append(f'"{value[:40]}" is not a value for {name}.')
    return changes, problems


def _written_features(features: Features) -> list[str]:
    if isinstance(features, tuple):
        return [f"{type}:{column}" for type, column in features]
    return [AUTO if features is None else spelt(features)]


def _read_features(written: list[str]) -> Features:
    if (last := written[-1].lower()) == AUTO or last in _SWITCH:
        return _SWITCH.get(last)
    return tuple((type, column) for type, _, column in (each.partition(":") for each in written))


def options(query: Query) -> Query:
    """The parameters that are no setting, and so belong to the page."""
    return {name: values for name, values in query.items() if name not in PARAMETERS}


def spelt(option: object) -> str:
    """A value of a page's option, as the URL has it."""
    return str(int(option) if isinstance(option, bool) else option)
