"""SMSS: the similarity that sums every structure in the stratified meta structure."""

from collections.abc import Iterable, Mapping

import pandas as pd

from smss_core.cards import card
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.asking import Asking
from smss_core.measures.explaining import Explaining
from smss_core.measures.model import Weights as Weights
from smss_core.measures.settings import DEFAULT_DECAY, checked_limits, checked_network
from smss_core.measures.spec import ModelSpec
from smss_core.network import Network
from smss_core.numerics.ranking import score_matrix
from smss_core.rules import AUTO
from smss_core.rules.choosing import Choice, checked_match, choose


class SMSS(Asking, Explaining):
    """The stratified meta structure based similarity (Zhou, Huang and Sun, arXiv 1801.00783).

        M = Σ(i < h0) w(i−1) Ai Aiᵀ + w(h0−1) (1 − λ) A(h0) (I − λR̄)⁻¹ A(h0)ᵀ
        SMSS(s, t) = 2 M(s, t) / (M(s, s) + M(t, t))

    Build a model once, and ask it for any λ and weights. Threads may share it.

    Parameters
    ----------
    network : Network
        The network, as `load` gives it.
    source_type : str
        The type whose objects are compared, in any letter case.
    match : {"all", "any", "open", "scaled", "auto"}
        The matching rule. "all" is the paper's, and the others are ours. "auto" takes "scaled" on a network
        `with_features`, and elsewhere the paper's where it serves and otherwise "open". Afterwards `match`
        names the rule in use, and `choice` says why.
    local : bool
        Whether to use the paper's local approximation, which "all" and "any" have.
    limits : Limits, optional
        The sizes past which a request is refused.
    importance : mapping of str to float, optional
        How much some relations count, by name: 0, or from 0.001 to 1,000. The usual value is 1. The rules
        "open" and "scaled" take it.

    Raises
    ------
    UnknownNameError
        If the type, or a relation in `importance`, is not in the network.
    SettingError
        If the type has no relation, or the rule cannot take a setting.
    TooLargeError
        If the model would pass `limits.entries`. Its `ways_out` say what would fit.

    Examples
    --------
    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> model.rank("Jiawei Han", top=2, decay=0.999, weights=(0.3, 0.7)).round(3)
               id        name  score
    0  Yizhou Sun  Yizhou Sun  1.000
    1  Xifeng Yan  Xifeng Yan  0.792
    """

    def __init__(
        self,
        network: Network,
        source_type: str,
        match: str = "all",
        local: bool = False,
        limits: Limits = DEFAULT_LIMITS,
        importance: Mapping[str, float] | None = None,
    ) -> None:
        source_type, limits = checked_network(network).find_type(source_type), checked_limits(limits)
        chosen = choose(network, source_type, match, bool(local), importance, limits)
        used = network.features.columns if network.features and network.has_features else ()
        votes = tuple((relation.name, value) for relation, value in chosen.rule.importance.items())
        self._build(
            ModelSpec(source_type, chosen.rule.name, bool(local), used or False, votes),
            network,
            chosen,
            limits,
        )
        self._suggests_auto = not self.rule.ours and not self.local and checked_match(match) != AUTO

    @classmethod
    def chosen(
        cls, spec: ModelSpec, network: Network, choice: Choice, limits: Limits = DEFAULT_LIMITS
    ) -> "SMSS":
        """The model for what `ModelSpec.chosen` gives, with no second trial of the rules."""
        model = cls.__new__(cls)
        model._build(spec, network, choice, limits)
        return model

    def __repr__(self) -> str:
        return f"<SMSS of {self.objects.type} in {self.network.name}, match={self.match}, local={self.local}>"

    def _repr_html_(self) -> str:
        shares = [(name, f"{share:.0%} of the vote") for name, share in self.relation_shares().items()]
        rows = shares or [(f"w{index}", term) for index, term in enumerate(self.structure.terms)]
        return card(
            f"SMSS of {len(self.objects):,} objects of type {self.objects.type} in {self.network.name}",
            self.choice,
            rows,
        )

    @property
    def entries(self) -> int:
        """The stored entries that count against `limits.entries`.

        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").entries
        156
        """
        return self.matrices.entries

    def matrix(
        self, decay: float = DEFAULT_DECAY, weights: Weights = None, objects: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """The scores among all objects, or among some.

        Parameters
        ----------
        decay, weights
            As for `rank`.
        objects : iterable of str, optional
            The ids or names to keep, in order. By default, every object. Pass it by keyword.

        Returns
        -------
        DataFrame
            Labelled by name, with the id added to namesakes. Rows are sources, and only the open and scaled
            rules make it symmetric.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If a setting is out of range, or the weights are not one for each term.
        TooLargeError
            If a side is longer than `limits.matrix_side`.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.SMSS(smss.load("toy"), "Author").matrix(objects=["Chuan Shi", "Philip S. Yu"]).round(2)
                      Chuan Shi  Philip S. Yu
        Chuan Shi          1.00          0.67
        Philip S. Yu       0.67          1.00
        """
        commuting = self._commuting(decay, weights)
        positions = self._positions(self.objects, objects)
        return self._frame(score_matrix(commuting, positions), positions, positions)

    def commuting(
        self, decay: float = DEFAULT_DECAY, weights: Weights = None, objects: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """The normalised commuting matrix M, for all objects or for `objects`.

        Parameters
        ----------
        decay, weights, objects
            As for `matrix`, whose errors it shares.

        Returns
        -------
        DataFrame
            M, labelled by name.

        Examples
        --------
        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> model.commuting(decay=0.999, weights=(0.3, 0.7)).loc["Xifeng Yan"].round(3).tolist()
        [0.0, 0.11, 0.146, 0.146, 0.22]
        """
        commuting = self._commuting(decay, weights)
        positions = self._positions(self.objects, objects)
        return self._frame(commuting.block(positions, positions), positions, positions)
