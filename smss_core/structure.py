"""The stratified meta structure: the schema unrolled into layers from one source type."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from smss_core.errors import SettingError
from smss_core.schema import Schema

Layer = tuple[str, ...]


def notation(layers: Iterable[Sequence[str]]) -> str:
    """Write layers as a meta structure.

    >>> notation([["Author"], ["Paper"], ["Term", "Venue"]])
    'Author,Paper,(Term,Venue)'
    """
    return ",".join(layer[0] if len(layer) == 1 else f"({','.join(layer)})" for layer in layers)


@dataclass(frozen=True)
class SymmetricStructure:
    """The meta structure found by walking up from the target on an even layer.

    `term` is the index of the weight that it falls under. `decays` tells whether λ bears on it.
    """

    layers: tuple[Layer, ...]
    term: int
    recurrences: int
    decays: bool

    @property
    def notation(self) -> str:
        """The structure as text, such as Author,Paper,Author."""
        return notation(self.layers)

    def weight(self, decay: float, weights: Sequence[float]) -> float:
        """Its factor in the sum M, for weights that sum to 1."""
        return weights[self.term] * ((1 - decay) * decay**self.recurrences if self.decays else 1.0)


class Structure:
    """The layers of a schema seen from a source type. It needs the schema alone, and no objects.

    `layers` runs from 0 to h0 + 2 and leaves out the targets; `layer(h)` goes on for ever. With
    `through_source`, as under the open rule, or a self-loop, the source type also stays in the layers.

    Parameters
    ----------
    schema : Schema
        A network's `schema`.
    source : str
        The source type.
    through_source : bool
        Whether the walk goes on through the source type.

    Raises
    ------
    SettingError
        If the source type has no relation.

    Examples
    --------
    >>> import smss_core as smss
    >>> structure = smss.Structure(smss.load("toy").schema, "Author")
    >>> structure.h0, structure.layers[:3]
    (2, (('Author',), ('Paper',), ('Term', 'Venue')))
    >>> structure.symmetric(6).notation, structure.symmetric(6).recurrences
    ('Author,Paper,(Term,Venue),Paper,(Term,Venue),Paper,Author', 1)
    """

    def __init__(self, schema: Schema, source: str, through_source: bool = False) -> None:
        if not isinstance(schema, Schema):
            raise SettingError(
                f"A structure is made from `network.schema`, not from a {type(schema).__name__}."
            )
        if source not in schema.types or not schema.neighbours(source):
            raise SettingError(
                f'Type "{source}" has no relation, so its objects cannot be compared. '
                "Pick another type, or leave out less."
            )
        self.schema = schema
        self.source = source
        self.self_loop = schema.joins(source, source)
        self.through_source = through_source or self.self_loop
        distances = schema.distances(source)
        self.ignored = tuple(name for name in schema.types if name not in distances)

        self.h0 = max(1, *distances.values())
        layers: list[Layer] = [(source,)]
        while len(layers) < self.h0 + 3:
            layers.append(self._next(layers[-1]))
        self.finite = not layers[2]
        # Odd cycles and self-loops make the layers settle later than the breadth-first tree ends.
        while not self.finite and layers[self.h0] != layers[self.h0 + 2]:
            self.h0 += 1
            layers.append(self._next(layers[-1]))
        self.layers = tuple(layers)

    def __repr__(self) -> str:
        return f"<Structure {notation(self.layers[: self.h0 + 1])}, h0 = {self.h0}>"

    def _next(self, layer: Layer) -> Layer:
        return tuple(
            name for name in self.schema.neighbours(*layer) if self.through_source or name != self.source
        )

    def layer(self, height: int) -> Layer:
        """The types on any layer, without its target."""
        if height < len(self.layers):
            return self.layers[height]
        return () if self.finite else self.layers[self.h0 + (height - self.h0) % 2]

    def has_target(self, height: int) -> bool:
        """Whether the source type appears on this layer as a target."""
        return height > 0 and self.source in self.schema.neighbours(*self.layer(height - 1))

    @property
    def odd_targets(self) -> bool:
        """Whether targets also fall on odd layers, where they do not count."""
        return any(self.has_target(height) for height in range(1, self.h0 + 4, 2))

    @property
    def onward(self) -> Layer:
        """L1′: the types of layer 1 that have a neighbour in layer 2."""
        return tuple(name for name in self.layers[1] if self.schema.pairs_between([name], self.layers[2]))

    @property
    def dead_ends(self) -> Layer:
        """The types of layer 1 from which the walk cannot go on."""
        return tuple(name for name in self.layers[1] if name not in self.onward)

    @property
    def basic(self) -> tuple[tuple[Layer, Layer], ...]:
        """The basic substructures: each pair of neighbouring layers down to h0."""
        return tuple((self.layers[height], self.layers[height + 1]) for height in range(self.h0))

    @property
    def recurrent(self) -> tuple[Layer, ...] | None:
        """The recurrent substructure, layers h0 to h0 + 2. A finite structure has none."""
        return None if self.finite else self.layers[self.h0 :]

    def path(self, depth: int) -> tuple[Layer, ...]:
        """The layers that lead down to layer `depth`. Past layer 1 the path runs through L1′."""
        if depth <= 1:
            return self.layers[: depth + 1]
        return (self.layers[0], self.onward, *(self.layer(height) for height in range(2, depth + 1)))

    def symmetric(self, height: int) -> SymmetricStructure:
        """The symmetric structure that ends at the target on an even layer.

        Parameters
        ----------
        height : int
            The layer.

        Returns
        -------
        SymmetricStructure
            Its layers, its term and its number of recurrences.

        Raises
        ------
        SettingError
            If the layer is odd, or has no target.
        """
        if height % 2 or not self.has_target(height):
            raise SettingError(f"Layer {height} has no target that counts. Pick a target on an even layer.")
        depth = height // 2
        half = self.path(depth)
        return SymmetricStructure(
            layers=half + half[-2::-1],
            term=min(depth, self.h0) - 1,
            recurrences=max(0, depth - self.h0),
            decays=depth >= self.h0 and not self.finite,
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What a user should know about scores on this schema, one sentence each."""
        if self.finite:
            return ("Under this rule only direct links count here, so λ has no effect.", *self.remarks)
        return self.remarks

    @property
    def remarks(self) -> tuple[str, ...]:
        """Those of the notes that are not about λ."""
        remarks = {
            "The score counts what two objects share, so two that are only linked to each other can "
            "score 0.": self.odd_targets,
            f"No chain of links leads from {self.source} to {', '.join(self.ignored)}, so those play "
            "no part.": self.ignored,
        }
        return tuple(text for text, holds in remarks.items() if holds)

    @property
    def terms(self) -> tuple[str, ...]:
        """The notation of each term of M, one for each weight. The last also stands for its recurrences."""
        return tuple(self.symmetric(2 * depth).notation for depth in range(1, self.h0 + 1))
