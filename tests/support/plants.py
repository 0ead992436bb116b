"""A synthetic table of measurements, with overlapping species."""

import numpy as np

from smss_core.network import Network, Relation
from smss_core.objects import Objects


def plants(count=45, linked=False):
    """The species is an attribute and, recoded, a second one. With `linked` it is a type instead."""
    random, kinds = np.random.default_rng(0), np.arange(count) % 3
    columns = {
        name: [f"{value:.3f}" for value in 9 + kinds + random.normal(size=count)]
        for name in ("height", "width")
    }
    ids, species = [f"p{number}" for number in range(count)], ["oak", "elm", "ash"]
    if linked:
        links = Relation.from_positions(("Plant", "Species"), range(count), kinds, (count, 3))
        return Network(
            [Objects("Plant", ids, attributes=columns), Objects("Species", species)], [links], name="plants"
        )
    columns = {
        "species": [species[kind] for kind in kinds],
        "code": [str(7 - kind) for kind in kinds],
    } | columns
    return Network([Objects("Plant", ids, attributes=columns)], [], name="plants")
