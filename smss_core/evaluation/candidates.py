"""A measure with its structure and settings: one row of a comparison."""

from collections.abc import Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from smss_core.errors import SettingError, listing
from smss_core.evaluation.summary import weights_text
from smss_core.limits import Limits
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.pathsim import PathSim
from smss_core.measures.settings import checked_decay, checked_weights
from smss_core.measures.spec import ModelSpec
from smss_core.measures.walks import BPCRW, BSCSE, checked_bias
from smss_core.network import Network
from smss_core.rules import AUTO, RULES
from smss_core.rules.choosing import checked_match

MEASURES = ("SMSS", "PathSim", "BPCRW", "BSCSE")


@dataclass(frozen=True)
class Candidate:
    """One of the `MEASURES`. A baseline takes only its network from `spec`.

    >>> import smss_core as smss
    >>> candidate = Candidate("BPCRW", ModelSpec("Author"), "Author,Paper,Author", bias=0)
    >>> model = candidate.build(smss.load("toy"), smss.Limits())
    >>> candidate.rank(model, "Chuan Shi", top=1)["score"].tolist()
    [2.0]
    """

    measure: str
    spec: ModelSpec
    structure: str = ""
    decay: float | None = None
    weights: tuple[float, ...] | None = None
    bias: float | None = None

    @property
    def detail(self) -> str:
        """What tells it from other candidates of its measure."""
        return self.structure or f'"{self.spec.match}" rule'

    @property
    def columns(self) -> dict[str, Any]:
        """Its part of a row in a table."""
        match = "" if self.structure else self.spec.match
        settings = {"decay": self.decay, "weights": self.weights or (), "bias": self.bias}
        return {"measure": self.measure, "structure": self.structure, "match": match} | settings

    def settings(self, network: Network) -> dict[str, Any]:
        """The columns that let a file stand alone, given the network that the measure sees."""
        spec = self.spec if self.measure == "SMSS" else replace(self.spec, local=False, importance=())
        return {
            "network": network.name,
            "type": spec.source_type,
            "local": spec.local,
            "importance": ", ".join(f"{name}={value:g}" for name, value in spec.importance),
            "features": ", ".join(relation.name for relation in network.relations if relation.column),
            "without": ", ".join(spec.without),
            "unweighted": spec.unweighted,
        }

    def file_columns(self, network: Network) -> dict[str, Any]:
        """The `columns` and the `settings`, with the weights as text."""
        return self.columns | {"weights": weights_text(self.weights or ())} | self.settings(network)

    def build(self, whole: Network, limits: Limits) -> Any:
        """Its model. Candidates that differ only in λ, weights or bias can share one."""
        if self.measure == "SMSS":
            return self.spec.build(whole, limits)
        measure = {"PathSim": PathSim, "BPCRW": BPCRW, "BSCSE": BSCSE}[self.measure]
        return measure(self.spec.network(whole), self.structure, limits=limits)

    def matrix(self, model: Any, ids: Sequence[str]) -> pd.DataFrame:
        """The scores among some objects."""
        return self.biased(model).matrix(objects=ids, **self.arguments)

    def rank(self, model: Any, source: str, top: int) -> pd.DataFrame:
        """The `top` objects most like `source`, and all that tie with the last of them."""
        model = self.biased(model)
        ranking = model.rank(source, top, **self.arguments)
        if more := ranking.attrs["more_tied"]:
            return model.rank(source, top + more, **self.arguments)
        return ranking

    def biased(self, model: Any) -> Any:
        """The model with this candidate's bias."""
        return model if self.bias is None or self.bias == model.bias else model.with_bias(self.bias)

    @property
    def arguments(self) -> dict[str, Any]:
        """What the model's methods take."""
        return {"decay": self.decay, "weights": self.weights} if self.measure == "SMSS" else {}


def under(spec: ModelSpec, match: str) -> ModelSpec:
    """The spec under another rule, without the settings which that rule cannot take."""
    if match == AUTO:
        return replace(spec, match=match)
    rule = RULES[match]
    importance = spec.importance if rule.takes_importance else ()
    return replace(spec, match=match, local=spec.local and rule.takes_local, importance=importance)


def smss_under(
    whole: Network,
    spec: ModelSpec,
    matches: Iterable[str],
    decay: float,
    weights: Iterable[float] | None,
    limits: Limits,
) -> tuple[list[Candidate], list[str]]:
    """SMSS under each rule, and notes on what "auto" chose and on the settings that only some rules take."""
    specs, structures, notes = {}, {}, []
    for wish in _shared_out(spec, matches):
        resolved, network, choice = wish.chosen(whole, limits)
        specs[resolved.match] = resolved
        structures[resolved.match] = choice.rule.structure(network.schema, resolved.source_type)
        if wish.match == AUTO:
            notes.append(f'"{AUTO}" stands for the "{resolved.match}" rule, {choice.reason}.')
    takers = {
        "The local approximation applies": [name for name in specs if specs[name].local],
        "The relations' importance applies": [name for name in specs if specs[name].importance],
        "The links' weights count": [
            name for name in specs if network.weighted and RULES[name].takes_link_weights
        ],
    }
    notes += [
        f"{setting} only under {listing(some)}."
        for setting, some in takers.items()
        if 0 < len(some) < len(specs)
    ]
    given = list(weights) if isinstance(weights, Iterator) else weights
    fitting = [
        name for name in specs if isinstance(given, Sized) and len(given) == structures[name].h0
    ] or specs
    shares = {name: checked_weights(given if name in fitting else None, structures[name]) for name in specs}
    others = [name for name in specs if name not in fitting]
    if others and any(len(set(each)) > 1 for each in shares.values()):
        notes.append(f"Under {listing(others)} the number of weights differs, so there they are equal.")
    return [Candidate("SMSS", specs[name], "", checked_decay(decay), shares[name]) for name in specs], notes


def _shared_out(spec: ModelSpec, matches: Iterable[str]) -> list[ModelSpec]:
    """A setting goes to the rules that can take it. If none can, to all, and the first says why not."""
    specs = [under(spec, name) for name in dict.fromkeys(map(checked_match, matches))]
    if not specs:
        raise SettingError('Name at least one matching rule, such as "auto".')
    if not any(each.local for each in specs):
        specs = [replace(each, local=spec.local) for each in specs]
    if not any(each.importance for each in specs):
        specs = [replace(each, importance=spec.importance) for each in specs]
    return specs


def baselines(
    network: Network, spec: ModelSpec, structures: Iterable[StructureLike], bias: float
) -> list[Candidate]:
    """PathSim along each symmetric structure, BPCRW along each path, and BSCSE along the others."""
    bias, type = checked_bias(bias), spec.source_type
    found = []
    for structure in dict.fromkeys(MetaStructure.parse(network, each) for each in structures):
        if structure.source != type or structure.target != type:
            raise SettingError(
                f"{structure} runs from {structure.source} to {structure.target}. "
                f"To be compared with SMSS it must start and end at {type}."
            )
        if structure.is_symmetric:
            found.append(Candidate("PathSim", spec, str(structure)))
        found.append(Candidate("BPCRW" if structure.is_path else "BSCSE", spec, str(structure), bias=bias))
    return sorted(found, key=lambda candidate: MEASURES.index(candidate.measure))
