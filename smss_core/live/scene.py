"""What the view shows at one setting, as plain data for `web/view.js`."""

from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

from smss_core.cache import SharedCache
from smss_core.datasets import Example
from smss_core.errors import listing
from smss_core.figures.graph import shortened
from smss_core.figures.heatmap import COLOURS
from smss_core.glossary import define
from smss_core.measures.reasons import REASONS_IN_A_LINE, reason_line
from smss_core.measures.settings import DEFAULT_DECAY, MOST_DECAY
from smss_core.measures.smss import SMSS
from smss_core.nearest import Nearest
from smss_core.network import Network
from smss_core.structure import Structure

_LONGEST_REASON = 90
_MOST_TYPES = 3
_KEPT_LINES = 10_000

# Reasons do not depend on the sliders, so a release finds only those of newcomers to the ranking.
_lines: "WeakKeyDictionary[SMSS, SharedCache[str]]" = WeakKeyDictionary()


def sliders(structure: Structure, notation: bool = False) -> dict[str, Any]:
    """The sliders that have an effect on a structure, in plain words or in the paper's `notation`.

    >>> import smss_core as smss
    >>> [one["title"] for one in sliders(smss.Structure(smss.load("toy").schema, "Author"))["weights"]]
    ['Shared Paper', 'Shared Term, Venue']
    """
    decay = {
        "symbol": "λ",
        "title": "λ, the decay" if notation else "Distant ties (λ)",
        "hint": "Higher: long walks count more",
        "tip": define("decay"),
        "most": MOST_DECAY,
    }
    weights = []
    for index, term in enumerate(structure.terms if structure.h0 > 1 else ()):
        types = structure.layer(index + 1)
        shared = ", ".join(types) if len(types) <= _MOST_TYPES else listing(types, _MOST_TYPES - 1)
        further = "+" * (index == structure.h0 - 1)
        weights.append(
            {
                "symbol": f"w{index}",
                "title": f"w{index} {term}" if notation else f"Shared {shared}",
                "hint": f"{index + 1}{further} step{'s' * (index > 0)} away",
                "tip": f"How much this counts: the paper's w{index}. The weights add up to 1.",
                "most": 1,
            }
        )
    return {
        "decay": None if structure.finite else decay,
        "weights": weights,
        "share": f"Real share: {define('share')}",
        "note": "Under this rule, objects of this type are compared by their direct links alone, so there is "
        "nothing to tune." * structure.finite,
        "relations": [],
        "presets": [],
    }


def preset(label: str, tip: str, decay: float, weights: Sequence[float]) -> dict[str, Any]:
    """A button that sets the sliders."""
    return {"label": label, "tip": tip, "changes": {"decay": decay, "weights": list(weights)}}


def presets(structure: Structure, example: Example | None = None) -> list[dict[str, Any]]:
    """The buttons for the usual settings and, on the toy, for the paper's."""
    if structure.finite:
        return []
    equal = (1 / structure.h0,) * structure.h0
    found = [preset("Reset", "Put every slider back to its usual place", DEFAULT_DECAY, equal)]
    is_toy = example and example.name == "toy" and structure.source == example.source_type
    if example and example.weights and is_toy and len(example.weights) == structure.h0:
        tip = "The settings of the paper's example"
        found.append(preset("Paper's values", tip, example.decay, example.weights))
    return found


def relations(network: Network, structure: Structure) -> list[str]:
    """The names of the relations that play a part in a structure. Each can be given an importance."""
    used = (one.name for one in network.relations if one.types[0] not in structure.ignored)
    return list(dict.fromkeys(used))


def frame(model: SMSS, source: str, target: str, grid: Sequence[str], top: int) -> dict[str, Any]:
    """What stays the same during a drag: the pair, the heatmap's objects and the ranking's length."""
    return {
        "source": source,
        "target": target,
        "grid": named(model, grid),
        "centre": named(model, [source])[0]["name"],
        "top": top,
        "total": len(model.objects),
        "colours": COLOURS,
    }


def reading(model: SMSS, source: str, view: Nearest) -> dict[str, Any]:
    """The exact numbers at one setting. The browser makes the same from a table."""
    ids = view.ranking["id"].tolist()
    rows = zip(named(model, ids), view.ranking["score"], reason_lines(model, source, ids), strict=True)
    return {
        "scores": view.scores.to_numpy().tolist(),
        "ranking": [one | {"score": score, "reason": reason} for one, score, reason in rows],
    }


def named(model: SMSS, ids: Sequence[str]) -> list[dict[str, Any]]:
    """Objects with the names that tell them apart."""
    objects = model.objects
    return [{"id": key, "name": objects.labels[objects.positions[key]]} for key in ids]


def reason_lines(model: SMSS, source: str, targets: Sequence[str]) -> list[str]:
    """What each target shares with the source, in a line, or else what connects the two."""

    def lines(keys: list[str]) -> list[str]:
        found = model.reasons(source, keys, REASONS_IN_A_LINE)
        return [
            "" if key == source else reason_line([shortened(name, _LONGEST_REASON) for name in names], direct)
            for key, names, direct in zip(keys, found["reasons"], found["direct"], strict=True)
        ]

    return _lines.setdefault(model, SharedCache(_KEPT_LINES, lambda line: 1)).get_many(source, targets, lines)
