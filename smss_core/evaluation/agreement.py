"""Rankings of one source side by side, and where they differ from the first."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from smss_core.measures.paths import MetaStructure
from smss_core.measures.tables import places
from smss_core.network import Network


def marked(rankings: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
    """Each ranking with four more columns. Give it with every object that ties with its last.

    Ties share a `place`. `shared` says whether the first ranking has the object, and `alone` that no other
    has. `moved` is how many places higher it is than in the first, and 0 where ties leave that open.

    >>> first = pd.DataFrame({"id": ["a", "b", "c"], "score": [3, 2, 1]})
    >>> second = pd.DataFrame({"id": ["b", "c", "d"], "score": [5, 5, 4]})
    >>> marked([first, second])[1]
      id  score  place  shared  alone  moved
    0  b      5      1    True  False      0
    1  c      5      1    True  False      2
    2  d      4      3   False   True      0
    """
    listed = pd.concat([ranking["id"] for ranking in rankings]).value_counts()
    first, found = _spans(rankings[0]), []
    for ranking in rankings:
        own = _spans(ranking)
        theirs = first.reindex(own.index)
        apart = (own["last"] < theirs["first"]) | (own["first"] > theirs["last"])
        marks = {
            "place": own["first"],
            "shared": theirs["first"].notna(),
            "alone": listed[own.index] == 1,
            "moved": (theirs["first"] - own["first"]).where(apart, 0).astype(int),
        }
        found.append(ranking.assign(**{name: values.to_numpy() for name, values in marks.items()}))
    return found


def _spans(ranking: pd.DataFrame) -> pd.DataFrame:
    """By id, the first and the last place that an object's tie covers."""
    first = pd.Series(places(ranking["score"].to_numpy()), index=ranking["id"], dtype=int)
    return pd.DataFrame({"first": first, "last": first + first.map(first.value_counts()) - 1})


def pooled(source: str, rankings: Sequence[pd.DataFrame], most: int) -> list[str]:
    """The source and the leaders of every ranking: first those of the first ranking, in its order.

    >>> pooled("s", [pd.DataFrame({"id": ["a", "b", "c"]}), pd.DataFrame({"id": ["d", "a"]})], most=4)
    ['s', 'a', 'b', 'd']
    """
    every = pd.concat([ranking["id"] for ranking in rankings])
    leaders = set(every.sort_index(kind="stable").unique()[: most - 1])
    return [source, *(key for key in every.unique() if key in leaders)]


def opening_pair(
    network: Network, offered: Sequence[MetaStructure], source: str
) -> tuple[MetaStructure, MetaStructure]:
    """A path and a structure to start from: the first structure on offer, and one of its branches.

    With words and values there are many to choose from, so one that finds something for `source` goes first.
    """
    branching = [each for each in offered if not each.is_path] or [offered[-1]]
    finding = (each for each in branching if network.has_features and _finds_another(network, each, source))
    structure = next(finding, branching[0])
    return MetaStructure(tuple(layer[:1] for layer in structure.layers)), structure


def _finds_another(network: Network, structure: MetaStructure, source: str) -> bool:
    """Whether some other object shares a neighbour of every type of the first step."""
    position = network.objects[structure.source].positions[source]
    steps = [network.links(structure.source, type) for type in structure.layers[1]]
    sharing = [links @ links[[position]].toarray()[0] > 0 for links in steps]
    return bool(np.all(sharing, axis=0).sum() > 1)
