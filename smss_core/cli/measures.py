"""Turns the options that choose a measure into a model and the settings for its methods."""

from dataclasses import dataclass
from typing import Any

import smss_core as smss
from smss_core.cli import options
from smss_core.cli.options import MeasureName
from smss_core.cli.output import note
from smss_core.errors import SettingError
from smss_core.limits import Limits

_TAKES = {
    MeasureName.smss: ("decay", "weights", "match", "local", "importance", "reasons"),
    MeasureName.pathsim: ("structure",),
    MeasureName.bpcrw: ("structure", "bias"),
    MeasureName.bscse: ("structure", "bias"),
}


@dataclass(frozen=True)
class MeasureOptions:
    """The options as given. One that was not given is None."""

    measure: MeasureName
    type: str | None
    decay: float | None
    weights: str | None
    match: str | None
    local: bool | None
    importance: list[str] | None = None
    structure: str | None = None
    bias: float | None = None
    reasons: int | None = None

    def build(self, network: "smss.Network", limits: Limits) -> tuple[Any, dict[str, Any]]:
        """The model, and the keyword arguments for its methods. Notes on both go to standard error."""
        for name in dict.fromkeys(name for names in _TAKES.values() for name in names):
            if getattr(self, name) is not None and name not in _TAKES[self.measure]:
                takers = " or ".join(measure for measure, names in _TAKES.items() if name in names)
                raise SettingError(
                    f"--{name} has no effect on {self.measure}. Drop it, or use --measure {takers}."
                )
        for text in network.notes:
            note(text)
        if self.measure is MeasureName.smss:
            return self._smss(network, limits)
        return self._baseline(network, limits), {}

    def _smss(self, network: "smss.Network", limits: Limits) -> tuple[Any, dict[str, Any]]:
        from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_weights

        type = options.chosen_type(network, self.type)
        decay = checked_decay(DEFAULT_DECAY if self.decay is None else self.decay)
        weights, importance = options.parsed_weights(self.weights), options.parsed_importance(self.importance)
        model = smss.SMSS(network, type, self.match or "all", bool(self.local), limits, importance)
        settings = {"decay": decay, "weights": checked_weights(weights, model.structure)}
        if self.reasons:
            settings["reasons"] = self.reasons
        coverage = model.coverage()
        offer = way_to_more(model) if coverage.offers_any else ""
        if self.match and self.match.strip().lower() != model.match:
            note(model.choice)
        if network.weighted and not model.rule.takes_link_weights:
            note(f'Link weights play no part under the "{model.match}" rule. --match open uses them.')
        for text in filter(None, [*model.structure.notes, coverage.note + offer]):
            note(text)
        return model, settings

    def _baseline(self, network: "smss.Network", limits: Limits) -> Any:
        if self.structure is None:
            raise SettingError(f"{self.measure} needs --structure. `smss structures` lists those on offer.")
        measure = {"pathsim": smss.PathSim, "bpcrw": smss.BPCRW, "bscse": smss.BSCSE}[self.measure]
        bias = {} if self.bias is None else {"bias": self.bias}
        model = measure(network, self.structure, limits=limits, **bias)
        if self.type is not None and network.find_type(self.type) != model.objects.type:
            raise SettingError(
                f"The structure starts at {model.objects.type}, but --type is {self.type}. Change one."
            )
        return model


def way_to_more(model: Any) -> str:
    """What to add to a command that found too few matches, or "" if no rule finds more."""
    if not isinstance(model, smss.SMSS) or model.match == "open":
        return ""
    if model.local:
        return " Drop --local and add --match auto for a rule that suits this network."
    return " Add --match auto for a rule that suits this network, or --match open for the most matches."
