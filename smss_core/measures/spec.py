"""All that a model depends on, as one value that pages, commands and caches pass whole."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from smss_core.errors import SettingError
from smss_core.features import chosen_columns
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.query import texts
from smss_core.network import Network, checked_network
from smss_core.rules import AUTO
from smss_core.rules.choosing import Choice, checked_match, choose

if TYPE_CHECKING:
    from smss_core.measures.smss import SMSS


@dataclass(frozen=True)
class ModelSpec:
    """The settings of a model, apart from λ and the weights, which are those of a question.

    Parameters
    ----------
    source_type, match, local
        As for `SMSS`.
    features : bool, None, or tuple of (str, str)
        Whether text and values count. None means where the paper's rule does not serve, and pairs of type
        and column mean those columns.
    importance : tuple of (str, float)
        Relations with their importance, where that is not 1.
    without : tuple of str
        The types and relations that are left out.
    unweighted : bool
        Whether the file's link weights are ignored.

    Examples
    --------
    >>> import smss_core as smss
    >>> smss.ModelSpec("Author", features=None, without=("Term",)).build(smss.load("toy")).spec
    ModelSpec(source_type='Author', match='all', local=False, features=False, ...)
    """

    source_type: str
    match: str = AUTO
    local: bool = False
    features: bool | tuple[tuple[str, str], ...] | None = False
    importance: tuple[tuple[str, float], ...] = ()
    without: tuple[str, ...] = ()
    unweighted: bool = False

    def __post_init__(self) -> None:
        # The forms that `SMSS` and `with_features` take are welcome here too, but a key must be hashable.
        try:
            object.__setattr__(self, "importance", tuple(dict(self.importance or ()).items()))
            if isinstance(self.features, Mapping):
                pairs = [(type, name) for type, names in self.features.items() for name in texts(names)]
                object.__setattr__(self, "features", tuple(pairs))
            elif isinstance(self.features, Iterable):
                object.__setattr__(self, "features", tuple((type, name) for type, name in self.features))
        except (TypeError, ValueError):
            raise SettingError(
                'Give importances as {"Movie-Keyword": 5}, and features as True or as {"Movie": ["year"]}.'
            ) from None
        object.__setattr__(self, "without", texts(self.without))

    def network(self, whole: Network) -> Network:
        """The network that the model sees. While `features` is None, it has none."""
        network = whole.unweighted() if self.unweighted else whole
        if self.features:
            network = network.with_features(self._columns())
        return network.without(*self.without)

    def resolved(self, whole: Network, limits: Limits = DEFAULT_LIMITS) -> "ModelSpec":
        """The same model, with `match` naming a rule, and `features` decided."""
        return self.chosen(whole, limits)[0]

    def chosen(self, whole: Network, limits: Limits = DEFAULT_LIMITS) -> tuple["ModelSpec", Network, Choice]:
        """The resolved spec, its network, and the rule with the reason for it."""
        spec = replace(
            self,
            source_type=checked_network(whole).find_type(self.source_type),
            match=checked_match(self.match),
        )
        network = spec.network(whole)
        choice = None
        if spec.features is None:
            linked = bool(network.schema.neighbours(network.find_type(spec.source_type)))
            if linked and spec.match == AUTO and not spec.local:
                choice = choose(network, spec.source_type, limits=limits)
            wanted = not linked or spec.match == "scaled" or (choice is not None and choice.rule.ours)
            usable = wanted and any(not column.unused for column in chosen_columns(whole, None))
            featured = replace(spec, features=True).network(whole) if usable else network
            spec = replace(spec, features=featured.has_features)
            network = featured if spec.features else network
        if choice is None or spec.features or spec.importance:
            choice = choose(network, spec.source_type, spec.match, spec.local, dict(spec.importance), limits)
        return replace(spec, match=choice.rule.name), network, choice

    def build(self, whole: Network, limits: Limits = DEFAULT_LIMITS) -> "SMSS":
        """The model. Its `spec` is this one, resolved."""
        from smss_core.measures.smss import SMSS

        return SMSS.chosen(*self.chosen(whole, limits), limits)

    def _columns(self) -> dict[str, list[str]] | None:
        if not isinstance(self.features, tuple):
            return None
        return {type: [name for owner, name in self.features if owner == type] for type, _ in self.features}
