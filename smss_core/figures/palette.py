"""One colour and one shape for each type. The colours show on light and on dark backgrounds."""

from collections.abc import Iterable
from dataclasses import dataclass

# Okabe and Ito's set for colour-blind readers, with grey for black and a darker yellow.
COLOURS = ("#0F7FC4", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#C9BC1F", "#8C8C8C")
# vis-network's name for each shape, and the character that looks like it.
SHAPES = {
    "dot": "●",
    "square": "■",
    "diamond": "◆",
    "triangle": "▲",
    "hexagon": "⬢",
    "star": "★",
    "triangleDown": "▼",
}
ACCENT = "#716CE6"
NEUTRAL = "#8A92A6"


@dataclass(frozen=True)
class TypeStyle:
    """How a type is drawn.

    >>> TypeStyle("#E69F00", "square").glyph
    '■'
    """

    colour: str
    shape: str

    @property
    def glyph(self) -> str:
        """The shape as a character, for use in text."""
        return SHAPES[self.shape]


def type_styles(types: Iterable[str]) -> dict[str, TypeStyle]:
    """A style for each type, by its place in the list. No two of the first 56 are the same.

    Pass the types of the whole network, so that leaving one out does not restyle the others.

    >>> type_styles(["Author", "Paper"])["Paper"]
    TypeStyle(colour='#E69F00', shape='square')
    """
    shapes = list(SHAPES)
    return {
        type: TypeStyle(COLOURS[index % len(COLOURS)], shapes[index % len(shapes)])
        for index, type in enumerate(types)
    }
