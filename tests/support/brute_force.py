"""SMSS read literally from its definition: dense matrices, cartesian products and an explicit inverse.

It takes nothing from smss_core but the network's links.
"""

from itertools import pairwise, product

import networkx as nx
import numpy as np


def linked(network, first, second):
    total = np.zeros((network.counts[first], network.counts[second]))
    for relation in network.relations:
        if relation.types == (first, second):
            total += relation.matrix.toarray()
        elif relation.types == (second, first):
            total += relation.matrix.toarray().T
    return (total > 0).astype(float)


def schema_of(network):
    return nx.Graph(relation.types for relation in network.relations)


def unroll(network, source, through=False):
    schema = schema_of(network)
    layers = [[source]]
    for _ in range(4 * len(schema) + 6):
        following = {other for name in layers[-1] for other in schema[name]}
        layers.append(
            sorted(following if through or schema.has_edge(source, source) else following - {source})
        )
    h0 = max(1, *nx.single_source_shortest_path_length(schema, source).values())
    while layers[2] and layers[h0] != layers[h0 + 2]:
        h0 += 1
    return h0, layers


def bar(matrix):
    sums = matrix.sum(axis=1, keepdims=True)
    return matrix / np.where(sums == 0, 1, sums)


def relation_matrix(network, upper, lower, match="all"):
    if match == "any":
        return np.block([[bar(linked(network, first, second)) for second in lower] for first in upper])
    schema = schema_of(network)
    rows = np.array(list(product(*(range(network.counts[name]) for name in upper))))
    columns = np.array(list(product(*(range(network.counts[name]) for name in lower))))
    matrix = np.ones((len(rows), len(columns)))
    for (left, first), (right, second) in product(enumerate(upper), enumerate(lower)):
        if schema.has_edge(first, second):
            matrix *= linked(network, first, second)[np.ix_(rows[:, left], columns[:, right])]
    return matrix


def weights_from(relation, source):
    values = (relation.matrix if relation.weights is None else relation.weights).toarray()
    return values if relation.types[0] == source else values.T


def factor(relation, source):
    """One over the root of how far two rows agree, in the mean over every pair of rows."""
    rows = np.array([np.sqrt(row / row.sum()) for row in weights_from(relation, source) if row.any()])
    return (rows @ rows.T).mean() ** -0.5 if len(rows) else 1


def completeness(network, source, importance):
    own = [relation for relation in network.relations if source in relation.types]
    votes = np.array([importance.get(relation.name, 1) * factor(relation, source) for relation in own])
    return (
        votes
        @ np.array([weights_from(relation, source).any(axis=1) for relation in own])
        / (votes.sum() or 1)
    )


def voted(network, upper, lower, importance, scaled_type=None):
    def block(first, second):
        total = np.zeros((network.counts[first], network.counts[second]))
        for relation in network.relations:
            if relation.types in ((first, second), (second, first)):
                vote = importance.get(relation.name, 1) * (
                    factor(relation, first) if first == scaled_type else 1
                )
                total += vote * bar(weights_from(relation, first))
        return total

    return np.block([[block(first, second) for second in lower] for first in upper])


def balanced(matrix, diagonal):
    roots = np.sqrt(np.where(diagonal == 0, 1, diagonal))
    return matrix / roots[:, None] / roots


def open_terms(network, source, decay, importance, scaled_type=None, text=None):
    """Before each is scaled to a diagonal of 1. `text` has weights on the words, for one more last row."""
    h0, layers = unroll(network, source, through=True)
    half, found = np.eye(network.counts[source]), []
    for upper, lower in pairwise(layers[: h0 + 1]):
        half = half @ np.sqrt(bar(voted(network, upper, lower, importance, scaled_type)))
        if text is not None and not found:
            row = np.concatenate(
                [text if name == "Word" else np.zeros(network.counts[name]) for name in lower]
            )
            half = np.vstack([half, np.sqrt(row / row.sum())])
        found.append(half @ half.T)
    back = voted(network, layers[h0 + 1], layers[h0], importance, scaled_type)
    recurrence = balanced(back.T @ back, (back.T @ back).sum(axis=1))
    return [
        *found[:-1],
        (1 - decay) * half @ np.linalg.inv(np.eye(len(recurrence)) - decay * recurrence) @ half.T,
    ]


def terms(network, source, match="all", decay=0.5, local=False, importance=None, scaled=True, text=None):
    if match in ("open", "scaled"):
        found = open_terms(
            network, source, decay, importance or {}, source if match == "scaled" else None, text
        )
        filled = np.ones(len(found[0]))
        if match == "scaled":
            filled[: network.counts[source]] = completeness(network, source, importance or {})
        blanks = np.sqrt(np.outer(filled, filled))
        np.fill_diagonal(blanks, 1)
        return [blanks * balanced(term, term.diagonal()) for term in found] if scaled else found
    h0, layers = unroll(network, source)
    schema = schema_of(network)
    onward = [name for name in layers[1] if any(schema.has_edge(name, other) for other in layers[2])]
    halves = [bar(relation_matrix(network, layers[0], layers[1], match))]
    if not layers[2]:
        return [halves[0] @ halves[0].T]
    half, upper = bar(relation_matrix(network, layers[0], onward, match)), onward
    for lower in layers[2 : h0 + 1]:
        half, upper = half @ bar(relation_matrix(network, upper, lower, match)), lower
        halves.append(half)

    back = relation_matrix(network, layers[h0 + 1], layers[h0], match)
    recurrence, last = back.T @ back, halves[-1]

    def series(kept):
        inverse = np.linalg.inv(np.eye(kept.sum()) - decay * bar(recurrence[np.ix_(kept, kept)]))
        return (1 - decay) * last[:, kept] @ inverse @ last[:, kept].T

    if local:
        recurrent = np.array([series(row > 0)[index] for index, row in enumerate(last)])
    else:
        recurrent = series(np.ones(last.shape[1], dtype=bool))
    return [half @ half.T for half in halves[:-1]] + [recurrent]


def commuting(network, source, match="all", decay=0.5, weights=None, local=False, importance=None):
    return np.average(terms(network, source, match, decay, local, importance), axis=0, weights=weights)


def scores(matrix):
    total = matrix.diagonal()[:, None] + matrix.diagonal()
    return 2 * matrix / np.where(total == 0, 1, total)


def found(scores, like, unlike=()):
    """find(t) for every object, with 0 for those that are left out."""
    total = scores[list(like)].mean(axis=0) - (scores[list(unlike)].mean(axis=0) / 2 if len(unlike) else 0)
    total[[*like, *unlike]] = 0
    return np.where(total > (1e-9 if len(unlike) else 0), total, 0)
