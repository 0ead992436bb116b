"""The arithmetic of one cell: a sum of products, perhaps over another such sum."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain, pairwise, product
from math import prod, sqrt

import numpy as np

from smss_core.network import Network
from smss_core.numerics.arrays import strongest
from smss_core.numerics.relations.elements import Members

Node = tuple[str, int]
Link = tuple[Node, Node]
LinkSet = frozenset[Link]

SMALL_NETWORK = 40


@dataclass(frozen=True)
class Cell:
    """A matrix's key, and the elements of a row and a column, each as (type, position) pairs.

    >>> Cell("M", (("Author", 3),), (("Author", 4),)).matrix
    'M'
    """

    matrix: str
    row: Members
    column: Members


@dataclass(frozen=True)
class Factor:
    """A number in a product. `cell` is where it comes from, if a matrix of the chain holds it.

    If it is `named`, its symbol is made of objects' names and is no formula.
    """

    symbol: str
    value: float
    cell: Cell | None = None
    named: bool = False


@dataclass(frozen=True)
class Summand:
    """One product in a sum, with the links that make it and the `missing` ones that make it 0."""

    label: str
    factors: tuple[Factor, ...]
    links: LinkSet = frozenset()
    missing: LinkSet = frozenset()

    @property
    def value(self) -> float:
        return float(prod(factor.value for factor in self.factors))


@dataclass(frozen=True)
class Sum:
    """The listed parts, and `more` others that add up to `rest`. A series has infinitely many more.

    With `root`, the `total` is the square root of the sum.
    """

    parts: tuple[Summand, ...]
    more: float = 0
    rest: float = 0.0
    root: bool = False

    @property
    def total(self) -> float:
        added = sum(part.value for part in self.parts) + self.rest
        return sqrt(added) if self.root else added

    @property
    def links(self) -> LinkSet:
        return frozenset().union(*(part.links for part in self.parts))


@dataclass(frozen=True)
class Working:
    """A cell's `value` is the total of `top`, divided by the total of `bottom` if there is one.

    >>> import smss_core as smss
    >>> from smss_core.inspection import Inspector
    >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
    >>> working = inspector.working(inspector.opening("T0"))
    >>> [(part.label, [factor.value for factor in part.factors]) for part in working.top.parts]
    [('PathSelClus', [0.25, 0.5]), ('PathSim', [0.25, 0.5])]
    >>> working.value, len(working.top.links)
    (0.25, 4)
    """

    cell: Cell
    value: float
    top: Sum
    bottom: Sum | None
    note: str

    @property
    def parts(self) -> tuple[Summand, ...]:
        """The listed parts of both sums."""
        return self.top.parts + (self.bottom.parts if self.bottom else ())


def largest_parts(values: np.ndarray, part: Callable[[int], Summand], most: int) -> Sum:
    """The sum of non-negative `values`, with a `part` for each of the largest."""
    # Rounding keeps equal parts in the order of their layer.
    listed = strongest(np.where(values > 0, np.round(values / (values.max(initial=0) or 1), 9) + 1, 0), most)
    others = np.delete(values, listed)
    return Sum(
        tuple(part(int(place)) for place in listed), int(np.count_nonzero(others)), float(others.sum())
    )


def link(first: Node, second: Node) -> Link:
    """A link with its ends in a fixed order, since links run both ways."""
    return (first, second) if first <= second else (second, first)


def needed_links(network: Network, first: Members, second: Members) -> list[Link]:
    """The pairs of objects across two elements whose types are schema neighbours."""
    return [(one, other) for one, other in product(first, second) if network.schema.joins(one[0], other[0])]


def links_along(network: Network, route: Iterable[Members]) -> LinkSet:
    """The links of a route of elements, each of which is linked to the next."""
    return frozenset(link(*ends) for step in pairwise(route) for ends in needed_links(network, *step))


def is_small(network: Network) -> bool:
    """Whether the whole network fits in a picture beside a matrix."""
    return sum(network.counts.values()) <= SMALL_NETWORK


def leading_links(network: Network, parts: Iterable[Summand], most: int) -> LinkSet:
    """The parts' links. In a large network, those of the first part and of others up to `most` objects."""
    links: LinkSet = frozenset()
    for part in parts:
        if is_small(network) or not links or len(set(chain(*links, *part.links))) <= most:
            links |= part.links
    return links
