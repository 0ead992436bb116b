"""The layers of the paper's rule for a saved page: a picture and a few sentences for each step."""

from html import escape
from typing import Any

from smss_core.figures.graph import HEIGHT, WIDTH
from smss_core.figures.layers import layer_graph
from smss_core.inspection import construction
from smss_core.measures.smss import SMSS
from smss_core.structure import Structure

_MOST_TYPES = 8
_MARGIN = 120
_ROW = 52


def section(model: SMSS) -> str:
    """The stepper as HTML, which `web/page.js` drives. It is empty for our rules, and for a large schema."""
    structure = model.structure
    if model.rule.ours or len(structure.schema.types) > _MOST_TYPES:
        return ""
    steps = "".join(_step(structure, height) for height in range(construction.last_step(structure) + 1))
    return (
        '<section id="stepper"><header><h2>How the layers are built</h2><div><button id="back">Back</button> '
        f'<button id="next">Next</button></div></header><div aria-live="polite">{steps}</div></section>'
    )


def _step(structure: Structure, height: int) -> str:
    step = construction.step(structure, height)
    title = f"Layer {height} of {construction.last_step(structure)}: {step.title}"
    sentences = list(step.sentences)
    if height in construction.targets(structure, height):
        notation = structure.symmetric(height).notation.replace(",", ",\u200b")
        sentences += [
            f"So {notation} counts, with the weight {construction.weight_formula(structure, height)}."
        ]
    picture = _picture(layer_graph(structure, height).drawing())
    words = f"<h3>{escape(title)}</h3><p>{escape(' '.join(sentences))}</p>"
    return f"<article hidden>{picture}<div>{words}</div></article>"


def _picture(drawing: dict[str, Any]) -> str:
    """The explorer's layer diagram as SVG, since its graph library would not fit in the page."""
    height = _ROW * (len(drawing["rows"]) - 1)
    across, down = 0.75, height / HEIGHT
    at = {node["id"]: (node["x"] * across, node["y"] * down) for node in drawing["nodes"]}
    parts = []
    for frame in drawing["frames"]:
        left, right, top = frame["left"] * across, frame["right"] * across, frame["top"] * down - 18
        parts += [
            f'<rect x="{left + 2:g}" y="{top:g}" width="{right - left - 4:g}" height="{height + 40 - top:g}" '
            f'rx="6" fill="{frame["colour"]}" opacity="0.13"/>',
            _text((left + right) / 2, height + 28, frame["labels"][0].split()[0]),
        ]
    for edge in drawing["edges"]:
        (x1, y1), (x2, y2), colour = at[edge["from"]], at[edge["to"]], edge["color"]
        parts.append(
            f'<path d="M{x1:g} {y1:g}L{x2:g} {y2:g}" stroke="{colour["color"]}" '
            f'stroke-width="{edge["width"]}" opacity="{colour["opacity"]}"/>'
        )
    for node in drawing["nodes"]:
        (x, y), fill = at[node["id"]], "var(--st-background-color)" if node["hollow"] else node["color"]
        parts.append(
            f'<circle cx="{x:g}" cy="{y:g}" r="9" style="fill: {fill}" stroke="{node["color"]}" '
            f'stroke-width="3" opacity="{node["opacity"]}"><title>{escape(node["tip"])}</title></circle>'
        )
    parts += [_text(column["x"] * across, -28, column["text"]) for column in drawing["columns"]]
    for row in drawing["rows"]:
        lines = row["text"].splitlines()
        top = row["y"] * down - 8 * (len(lines) - 1)
        parts += [_text(-20, top + 16 * place, line, "end") for place, line in enumerate(lines)]
    box = f"{-_MARGIN} -42 {WIDTH * across + _MARGIN + 20:g} {height + 86}"
    label = escape(drawing["description"])
    return f'<svg viewBox="{box}" role="img" aria-label="{label}">{"".join(parts)}</svg>'


def _text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{escape(words)}</text>'
