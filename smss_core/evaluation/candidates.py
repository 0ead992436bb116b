"""A measure with its structure and settings: one row of a comparison."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from smss_core.errors import SettingError
from smss_core.limits import Limits
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.pathsim import PathSim
from smss_core.measures.smss import SMSS
from smss_core.measures.walks import BPCRW, BSCSE, checked_bias
from smss_core.network import Network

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

    @property
    def detail(self) -> str:
        """What tells it from other candidates of its measure."""
        return self.structure or f'"{self.match}" rule'

    def build(self, network: Network, type: str, limits: Limits) -> Any:
        """Its model. Candidates that differ only in λ, weights or bias can share one."""
        if self.measure == "SMSS":
            return SMSS(network, type, self.match, self.local, limits)
        measure = {"PathSim": PathSim, "BPCRW": BPCRW, "BSCSE": BSCSE}[self.measure]
        return measure(network, self.structure, limits=limits)

    def matrix(self, model: Any, ids: Sequence[str]) -> pd.DataFrame:
        """The scores among some objects."""
        return self._biased(model).matrix(objects=ids, **self._arguments)

    def rank(self, model: Any, source: str, top: int) -> pd.DataFrame:
        """The objects most like `source`."""
        return self._biased(model).rank(source, top, **self._arguments)

    def _biased(self, model: Any) -> Any:
        return model if self.bias is None or self.bias == model.bias else model.with_bias(self.bias)

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"decay": self.decay, "weights": self.weights} if self.measure == "SMSS" else {}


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
