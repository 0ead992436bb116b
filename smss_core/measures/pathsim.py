"""PathSim: the similarity along one symmetric meta path or meta structure."""

from functools import cached_property

import numpy as np
import pandas as pd

from smss_core.errors import SettingError
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.baseline import Baseline
from smss_core.measures.paths import StructureLike
from smss_core.network import Network
from smss_core.numerics.ranking import score_matrix
from smss_core.numerics.relations.chain import chain_of
from smss_core.numerics.relations.product import Product
from smss_core.numerics.terms import Commuting, Term, similarity
from smss_core.numerics.terms.direct import TupleTerm


class PathSim(Baseline):
    """PathSim (Sun, Han, Yan, Yu and Wu, VLDB 2011), here for symmetric structures as well as paths.

        PathSim(s, t) = 2 C(s, t) / (C(s, s) + C(t, t))

    C counts the structure's instances. Threads may share a model.

    Parameters
    ----------
    network : Network
        The network, as `load` gives it.
    structure : str or MetaStructure
        The path or structure, such as "Author,Paper,(Term,Venue),Paper,Author".
    limits : Limits, optional
        The sizes past which a request is refused.

    Raises
    ------
    SettingError
        If the structure is not symmetric, or does not follow the schema.
    TooLargeError
        If its matrices would pass `limits.entries`.

    Examples
    --------
    >>> import smss_core as smss
    >>> model = smss.PathSim(smss.load("toy"), "Author,Paper,Venue,Paper,Author")
    >>> model.rank("Jiawei Han", top=2)
               id        name  score
    0  Yizhou Sun  Yizhou Sun    1.0
    1  Xifeng Yan  Xifeng Yan    0.8
    """

    def __init__(self, network: Network, structure: StructureLike, limits: Limits = DEFAULT_LIMITS) -> None:
        super().__init__(network, structure, limits)
        if not self.structure.is_symmetric:
            raise SettingError(
                f"PathSim needs a structure that reads the same from both ends, and {self.structure} "
                "does not. Mirror its first half, or use BPCRW or BSCSE."
            )
        self._counts = Commuting([self._term()])

    def _term(self) -> Term:
        layers = self.structure.layers
        if len(layers) == 3 and len(layers[1]) > 1:
            return TupleTerm([self.network.links(self.objects.type, name) for name in layers[1]])
        if len(layers) % 2 == 0:
            # The middle is a step along a self-loop, so the two halves differ.
            return Product.of(self._relation_matrices(layers))
        half = chain_of(self._relation_matrices(layers[: len(layers) // 2 + 1]))
        return Product(half, half)

    def _instances(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return self._counts.block(rows, columns)

    def _scores(self, rows: np.ndarray, columns: np.ndarray | None = None) -> np.ndarray:
        if columns is rows:
            return score_matrix(self._counts, rows)
        others = self._diagonal if columns is None else self._diagonal[columns]
        return similarity(self._counts.block(rows, columns), self._diagonal[rows, None], others)

    @cached_property
    def _diagonal(self) -> np.ndarray:
        return self._counts.diagonal(np.arange(len(self.objects)))

    def _rank(self, source: str, top: int | None) -> pd.DataFrame:
        if len(self.structure.layers) % 2 == 0:
            # Two different halves give no bound on the diagonal.
            return super()._rank(source, top)
        # One ranking needs only a few entries of the diagonal.
        return self._normalised_ranking(self._counts, source, top)
