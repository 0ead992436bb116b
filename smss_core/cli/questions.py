"""The commands that take examples, a text or a filter."""

from dataclasses import replace
from enum import StrEnum
from typing import Annotated, Any

from typer import Option

import smss_core as smss
from smss_core.cli import options
from smss_core.cli.measures import example_of, likely_type, smss_model, way_to_more
from smss_core.cli.output import Format, note, note_ties, write, write_frame
from smss_core.errors import SettingError, shortened

_LONGEST_IN_A_LIST = 36


class ListFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    bibtex = "bibtex"
    ris = "ris"


Like = Annotated[list[str] | None, Option(metavar="X", help="An example, by id or name. Repeatable.")]
Unlike = Annotated[list[str] | None, Option(metavar="X", help="A counter-example. Repeatable.")]
Text = Annotated[str | None, Option(help="A sentence or an abstract, as one more example.")]
Reasons = Annotated[int, Option(metavar="N", min=0, help="Name up to N reasons or voters for each row.")]
Output = Annotated[
    ListFormat,
    Option("--format", case_sensitive=False, help="How to write it. CSV has the query and the settings too."),
]


def find(
    sources: options.Sources,
    like: Like = None,
    unlike: Unlike = None,
    text: Text = None,
    where: options.Where = None,
    column: options.Columns = None,
    type: options.LikelyType = None,
    top: options.Top = 10,
    reasons: Reasons = 3,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.AutoMatch = "auto",
    features: options.AutoFeatures = None,
    local: options.Local = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: Output = ListFormat.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
) -> None:
    """Print the objects most like some examples or a text."""
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries)
    whole, query = options.open_network(sources, None, encoding, limits), _query(like, unlike, text, where)
    type = type or _asked_type(whole, sources, query)
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    model, settings = smss_model(whole, _for_text(spec, query), limits, decay, weights)
    found = model.answer(query, top, reasons=reasons, columns=column or (), **settings)
    if len(query.like) + bool(query.text) == 1 and format is not ListFormat.csv:
        found = found.drop(columns="near", errors="ignore")
    _write(found, model, format, query, settings)
    if found.empty:
        note(f"No other object scores above 0.{way_to_more(model)}")


def suggest(
    sources: options.Sources,
    of: Annotated[str, Option(metavar="TYPE", help="The linked type to suggest.")],
    like: Like = None,
    unlike: Unlike = None,
    text: Text = None,
    where: options.Where = None,
    column: options.Columns = None,
    relation: Annotated[
        str | None, Option(metavar="NAME", help="Whose links count, where several join the two types.")
    ] = None,
    check: Annotated[bool, Option("--check", help="Report how often a hidden link comes back.")] = False,
    sample: Annotated[int, Option(metavar="N", help="How many links the check hides.")] = 200,
    seed: Annotated[int, Option(metavar="N", help="Which links those are.")] = 0,
    type: options.LikelyType = None,
    top: options.Top = 10,
    reasons: Reasons = 3,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.AutoMatch = "auto",
    features: options.AutoFeatures = None,
    local: options.Local = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: Output = ListFormat.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
) -> None:
    """Print objects of a linked type that the examples do not have yet."""
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries)
    whole, query = options.open_network(sources, None, encoding, limits), _query(like, unlike, text, where)
    only_check = check and query == smss.Query()
    if only_check and format in (ListFormat.bibtex, ListFormat.ris):
        raise SettingError(
            f"The check is no list of papers. Drop --format {format}, or give an example (--like)."
        )
    type = type or _asked_type(whole, sources, query, of)
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    model, settings = smss_model(whole, _for_text(spec, query), limits, decay, weights)
    of = model.network.find_type(of)
    if not only_check:
        found = model.suggestions(query, of, relation, top, reasons=reasons, columns=column or (), **settings)
        _write(found, model, format, query, settings, of, relation)
        if found.empty:
            note(f"The nearest have no {of} that the examples lack.")
    if check:
        checked = model.check_suggestions(of, top, sample, seed, relation, **settings)
        if only_check:
            write_frame(checked.table, Format(format))
        note(checked.sentence)
    if (example := example_of(sources)) and example.caution:
        note(example.caution)


def _query(
    like: list[str] | None, unlike: list[str] | None, text: str | None, where: list[str] | None
) -> "smss.Query":
    return smss.Query(tuple(like or ()), tuple(unlike or ()), text or "", tuple(where or ()))


def _asked_type(whole: "smss.Network", sources: list[str], query: "smss.Query", of: str | None = None) -> str:
    """The type of the examples. A text alone goes to the type that the network is about."""
    names = (*query.like, *query.unlike)
    return likely_type(whole, None if query.text and not names else example_of(sources), names, of)


def _for_text(spec: "smss.ModelSpec", query: "smss.Query") -> "smss.ModelSpec":
    """A text needs words, also where the paper's rule would serve."""
    return replace(spec, features=True) if query.text and spec.features is None else spec


def _write(
    found: Any,
    model: "smss.SMSS",
    format: ListFormat,
    query: "smss.Query",
    settings: dict[str, Any],
    of: str | None = None,
    relation: str | None = None,
) -> None:
    from smss_core.measures.query import skipped
    from smss_core.measures.reasons import with_reason_lines
    from smss_core.measures.tables import answer_table

    ranked = of or model.objects.type
    if format is ListFormat.csv:
        write_frame(answer_table(found, model, query, **settings, of=of, relation=relation), Format.csv)
    elif format is ListFormat.json:
        write_frame(found, Format.json)
    elif format is ListFormat.table:
        # Ids may be long addresses, and a name as shown here is enough to ask with.
        objects = model.network.objects[ranked]
        names = [objects.display_names[objects.positions[key]] for key in found["id"]]
        lists = {
            column: found[column].map(lambda own: [shortened(name, _LONGEST_IN_A_LIST) for name in own])
            for column in found.columns.intersection(["reasons", "near", "voters"])
        }
        write_frame(
            with_reason_lines(found.assign(**lists)).assign(name=names).drop(columns="id"), Format.table
        )
    else:
        write(_bibliography(model.network, ranked, found["id"].tolist(), format), end="")
    if unknown := found.attrs["unknown_words"]:
        note(skipped(unknown))
    note_ties(found)


def _bibliography(network: "smss.Network", type: str, ids: list[str], format: ListFormat) -> str:
    from smss_core.export.bibliography import bibtex, is_bibliography, ris

    if not is_bibliography(network, type):
        raise SettingError(
            f"Objects of type {type} are no papers, so they have no {format}. Use --format csv."
        )
    return (bibtex if format is ListFormat.bibtex else ris)(network, type, ids)
