"""The commands that describe a network and its schema."""

import smss_core as smss
from smss_core.cli import options
from smss_core.cli.options import Format
from smss_core.cli.output import json_text, literal, note, records, table, write, write_frame


def info(
    sources: options.Sources,
    features: options.Features = False,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
) -> None:
    """Count a network's objects and links, and show the import report."""
    import pandas as pd

    network = options.open_network(sources, None, encoding, options.limits_from(max_input_mb, max_types))
    network = (network.with_features() if features else network).without(*without or ())
    columns = [
        (type, *column) for type, objects in network.objects.items() for column in objects.kinds.items()
    ]
    kinds = pd.DataFrame(columns, columns=["type", "column", "kind"])
    if format is Format.json:
        relations = [
            {"name": each.name, "types": each.types, "links": each.links} for each in network.relations
        ]
        report = {"columns": records(kinds), "notes": network.notes, "doubts": network.doubts}
        write(json_text({"objects": network.counts, "relations": relations} | report))
        return
    objects = list(network.counts.items())
    links = [(each.name, *each.types, each.links) for each in network.relations]
    if format is Format.csv:
        rows = [("type", name, "", "", count) for name, count in objects] + [
            ("relation", *row) for row in links
        ]
        write_frame(pd.DataFrame(rows, columns=["kind", "name", "from", "to", "count"]), format)
    else:
        write(table(pd.DataFrame(objects, columns=["type", "objects"])) + "\n")
        write(table(pd.DataFrame(links, columns=["relation", "from", "to", "links"])))
        if columns:
            write("\n" + table(kinds))
    for text in network.notes:
        note(text)


def layers(
    sources: options.Sources,
    type: options.SourceType = None,
    match: options.Match = None,
    features: options.Features = False,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
) -> None:
    """Unroll the schema into layers from one type."""
    import pandas as pd

    whole = options.open_network(sources, None, encoding, options.limits_from(max_input_mb, max_types))
    type = options.chosen_type(whole, type)
    _, network, choice = options.model_spec(type, match, False, features, None, without, False).chosen(whole)
    structure = choice.rule.structure(network.schema, type)
    targets = [height for height in range(len(structure.layers)) if structure.has_target(height)]
    if format is Format.json:
        keys = ("h0", "layers", "dead_ends", "finite", "terms")
        write(json_text({key: getattr(structure, key) for key in keys} | {"targets": targets}))
    else:
        rows = [
            (
                height,
                ", ".join(layer),
                structure.source if height in targets else "",
                _part(structure, height),
            )
            for height, layer in enumerate(structure.layers)
        ]
        write_frame(pd.DataFrame(rows, columns=["layer", "types", "target", "substructure"]), format)
    if format is Format.table:
        write(f"\nh0 = {structure.h0}")
        for index, term in enumerate(structure.terms):
            recurs = index == structure.h0 - 1 and not structure.finite
            write(f"w{index}: {literal(term)}{', and its recurrences' if recurs else ''}")
    for text in structure.notes:
        note(text)


def structures(
    sources: options.Sources,
    type: options.SourceType = None,
    without: options.Without = None,
    encoding: options.Encoding = None,
    format: options.Output = Format.table,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
) -> None:
    """List the symmetric paths and structures for a baseline."""
    import pandas as pd

    network = options.open_network(sources, without, encoding, options.limits_from(max_input_mb, max_types))
    offered = smss.symmetric_structures(network, options.chosen_type(network, type))
    write_frame(pd.DataFrame({"structure": [str(structure) for structure in offered]}), format)


def _part(structure: "smss.Structure", height: int) -> str:
    parts = {"basic": height <= structure.h0, "recurrent": height >= structure.h0 and not structure.finite}
    return ", ".join(name for name, holds in parts.items() if holds)
