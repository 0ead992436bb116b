"""A structure that is built one type at a time, as by clicking a schema."""

from dataclasses import dataclass, replace
from itertools import pairwise

from smss_core.measures.paths import MOST_LAYERS
from smss_core.schema import Schema
from smss_core.structure import Layer


@dataclass(frozen=True)
class PathDraft:
    """The layers so far. `before` is the draft that one undo gives.

    >>> import smss_core as smss
    >>> draft = PathDraft(smss.load("toy").schema, (("Author",),))
    >>> draft.then("Paper").then("Venue").then("Term").layers
    (('Author',), ('Paper',), ('Term', 'Venue'))
    """

    schema: Schema
    layers: tuple[Layer, ...]
    before: "PathDraft | None" = None

    @property
    def onward(self) -> Layer:
        """The types that can start a new layer."""
        return self.schema.neighbours(*self.layers[-1]) if 2 * len(self.layers) < MOST_LAYERS else ()

    @property
    def beside(self) -> Layer:
        """The types that can join the last layer."""
        fitting = self.schema.neighbours(*self.layers[-2]) if len(self.layers) > 1 else ()
        return tuple(name for name in fitting if name not in self.layers[-1])

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The links of the schema that it uses."""
        return [pair for step in pairwise(self.layers) for pair in self.schema.pairs_between(*step)]

    @property
    def returns(self) -> bool:
        """Whether it has come back to the type where it started."""
        return len(self.layers) > 1 and self.layers[-1] == self.layers[0]

    def then(self, type: str, same_layer: bool = False) -> "PathDraft":
        """Add a type wherever it fits. Where it fits both ways, `same_layer` decides."""
        if type in self.beside and (same_layer or type not in self.onward):
            return replace(
                self, layers=(*self.layers[:-1], tuple(sorted((*self.layers[-1], type)))), before=self
            )
        return replace(self, layers=(*self.layers, (type,)), before=self) if type in self.onward else self
