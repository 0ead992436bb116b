"""The part of a matrix that is shown, with its labels."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from smss_core.inspection.headings import Heading
from smss_core.network import Network
from smss_core.numerics.relations.elements import Members, label


@dataclass(frozen=True, eq=False)
class Excerpt:
    """Some rows and columns of a matrix of size `shape`. The values are those of the whole network.

    >>> import smss_core as smss
    >>> from smss_core.inspection import Inspector
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> table = Inspector(model, "Jiawei Han", "Xifeng Yan").table("W12")
    >>> table.shape, table.whole, float(table.frame.loc["HeteSim", "(Similarity, TKDE)"])
    ((6, 17), True, 1.0)
    """

    network: Network
    heading: Heading
    rows: tuple[Members, ...]
    columns: tuple[Members, ...]
    values: np.ndarray
    shape: tuple[int, int]

    @property
    def whole(self) -> bool:
        """Whether every row and column is shown."""
        return self.values.shape == self.shape

    @property
    def listed(self) -> bool:
        """Whether it is a list, with one number for each element."""
        return self.columns == ((),)

    @property
    def frame(self) -> pd.DataFrame:
        """The values, labelled by name. The one column of a list is called by its symbol."""
        index = [label(self.network, members) for members in self.rows]
        header = [
            label(self.network, members) if members else self.heading.symbol for members in self.columns
        ]
        return pd.DataFrame(self.values, index=index, columns=header)


# Its name in version 1.
Table = Excerpt


def difference(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """After minus before, and 0 where that is only the solver's rounding."""
    return np.where(np.isclose(before, after, rtol=1e-7, atol=1e-10), 0.0, after - before)
