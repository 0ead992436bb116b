"""The networks that every visitor may open: the examples, and the one given at launch."""

from pages.parts.session import models
from pages.parts.session.models import LAUNCH, Origin
from smss_core import launcher
from smss_core.cache import SharedCache
from smss_core.datasets import EXAMPLES
from smss_core.errors import InputError, UnknownNameError

_origins: SharedCache[Origin] = SharedCache(len(EXAMPLES) + 1, lambda origin: 1)


def first() -> str:
    """The network that a bare URL opens."""
    launched = launcher.launched()
    return LAUNCH if launched.network else launched.example


def shared(name: str, download: bool = False) -> Origin:
    """An example, or the network given at launch. Nothing is fetched unless `download` says so."""
    launched = launcher.launched()
    if name == LAUNCH and (network := launched.network):
        return _origins.get(name, network, lambda: models.of_launch(network))
    if name not in EXAMPLES:
        raise UnknownNameError(f'There is no network "{name[:40]}" here.')
    example = EXAMPLES[name]

    def build() -> Origin:
        if not (download or example.cached):
            raise InputError(f'"{example.title}" is not downloaded yet. The Network page offers it.')
        return models.of_example(example.load(launched.limits), example)

    return _origins.get(name, launched.limits, build)
