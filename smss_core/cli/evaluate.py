"""The command that judges SMSS and the baselines against labels or grades."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import smss_core as smss
from smss_core.cli import options
from smss_core.cli.options import Format
from smss_core.cli.output import note, write_frame
from smss_core.errors import SettingError

if TYPE_CHECKING:
    import pandas as pd

LabelFile = Annotated[str | None, Option("--labels", metavar="FILE", help="A table of object and class.")]
Attribute = Annotated[
    str | None,
    Option("--attribute", metavar="NAME", help="Take the labels from this attribute or linked type."),
]
GradeFile = Annotated[
    str | None, Option("--grades", metavar="FILE", help="A table of source, target and grade, from 0 to 3.")
]
Structures = Annotated[
    list[str] | None,
    Option("--structure", help="A structure for the baselines. Repeatable.  [default: see smss structures]"),
]
Matches = Annotated[
    list[str] | None,
    Option(
        "--match",
        metavar="[all|any|open|scaled|auto]",
        help="A rule for SMSS. Repeatable.  [default: all; with --features, auto]",
    ),
]
Tune = Annotated[bool, Option("--tune", help="Choose settings on one part, and report on the rest.")]
TuneFor = Annotated[
    str | None, Option("--tune-for", metavar="[nmi|precision_at_k|ndcg]", help="Tune, and for this metric.")
]
Curve = Annotated[bool, Option("--curve", help="Add a row for SMSS at each λ of the grid.")]
Sample = Annotated[int | None, Option("--sample", metavar="N", help="Judge only N of the labelled objects.")]
Seed = Annotated[int, Option("--seed", help="For the sample, the split, the grid and k-means.")]


def evaluate(
    sources: options.Sources,
    type: options.SourceType = None,
    labels: LabelFile = None,
    attribute: Attribute = None,
    grades: GradeFile = None,
    structures: Structures = None,
    tune: Tune = False,
    tune_for: TuneFor = None,
    curve: Curve = False,
    sample: Sample = None,
    seed: Seed = 0,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: Matches = None,
    features: options.Features = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    local: options.Local = False,
    bias: options.Bias = None,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
    max_side: options.MaxSide = None,
) -> None:
    """Judge SMSS and every baseline against known classes or grades."""
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries, matrix_side=max_side)
    network = options.open_network(sources, without, encoding, limits, unweighted)
    type = options.chosen_type(network, type)
    truth = _labels(network, type, labels, attribute)
    if truth is None and grades is None:
        truth = _example_labels(sources, network, type)
    if features and match is None:
        match = ["auto"]
    given: dict[str, Any] = {"decay": decay, "bias": bias, "match": match, "structures": structures}
    table = smss.evaluate(
        network,
        type,
        truth,
        grades=grades,
        weights=options.parsed_weights(weights),
        local=local,
        importance=options.parsed_importance(importance),
        features=features,
        tune=tune_for or tune,
        curve=curve,
        sample=sample,
        seed=seed,
        limits=limits,
        **{name: value for name, value in given.items() if value is not None},
    )
    _write(table, format)
    for text in [*network.notes, *table.attrs["notes"], *dict.fromkeys(filter(None, table["note"]))]:
        note(text)


def _labels(network: "smss.Network", type: str, file: str | None, attribute: str | None) -> Any:
    from smss_core.evaluation.labels import Labels

    if file is not None and attribute is not None:
        raise SettingError("Labels come from one place. Give either --labels or --attribute.")
    return file if attribute is None else Labels.of_column(network, type, attribute)


def _example_labels(sources: list[str], network: "smss.Network", type: str) -> dict[str, str]:
    from smss_core.datasets import example_named
    from smss_core.evaluation.labels import example_labels

    found = example_labels(example_named(sources[0]), network, type)
    if not found:
        raise SettingError(
            "There is nothing to judge the measures by. Give --labels, --attribute or --grades."
        )
    return found


def _write(table: "pd.DataFrame", format: Format) -> None:
    from smss_core.evaluation.summary import for_export

    if format is Format.table:
        table = for_export(table).drop(columns="note").dropna(axis="columns", how="all")
    write_frame(for_export(table) if format is Format.csv else table, format)
