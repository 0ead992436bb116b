"""The pyvis network that every graph figure is."""

import textwrap
from typing import Any, Literal

from pyvis.network import Network as PyvisNetwork

from smss_core.errors import shortened as shortened
from smss_core.figures.palette import ACCENT, NEUTRAL, TypeStyle

Tone = Literal["plain", "lit", "dim", "ghost"]

WIDTH, HEIGHT = 800, 500

_NODE_OPACITY = {"plain": 1.0, "lit": 1.0, "dim": 0.4, "ghost": 0.13}
_EDGE_OPACITY = {"plain": 0.65, "lit": 1.0, "dim": 0.3, "ghost": 0.12}
# A square of the same radius looks larger than a disc, and a pointed shape smaller.
_OPTICAL_SIZE = {"square": 0.88, "diamond": 1.2, "star": 1.05, "hexagon": 1.08, "triangle": 0.92}


class Graph(PyvisNetwork):
    """A pyvis network with fixed positions, and what the app draws round it.

    Positions are given from 0 to 1, and the app stretches them to the room it has. `values` maps the id of
    each clickable node to what it stands for. `rows` and `columns` label the margins, and `frames` outline
    parts. `description` is for screen readers, and `note` says what was left out of the picture.

    >>> graph = Graph("One author")
    >>> graph.place("a", (0.5, 0.5), TypeStyle("#0F7FC4", "dot"), "Ana", value=("Author", 0))
    >>> graph.nodes[0]["label"], graph.values
    ('Ana', {'a': ('Author', 0)})
    """

    def __init__(self, description: str) -> None:
        # An undirected pyvis network compares each new edge with all the others.
        super().__init__(directed=True, cdn_resources="in_line")
        self.toggle_physics(False)
        self.description = description
        self.note = ""
        self.values: dict[str, Any] = {}
        self.legend: list[dict[str, Any]] = []
        self.rows: list[dict[str, Any]] = []
        self.columns: list[dict[str, Any]] = []
        self.frames: list[dict[str, Any]] = []

    def place(
        self,
        key: str,
        at: tuple[float, float],
        style: TypeStyle,
        label: str = "",
        tip: str = "",
        value: Any = None,
        tone: Tone = "plain",
        size: float = 11,
        **options: Any,
    ) -> None:
        """Add a node. It is clickable if it has a `value`; `tip` is then also its name for the keyboard."""
        self.add_node(
            key,
            label=label or " ",
            shape=style.shape,
            color=style.colour,
            x=round(float(at[0]) * WIDTH, 1),
            y=round(float(at[1]) * HEIGHT, 1),
            size=size * _OPTICAL_SIZE.get(style.shape, 1),
            opacity=_NODE_OPACITY[tone],
            tone=tone,
            tip=tip or label,
            **options,
        )
        if value is not None:
            self.values[key] = value

    def join(self, first: str, second: str, tone: Tone = "plain", width: float = 1.4, **options: Any) -> None:
        """Add an edge between two nodes."""
        self.add_edge(
            first,
            second,
            arrows="",
            color={"color": ACCENT if tone == "lit" else NEUTRAL, "opacity": _EDGE_OPACITY[tone]},
            width=width * (2 if tone == "lit" else 1),
            **options,
        )

    def explain(self, label: str, style: TypeStyle, **options: Any) -> None:
        """Add a shape to the legend."""
        self.legend.append({"label": label, "colour": style.colour, "shape": style.shape, **options})

    def drawing(self) -> dict[str, Any]:
        """Everything that a browser needs to draw it, as plain data."""
        return {
            "size": [WIDTH, HEIGHT],
            "clickable": list(self.values),
            **{
                part: getattr(self, part)
                for part in ("description", "note", "nodes", "edges", "legend", "rows", "columns", "frames")
            },
        }


def wrapped(name: str, width: int = 16) -> str:
    """A name on at most two lines.

    >>> wrapped("Pharmacologic Class").splitlines()
    ['Pharmacologic', 'Class']
    """
    lines = textwrap.wrap(name, width)
    return "\n".join([*lines[:1], shortened(" ".join(lines[1:]), width)]).strip()
