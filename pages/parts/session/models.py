"""Derived networks, rule choices and models, held within bounds for all visitors."""

import uuid
import weakref
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import smss_core as smss
from pages.parts.session.edits import Edit, applied
from pages.parts.session.settings import Problems, Settings, fitted, source_types
from smss_core import launcher
from smss_core.cache import SharedCache
from smss_core.datasets import Example
from smss_core.errors import InputError, SMSSError, TooLargeError
from smss_core.inspection import neighbourhood
from smss_core.measures.spec import ModelSpec
from smss_core.network import Network
from smss_core.rules import AUTO
from smss_core.rules.choosing import Choice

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
        return fitted(wish, before, self.network, self._resolved)

    def _resolved(self, wished: ModelSpec) -> tuple[ModelSpec, Network]:
        spec = _chosen(self, wished)[0]
        return spec, _part(self, (), spec)


def _share(network: Network) -> float:
    return min(1.0, max(1 / 16, network.link_count / _LARGE_LINKS))


def _megabytes(model: "smss.SMSS") -> float:
    """A guess at a model once used: its matrices, and caches that grow with it up to 300 MB."""
    size = max(model.entries, model.network.link_count)
    return _SMALLEST_MEGABYTES + 25e-6 * size + min(300, 1e-3 * size)


_networks: SharedCache[Network] = SharedCache(12, _share)
_choices: SharedCache[tuple[ModelSpec, Choice]] = SharedCache(2_000, lambda found: 1)
_models: "SharedCache[tuple[smss.SMSS | TooLargeError, float]]" = SharedCache(
    _MODELS_MEGABYTES, lambda entry: entry[1]
)


def new_origin(network: Network, wish: Settings) -> Origin:
    """An origin whose derived networks and models are dropped as soon as nobody holds it."""
    origin = Origin(network, wish)
    for cache in (_networks, _choices, _models):
        weakref.finalize(origin, cache.forget, origin.token)
    origin.opening = origin.fitted(wish, Settings())[0]
    return origin


def uploaded(network: Network, id: str) -> Origin:
    """The origin of an upload. It opens on the objects that its owner is likely to ask about."""
    if not (usable := source_types(network)):
        raise InputError(
            "This network has no links, and no column of text or numbers, so nothing can be compared. "
            "Add a file of links."
        )
    type = neighbourhood.subject(network)
    if type not in usable:
        type = usable[0]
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


def network(origin: Origin, edits: tuple[Edit, ...]) -> Network:
    """An origin's whole network after some edits."""
    if not edits:
        return origin.network
    return _networks.get(origin.token, edits, lambda: applied(origin.network, edits))


def seen(origin: Origin, edits: tuple[Edit, ...], settings: Settings, features: bool = True) -> Network:
    """The network that takes part under some settings, with its words and values if they count."""
    return _part(origin, edits, settings.spec if features else replace(settings.spec, features=False))


def _part(origin: Origin, edits: tuple[Edit, ...], spec: ModelSpec) -> Network:
    whole, links = network(origin, edits), (spec.without, spec.unweighted, spec.features)
    return _networks.get(origin.token, (edits, *links), lambda: spec.network(whole)) if any(links) else whole


def _chosen(origin: Origin, wished: ModelSpec) -> tuple[ModelSpec, Choice]:
    """The resolved spec, and its rule. Edits have no say, so that a what-if compares like with like."""

    def choose() -> tuple[ModelSpec, Choice]:
        spec, limits = wished, launcher.launched().limits
        if spec.features is None and spec.importance:
            usual = replace(spec, importance=(), local=False)
            spec = replace(spec, features=_chosen(origin, usual)[0].features)
        spec, part, choice = spec.chosen(origin.network, limits)
        if choice.matrices:
            # The trial of the paper's rule has built most of a model.
            built = smss.SMSS.chosen(spec, part, choice, limits)
            _models.get(origin.token, ((), spec), lambda: (built, _megabytes(built)))
        return spec, replace(choice, matrices=None)

    return _choices.get(origin.token, wished, choose)


def choice(origin: Origin, settings: Settings) -> tuple[str, str]:
    """The name of the rule for some settings, and a sentence that says why."""
    found = _chosen(origin, settings.wished)[1]
    if settings.match == origin.opening.match != AUTO:
        found = replace(found, reason="as in its example")
    return found.rule.name, found.sentence


def model_key(edits: tuple[Edit, ...], settings: Settings) -> Hashable:
    """All that a model of one origin depends on."""
    return edits, settings.spec


def model(origin: Origin, edits: tuple[Edit, ...], settings: Settings) -> "smss.SMSS":
    """The model for some settings. A refusal is remembered too, since it can take seconds."""

    def build() -> "tuple[smss.SMSS | TooLargeError, float]":
        try:
            built = settings.spec.build(network(origin, edits), launcher.launched().limits)
        except TooLargeError as error:
            return _bare(error), _SMALLEST_MEGABYTES
        return built, _megabytes(built)

    found, _ = _models.get(origin.token, model_key(edits, settings), build)
    if isinstance(found, TooLargeError):
        raise _bare(found)
    return found


def first_match(origin: Origin, edits: tuple[Edit, ...], settings: Settings, source: str) -> str:
    """The id of the first in the ranking or, where there is none, of an object near the source."""
    query = settings.question(source).finding
    with suppress(SMSSError):
        for key in model(origin, edits, settings).answer(query, 1, settings.decay, settings.weights)["id"]:
            return key
    part = seen(origin, edits, settings)
    objects = part.objects[settings.type]
    return objects.ids[neighbourhood.companion(part, settings.type, objects.positions[source])]


def _bare(error: TooLargeError) -> TooLargeError:
    # A traceback would keep its frames, and their matrices, alive.
    return TooLargeError(str(error), error.size, error.limit, error.ways_out)
