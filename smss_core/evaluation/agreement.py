"""Rankings of one source side by side, and where they differ from the first."""

from collections.abc import Sequence

import pandas as pd

from smss_core.measures.paths import MetaStructure


def marked(rankings: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
    """Each ranking with two more columns.

    `moved` is how many places higher an object stands than in the first ranking, and missing if it is not
    there. `alone` is true if no other ranking has it.

    >>> first, second = marked([pd.DataFrame({"id": ["a", "b"]}), pd.DataFrame({"id": ["b", "c"]})])
    >>> second["moved"].tolist(), first["alone"].tolist()
    ([1, <NA>], [True, False])
    """
    places = {key: place for place, key in enumerate(rankings[0]["id"])}
    listed = pd.concat([ranking["id"] for ranking in rankings]).value_counts()
    return [
        ranking.assign(
            moved=pd.array(
                [places[key] - place if key in places else None for place, key in enumerate(ranking["id"])],
                dtype="Int64",
            ),
            alone=[bool(listed[key] == 1) for key in ranking["id"]],
        )
        for ranking in rankings
    ]


def pooled(source: str, rankings: Sequence[pd.DataFrame], most: int) -> list[str]:
    """The source and the leaders of every ranking: first those of the first ranking, in its order.

    >>> pooled("s", [pd.DataFrame({"id": ["a", "b", "c"]}), pd.DataFrame({"id": ["d", "a"]})], most=4)
    ['s', 'a', 'b', 'd']
    """
    every = pd.concat([ranking["id"] for ranking in rankings])
    leaders = set(every.sort_index(kind="stable").unique()[: most - 1])
    return [source, *(key for key in every.unique() if key in leaders)]


def opening_pair(offered: Sequence[MetaStructure]) -> tuple[MetaStructure, MetaStructure]:
    """A path and a structure to start from: the first structure on offer, and one of its branches."""
    structure = next((each for each in offered if not each.is_path), offered[-1])
    return MetaStructure(tuple(layer[:1] for layer in structure.layers)), structure
