"""What PathSim, BPCRW and BSCSE share: one structure, its relation matrices and its instance counts."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import TooLargeError
from smss_core.limits import Limits
from smss_core.measures.base import Measure
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.settings import checked_limits
from smss_core.network import Network
from smss_core.numerics.parallel import batches
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.product import relation_matrices
from smss_core.progress import report, reporting
from smss_core.structure import Layer


class Baseline(Measure, ABC):
    """A measure along one meta path or meta structure, which the user has to choose."""

    def __init__(self, network: Network, structure: StructureLike, limits: Limits) -> None:
        self.structure = MetaStructure.parse(network, structure)
        super().__init__(network, self.structure.source, self.structure.target, checked_limits(limits))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} along {self.structure} in {self.network.name}>"

    @abstractmethod
    def _instances(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """A block of C."""

    @abstractmethod
    def _scores(self, rows: np.ndarray, columns: np.ndarray | None = None) -> np.ndarray:
        """A block of the scores. None stands for every column."""

    def matrix(self, objects: Iterable[str] | None = None) -> pd.DataFrame:
        """The scores, with a row for each source.

        Parameters
        ----------
        objects : iterable of str, optional
            The ids or names to keep, in order. By default, every object. It picks the rows and, if both
            ends have one type, the columns.

        Returns
        -------
        DataFrame
            Labelled by name.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        TooLargeError
            If a side is longer than `limits.matrix_side`.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.BPCRW(smss.load("toy"), "Author,Paper,Venue").matrix(["Xifeng Yan"])
                    TKDE  CIKM  VLDB  SIGKDD
        Xifeng Yan   0.0   0.0   0.5     0.5
        """
        return self._table(self._scores, objects)

    def commuting(self, objects: Iterable[str] | None = None) -> pd.DataFrame:
        """The commuting matrix C, which counts the structure's instances between each two objects.

        Parameters
        ----------
        objects : iterable of str, optional
            As for `matrix`, whose errors it shares.

        Returns
        -------
        DataFrame
            Labelled by name.

        Examples
        --------
        >>> import smss_core as smss
        >>> model = smss.PathSim(smss.load("toy"), "Author,Paper,(Venue,Term),Paper,Author")
        >>> model.commuting().loc["Philip S. Yu"].tolist()
        [6.0, 12.0, 9.0, 9.0, 6.0]
        """
        return self._table(self._instances, objects)

    def rank(self, source: str, top: int | None = 10) -> pd.DataFrame:
        """The targets with the highest scores from `source`. It leaves out the source and zero scores.

        Parameters
        ----------
        source : str
            An object's id, or its name in any letter case.
        top : int or None
            How many objects to list. None lists all.

        Returns
        -------
        DataFrame
            The columns id, name and score, best first.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.BPCRW(smss.load("toy"), "Author,Paper,Venue").rank("Chuan Shi")["name"].tolist()
        ['CIKM', 'TKDE']
        """
        return self._rank(source, top)

    def rank_all(self, top: int | None = 10) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each object's id with its ranking, streamed in the order of the file.

        Parameters
        ----------
        top : int or None
            How many objects to list. None lists all.

        Returns
        -------
        iterator of (str, DataFrame)
            Each id, with what `rank` gives for it.

        Examples
        --------
        >>> import smss_core as smss
        >>> rankings = dict(smss.BPCRW(smss.load("toy"), "Author,Paper,Author").rank_all(top=1))
        >>> rankings["Chuan Shi"]["name"].tolist()
        ['Philip S. Yu']
        """
        return self._rankings(self._every_row(), top)

    def _rank(self, source: str, top: int | None) -> pd.DataFrame:
        position = self.objects.find(source)
        return self._ranking(position, self._scores(np.array([position]))[0], top)

    def _table(
        self, block: Callable[[np.ndarray, np.ndarray], np.ndarray], objects: Iterable[str] | None
    ) -> pd.DataFrame:
        rows = self._positions(self.objects, objects)
        columns = rows if self.targets is self.objects else self._positions(self.targets, None)
        return self._frame(block(rows, columns), rows, columns)

    def _every_row(self) -> Iterator[tuple[int, np.ndarray]]:
        blocks = batches(np.arange(len(self.objects)), len(self.targets), most=1024)
        for done, sources in enumerate(blocks):
            report("Ranking every object", done, len(blocks))
            with reporting(None):
                values = self._scores(sources)
            yield from zip(sources.tolist(), values, strict=True)

    def _relation_matrices(self, layers: Sequence[Layer]) -> list[sparse.csr_array]:
        try:
            return relation_matrices(self.network, layers, EntryBudget(self.limits.entries))
        except TooLargeError as error:
            raise TooLargeError(
                f"{error} To make {self.structure} fit, shorten it, put fewer types in brackets, "
                "or raise the limit (--max-entries).",
                error.size,
                error.limit,
            ) from None
