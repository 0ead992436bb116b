"""Networks for tests: from positions, and at random."""

from itertools import combinations_with_replacement

import numpy as np

from smss_core.network import Network, Relation
from smss_core.objects import Objects


def network_of(counts, links):
    """`links` maps a pair of types to the positions of the links' two ends."""
    objects = [Objects(name, [f"{name}{index}" for index in range(count)]) for name, count in counts.items()]
    relations = [
        Relation.from_positions(types, *ends, (counts[types[0]], counts[types[1]]))
        for types, ends in links.items()
    ]
    return Network(objects, relations)


def random_network(seed):
    """Up to five types, with cycles, self-loops, loners and unreachable parts. Type A has a relation."""
    random = np.random.default_rng(seed)
    names = "ABCDE"[: random.integers(1, 6)]
    counts = {name: int(random.integers(1, 7 if name == "A" else 5)) for name in names}
    pairs = {(names[random.integers(index)], names[index]) for index in range(1, len(names))}
    extra = random.choice([0, 0.15, 0.5])
    pairs |= {pair for pair in combinations_with_replacement(names, 2) if random.random() < extra}
    pairs = [pair for pair in sorted(pairs or {("A", "A")}) if "A" in pair or random.random() < 0.9]
    density = random.uniform(0.25, 0.8)
    links = {pair: np.nonzero(random.random((counts[pair[0]], counts[pair[1]])) < density) for pair in pairs}
    return network_of(counts, links)
