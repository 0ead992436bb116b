"""The shared settings, and how any wish is brought to the nearest valid ones."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from smss_core.errors import SettingError, SMSSError
from smss_core.inspection.construction import last_step
from smss_core.measures.settings import MOST_DECAY
from smss_core.network import Network
from smss_core.rules import AUTO, RULES
from smss_core.rules.choosing import checked_importance, checked_match

Importance = tuple[tuple[str, float], ...]
Problems = dict[str, str]


@dataclass(frozen=True)
class Settings:
    """What a visitor has chosen. Those from `state.current()` are always valid for their network.

    `example` is a name in `EXAMPLES`, or "launch", or "upload" with its id in `upload`. `match` is what was
    asked for, which may be "auto"; `rule` follows from it, and names the rule in use. `importance` pairs
    relations' names with values other than 1. `weights` has one entry for each term, and sums to 1.
    `source` and `target` are ids, or "" while none is chosen: see `state.source()`.
    """

    example: str = "toy"
    type: str = ""
    match: str = AUTO
    local: bool = False
    without: tuple[str, ...] = ()
    decay: float = 0.5
    weights: tuple[float, ...] = ()
    source: str = ""
    target: str = ""
    step: int = 0
    upload: str = ""
    importance: Importance = ()
    unweighted: bool = False
    rule: str = ""


def source_types(network: Network) -> list[str]:
    """The types whose objects can be compared: those with a relation."""
    return [name for name in network.types if network.schema.neighbours(name)]


def applied(before: Settings, opening: Settings, changes: Mapping[str, Any]) -> Settings:
    """The wish that some changes stand for. Weights, pair and step belong to one source type."""
    type = changes.get("type", before.type).casefold()
    if type != before.type.casefold():
        fresh = opening if type == opening.type.casefold() else Settings()
        before = replace(before, weights=fresh.weights, source=fresh.source, target=fresh.target, step=0)
    # An opening target goes with the opening source.
    if changes.get("source", before.source) != before.source and before.target in (
        opening.target,
        changes["source"],
    ):
        before = replace(before, target="")
    return replace(before, **changes)


def fitted(
    wish: Settings, before: Settings, whole: Network, rule_for: Callable[[Settings], str]
) -> tuple[Settings, Problems]:
    """The valid settings nearest to `wish`, and a sentence for each field that could not be granted.

    Such a field keeps its value from `before` where that still fits. `rule_for` names the rule for some
    settings, or raises a SettingError if that rule cannot take them; the sentence is then under "rule".
    """
    problems: Problems = {}
    without = _without(wish.without, whole, problems)
    network = whole.without(*without)
    type = _type(wish.type, before.type, network, problems)
    if type != before.type:
        before = replace(before, weights=(), source="", target="")
    if "type" in problems:
        wish = replace(wish, weights=before.weights, source=before.source, target=before.target)
    wish = replace(
        wish,
        type=type,
        without=without,
        match=_match(wish.match, before.match, problems),
        local=bool(wish.local),
        unweighted=bool(wish.unweighted) and whole.weighted,
        importance=_importance(wish.importance, before.importance, network, problems),
    )
    wish = _ruled(
        wish, replace(before, importance=_importance(before.importance, (), network, {})), rule_for, problems
    )
    structure = RULES[wish.rule].structure(network.schema, type)
    if not 0 <= wish.decay <= MOST_DECAY:
        problems["decay"] = f"λ runs from 0 to {MOST_DECAY}, so it cannot be {wish.decay:g}."
    if not 0 <= wish.step <= last_step(structure):
        problems["step"] = f"This construction has steps 0 to {last_step(structure)}."
    pair = {}
    for field in ("source", "target"):
        try:
            pair[field] = _id(getattr(wish, field), network, type)
        except SMSSError as error:
            problems[field] = error.plain
            pair[field] = getattr(before, field)
    settings = replace(
        wish,
        decay=before.decay if math.isnan(wish.decay) else float(min(max(wish.decay, 0), MOST_DECAY)),
        weights=_weights(wish.weights, before.weights, structure.h0, problems),
        source=pair["source"],
        target=pair["target"],
        step=int(min(max(wish.step, 0), last_step(structure))),
    )
    return settings, problems


def carried(settings: Settings, old: Network, opening: Settings, new: Network) -> Settings:
    """The settings of one network as a wish for another. Objects are looked for by name."""
    if settings.type not in source_types(new):
        return replace(opening, match=settings.match, local=settings.local, decay=settings.decay)
    objects = old.objects[settings.type]
    source, target = (
        key and objects.labels[objects.positions[key]] for key in (settings.source, settings.target)
    )
    return replace(settings, example=opening.example, upload=opening.upload, source=source, target=target)


def _match(wish: str, before: str, problems: Problems) -> str:
    try:
        return checked_match(wish)
    except SMSSError as error:
        problems["match"] = error.plain
        return before


def _importance(
    wish: Importance | Mapping[str, float], before: Importance, network: Network, problems: Problems
) -> Importance:
    values: dict[str, float] = {}
    for name, value in dict(wish).items():
        named = []
        try:
            named = [relation.name for relation in network.find_relations(name)]
            checked_importance(network, {name: value})
            values |= dict.fromkeys(named, float(value))
        except SMSSError as error:
            problems["importance"] = error.plain
            values |= {name: value for name, value in before if name in named}
    return tuple(sorted((name, value) for name, value in values.items() if value != 1))


def _ruled(
    wish: Settings, before: Settings, rule_for: Callable[[Settings], str], problems: Problems
) -> Settings:
    """The wish with its rule. Where that cannot take the rest, changes are taken back one by one."""
    for field in ("local", "importance", "match"):
        try:
            return replace(wish, rule=rule_for(wish))
        except SettingError as error:
            problems.setdefault("rule", error.plain)
            wish = replace(wish, **{field: getattr(before, field)})
    return replace(wish, rule=rule_for(wish))


def _without(names: Iterable[str], whole: Network, problems: Problems) -> tuple[str, ...]:
    kept: list[str] = []
    for name in names:
        try:
            if not whole.without(*kept, name).relations:
                raise SettingError(f'Without "{name}" no relation is left, so it stays in.')
        except SMSSError as error:
            problems["without"] = error.plain
            continue
        rest = whole.without(name)
        types = [type for type in whole.types if type not in rest.types]
        kept += types or [relation.name for relation in whole.relations if relation not in rest.relations]
    return tuple(dict.fromkeys(kept))


def _type(wish: str, before: str, network: Network, problems: Problems) -> str:
    usable = source_types(network)
    several = [name for name in usable if network.counts[name] > 1]
    fallback = before if before in usable else (several or usable)[0]
    try:
        found = network.find_type(wish or fallback)
    except SMSSError as error:
        cause = f'"{wish}" is left out.' if wish == before else error.plain
    else:
        if found in usable:
            return found
        cause = f'Type "{found}" has no relation left.'
    problems["type"] = f'{cause} The source type is now "{fallback}".'
    return fallback


def _weights(
    wish: Iterable[float], before: tuple[float, ...], count: int, problems: Problems
) -> tuple[float, ...]:
    weights = tuple(map(float, wish))
    total = sum(weights)
    if not weights:
        return (1 / count,) * count
    if len(weights) != count:
        problems["weights"] = f"Here the score takes {count} weight{'s' * (count > 1)}, not {len(weights)}."
    elif min(weights) < 0 or not 0 < total < math.inf:
        problems["weights"] = "Weights are numbers of 0 or more, and not all 0."
    else:
        return weights if math.isclose(total, 1) else tuple(weight / total for weight in weights)
    return before if len(before) == count else (1 / count,) * count


def _id(wish: str, network: Network, type: str) -> str:
    objects = network.objects[type]
    return objects.ids[objects.find(wish)] if wish else ""
