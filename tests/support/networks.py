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


def weighted_network(seed):
    """A random network with second relations, and weights that include 0, with an importance for some."""
    plain, random = random_network(seed), np.random.default_rng(seed + 1)
    relations = []
    for relation in plain.relations:
        weights = random.choice([0, 0.5, 1, 7, 40], relation.links) if random.random() < 0.6 else None
        relations.append(
            Relation.from_positions(relation.types, *relation.ends(), relation.matrix.shape, weights=weights)
        )
        if random.random() < 0.3:
            shape = relation.matrix.shape[::-1]
            ends = np.nonzero(random.random(shape) < 0.4)
            relations.append(
                Relation.from_positions(relation.types[::-1], *ends, shape, f"{relation.name} too")
            )
    importance = {
        each.name: random.choice([0, 0.001, 3, 1000]) for each in relations if random.random() < 0.3
    }
    return Network(plain.objects.values(), relations), importance


def _papers(size, venues, terms):
    """One author for each paper. `venues` and `terms` give each paper's, a row for each that it has."""
    papers = np.arange(size)
    links = {("A", "P"): (papers, papers)}
    for name, ends in (("V", venues), ("T", terms)):
        links["P", name] = (np.tile(papers, len(ends)), np.concatenate(ends))
    return links


def _sized(links):
    counts = {}
    for types, ends in links.items():
        for name, positions in zip(types, ends, strict=True):
            counts[name] = max(counts.get(name, 0), int(np.max(positions)) + 1)
    return network_of(counts, links)


def _draws(size, choices, seed):
    return np.random.default_rng(seed).integers(choices, size=size)


def _one_venue(size):
    return _sized(_papers(size, [np.zeros(size)], [np.arange(size) // 2]))


def _one_term(size):
    return _sized(_papers(size, [_draws(size, 20, 0)], [np.zeros(size), _draws(size, size // 20, 1)]))


def _one_paper(size):
    links = _papers(size + 1, [_draws(size + 1, 20, 0)], [_draws(size + 1, size // 30, 1)])
    authors = np.arange(size)
    links["A", "P"] = (np.r_[authors, authors], np.r_[authors, np.full(size, size)])
    return _sized(links)


def _one_venue_halfway(size):
    return _sized(_papers(size, [np.zeros(size)], [np.arange(size) // 2]) | {("V", "C"): ([0], [0])})


def _one_friend(size):
    people = np.arange(1, size)
    return _sized({("A", "A"): (np.r_[people, people], np.r_[0 * people, _draws(size - 1, size, 0)])})


# Networks in which one object has `size` neighbours, and so nearly ties very many objects of type A.
HUBS = {
    "One venue holds every paper": _one_venue,
    "One term is on every paper": _one_term,
    "Every author shares one paper": _one_paper,
    "That venue, halfway down a deeper schema": _one_venue_halfway,
    "Everyone has one friend in common": _one_friend,
}


def catalogue(count=80, seed=0):
    """Synthetic shows with a plot, a year, a length in two units and a rating, and some blanks in each."""
    random = np.random.default_rng(seed)
    words = "dragon castle knight robot planet rocket lawyer court murder detective ocean island".split()
    words += [f"word{letter}{other}" for letter in "abcde" for other in "abcdefgh"]

    def column(make):
        return [make() if random.random() > 0.1 else "" for _ in range(count)]

    attributes = {
        "plot": column(lambda: " of the ".join(random.choice(words, 6))),
        "year": column(lambda: str(random.integers(1980, 2025))),
        "length": column(
            lambda: random.choice([f"{random.integers(60, 180)} min", f"{random.integers(2, 6)} Seasons"])
        ),
        "rating": column(lambda: random.choice(["PG", "R", "TV-14"])),
    }
    shows = Objects(
        "Show", [f"s{row}" for row in range(count)], [f"Show {row}" for row in range(count)], attributes
    )
    others = {
        "Actor": [f"Actor {row}" for row in range(60)],
        "Genre": ["Drama", "Horror", "Comedy", "Crime", "Family"],
    }

    def links(type, each, name=""):
        rows = np.repeat(np.flatnonzero(random.random(count) > 0.1), each)
        ends = random.integers(len(others[type]), size=len(rows))
        return Relation.from_positions(("Show", type), rows, ends, (count, len(others[type])), name)

    relations = [links("Actor", 3, "stars"), links("Actor", 1, "directed by"), links("Genre", 2)]
    return Network([shows, *(Objects(*group) for group in others.items())], relations, name="shows")
