"""One example: where it comes from, and the settings that it opens with."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from smss_core.datasets.download import Remote, cache_folder, fetch
from smss_core.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from smss_core.network import Network


@dataclass(frozen=True)
class Example:
    """A network that opens by name. `source` and `target` are a good first pair, by id or name.

    Where `weights`, `source` or `target` is None, any default will do.
    `caution` is a sentence to show beside its suggestions.

    >>> from smss_core.datasets import EXAMPLES
    >>> toy = EXAMPLES["toy"]
    >>> toy.source, toy.decay, toy.needs_download, toy.labels(toy.load())
    ('Jiawei Han', 0.999, False, None)
    """

    name: str
    title: str
    description: str
    credit: str
    terms: str
    source_type: str
    make: Callable[[Sequence[Path], Limits], "Network"]
    files: tuple[Remote, ...] = ()
    match: str = "all"
    decay: float = 0.5
    weights: tuple[float, ...] | None = None
    without: tuple[str, ...] = ()
    source: str | None = None
    target: str | None = None
    label_attribute: str | None = None
    caution: str = ""

    @property
    def needs_download(self) -> bool:
        """Whether its files come from the internet."""
        return bool(self.files)

    @property
    def cached(self) -> bool:
        """Whether it opens with no connection."""
        return all((cache_folder(self.name) / file.name).is_file() for file in self.files)

    def load(self, limits: Limits = DEFAULT_LIMITS) -> "Network":
        """The whole network, downloaded first if need be. Leaving out `without` is up to the caller."""
        from smss_core.network import Network

        if not self.files:
            return self.make((), limits)
        credit = f"{self.credit} Terms: {self.terms}"
        if not self.cached:
            # With no logging set up this goes to standard error, before the first byte is fetched.
            megabytes = sum(file.size for file in self.files) / 1e6
            logging.getLogger("smss").warning("Downloading %s (%.1f MB). %s", self.name, megabytes, credit)
        network = self.make(fetch(self.files, cache_folder(self.name)), limits)
        return Network(network.objects.values(), network.relations, (credit, *network.notes), self.name)

    def labels(self, network: "Network") -> dict[str, str] | None:
        """The class of each labelled object of the source type, by id; None if there are none."""
        objects = network.objects.get(self.source_type)
        if objects is None or self.label_attribute not in objects.attributes:
            return None
        classes = objects.attributes[self.label_attribute]
        return {key: label for key, label in zip(objects.ids, classes, strict=True) if label}
