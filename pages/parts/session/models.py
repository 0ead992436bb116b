"""Derived networks, rule choices and models, held within bounds for all visitors."""

import uuid
import weakref
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import smss_core as smss
from pages.parts.session.edits import Edit, applied
from pages.parts.session.settings import Problems, Settings, fitted
from smss_core import launcher, neighbourhood
from smss_core.cache import SharedCache
from smss_core.datasets import Example
from smss_core.errors import InputError, SMSSError, TooLargeError
from smss_core.network import Network
from smss_core.rules import AUTO
from smss_core.rules.choosing import choose

TOY = "toy"
LAUNCH = "launch"
UPLOAD = "upload"

# Room for four fully used models of DBLP.
_MODELS_MEGABYTES = 1_500
_SMALLEST_MEGABYTES = 20
_LARGE_LINKS = 100_000


@dataclass(eq=False)
class Origin:
    """A whole network, before any edit, with the settings that it opens with."""

    network: Network
    opening: Settings
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def fitted(self, wish: Settings, before: Settings) -> tuple[Settings, Problems]:
        """The settings nearest to `wish` that are valid for this network. See `settings.fitted`."""
        return fitted(wish, before, self.network, lambda settings: choice(self, settings)[0])


def _share(network: Network) -> float:
    return min(1.0, max(1 / 16, network.link_count / _LARGE_LINKS))


def _megabytes(model: "smss.SMSS") -> float:
    """A guess at a model once used: its matrices, and caches that grow with it up to 300 MB."""
    size = max(model.entries, model.network.link_count)
    return _SMALLEST_MEGABYTES + 25e-6 * size + min(300, 1e-3 * size)


_networks: SharedCache[Network] = SharedCache(12, _share)
_trials: SharedCache[tuple[str, str]] = SharedCache(2_000, lambda found: 1)
_models: "SharedCache[tuple[smss.SMSS | TooLargeError, float]]" = SharedCache(
    _MODELS_MEGABYTES, lambda entry: entry[1]
)


def new_origin(network: Network, wish: Settings) -> Origin:
    """An origin whose derived networks and models are dropped as soon as nobody holds it."""
    origin = Origin(network, wish)
    for cache in (_networks, _trials, _models):
        weakref.finalize(origin, cache.forget, origin.token)
    origin.opening = origin.fitted(wish, Settings())[0]
    return origin


def uploaded(network: Network, id: str) -> Origin:
    """The origin of an upload. It opens on the objects that its owner is likely to ask about."""
    if not network.relations:
        raise InputError("This network has no links, so nothing can be compared. Add a file of links.")
    type = neighbourhood.subject(network)
    source = network.objects[type].ids[neighbourhood.showcase(network, type)]
    return new_origin(network, Settings(UPLOAD, type, source=source, upload=id))


def of_launch(network: Network) -> Origin:
    """The origin of the network given at launch."""
    return new_origin(network, Settings(LAUNCH))


def of_example(network: Network, example: Example) -> Origin:
    """The origin of an example."""
    # The toy keeps the paper's rule and pair. Elsewhere they follow from the network.
    wish = Settings(
        example=example.name,
        type=example.source_type,
        match=example.match if example.name == TOY else AUTO,
        without=example.without,
        decay=example.decay,
        weights=example.weights or (),
        source=example.source or "",
        target=(example.target or "") if example.name == TOY else "",
    )
    return new_origin(network, wish)


def network(
    origin: Origin, edits: tuple[Edit, ...], without: tuple[str, ...] = (), unweighted: bool = False
) -> Network:
    """An origin's network after some edits, without some types and relations, or without link weights."""

    def build() -> Network:
        if unweighted:
            return network(origin, edits, without).unweighted()
        if without:
            return network(origin, edits).without(*without)
        return applied(origin.network, edits)

    key = (edits, without, unweighted)
    return _networks.get(origin.token, key, build) if any(key) else origin.network


def seen(origin: Origin, edits: tuple[Edit, ...], settings: Settings, features: bool = True) -> Network:
    """The network that takes part under some settings."""
    return network(origin, edits, settings.without, settings.unweighted)


def choice(origin: Origin, settings: Settings) -> tuple[str, str]:
    """The name of the rule for some settings, and a sentence that says why.

    Edits have no say, so that a what-if compares like with like.
    """
    part, limits = network(origin, (), settings.without, settings.unweighted), launcher.launched().limits

    def ask() -> tuple[str, str]:
        found = choose(part, settings.type, settings.match, settings.local, dict(settings.importance), limits)
        if settings.match == origin.opening.match != AUTO:
            found = replace(found, reason="as in its example")
        return found.rule.name, found.sentence

    def try_out() -> tuple[str, str]:
        # The trial builds most of a model, so it is made by building one, which is kept.
        try:
            built = smss.SMSS(part, settings.type, match=AUTO, limits=limits)
        except TooLargeError:
            return ask()
        key = model_key((), replace(settings, rule=built.match))
        _models.get(origin.token, key, lambda: (built, _megabytes(built)))
        return built.match, built.choice

    if settings.match != AUTO or settings.local or settings.importance:
        return ask()
    return _trials.get(origin.token, (frozenset(settings.without), settings.type), try_out)


def model_key(edits: tuple[Edit, ...], settings: Settings) -> Hashable:
    """All that a model of one origin depends on."""
    links = (edits, frozenset(settings.without), settings.unweighted)
    return links, settings.type, settings.rule, settings.local, settings.importance


def model(origin: Origin, edits: tuple[Edit, ...], settings: Settings) -> "smss.SMSS":
    """The model for some settings. A refusal is remembered too, since it can take seconds."""

    def build() -> "tuple[smss.SMSS | TooLargeError, float]":
        part = network(origin, edits, settings.without, settings.unweighted)
        limits, importance = launcher.launched().limits, dict(settings.importance)
        try:
            built = smss.SMSS(part, settings.type, settings.rule, settings.local, limits, importance)
        except TooLargeError as error:
            return _bare(error), _SMALLEST_MEGABYTES
        return built, _megabytes(built)

    found, _ = _models.get(origin.token, model_key(edits, settings), build)
    if isinstance(found, TooLargeError):
        raise _bare(found)
    return found


def first_match(origin: Origin, edits: tuple[Edit, ...], settings: Settings, source: str) -> str:
    """The id of the first in the ranking or, where there is none, of an object near the source."""
    with suppress(SMSSError):
        for key in model(origin, edits, settings).rank(source, 1, settings.decay, settings.weights)["id"]:
            return key
    part = seen(origin, edits, settings)
    objects = part.objects[settings.type]
    return objects.ids[neighbourhood.companion(part, settings.type, objects.positions[source])]


def _bare(error: TooLargeError) -> TooLargeError:
    # A traceback would keep its frames, and their matrices, alive.
    return TooLargeError(str(error), error.size, error.limit, error.ways_out)
