"""The shared settings, and how any wish is brought to the nearest valid ones."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from smss_core.errors import SettingError, SMSSError, counted
from smss_core.features import chosen_columns, columns
from smss_core.inspection import neighbourhood
from smss_core.inspection.construction import last_step
from smss_core.live.nearest import Question
from smss_core.measures.query import Query
from smss_core.measures.settings import MOST_DECAY
from smss_core.measures.spec import ModelSpec
from smss_core.network import Network
from smss_core.rules import AUTO, RULES
from smss_core.rules.choosing import checked_importance, checked_match

Features = bool | tuple[tuple[str, str], ...] | None
Importance = tuple[tuple[str, float], ...]
Problems = dict[str, str]
# Gives a spec resolved, with its network. Raises a SettingError if the rule cannot take it.
Resolve = Callable[[ModelSpec], tuple[ModelSpec, Network]]

_EXAMPLES = ("source", "like", "unlike", "text")
_SUGGESTION = ("suggest", "relation", "suggest_where")
_QUESTION = (*_EXAMPLES, "where", *_SUGGESTION)
_UNRESOLVED = ModelSpec("")


@dataclass(frozen=True)
class Settings:
    """What a visitor has chosen. Those from `state.current()` are always valid for their network.

    `example` is a name in `EXAMPLES`, or "launch", or "upload" with its id in `upload`. The fields of
    `wished` are as they were asked for, so `match` may be "auto" and `features` None; `spec` is the model
    that they come to. `weights` has one entry for each term, and sums to 1.

    `source` and `target` are ids, or "" while none is chosen: see `state.source()`. `like` has the examples
    after the source. `where` filters the source type, and `suggest_where` the type in `suggest`.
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
    features: Features = None
    like: tuple[str, ...] = ()
    unlike: tuple[str, ...] = ()
    text: str = ""
    where: tuple[str, ...] = ()
    suggest: str = ""
    relation: str = ""
    suggest_where: tuple[str, ...] = ()
    spec: ModelSpec = _UNRESOLVED

    @property
    def wished(self) -> ModelSpec:
        """The model as it was asked for."""
        links = (self.importance, self.without, self.unweighted)
        return ModelSpec(self.type, self.match, self.local, self.features, *links)

    @property
    def rule(self) -> str:
        """The name of the rule in use."""
        return self.spec.match

    def query(self, source: str) -> Query:
        """The examples and their filters. `source` stands in while neither one nor a text is chosen."""
        like = (self.source, *self.like) if self.source else () if self.text or self.unlike else (source,)
        return Query(like, self.unlike, self.text, self.where)

    def question(self, source: str) -> Question:
        """What is to be ranked for the `query`."""
        query = self.query(source)
        if self.suggest:
            return Question(replace(query, where=self.suggest_where), self.suggest, self.relation)
        return Question(query)


def source_types(network: Network) -> list[str]:
    """The types whose objects can be compared: those with a relation, or else with a column that serves."""
    own = [name for name in network.types if name not in network.feature_types]
    unlinked = {name for name in own if not network.schema.neighbours(name)}
    if unlinked:
        unlinked -= {column.type for column in columns(network) if not column.unused}
    return [name for name in own if name not in unlinked]


def applied(before: Settings, opening: Settings, changes: Mapping[str, Any]) -> Settings:
    """The wish that some changes stand for, with whatever belonged to the old values put back."""
    type = changes.get("type", before.type).casefold()
    if type != before.type.casefold():
        fresh = opening if type == opening.type.casefold() else Settings()
        before = _taking(before, fresh, "weights", "target", "step", *_QUESTION)
    new = {name for name, value in changes.items() if value != getattr(before, name)}
    if "source" in changes and "like" not in changes:
        before = replace(before, like=(), unlike=(), text="")
    if "suggest" in new:
        before = replace(before, relation="", suggest_where=())
    # A target that the visitor chose outlasts a change of source, but no other new question.
    unchosen = "source" in new and before.target in (opening.target, changes["source"])
    if unchosen or new.intersection(_QUESTION) - {"source"}:
        before = replace(before, target="")
    return replace(before, **changes)


def fitted(wish: Settings, before: Settings, whole: Network, resolve: Resolve) -> tuple[Settings, Problems]:
    """The valid settings nearest to `wish`, and a sentence for each field that could not be granted.

    Such a field keeps its value from `before` where that still fits. What the rule cannot take is under
    "rule", and what is wrong with the question under "query".
    """
    problems: Problems = {}
    without = _without(wish.without, whole, problems)
    network = whole.without(*without)
    type = _type(wish.type, before.type, network, problems)
    if type != before.type:
        before = _taking(before, Settings(), "weights", "target", *_QUESTION)
    if "type" in problems:
        wish = _taking(wish, before, "weights", "target", *_QUESTION)
    wish = replace(
        wish,
        type=type,
        without=without,
        match=_match(wish.match, before.match, problems),
        local=bool(wish.local),
        unweighted=bool(wish.unweighted) and whole.weighted,
        features=_features(wish.features, before.features, network, type, problems),
    )
    # Words and values bring relations of their own, and whether they count does not hang on an importance.
    linked = resolve(replace(wish.wished, importance=(), local=False))[1] if wish.importance else network
    wish = replace(wish, importance=_importance(wish.importance, before.importance, linked, problems))
    before = replace(before, importance=_importance(before.importance, (), linked, {}))
    wish, network = _ruled(wish, before, resolve, problems)
    wish = _asked(wish, before, network, problems)
    structure = RULES[wish.rule].structure(network.schema, type)
    if not 0 <= wish.decay <= MOST_DECAY:
        problems["decay"] = f"λ runs from 0 to {MOST_DECAY}, so it cannot be {wish.decay:g}."
    if not 0 <= wish.step <= last_step(structure):
        problems["step"] = f"This construction has steps 0 to {last_step(structure)}."
    settings = replace(
        wish,
        decay=before.decay if math.isnan(wish.decay) else float(min(max(wish.decay, 0), MOST_DECAY)),
        weights=_weights(wish.weights, before.weights, structure.h0, problems),
        target=_target(wish.target, before.target, network, type, problems),
        step=int(min(max(wish.step, 0), last_step(structure))),
    )
    return settings, problems


def carried(settings: Settings, old: Network, opening: Settings, new: Network) -> Settings:
    """The settings of one network as a wish for another. Objects are looked for by name."""
    if settings.type not in source_types(new):
        return _taking(opening, settings, "match", "local", "decay")
    objects = old.objects[settings.type]

    def named(*keys: str) -> tuple[str, ...]:
        return tuple(key and objects.labels[objects.positions[key]] for key in keys)

    source, target = named(settings.source, settings.target)
    settings = replace(settings, like=named(*settings.like), unlike=named(*settings.unlike))
    return replace(settings, example=opening.example, upload=opening.upload, source=source, target=target)


def _taking(settings: Settings, other: Settings, *fields: str) -> Settings:
    return replace(settings, **{field: getattr(other, field) for field in fields})


def _features(wish: Features, before: Features, network: Network, type: str, problems: Problems) -> Features:
    if not isinstance(wish, bool | None):
        try:
            wish = _columns(wish, network)
        except SMSSError as error:
            problems["features"] = error.plain
            wish = None if isinstance(before, tuple) else before
    own = wish is not False and not (isinstance(wish, tuple) and type not in dict(wish))
    if own or network.schema.neighbours(type):
        return wish
    problems["features"] = (
        f'"{type}" has no links, so only its text and numbers can be compared. "Use text and numbers", in '
        "the sidebar, is therefore on."
    )
    return None


def _columns(wish: Iterable[tuple[str, str]], network: Network) -> Features:
    # An address joins the two names with a colon, and either may hold one.
    known = {f"{column.type}:{column.name}": column for column in columns(network)}
    found = []
    for type, name in wish:
        column = known.get(f"{type}:{name}") or chosen_columns(network, {type: [name]})[0]
        if column.unused:
            raise SettingError(f'Column "{column.name}" cannot be used: {column.unused}.')
        found.append((column.type, column.name))
    return tuple(dict.fromkeys(found)) or False


def _asked(wish: Settings, before: Settings, network: Network, problems: Problems) -> Settings:
    """The wish with its question checked. Where that fails, as little as possible is taken back."""
    blank = Settings()
    for attempt in (
        wish,
        *(_taking(wish, before, *part) for part in (["where"], _SUGGESTION, _EXAMPLES, _QUESTION)),
        _taking(wish, blank, "text"),
        _taking(wish, blank, "where", *_SUGGESTION),
    ):
        try:
            return _checked(attempt, network)
        except SMSSError as error:
            problems.setdefault("query", error.plain)
    return _taking(wish, blank, *_QUESTION)


def _checked(settings: Settings, network: Network) -> Settings:
    type, like = settings.type, tuple(filter(None, (settings.source, *settings.like)))
    if settings == _taking(settings, Settings(), *_QUESTION):
        return settings
    settings = replace(
        settings, source="".join(like[:1]), like=like[1:], text=" ".join(settings.text.split())
    )
    hub = "" if like else network.objects[type].ids[neighbourhood.hub(network.without_features(), type)]
    query = settings.query(hub).checked(network, type)
    if query.text and not RULES[settings.rule].balanced:
        raise SettingError(f'The "{settings.rule}" rule cannot take a text. Use the "scaled" rule.')
    if like:
        settings = replace(settings, source=query.like[0], like=query.like[1:])
    settings = replace(settings, unlike=query.unlike, where=query.where)
    if not settings.suggest:
        return _taking(settings, Settings(), *_SUGGESTION)
    asked = settings.question(hub).checked(network, type)
    return replace(settings, suggest=asked.suggest, relation=asked.relation, suggest_where=asked.query.where)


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
    wish: Settings, before: Settings, resolve: Resolve, problems: Problems
) -> tuple[Settings, Network]:
    """The wish with its spec. Where the rule cannot take the rest, changes are taken back one by one."""
    for field in ("local", "importance", "match"):
        try:
            spec, network = resolve(wish.wished)
            break
        except SettingError as error:
            problems.setdefault("rule", error.plain)
            wish = _taking(wish, before, field)
    else:
        spec, network = resolve(wish.wished)
    return replace(wish, spec=spec), network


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
        problems["weights"] = f"Here the score takes {counted(count, 'weight')}, not {len(weights)}."
    elif min(weights) < 0 or not 0 < total < math.inf:
        problems["weights"] = "Weights are numbers of 0 or more, and not all 0."
    else:
        return weights if math.isclose(total, 1) else tuple(weight / total for weight in weights)
    return before if len(before) == count else (1 / count,) * count


def _target(wish: str, before: str, network: Network, type: str, problems: Problems) -> str:
    objects = network.objects[type]
    try:
        return objects.ids[objects.find(wish)] if wish else ""
    except SMSSError as error:
        problems["target"] = error.plain
        return before
