"""The command that gives every object a place and a group."""

from typing import Annotated

from typer import Option

from smss_core.cli import options
from smss_core.cli.measures import example_of, likely_type, smss_model
from smss_core.cli.output import Format, note, write_frame


def map(
    sources: options.Sources,
    type: options.LikelyType = None,
    most: Annotated[
        int | None, Option(metavar="N", min=1, help="Draw only the N best linked.  [default: 60000]")
    ] = None,
    pairs: Annotated[
        int | None, Option(metavar="N", min=1, help="List the N closest pairs instead, to find duplicates.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Another seed gives another arrangement.")] = 0,
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.AutoMatch = "auto",
    features: options.AutoFeatures = None,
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
    """Print a place and a named group for every object."""
    from smss_core.maps.mapping import LARGEST_MAP, closest_pairs, make_map

    limits = options.limits_from(max_input_mb, max_types, entries=max_entries)
    whole = options.open_network(sources, None, encoding, limits)
    type = type or likely_type(whole, example_of(sources))
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    model, settings = smss_model(whole, spec, limits, decay, weights)
    objects = model.objects
    if most is None and len(objects) > LARGEST_MAP:
        note(f"This maps the {LARGEST_MAP:,} best linked of {len(objects):,}. For more, give --most.")
    made = make_map(model, most=most or LARGEST_MAP, seed=seed, **settings)
    if pairs:
        write_frame(closest_pairs(model, made, pairs, **settings), format)
        return
    names = [objects.names[objects.positions[key]] for key in made.places["id"]]
    write_frame(made.places.assign(name=names)[["id", "name", "x", "y", "group"]], format)
