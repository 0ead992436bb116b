"""BPCRW and BSCSE: a biased random walk along one meta path or one meta structure."""

import copy
from functools import cached_property
from numbers import Real
from typing import Self

import numpy as np

from smss_core.errors import SettingError
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.baseline import Baseline
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.network import Network
from smss_core.numerics.arrays import normalised
from smss_core.numerics.relations.product import Product

DEFAULT_BIAS = 1.0


def checked_bias(bias: float) -> float:
    """The bias as a float."""
    if not isinstance(bias, Real) or not 0 <= float(bias) <= 1:
        raise SettingError(f"The bias must be a number from 0 to 1, not {bias!r}. Try 1.")
    return float(bias)


class BSCSE(Baseline):
    """Biased structure constrained subgraph expansion (Huang and others, KDD 2016).

    Each row of each relation matrix is divided by its sum to the power `bias`, and the matrices are
    multiplied. Bias 0 counts instances, and bias 1 gives the chance that a random walk ends at the target.
    The two ends may be different types. Threads may share a model.

    Parameters
    ----------
    network : Network
        The network, as `load` gives it.
    structure : str or MetaStructure
        The path or structure, such as "Author,Paper,(Term,Venue),Paper,Author".
    bias : float
        From 0 to 1.
    limits : Limits, optional
        The sizes past which a request is refused.

    Raises
    ------
    SettingError
        If the structure does not follow the schema, or the bias is out of range.
    TooLargeError
        If its matrices would pass `limits.entries`.

    Examples
    --------
    >>> import smss_core as smss
    >>> model = smss.BSCSE(smss.load("toy"), "Author,Paper,(Venue,Term),Paper,Author", bias=0)
    >>> model.rank("Xifeng Yan", top=1)
               id        name  score
    0  Jiawei Han  Jiawei Han    9.0
    """

    def __init__(
        self,
        network: Network,
        structure: StructureLike,
        bias: float = DEFAULT_BIAS,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        super().__init__(network, structure, limits)
        self.bias = checked_bias(bias)
        self._matrices = self._relation_matrices(self.structure.layers)

    def with_bias(self, bias: float) -> Self:
        """The same walk with another bias. The two share their relation matrices.

        Parameters
        ----------
        bias : float
            From 0 to 1.

        Returns
        -------
        BSCSE or BPCRW
            A model of the same class.

        Raises
        ------
        SettingError
            If the bias is out of range.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.BPCRW(smss.load("toy"), "Author,Paper,Author").with_bias(0.5).bias
        0.5
        """
        other = copy.copy(self)
        other.bias = checked_bias(bias)
        vars(other).pop("_walk", None)
        return other

    @cached_property
    def _walk(self) -> Product:
        return Product.of([normalised(matrix, self.bias) for matrix in self._matrices])

    def _instances(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return Product.of(self._matrices).block(rows, columns)

    def _scores(self, rows: np.ndarray, columns: np.ndarray | None = None) -> np.ndarray:
        return self._walk.block(rows, columns)


class BPCRW(BSCSE):
    """The biased path constrained random walk (after Lao and Cohen, 2010): BSCSE along a meta path.

    Parameters
    ----------
    network, structure, bias, limits
        As for `BSCSE`, whose errors it shares.

    Raises
    ------
    SettingError
        If the structure has brackets.

    Examples
    --------
    >>> import smss_core as smss
    >>> smss.BPCRW(smss.load("toy"), "Author,Paper,Author").rank("Chuan Shi")
                 id          name  score
    0  Philip S. Yu  Philip S. Yu    0.5
    """

    def __init__(
        self,
        network: Network,
        structure: StructureLike,
        bias: float = DEFAULT_BIAS,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        path = MetaStructure.parse(network, structure)
        if not path.is_path:
            raise SettingError(f"BPCRW needs a meta path, and {path} has brackets. Use BSCSE for it.")
        super().__init__(network, path, bias, limits)
