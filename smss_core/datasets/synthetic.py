"""Seeded synthetic networks of any size, with planted classes and skewed degrees."""

from dataclasses import dataclass

import numpy as np

from smss_core.errors import SettingError
from smss_core.network import Network, Relation
from smss_core.objects import Objects


@dataclass(frozen=True)
class _Linking:
    """Each object of `types[0]` draws about `mean` partners, from its own class with chance `loyalty`."""

    types: tuple[str, str]
    mean: float
    loyalty: float
    skew: float


def bibliographic(scale: float = 1.0, seed: int = 0) -> Network:
    """A synthetic network in the paper's bibliographic schema. Scale 1 is the size of the DBLP example.

    Every object has one of four planted classes in its attribute "class".

    Parameters
    ----------
    scale : float
        A factor on the number of objects of each type.
    seed : int
        The same seed gives the same network.

    Returns
    -------
    Network
        With no link weights.

    Raises
    ------
    SettingError
        If the scale is not above 0.

    Examples
    --------
    >>> bibliographic(scale=0.01).counts
    {'Author': 50, 'Paper': 286, 'Venue': 4, 'Term': 132}
    """
    counts = {"Author": 5_000, "Paper": 28_569, "Venue": 20, "Term": 13_245}
    linkings = [
        _Linking(("Paper", "Author"), mean=1.55, loyalty=0.8, skew=0.55),
        _Linking(("Paper", "Venue"), mean=1, loyalty=0.8, skew=0.4),
        _Linking(("Paper", "Term"), mean=8.3, loyalty=0.4, skew=1.0),
    ]
    return _generate("synthetic-bibliographic", counts, linkings, 4, scale, seed)


def biological(scale: float = 1.0, seed: int = 0) -> Network:
    """A synthetic network in the paper's biological schema. Scale 1 has the objects of its BioIN.

    Every object has one of five planted classes in its attribute "class".

    Parameters
    ----------
    scale : float
        A factor on the number of objects of each type.
    seed : int
        The same seed gives the same network.

    Returns
    -------
    Network
        With no link weights.

    Raises
    ------
    SettingError
        If the scale is not above 0.

    Examples
    --------
    >>> biological().counts["Gene"]
    2018
    """
    counts = {
        "Gene": 2_018,
        "Tissue": 300,
        "GO": 4_331,
        "Compound": 18_097,
        "SideEffect": 712,
        "Substructure": 224,
    }
    linkings = [
        _Linking(("Gene", "Tissue"), mean=10, loyalty=0.4, skew=0.7),
        _Linking(("Gene", "GO"), mean=12, loyalty=0.5, skew=0.9),
        _Linking(("Compound", "Gene"), mean=3, loyalty=0.6, skew=0.7),
        _Linking(("Compound", "SideEffect"), mean=4, loyalty=0.4, skew=0.8),
        _Linking(("Compound", "Substructure"), mean=6, loyalty=0.4, skew=0.7),
    ]
    return _generate("synthetic-biological", counts, linkings, 5, scale, seed)


def _generate(
    name: str, sizes: dict[str, int], linkings: list[_Linking], classes: int, scale: float, seed: int
) -> Network:
    if not 0 < scale < np.inf:
        raise SettingError(f"The scale of a synthetic network must be above 0, not {scale}. Try 1.")
    random = np.random.default_rng(seed)
    counts = {type: max(classes, round(size * scale)) for type, size in sizes.items()}
    objects = [
        Objects(
            type,
            [f"{type} {position + 1}" for position in range(count)],
            attributes={"class": [f"class {position % classes + 1}" for position in range(count)]},
        )
        for type, count in counts.items()
    ]
    relations = [_draw(linking, counts, classes, random) for linking in linkings]
    return Network(
        objects, relations, [f"Synthetic: {classes} planted classes, scale {scale:g}, seed {seed}."], name
    )


def _draw(linking: _Linking, counts: dict[str, int], classes: int, random: np.random.Generator) -> Relation:
    """An object's class is its position modulo `classes`, and earlier objects are more popular."""
    height, width = (counts[type] for type in linking.types)
    rows = np.repeat(np.arange(height), 1 + random.poisson(linking.mean - 1, height))
    loyal = random.random(len(rows)) < linking.loyalty
    drawn = np.where(loyal, rows % classes, random.integers(classes, size=len(rows)))
    columns = np.empty(len(rows), dtype=np.int64)
    for label in range(classes):
        members = np.arange(label, width, classes)
        popularity = np.arange(1, len(members) + 1) ** -linking.skew
        wanted = drawn == label
        columns[wanted] = random.choice(members, size=wanted.sum(), p=popularity / popularity.sum())
    return Relation.from_positions(linking.types, rows, columns, (height, width))
