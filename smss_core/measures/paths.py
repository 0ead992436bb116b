"""Meta paths and meta structures as text, such as Author,Paper,(Term,Venue),Paper,Author."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from smss_core.errors import SettingError, listing
from smss_core.measures.settings import checked_network
from smss_core.network import Network
from smss_core.schema import Schema
from smss_core.structure import Layer, notation

MOST_LAYERS = 41
_QUOTED = re.compile(r'"((?:[^"]|"")*)"\s*(?=[,)]|$)')
_PLAIN = re.compile(r"[^,()]*")
_FORM = "Separate types with commas, and put types that share a layer in brackets: A,B,(C,D),B,A."


@dataclass(frozen=True)
class MetaStructure:
    """Layers of types, each sorted by name. With one type on every layer it is a meta path.

    Parameters
    ----------
    layers : tuple of tuple of str
        The types on each layer. `parse` makes them from text, and checks them.

    Examples
    --------
    >>> import smss_core as smss
    >>> structure = smss.MetaStructure.parse(smss.load("toy"), "author, paper, (venue, term), paper, author")
    >>> str(structure), structure.is_path, structure.is_symmetric
    ('Author,Paper,(Term,Venue),Paper,Author', False, True)
    """

    layers: tuple[Layer, ...]

    def __post_init__(self) -> None:
        if isinstance(self.layers, str):
            raise SettingError("A structure in text needs its network: MetaStructure.parse(network, text).")
        object.__setattr__(self, "layers", _layers(self.layers))

    @classmethod
    def parse(cls, network: Network, structure: "StructureLike") -> "MetaStructure":
        """Read text, or a list of types and lists of types, and check that every step joins.

        A type whose name holds a comma or a bracket may stand in double quotes.

        Parameters
        ----------
        network : Network
            The network, as `load` gives it.
        structure : str, list or MetaStructure
            The layers.

        Returns
        -------
        MetaStructure
            With the types spelt as in the network.

        Raises
        ------
        UnknownNameError
            If a type is not in the network.
        SettingError
            If the text is malformed, or a step follows no relation.
        """
        network = checked_network(network)
        if isinstance(structure, MetaStructure):
            structure = structure.layers
        names = _read(structure, network.types) if isinstance(structure, str) else structure
        layers = tuple(tuple(sorted(map(network.find_type, layer))) for layer in _layers(names))
        _check_shape(layers)
        for number, (upper, lower) in enumerate(pairwise(layers), start=1):
            _check_step(network.schema, number, upper, lower)
        return cls(layers)

    @classmethod
    def mirrored(cls, half: Sequence[Layer]) -> "MetaStructure":
        """The structure that goes out along `half` and comes back the same way."""
        return cls((*half, *reversed(half[:-1])))

    def __str__(self) -> str:
        return notation([_quoted(name) for name in layer] for layer in self.layers)

    @property
    def source(self) -> str:
        """The type where it starts."""
        return self.layers[0][0]

    @property
    def target(self) -> str:
        """The type where it ends."""
        return self.layers[-1][0]

    @property
    def is_path(self) -> bool:
        """Whether every layer has one type."""
        return all(len(layer) == 1 for layer in self.layers)

    @property
    def is_symmetric(self) -> bool:
        """Whether it reads the same from both ends."""
        return self.layers == self.layers[::-1]


StructureLike = str | MetaStructure | Sequence[str | Sequence[str]]


def _layers(given: object) -> tuple[Layer, ...]:
    """Each layer as a tuple, where one type may stand alone. A set of layers would have no order."""
    if not isinstance(given, Iterable) or isinstance(given, Set | Mapping):
        raise SettingError(f"A structure is text or a list of layers, not {given!r:.60}. {_FORM}")
    return tuple(
        tuple(layer) if isinstance(layer, Iterable) and not isinstance(layer, str) else (layer,)
        for layer in given
    )


def _quoted(name: str) -> str:
    plain = name == name.strip() and not any(mark in name for mark in ',()"')
    return name if plain else '"' + name.replace('"', '""') + '"'


def _read(text: str, types: Sequence[str]) -> list[list[str]]:
    # Brackets and commas are punctuation first: beside a type "b)", "(a,b)" still closes.
    with suppress(SettingError):
        layers = _split(text, ())
        if {name for layer in layers for name in layer} <= set(types):
            return layers
    return _split(text, types)


def _split(text: str, types: Sequence[str]) -> list[list[str]]:
    layers: list[list[str]] = []
    rest, inside = text.strip(), False
    while rest:
        if not inside:
            layers.append([])
            if rest.startswith("(") and not _known_start(rest, types):
                rest, inside = rest[1:].lstrip(), True
        name, rest = _next_name(rest, types)
        layers[-1].append(name)
        if inside and rest.startswith(")"):
            rest, inside = rest[1:].lstrip(), False
        if not name or rest == "," or (rest and not rest.startswith(",")):
            raise SettingError(f'The structure "{text}" cannot be read at layer {len(layers)}. {_FORM}')
        rest = rest[1:].lstrip()
    if inside:
        raise SettingError(f'The structure "{text}" has a bracket that is not closed. {_FORM}')
    return layers


def _known_start(text: str, types: Sequence[str]) -> str:
    """The longest type name that `text` starts with, so that most odd names need no quotes."""
    starts = [
        text[: len(name)]
        for name in types
        if text[: len(name)].casefold() == name.casefold() and text[len(name) :].lstrip()[:1] in ",)"
    ]
    return max(starts, key=len, default="")


def _next_name(text: str, types: Sequence[str]) -> tuple[str, str]:
    if quoted := _QUOTED.match(text):
        return quoted[1].replace('""', '"'), text[quoted.end() :]
    name = _known_start(text, types) or _PLAIN.findall(text)[0]
    return name.strip(), text[len(name) :].lstrip()


def _check_shape(layers: Sequence[Layer]) -> None:
    if len(layers) < 2 or not all(layers):
        raise SettingError(f"A structure needs at least two layers, with a type on each. {_FORM}")
    if len(layers) > MOST_LAYERS:
        raise SettingError(f"A structure has at most {MOST_LAYERS} layers, not {len(layers):,}. Shorten it.")
    if len(layers[0]) > 1 or len(layers[-1]) > 1:
        raise SettingError("A structure starts at one type and ends at one type. Remove the outer brackets.")
    for layer in layers:
        if len(set(layer)) < len(layer):
            raise SettingError(f"The layer {notation([layer])} names a type twice. Name each type once.")


def _check_step(schema: Schema, number: int, upper: Layer, lower: Layer) -> None:
    for layer, others in ((lower, upper), (upper, lower)):
        for name in layer:
            if not schema.pairs_between([name], others):
                onward = schema.neighbours(*others)
                raise SettingError(
                    f"Step {number}, from {notation([upper])} to {notation([lower])}, does not join: "
                    f"no relation links {name} to {' or '.join(others)}. "
                    + (f"Beside {notation([others])}, use {listing(onward)}." if onward else "Leave it out.")
                )
