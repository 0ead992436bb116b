"""The commands that compute scores."""

from typing import Annotated, Any

from typer import Option

from smss_core.cli import options
from smss_core.cli.measures import any_model, check_options, smss_model, way_to_more
from smss_core.cli.options import Format, MeasureName
from smss_core.cli.output import (
    json_text,
    literal,
    note,
    note_ties,
    records,
    table,
    write,
    write_frame,
    write_frames,
)
from smss_core.errors import SettingError

_SOURCE_HELP = "The object to start from, by id or name."


def matrix(
    sources: options.Sources,
    type: options.SourceType = None,
    raw: Annotated[bool, Option("--raw", help="Print M, or a baseline's instance counts.")] = False,
    objects: Annotated[
        list[str] | None, Option("--object", metavar="X", help="Keep only this object. Repeatable.")
    ] = None,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.Match = None,
    features: options.Features = False,
    local: options.Local = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    without: options.Without = None,
    measure: options.Measure = MeasureName.smss,
    structure: options.StructureText = None,
    bias: options.Bias = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
    max_side: options.MaxSide = None,
) -> None:
    """Print the scores among the objects of a type. Rows are sources."""
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries, matrix_side=max_side)
    check_options(
        measure,
        decay=decay,
        weights=weights,
        match=match,
        local=local,
        importance=importance,
        features=features,
        structure=structure,
        bias=bias,
    )
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    whole = options.open_network(sources, None, encoding, limits)
    model, settings = any_model(whole, spec, limits, decay, weights, measure, structure, bias)
    frame = (model.commuting if raw else model.matrix)(objects=objects, **settings)
    if format is not Format.json:
        write_frame(frame, format, index=True)
        return
    head = _side(model.objects, objects)
    if model.targets is not model.objects:
        head |= {f"column_{key}": texts for key, texts in _side(model.targets, None).items()}
    # A row at a time, because the whole as Python floats would take gigabytes.
    write(json_text(head)[:-1] + ', "values": [', end="")
    for place, row in enumerate(frame.to_numpy()):
        write(("," if place else "") + json_text(row.tolist()), end="")
    write("]}")


def _side(group: Any, wanted: list[str] | None) -> dict[str, list[str]]:
    places = range(len(group)) if wanted is None else [group.find(text) for text in wanted]
    return {"ids": [group.ids[place] for place in places], "names": [group.names[place] for place in places]}


def rank(
    sources: options.Sources,
    type: options.SourceType = None,
    source: Annotated[str | None, Option(metavar="X", help=_SOURCE_HELP)] = None,
    every: Annotated[bool, Option("--all", help="Rank from every object of the type, streamed.")] = False,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="With --all, run on the Dask cluster of this scheduler.")
    ] = None,
    top: options.Top = 10,
    where: options.Where = None,
    column: options.Columns = None,
    reasons: Annotated[
        int | None, Option(metavar="N", min=0, help="Name up to N things that each pair shares.")
    ] = None,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.Match = None,
    features: options.Features = False,
    local: options.Local = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    without: options.Without = None,
    measure: options.Measure = MeasureName.smss,
    structure: options.StructureText = None,
    bias: options.Bias = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
) -> None:
    """Print the objects most like one object."""
    if every == (source is not None):
        raise SettingError("Give either --source, for one object's ranking, or --all, for every object's.")
    if scheduler and not every:
        raise SettingError("--scheduler shares out the rankings of --all. Add --all, or drop it.")
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries)
    check_options(
        measure,
        decay=decay,
        weights=weights,
        match=match,
        local=local,
        importance=importance,
        features=features,
        structure=structure,
        bias=bias,
        reasons=reasons,
        where=where,
        column=column,
        scheduler=scheduler,
    )
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    whole = options.open_network(sources, None, encoding, limits)
    model, settings = any_model(whole, spec, limits, decay, weights, measure, structure, bias)
    settings |= {
        name: value for name, value in (("reasons", reasons), ("where", where), ("columns", column)) if value
    }
    if every:
        from smss_core.measures.tables import with_sources
        from smss_core.numerics.cluster import on_cluster

        with on_cluster(scheduler):
            tables = with_sources(model.objects, model.rank_all(top=top, **settings))
            write_frames((_worded(each, format) for each in tables), format)
        return
    if where or column:
        ranking = model.find([source], top=top, **settings).drop(columns="near", errors="ignore")
    else:
        ranking = model.rank(source, top=top, **settings)
    write_frame(_worded(ranking, format), format)
    note_ties(ranking)
    if ranking.empty:
        note(f'No other object scores above 0 against "{source}".{way_to_more(model)}')


def _worded(ranking: Any, format: Format) -> Any:
    from smss_core.measures.reasons import with_reason_lines

    return ranking if format is Format.json else with_reason_lines(ranking)


def explain(
    sources: options.Sources,
    source: Annotated[str, Option(metavar="X", help=_SOURCE_HELP)],
    target: Annotated[str, Option(metavar="Y", help="The object whose score to explain.")],
    type: options.SourceType = None,
    top: Annotated[int, Option(metavar="K", help="How many shared elements to list for each term.")] = 8,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.Match = None,
    features: options.Features = False,
    local: options.Local = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
) -> None:
    """Explain one pair's SMSS: by structure and by what the two share."""
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries)
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    whole = options.open_network(sources, None, encoding, limits)
    model, settings = smss_model(whole, spec, limits, decay, weights)
    why = model.explain(source, target, top=top, **settings)
    if format is Format.csv:
        write_frame(why.terms, format)
        return
    frames = {
        "terms": why.terms,
        "recurrences": why.recurrences,
        "elements": why.elements[["term", "label", "count", "contribution"]],
        "relations": why.relations,
        "curve": model.curve(source, target, weights=settings["weights"]),
    }
    if format is Format.json:
        keys = (
            "source",
            "target",
            "sentence",
            "score",
            "reverse",
            "shared",
            "source_self",
            "target_self",
            "completeness",
        )
        parts = {key: records(frame) for key, frame in frames.items()}
        write(json_text({key: getattr(why, key) for key in keys} | parts))
        return
    write(literal(f"SMSS({why.source}, {why.target}) = {why.score:.6f}"))
    write(f"  = 2 × {why.shared:.6g} / ({why.source_self:.6g} + {why.target_self:.6g})")
    write(f"The other way round: {why.reverse:.6f}")
    write(literal(why.sentence))
    if why.completeness < 1:
        write(f"Blanks leave {why.completeness:.0%} of what the score would be.")
    titles = (
        "By structure",
        "The last term, by recurrences",
        "What the two share",
        "By relation",
        "The score against λ",
    )
    for title, frame in zip(titles, frames.values(), strict=True):
        if len(frame):
            write(f"\n{title}\n{table(frame)}")
