"""A measure with its structure and settings: one row of a comparison."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from smss_core.errors import SettingError, listing
from smss_core.limits import Limits
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.pathsim import PathSim
from smss_core.measures.settings import checked_decay, checked_weights
from smss_core.measures.smss import SMSS
from smss_core.measures.walks import BPCRW, BSCSE, checked_bias
from smss_core.network import Network
from smss_core.rules import AUTO, RULES
from smss_core.rules.choosing import checked_match, choose

MEASURES = ("SMSS", "PathSim", "BPCRW", "BSCSE")


@dataclass(frozen=True)
class Candidate:
    """One of the `MEASURES`. A setting that the measure does not take stays empty.

    >>> import smss_core as smss
    >>> candidate = Candidate("BPCRW", "Author,Paper,Author", bias=0)
    >>> model = candidate.build(smss.load("toy"), "Author", smss.Limits())
    >>> candidate.rank(model, "Chuan Shi", top=1)["score"].tolist()
    [2.0]
    """

    measure: str
    structure: str = ""
    match: str = ""
    local: bool = False
    decay: float | None = None
    weights: tuple[float, ...] | None = None
    bias: float | None = None
    importance: tuple[tuple[str, float], ...] = ()

    @property
    def detail(self) -> str:
        """What tells it from other candidates of its measure."""
        return self.structure or f'"{self.match}" rule'

    def build(self, network: Network, type: str, limits: Limits) -> Any:
        """Its model. Candidates that differ only in λ, weights or bias can share one."""
        if self.measure == "SMSS":
            return SMSS(network, type, self.match, self.local, limits, dict(self.importance))
        measure = {"PathSim": PathSim, "BPCRW": BPCRW, "BSCSE": BSCSE}[self.measure]
        return measure(network, self.structure, limits=limits)

    def matrix(self, model: Any, ids: Sequence[str]) -> pd.DataFrame:
        """The scores among some objects."""
        return self.biased(model).matrix(objects=ids, **self.arguments)

    def rank(self, model: Any, source: str, top: int) -> pd.DataFrame:
        """The objects most like `source`."""
        return self.biased(model).rank(source, top, **self.arguments)

    def biased(self, model: Any) -> Any:
        """The model with this candidate's bias."""
        return model if self.bias is None or self.bias == model.bias else model.with_bias(self.bias)

    @property
    def arguments(self) -> dict[str, Any]:
        """What the model's methods take."""
        return {"decay": self.decay, "weights": self.weights} if self.measure == "SMSS" else {}


def smss_under(
    network: Network,
    type: str,
    matches: Iterable[str],
    local: bool,
    importance: Mapping[str, float] | None,
    decay: float,
    weights: Iterable[float] | None,
    limits: Limits,
) -> tuple[list[Candidate], list[str]]:
    """SMSS under each rule, and notes on what "auto" chose and on the settings that only some rules take.

    A setting goes to the rules that can take it. If none can, it goes to all, and the first says why not.
    """
    names = list(dict.fromkeys(map(checked_match, matches)))
    if not names:
        raise SettingError('Name at least one matching rule, such as "auto".')
    with_local = [name for name in names if name == AUTO or RULES[name].takes_local] or names
    with_importance = [name for name in names if name == AUTO or RULES[name].takes_importance] or names
    rules, notes = {}, []
    for name in names:
        own = (bool(local) and name in with_local, importance if name in with_importance else None)
        choice = choose(network, type, name, *own, limits)
        rules[choice.rule.name] = (choice.rule, own[0], choice.rule.structure(network.schema, type))
        notes += [f'"{AUTO}" stands for the "{choice.rule.name}" rule, {choice.reason}.'] * (name == AUTO)

    given = list(weights) if isinstance(weights, Iterable) else None if weights is None else [weights]
    with_weights = [name for name, (*_, structure) in rules.items() if given and len(given) == structure.h0]
    found = [
        Candidate(
            "SMSS",
            match=name,
            local=own_local,
            decay=checked_decay(decay),
            weights=checked_weights(given if name in (with_weights or rules) else None, structure),
            importance=tuple((relation.name, value) for relation, value in rule.importance.items()),
        )
        for name, (rule, own_local, structure) in rules.items()
    ]
    takers = {
        "The local approximation applies": [one.match for one in found if one.local],
        "The relations' importance applies": [one.match for one in found if one.importance],
        "The links' weights count": [
            name for name in rules if network.weighted and RULES[name].takes_link_weights
        ],
    }
    notes += [
        f"{setting} only under {listing(some)}."
        for setting, some in takers.items()
        if 0 < len(some) < len(rules)
    ]
    if given and len(set(given)) > 1 and (others := [name for name in rules if name not in with_weights]):
        notes.append(f"Under {listing(others)} the number of weights differs, so there they are equal.")
    return found, notes


def baselines(
    network: Network, type: str, structures: Iterable[StructureLike], bias: float
) -> list[Candidate]:
    """PathSim along each symmetric structure, BPCRW along each path, and BSCSE along the others."""
    bias = checked_bias(bias)
    found = []
    for structure in dict.fromkeys(MetaStructure.parse(network, each) for each in structures):
        if structure.source != type or structure.target != type:
            raise SettingError(
                f"{structure} runs from {structure.source} to {structure.target}. "
                f"To be compared with SMSS it must start and end at {type}."
            )
        found += [Candidate("PathSim", str(structure))] * structure.is_symmetric
        found.append(Candidate("BPCRW" if structure.is_path else "BSCSE", str(structure), bias=bias))
    return sorted(found, key=lambda candidate: MEASURES.index(candidate.measure))
