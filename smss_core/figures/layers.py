"""The stratified meta structure as a diagram: a column for each layer and a row for each type."""

from collections.abc import Mapping

from smss_core.errors import shortened
from smss_core.figures.graph import HEIGHT, WIDTH, Graph, Tone, wrapped
from smss_core.figures.palette import ACCENT, NEUTRAL, TypeStyle, type_styles
from smss_core.glossary import define
from smss_core.inspection.construction import beyond_the_paper, last_step, papers_structure, targets
from smss_core.structure import Structure, notation

# A node is (layer, type), with None in place of the type for a target.
Spot = tuple[int, str | None]


def layer_graph(
    structure: Structure,
    step: int | None = None,
    styles: Mapping[str, TypeStyle] | None = None,
    picked: int | None = None,
) -> Graph:
    """The layers up to `step`; later ones are faint, so no node ever moves. A click gives a target's layer.

    The symmetric structure that ends at the target on layer `picked` stands out. Steps that the paper's rule
    does not take are dashed.

    >>> import smss_core as smss
    >>> graph = layer_graph(smss.Structure(smss.load("toy").schema, "Author"), step=4)
    >>> [frame["labels"][0] for frame in graph.frames], list(graph.values.values())
    (['Basic', 'Basic', 'Recurrent'], [2, 4])
    """
    last = last_step(structure)
    diagram = _Diagram(
        structure, last if step is None else step, styles or type_styles(structure.schema.types), picked
    )
    for height in range(last + 1):
        diagram.add_layer(height)
    diagram.add_margins()
    diagram.add_frames()
    return diagram.graph


class _Diagram:
    def __init__(
        self, structure: Structure, step: int, styles: Mapping[str, TypeStyle], picked: int | None
    ) -> None:
        self.structure, self.step, self.styles = structure, step, styles
        self.last = last_step(structure)
        self.papers = papers_structure(structure)
        self.counted = targets(structure, step)
        layers = (structure.layers[0], structure.dead_ends, *structure.layers[1:])
        order = [None, *dict.fromkeys(type for layer in layers for type in layer)]
        self.rows = {type: index / (len(order) - 1) for index, type in enumerate(order)}
        self.chosen: set[Spot] = set()
        if picked is not None:
            walk = structure.symmetric(picked).layers[:-1]
            self.chosen = {(height, type) for height, layer in enumerate(walk) for type in layer}
            self.chosen.add((picked, None))
        drawn = (structure.layer(height) for height in range(step + 1))
        self.graph = Graph(f"Layers 0 to {step}: {notation(layer for layer in drawn if layer)}")

    def add_layer(self, height: int) -> None:
        structure = self.structure
        target = [None] if structure.has_target(height) else []
        for type in [*structure.layer(height), *target]:
            self._add_node(height, type)
            for earlier in structure.layer(height - 1) if height else ():
                if structure.schema.joins(earlier, type or structure.source):
                    ends = ((height - 1, earlier), (height, type))
                    dashes = False if all(map(self._in_the_paper, ends)) else [3, 6]
                    self.graph.join(self._key(ends[0]), self._key(ends[1]), self._tone(*ends), dashes=dashes)

    def _in_the_paper(self, spot: Spot) -> bool:
        height, type = spot
        return self.papers.has_target(height) if type is None else type in self.papers.layer(height)

    def _add_node(self, height: int, type: str | None) -> None:
        source = self.structure.source
        odd = type is None and height % 2 == 1
        tip = f"{type or f'Target {source}'} on layer {height}"
        if odd:
            tip += ", which does not count"
        if not self._in_the_paper((height, type)):
            tip += ". The paper's layers lack it"
        self.graph.place(
            self._key((height, type)),
            (height / self.last, self.rows[type]),
            self.styles[type or source],
            tip=tip,
            value=height if type is None and height in self.counted else None,
            tone=self._tone((height, type)),
            size=8 if odd else 11,
            hollow=type is None,
            dashed=odd,
        )

    def _key(self, spot: Spot) -> str:
        return f"{spot[0]}:{list(self.rows).index(spot[1])}"

    def _tone(self, *spots: Spot) -> Tone:
        height = spots[-1][0]
        if height > self.step:
            return "ghost"
        if self.chosen:
            return "lit" if self.chosen.issuperset(spots) else "dim"
        return "lit" if height == self.step else "plain"

    def add_margins(self) -> None:
        structure, graph = self.structure, self.graph
        seen = {type for height in range(self.step + 1) for type in structure.layer(height)}
        met = any(structure.has_target(height) for height in range(self.step + 1))
        for type, y in self.rows.items():
            role = "target" if type is None else "dead end" if type in structure.dead_ends else ""
            name = type or structure.source
            label = f"{shortened(name, 16)}\n({role})" if role else wrapped(name)
            faint = type not in seen if type else not met
            graph.rows.append({"y": y * HEIGHT, "text": label, "faint": faint})
        for height in range(self.last + 1):
            is_h0 = height == structure.h0 <= self.step
            graph.columns.append(
                {
                    "x": height / self.last * WIDTH,
                    "text": f"L{height} (h0)" if is_h0 else f"L{height}",
                    "brief": "h0" if is_h0 else str(height),
                    "strong": height == self.step,
                    "faint": height > self.step,
                }
            )

    def add_frames(self) -> None:
        structure, graph = self.structure, self.graph
        for height in range(min(self.step, structure.h0)):
            self._add_frame(height, height + 1, ["Basic", "B"], NEUTRAL, dashed=False)
        graph.explain(
            "Basic substructure", TypeStyle(NEUTRAL, "frame"), hollow=True, tip=define("basic substructure")
        )
        if not structure.finite:
            for count, height in enumerate(range(structure.h0, self.step, 2), start=1):
                labels = ["Recurrent" if count == 1 else "Recurrent again", "Recurrent", "Rec.", "R"]
                self._add_frame(height, min(height + 2, self.step), labels, ACCENT, dashed=True)
            tip = define("recurrent substructure")
            graph.explain(
                "Recurrent substructure", TypeStyle(ACCENT, "frame"), hollow=True, dashed=True, tip=tip
            )
        style = self.styles[structure.source]
        graph.explain("Target", style, hollow=True, tip=define("target type"))
        if any(beyond_the_paper(structure, height) for height in range(self.last + 1)):
            graph.note = "Dashed lines are steps that the paper's walk does not take."
        if structure.odd_targets:
            graph.explain("Does not count", style, hollow=True, dashed=True, tip=define("odd target"))

    def _add_frame(self, start: int, end: int, labels: list[str], colour: str, dashed: bool) -> None:
        self.graph.frames.append(
            {
                "left": start / self.last * WIDTH,
                "right": end / self.last * WIDTH,
                "top": self.rows[self.structure.source] * HEIGHT,
                "bottom": HEIGHT,
                "labels": labels,
                "colour": colour,
                "dashed": dashed,
            }
        )
