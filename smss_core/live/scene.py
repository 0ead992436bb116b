"""What the view shows at one setting, as plain data for `web/view.js`."""

from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

from smss_core.cache import SharedCache
from smss_core.datasets import Example
from smss_core.errors import counted, listing, shortened
from smss_core.figures.heatmap import COLOURS
from smss_core.glossary import define
from smss_core.live.nearest import Nearest, Question, member_ids, names
from smss_core.measures.examples import Examples
from smss_core.measures.model import Model
from smss_core.measures.reasons import REASONS_IN_A_LINE, reason_line
from smss_core.measures.settings import DEFAULT_DECAY, MOST_DECAY
from smss_core.measures.smss import SMSS, Weights
from smss_core.measures.suggestions import suggestible
from smss_core.measures.tables import places
from smss_core.network import Network
from smss_core.objects import Objects
from smss_core.structure import Structure

_LONGEST_REASON = 90
_LONGEST_NAME = 40
_MOST_TYPES = 3
_KEPT_LINES = 10_000
_NOTHING_TO_TUNE = (
    "Under this rule, objects of this type are compared by their direct links alone, so there is nothing "
    "to tune."
)

# One example's reasons do not depend on the sliders, so a release finds only the newcomers'.
_lines: "WeakKeyDictionary[Model, SharedCache[dict[str, str]]]" = WeakKeyDictionary()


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
        steps = f"{index + 1}+ steps" if index == structure.h0 - 1 else counted(index + 1, "step")
        weights.append(
            {
                "symbol": f"w{index}",
                "title": f"w{index} {term}" if notation else f"Shared {shared}",
                "hint": f"{steps} away",
                "tip": f"How much this counts: the paper's w{index}. The weights add up to 1.",
                "most": 1,
            }
        )
    return {
        "decay": None if structure.finite else decay,
        "weights": weights,
        "share": f"Real share: {define('share')}",
        "vote": define("relation's share"),
        "note": _NOTHING_TO_TUNE if structure.finite else "",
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


def relations(model: SMSS) -> list[dict[str, str]]:
    """The relations that can be given an importance, each with any share of the source type's vote.

    Those with the largest shares come first, and then those that lie further from the source type.
    """
    network, shares = model.network, model.relation_shares()
    used = {one.name: one for one in network.relations if one.types[0] not in model.structure.ignored}
    return [
        {
            "name": name,
            "title": title(network, name, model.objects.type) if shares else name,
            "share": f"{shares[name]:.0%}" if name in shares else "",
        }
        for name in dict.fromkeys([*shares, *used])
    ]


def title(network: Network, relation: str, source: str) -> str:
    """What a relation is called where the source type goes without saying.

    >>> import smss_core as smss
    >>> [title(smss.load("toy"), name, "Author") for name in ("Author-Paper", "Paper-Term")]
    ['Paper', 'Paper-Term']
    """
    meant = next(one for one in network.relations if one.name == relation)
    first, second = meant.types
    if meant.column:
        return relation.removeprefix(f"{source}-") if first == source else relation
    if relation != f"{first}-{second}" or first == second or source not in meant.types:
        return relation
    return second if first == source else first


def frame(model: SMSS, question: Question, target: str, grid: Sequence[str], top: int) -> dict[str, Any]:
    """What stays the same during a drag: the question, the heatmap's objects and the ranking's length."""
    examples = model.examples(question.finding)
    members, name = member_ids(examples), examples.labels[0]
    signs = {key: "+" if part > 0 else "−" for key, part in zip(members, examples.coefficients, strict=True)}
    marks = signs if question.several else {}
    return {
        "source": members[0],
        "examples": [key for key in members if signs[key] == "+"],
        "plain": question.plain,
        "suggests": bool(question.suggest),
        "target": target,
        "grid": [one | {"sign": marks.get(one["id"], "")} for one in named(examples, grid)],
        "centre": "the examples" if question.several else name,
        "heading": question.heading(model.objects.type, name),
        "nothing": _nothing(question, name),
        "top": top,
        "total": len(model.objects),
        "colours": COLOURS,
    }


def _nothing(question: Question, name: str) -> str:
    passing = " that passes the filter" if question.query.where else ""
    if question.suggest:
        return f"No new {question.suggest}{passing} gets a vote at these settings."
    against = "these" if question.several else name
    return f"Nothing else{passing} scores above 0 against {against} at these settings."


def choices(model: SMSS, question: Question) -> list[dict[str, Any]]:
    """What else could be ranked for the same examples, each with the changes that ask for it."""
    type, name = model.objects.type, shortened(model.examples(question.finding).labels[0], _LONGEST_NAME)
    offered = [("", "")]
    for other, through in suggestible(model.network, type):
        through = list(dict.fromkeys(through))
        offered += [(other, relation) for relation in ["", *(through if len(through) > 1 else ())]]
    return [
        {
            "label": Question(question.query, suggest, relation).heading(type, name),
            "changes": {"suggest": suggest, "relation": relation},
            "chosen": (suggest, relation) == (question.suggest, question.relation),
        }
        for suggest, relation in offered
    ]


def reading(model: SMSS, question: Question, view: Nearest, decay: float, weights: Weights) -> dict[str, Any]:
    """The exact numbers at one setting. The browser makes the same from a table."""
    ranking, ids = view.ranking, view.ranking["id"].tolist()
    if question.suggest:
        lines = ranking[["voters", "votes"]].to_dict("records")
    else:
        lines = reason_lines(model.examples(question.query), ids, decay, weights)
    objects = model.network.objects[question.suggest or model.objects.type]
    rows = zip(described(objects, ids), lines, ranking["score"], places(ranking["score"]), strict=True)
    return {
        "scores": view.scores.to_numpy().tolist(),
        "ranking": [one | line | {"score": score, "place": place} for one, line, score, place in rows],
        "tied": int(ranking.attrs["more_tied"]),
    }


def named(examples: Examples, ids: Sequence[str]) -> list[dict[str, Any]]:
    """Objects, of which one may be the text, with the names that tell them apart."""
    return [{"id": key, "name": name} for key, name in zip(ids, names(examples, ids), strict=True)]


def described(objects: Objects, ids: Sequence[str]) -> list[dict[str, Any]]:
    """Objects as the ranking shows them, with their place in the order that breaks ties."""
    return [
        {
            "id": objects.ids[place],
            "name": objects.display_names[place],
            "detail": objects.details[place],
            "order": int(objects.name_order[place]),
        }
        for place in map(objects.positions.__getitem__, ids)
    ]


def reason_lines(
    examples: Examples, targets: Sequence[str], decay: float = DEFAULT_DECAY, weights: Weights = None
) -> list[dict[str, str]]:
    """For each target, what it shares with the examples and, if there are several, which it is near."""
    several = (examples.coefficients > 0).sum() > 1

    def lines(keys: list[str]) -> list[dict[str, str]]:
        found = examples.reasons(keys, REASONS_IN_A_LINE, decay, weights)
        return [
            {
                "reason": reason_line([shortened(name, _LONGEST_REASON) for name in shared], direct),
                "near": f"near {' · '.join(shortened(name, _LONGEST_NAME) for name in near)}"
                if several and near
                else "",
            }
            for shared, direct, near in zip(found["reasons"], found["direct"], found["near"], strict=True)
        ]

    if several:
        return lines(list(targets))
    cache = _lines.setdefault(examples.model, SharedCache(_KEPT_LINES, lambda line: 1))
    return cache.get_many(repr((examples.query.like, examples.query.text)), targets, lines)
