"""The symmetric meta paths and meta structures that a schema offers for a type."""

from collections.abc import Iterator
from itertools import combinations, islice

from smss_core.measures.paths import MetaStructure
from smss_core.measures.settings import checked_count, checked_network
from smss_core.network import Network
from smss_core.schema import Schema
from smss_core.structure import Layer

Half = tuple[Layer, ...]


def symmetric_structures(
    network: Network, source_type: str, depth: int | None = None, most: int = 100
) -> list[MetaStructure]:
    """The first `most` ways out from a type and back: the shortest first, and paths before structures.

    The way out takes at most `depth` steps; by default enough to reach every type, and at least 2. It
    meets no type twice, except by one step along a self-loop, or straight back along a many-to-many
    relation. A structure turns round at two types, or at all that are on offer.

    Parameters
    ----------
    network : Network
        The network, as `load` gives it.
    source_type : str
        The type at both ends.
    depth : int, optional
        The most steps on the way out.
    most : int
        How many to return at most.

    Returns
    -------
    list of MetaStructure
        Each can be given to a baseline.

    Raises
    ------
    UnknownNameError
        If there is no such type.
    SettingError
        If `depth` or `most` is not a whole number.

    Examples
    --------
    >>> import smss_core as smss
    >>> for structure in smss.symmetric_structures(smss.load("toy"), "Author"):
    ...     print(structure)
    Author,Paper,Author
    Author,Paper,Author,Paper,Author
    Author,Paper,Term,Paper,Author
    Author,Paper,Venue,Paper,Author
    Author,Paper,(Term,Venue),Paper,Author
    """
    source = checked_network(network).find_type(source_type)
    if most is not None:
        most = checked_count(most, "number of structures", least=0)
    if depth is None:
        depth = max(2, *network.schema.distances(source).values())
    depth = checked_count(depth, "depth", least=0)
    return [MetaStructure.mirrored(half) for half in islice(_halves(network, source, depth, most), most)]


def _halves(network: Network, source: str, depth: int, most: int) -> Iterator[Half]:
    schema = network.schema
    stems: list[Half] = [((source,),)]
    for steps in range(1, depth + 1):
        if steps == 2:
            yield from ((*stem, (source,)) for stem in stems if _leads_further(network, source, stem[1][0]))
        paths = list(islice(((*stem, (name,)) for stem in stems for name in _onward(schema, stem)), most))
        yield from paths
        for stem in stems:
            names = _onward(schema, stem)
            yield from ((*stem, pair) for pair in combinations(names, 2))
            if len(names) > 2:
                yield (*stem, names)
        stems = paths


def _onward(schema: Schema, stem: Half) -> Layer:
    (last,) = stem[-1]
    return tuple(name for name in schema.neighbours(last) if stem.count((name,)) <= (name == last))


def _leads_further(network: Network, source: str, other: str) -> bool:
    """Whether a second round trip can reach more than the first, as co-authors of co-authors do."""
    links = network.links(source, other)
    return source != other and all((links.sum(axis=axis) > 1).any() for axis in (0, 1))
