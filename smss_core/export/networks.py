"""A network as GraphML, as tables or as a NetworkX graph. Each reads back the same."""

import io
import json
import os
import zipfile
from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING
from xml.sax.saxutils import quoteattr

import numpy as np
import pandas as pd

from smss_core.errors import InputError
from smss_core.export.safe_csv import csv_bytes
from smss_core.export.writing import write_file
from smss_core.network import Network, Relation, checked_network
from smss_core.readers.dialects.graph_files import with_kinds
from smss_core.readers.dialects.nodes import ATTRIBUTE_PREFIX, OWN_ID, is_reserved
from smss_core.readers.formats.graphs import KINDS_ATTRIBUTE
from smss_core.readers.recipe import End, LinkRows, ObjectRows, Reading, Recipe
from smss_core.readers.table import INVISIBLE, as_text, clean

if TYPE_CHECKING:
    import networkx as nx

LINK_COLUMNS = ["source_type", "source", "target_type", "target", "relation"]
XML_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def save(network: Network, path: str | os.PathLike) -> None:
    """Write a network to a file, with its attributes and link weights. `load` reads it back the same.

    Parameters
    ----------
    network : Network
        Any network. Its features are not written, as `with_features` makes them again.
    path : str or path
        One that ends in ".graphml" gets GraphML. One that ends in ".zip" gets two tables and their recipe.

    Raises
    ------
    SMSSError
        If the path has another ending, or cannot be written. A file that was there is then unchanged.

    Examples
    --------
    >>> import tempfile
    >>> import smss_core as smss
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(smss.load("toy"), Path(folder, "toy.graphml"))
    ...     smss.load(Path(folder, "toy.graphml")).link_count
    42
    """
    checked_network(network)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A path is needed here, not {path!r}. Give one such as network.graphml.")
    path = Path(path)
    writer = {".graphml": graphml_bytes, ".zip": tables_bytes}.get(path.suffix.lower())
    if writer is None:
        raise InputError(f'"{path.name}" names no format. End it in .graphml, or in .zip for tables.')
    write_file(path, writer(network))


def to_networkx(network: Network, nodes: Iterable[Hashable] = ()) -> "nx.MultiGraph":
    """The network as a NetworkX graph, which `load` reads back the same.

    Parameters
    ----------
    network : Network
        Any network. Its features are left out.
    nodes : graph or iterable, optional
        The graph that the network was loaded from, or its nodes. Each object becomes its own node again.

    Returns
    -------
    networkx.MultiGraph
        Its nodes are (type, id) pairs unless `nodes` has them. They have a "type", a "name" and the objects'
        attributes. Its edges have a "relation", and a "weight" where that relation has link weights.

    Raises
    ------
    SMSSError
        If `nodes` are not those that the network was loaded from.

    Examples
    --------
    >>> import smss_core as smss
    >>> to_networkx(smss.load("toy")).degree["Author", "Xifeng Yan"]
    2
    >>> import networkx as nx
    >>> path = nx.path_graph(3)
    >>> list(to_networkx(smss.load(path)))[0], list(to_networkx(smss.load(path), nodes=path))
    (('Node', '0'), [0, 1, 2])
    """
    import networkx as nx

    network = checked_network(network).without_features()
    graph = nx.MultiGraph(name=network.name)
    if kinds := _kinds(network):
        graph.graph[KINDS_ATTRIBUTE] = json.dumps(kinds)
    node = _nodes(network, nodes)
    graph.add_nodes_from(
        (node[row["type"], row[OWN_ID]], {key: value for key, value in row.items() if value})
        for row in _objects(network).to_dict("records")
    )
    for source_type, source, target_type, target, relation, *weight in _links(network).to_numpy():
        data = {"weight": float(weight[0])} if any(weight) else {}
        graph.add_edge(node[source_type, source], node[target_type, target], relation=relation, **data)
    return graph


def _nodes(network: Network, originals: Iterable[Hashable]) -> dict[tuple[str, str], Hashable]:
    """The node for each type and id. The reader made an id of each original's text."""
    if not isinstance(originals, Iterable):
        raise InputError("nodes must be the graph that the network was loaded from, or a list of its nodes.")
    by_id = {clean(as_text(node)): node for node in originals}
    pairs = [(type, id) for type, group in network.objects.items() for id in group.ids]
    nodes = {pair: by_id.get(pair[1], pair) for pair in pairs}
    if by_id and (len(set(nodes.values())) < len(nodes) or set(by_id.values()).isdisjoint(nodes.values())):
        raise InputError("These nodes are not the network's. Give the graph that it was loaded from.")
    return nodes


def tables_bytes(network: Network) -> bytes:
    """A zip of objects.csv, links.csv and the recipe that reads them.

    >>> import smss_core as smss
    >>> smss.load(tables_bytes(smss.load("toy"))).name
    'toy'
    """
    network = network.without_features()
    objects = _objects(network).rename(columns={OWN_ID: "id"})
    attributes = {column.removeprefix(ATTRIBUTE_PREFIX): column for column in objects.columns[3:]}
    exact = Reading(
        encoding="utf-8",
        separator=",",
        header=True,
        skip=0,
        comments=False,
        apostrophes=True,
        inner_apostrophes=True,
    )
    source, target = (End(type_column=f"{end}_type", id=end) for end in ("source", "target"))
    weight = "weight" if network.weighted else None
    links = LinkRows(
        table="links.csv", source=source, target=target, relation_column="relation", weight=weight
    )
    rows = ObjectRows(table="objects.csv", type_column="type", id="id", name="name", attributes=attributes)
    rows, labels = with_kinds(rows, _kinds(network))
    recipe = Recipe(
        name=network.name,
        files={"objects.csv": exact, "links.csv": exact},
        objects=(rows,),
        links=(links,) if network.relations else (),
        labels=tuple(labels),
    )
    files = {
        "objects.csv": csv_bytes(objects),
        "links.csv": csv_bytes(_links(network)),
        "recipe.toml": recipe.text().encode("utf-8"),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def graphml_bytes(network: Network) -> bytes:
    """GraphML. An id is unique only within its type, so it is stored as "object_id" on a numbered node.

    >>> import smss_core as smss
    >>> smss.load(graphml_bytes(smss.load("toy"))).counts["Author"]
    5
    """
    return INVISIBLE.sub("", "\n".join(_graphml_lines(network.without_features()))).encode("utf-8")


def _graphml_lines(network: Network) -> Iterator[str]:
    """Written directly: a NetworkX graph would take ten times the memory, and lose the relations' order."""
    objects = _objects(network)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for key, column in enumerate(objects.columns):
        yield f'<key id="d{key}" for="node" attr.name={quoteattr(column)} attr.type="string"/>'
    if network.weighted:
        yield '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
    if kinds := _kinds(network):
        yield f'<key id="k" for="graph" attr.name="{KINDS_ATTRIBUTE}" attr.type="string"/>'
    yield '<key id="r" for="edge" attr.name="relation" attr.type="string"/>\n<graph edgedefault="undirected">'
    if kinds:
        yield f'<data key="k">{json.dumps(kinds).translate(XML_ESCAPES)}</data>'
    for number, row in enumerate(objects.to_numpy()):
        data = (
            f'<data key="d{key}">{cell.translate(XML_ESCAPES)}</data>' for key, cell in enumerate(row) if cell
        )
        yield f'<node id="n{number}">{"".join(data)}</node>'
    starts = dict(zip(network.types, np.cumsum([0, *network.counts.values()]), strict=False))
    for relation in network.relations:
        name = f'<data key="r">{relation.name.translate(XML_ESCAPES)}</data>'
        ends = (
            (end + starts[type]).tolist() for end, type in zip(relation.ends(), relation.types, strict=True)
        )
        weights = (text and f'<data key="w">{text}</data>' for text in _weight_texts(relation))
        yield from (
            f'<edge source="n{source}" target="n{target}">{name}{weight}</edge>'
            for source, target, weight in zip(*ends, weights, strict=True)
        )
    yield "</graph>\n</graphml>\n"


def _objects(network: Network) -> pd.DataFrame:
    frames = [
        pd.DataFrame(
            {"type": group.type, OWN_ID: group.ids, "name": group.names}
            | {_heading(name): cells for name, cells in group.attributes.items()},
            dtype=object,
        )
        for group in network.objects.values()
    ]
    return pd.concat(frames, ignore_index=True).fillna("")


def _heading(attribute: str) -> str:
    return ATTRIBUTE_PREFIX + attribute if is_reserved(attribute) else attribute


def _kinds(network: Network) -> dict[str, dict[str, str]]:
    """For each attribute whose kind is stated anywhere, what each type that has it states."""
    groups = network.objects.values()
    return {
        name: {group.type: group.stated_kinds.get(name, "") for group in groups if name in group.attributes}
        for name in dict.fromkeys(name for group in groups for name in group.stated_kinds)
    }


def _links(network: Network) -> pd.DataFrame:
    columns = [*LINK_COLUMNS, "weight"] if network.weighted else LINK_COLUMNS
    frames = [pd.DataFrame(columns=columns, dtype=object)]
    for relation in network.relations:
        first, second = relation.types
        sources, targets = (
            np.array(network.objects[type].ids, dtype=object)[end]
            for type, end in zip(relation.types, relation.ends(), strict=True)
        )
        cells = (first, sources, second, targets, relation.name, _weight_texts(relation))
        frames.append(pd.DataFrame(dict(zip(columns, cells, strict=False)), dtype=object))
    return pd.concat(frames, ignore_index=True)


def _weight_texts(relation: Relation) -> list[str]:
    """Each link's weight with all its digits. They are empty in a relation that has none."""
    if relation.weights is None:
        return [""] * relation.links
    return [repr(abs(weight)).removesuffix(".0") for weight in relation.link_weights().tolist()]
