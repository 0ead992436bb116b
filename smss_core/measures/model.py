"""What a built model holds, which its questions and its explanations both start from."""

from collections.abc import Iterable
from functools import cached_property

from smss_core.cache import SharedCache
from smss_core.errors import TooLargeError
from smss_core.limits import Limits
from smss_core.measures.base import Measure
from smss_core.measures.reasons import Reasons
from smss_core.measures.settings import checked_decay, checked_weights
from smss_core.measures.spec import ModelSpec
from smss_core.measures.ways_out import with_ways_out
from smss_core.network import Network
from smss_core.numerics.terms import Commuting, Entries
from smss_core.rules.choosing import Choice
from smss_core.rules.matrices import Matrices

Weights = Iterable[float] | None

# Three texts, as each entry is a pair.
_TEXTS_KEPT = 6


class Model(Measure):
    """The `matrices` and scaled `terms` for a resolved `spec`. `choice` says why its `rule` is in use."""

    def _build(self, spec: ModelSpec, network: Network, chosen: Choice, limits: Limits) -> None:
        Measure.__init__(self, network, spec.source_type, spec.source_type, limits)
        self.spec, self.local, self.match, self.choice = spec, spec.local, spec.match, chosen.sentence
        self.importance = {relation.name: value for relation, value in chosen.rule.importance.items()}
        self.structure = chosen.rule.structure(network.schema, spec.source_type)
        # The matrices of the last few texts that were asked, each with a row for its text.
        self.texts: SharedCache[tuple[Matrices, Reasons]] = SharedCache(_TEXTS_KEPT, len)
        self._weighted = chosen.rule.takes_link_weights
        try:
            self.matrices = chosen.matrices or Matrices(
                network, spec.source_type, chosen.rule, spec.local, limits.entries
            )
            self.rule = self.matrices.rule
            self.terms: tuple[Entries, ...] = self.matrices.scaled_terms
            return
        except TooLargeError as error:
            # Dropping the traceback frees the half-built matrices before the search for a way out.
            refusal = error.with_traceback(None)
        raise with_ways_out(refusal, network, self.structure, chosen.rule, spec.local)

    def _commuting(self, decay: float, weights: Weights) -> Commuting:
        return self.matrices.commuting(checked_weights(weights, self.structure), checked_decay(decay))

    @cached_property
    def _reasons(self) -> Reasons:
        return Reasons(self.matrices)
