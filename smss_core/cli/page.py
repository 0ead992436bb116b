"""The command that saves a view as a web page."""

from pathlib import Path
from typing import Annotated

from typer import Option

import smss_core as smss
from smss_core.cli import options
from smss_core.cli.measures import smss_model
from smss_core.cli.output import literal, write


def page(
    sources: options.Sources,
    source: Annotated[str, Option(metavar="X", help="The object to start from, by id or name.")],
    output: Annotated[Path, Option(metavar="FILE.html", help="The file to write.")],
    type: options.SourceType = None,
    target: Annotated[
        str | None, Option(metavar="Y", help="The object whose score to mark.  [default: the nearest]")
    ] = None,
    size: Annotated[
        int, Option(metavar="N", help="How many objects of a large type the heatmap shows.")
    ] = 20,
    credit: Annotated[str, Option(metavar="TEXT", help="Whose data this is, for the foot of the page.")] = "",
    decay: options.Decay = None,
    weights: options.Weights = None,
    match: options.Match = None,
    features: options.Features = False,
    local: options.Local = False,
    importance: options.Importance = None,
    unweighted: options.Unweighted = False,
    without: options.Without = None,
    encoding: options.Encoding = None,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
) -> None:
    """Save the sliders, heatmap and ranking as one HTML file that works offline."""
    limits = options.limits_from(max_input_mb, max_types, entries=max_entries)
    spec = options.model_spec(type, match, local, features, importance, without, unweighted)
    whole = options.open_network(sources, None, encoding, limits)
    model, settings = smss_model(whole, spec, limits, decay, weights)
    smss.save_page(model, source, output, target=target, size=size, credit=credit, **settings)
    write(literal(f"Saved {output} ({output.stat().st_size / 1e6:.1f} MB). Open it in a browser."))
