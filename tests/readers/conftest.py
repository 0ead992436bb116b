import pytest

import smss_core as smss


@pytest.fixture
def read():
    """`read({"a.csv": text or bytes})` loads files held in memory."""

    def load(files, **options):
        contents = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
        return smss.load([smss.File(name, data) for name, data in contents.items()], **options)

    return load


@pytest.fixture(scope="session")
def links():
    """`links(network)` is the set of its links, each as "type:name ~ type:name" with types in lower case."""

    def describe(network):
        found = set()
        for relation in network.relations:
            ends = (
                [f"{type.lower()}:{network.objects[type].names[position]}" for position in positions]
                for type, positions in zip(relation.types, relation.ends(), strict=True)
            )
            found |= {" ~ ".join(sorted(pair)) for pair in zip(*ends, strict=True)}
        return found

    return describe


@pytest.fixture(scope="session")
def contents():
    """`contents(network)` is everything in it but its name and notes, in order."""

    def describe(network):
        objects = [(one.type, one.ids, one.names, one.attributes) for one in network.objects.values()]
        return objects, [
            (one.name, one.types, one.matrix.toarray().tolist())
            + (() if one.weights is None else (one.weights.toarray().tolist(),))
            for one in network.relations
        ]

    return describe


@pytest.fixture(scope="session")
def weights():
    """`weights(network)` maps (relation, name, name) to its weight, for the relations that have weights."""

    def describe(network):
        return {
            (
                one.name,
                *sorted(network.objects[type].names[end] for type, end in zip(one.types, ends, strict=True)),
            ): weight
            for one in sorted(network.relations, key=lambda one: one.name)
            if one.weights is not None
            for weight, *ends in sorted(zip(one.link_weights().tolist(), *one.ends(), strict=True))
        }

    return describe
