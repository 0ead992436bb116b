"""What an added or removed link does to the scores."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import SettingError
from smss_core.inspection.axes import PART, first_distinct
from smss_core.inspection.builder import neighbours
from smss_core.inspection.neighbourhood import around
from smss_core.inspection.table import difference
from smss_core.inspection.working import Node
from smss_core.measures.settings import DEFAULT_DECAY
from smss_core.measures.smss import SMSS, Weights
from smss_core.network import Network

_MOST_WHOLE = 20


@dataclass(frozen=True, eq=False)
class ScoreChanges:
    """The scores among the `objects`, each (type, position), before and after. `whole` if those are all.

    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> same = score_changes(model, model, "Jiawei Han", "Xifeng Yan")
    >>> same.whole, len(same.largest())
    (True, 0)
    """

    objects: tuple[Node, ...]
    before: pd.DataFrame
    after: pd.DataFrame
    whole: bool

    @property
    def change(self) -> np.ndarray:
        """After minus before."""
        return difference(self.before.to_numpy(), self.after.to_numpy())

    def largest(self) -> pd.DataFrame:
        """Source, target, before, after and change for each score that changed, the largest change first."""
        rows, columns = np.nonzero(self.change)
        found = {
            "source": self.before.index[rows],
            "target": self.before.columns[columns],
            "before": self.before.to_numpy()[rows, columns],
            "after": self.after.to_numpy()[rows, columns],
            "change": self.change[rows, columns],
        }
        order = np.argsort(-np.abs(found["change"]).round(9), kind="stable")
        return pd.DataFrame(found).iloc[order].reset_index(drop=True)


def score_changes(
    before: SMSS,
    after: SMSS,
    source: str,
    target: str,
    decay: float = DEFAULT_DECAY,
    weights: Weights = None,
    touched: Iterable[Node] = (),
) -> ScoreChanges:
    """Compare two models of the same objects. Of a large type: the pair, the `touched` and the nearest.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> edited = toy.without_link(("Author", "Xifeng Yan"), ("Paper", "PathSim"))
    >>> models = smss.SMSS(toy, "Author"), smss.SMSS(edited, "Author")
    >>> changes = score_changes(*models, "Jiawei Han", "Xifeng Yan").largest()
    >>> bool((changes["change"] < 0).all()), len(changes)
    (True, 6)
    """
    objects = before.objects
    if (objects.type, objects.ids) != (after.objects.type, after.objects.ids):
        raise SettingError(
            "The two models have different objects. Compare networks that differ in links only."
        )
    pair = (objects.find(source), objects.find(target))
    positions = list(range(len(objects)))
    if len(objects) > _MOST_WHOLE:
        own = [position for type, position in touched if type == objects.type]
        positions = first_distinct(chain(pair, own, neighbours(before, pair), positions), PART)
    ids, weights = [objects.ids[at] for at in positions], None if weights is None else tuple(weights)
    names = [objects.display_names[at] for at in positions]
    old, new = (
        pd.DataFrame(model.matrix(decay, weights, ids).to_numpy(), names, names) for model in (before, after)
    )
    return ScoreChanges(tuple((objects.type, at) for at in positions), old, new, len(ids) == len(objects))


@dataclass(frozen=True, eq=False)
class LinkGrid:
    """Which of the `rows` and `columns`, each (type, position), were linked `before` and are `after`.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> link_grid(toy, toy, ("Paper", "Venue"), []).after.shape
    (6, 4)
    """

    rows: tuple[Node, ...]
    columns: tuple[Node, ...]
    before: np.ndarray
    after: np.ndarray
    whole: bool


def link_grid(
    before: Network, after: Network, types: tuple[str, str], start: Sequence[Node], relation: str = ""
) -> LinkGrid:
    """The links between two types, in one `relation` or in any.

    Of a large type it takes the objects round `start`, as they were before.

    >>> import smss_core as smss
    >>> toy = smss.load("toy")
    >>> edited = toy.with_link(("Author", "Chuan Shi"), ("Paper", "PathSim"))
    >>> grid = link_grid(toy, edited, ("Author", "Paper"), [])
    >>> int(grid.before.sum()), int(grid.after.sum())
    (16, 17)
    """
    near = around(before, start, 2 * PART * len(before.types))
    sides = []
    for type in types:
        every = range(before.counts[type])
        close = (position for name, position in near if name == type)
        sides.append(list(every) if len(every) <= _MOST_WHOLE else first_distinct(chain(close, every), PART))
    rows, columns = (tuple((type, at) for at in side) for type, side in zip(types, sides, strict=True))
    old, new = (_links(one, types, relation)[sides[0]][:, sides[1]].toarray() > 0 for one in (before, after))
    return LinkGrid(rows, columns, old, new, old.shape == before.links(*types).shape)


def is_linked(network: Network, first: Node, second: Node, relation: str = "") -> bool:
    """Whether two objects, each (type, position), are linked in one `relation`, or in any.

    >>> import smss_core as smss
    >>> is_linked(smss.load("toy"), ("Author", 0), ("Paper", 0))
    True
    """
    return bool(_links(network, (first[0], second[0]), relation)[first[1], second[1]])


def _links(network: Network, types: tuple[str, str], relation: str) -> sparse.csr_array:
    if relation:
        network = Network(network.objects.values(), network.find_relations(relation))
    return network.links(*types)
