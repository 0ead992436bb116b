"""Turns the options that choose a measure into a model and the settings for its methods."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import smss_core as smss
from smss_core.cli import options
from smss_core.cli.options import MeasureName
from smss_core.cli.output import note
from smss_core.errors import SettingError
from smss_core.limits import Limits

if TYPE_CHECKING:
    from smss_core.datasets.example import Example

_TAKES = {
    MeasureName.smss: (
        "decay",
        "weights",
        "match",
        "local",
        "importance",
        "features",
        "reasons",
        "where",
        "column",
        "scheduler",
    ),
    MeasureName.pathsim: ("structure",),
    MeasureName.bpcrw: ("structure", "bias"),
    MeasureName.bscse: ("structure", "bias"),
}


def check_options(measure: MeasureName, **given: object) -> None:
    """Refuse an option that a measure does not take. One that was not given is None or False."""
    for name, value in given.items():
        if value is not None and value is not False and name not in _TAKES[measure]:
            takers = " or ".join(each for each, names in _TAKES.items() if name in names)
            raise SettingError(f"--{name} has no effect on {measure}. Drop it, or use --measure {takers}.")


def smss_model(
    whole: "smss.Network", spec: "smss.ModelSpec", limits: Limits, decay: float | None, weights: str | None
) -> tuple["smss.SMSS", dict[str, Any]]:
    """The model, and λ and the weights as keyword arguments. Notes on the model go to standard error."""
    from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_weights

    decay, given = checked_decay(DEFAULT_DECAY if decay is None else decay), options.parsed_weights(weights)
    type = options.chosen_type(whole, spec.source_type or None)
    model = replace(spec, source_type=type).build(whole, limits)
    settings = {"decay": decay, "weights": checked_weights(given, model.structure)}
    if spec.match.strip().lower() != model.match:
        note(model.choice)
    if model.network.weighted and not model.rule.takes_link_weights:
        note(f'Link weights play no part under the "{model.match}" rule. --match open uses them.')
    coverage = model.coverage()
    offer = way_to_more(model) if coverage.offers_any else ""
    unused = model.network.features.notes if model.network.features and spec.features else ()
    for text in filter(None, [*unused, *model.structure.notes, coverage.note + offer]):
        note(text)
    return model, settings


def any_model(
    whole: "smss.Network",
    spec: "smss.ModelSpec",
    limits: Limits,
    decay: float | None,
    weights: str | None,
    measure: MeasureName,
    structure: str | None,
    bias: float | None,
) -> tuple[Any, dict[str, Any]]:
    """As `smss_model`, or else PathSim, BPCRW or BSCSE on the part of the network that `spec` keeps."""
    if measure is MeasureName.smss:
        return smss_model(whole, spec, limits, decay, weights)
    if structure is None:
        raise SettingError(f"{measure} needs --structure. `smss structures` lists those on offer.")
    network, build = spec.network(whole), {"pathsim": smss.PathSim, "bpcrw": smss.BPCRW, "bscse": smss.BSCSE}
    model = build[measure](network, structure, limits=limits, **({} if bias is None else {"bias": bias}))
    if spec.source_type and network.find_type(spec.source_type) != model.objects.type:
        raise SettingError(
            f"The structure starts at {model.objects.type}, but --type is {spec.source_type}. Change one."
        )
    return model, {}


def example_of(sources: Sequence[str]) -> "Example | None":
    """The example that NETWORK names, if it names one and no file."""
    from smss_core.datasets import EXAMPLES

    return EXAMPLES.get(sources[0].lower()) if len(sources) == 1 and not Path(sources[0]).exists() else None


def likely_type(
    whole: "smss.Network", example: "Example | None", names: Sequence[str] = (), linked_to: str | None = None
) -> str:
    """The type that holds most of `names` and is `linked_to` a type, or else the explorer's first."""
    from smss_core.inspection.neighbourhood import subject

    opening = example.source_type if example else subject(whole)

    def merit(type: str) -> tuple[int, bool, bool]:
        linked = linked_to is None or whole.schema.joins(type, whole.find_type(linked_to))
        return sum(bool(whole.objects[type].matches(name)) for name in names), linked, type == opening

    return max(whole.types, key=merit)


def way_to_more(model: Any) -> str:
    """What to add to a command that found too few matches, or "" if no rule finds more."""
    if not isinstance(model, smss.SMSS) or model.rule.balanced:
        return ""
    if model.local:
        return " Drop --local and add --match auto for a rule that suits this network."
    return " Add --match auto for a rule that suits this network, or --match open for the most matches."
