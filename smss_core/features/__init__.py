"""Turns attributes into links to words and values (ours), so that the measure itself needs nothing new.

>>> import smss_core as smss
>>> from smss_core.objects import Objects
>>> films = Objects("Film", "abc", attributes={"year": ["1999", "2003", "2021"], "sound": ["yes"] * 3})
>>> [(column.name, column.kind, column.unused) for column in columns(smss.Network([films], []))]
[('year', 'date', ''), ('sound', 'category', 'it has only one value')]
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from smss_core.attributes import CATEGORY, DATE, ID, NUMBER, TEXT, heading_words, is_blank
from smss_core.errors import SettingError, UnknownNameError, named, suggestion
from smss_core.features.values import Scale, category_links
from smss_core.features.words import Key, Vocabulary, phrases_key, word_links
from smss_core.network import Network, Relation
from smss_core.objects import Objects

Chosen = Mapping[str, Iterable[str]]

# Beside a column that only papers have, these say where a paper is printed.
_OF_PAPERS = frozenset({"doi", "issn", "journal", "issue", "abstract"})
_IN_PRINT = re.compile(r"vol|volume|issue|number|(first |last |start |end )?pages?( start| end)?")
_KEYWORDS = frozenset({"keyword", "keywords", "tag", "tags"})


@dataclass(frozen=True)
class Column:
    """An attribute of a type, or its titles. `unused` says why it cannot be a feature, or is ""."""

    type: str
    name: str
    kind: str
    unused: str = ""


@dataclass(frozen=True, eq=False)
class Features:
    """What `Network.with_features` adds. `scales` has the column of each value that is an anchor.

    `columns` has the type and name of each column in use, titles that have no relation of their own included.
    `keywords` are the relations whose objects' names were read with the titles.
    """

    objects: tuple[Objects, ...]
    relations: tuple[Relation, ...]
    notes: tuple[str, ...]
    vocabulary: Vocabulary | None
    value_type: str
    scales: Mapping[int, Scale]
    columns: tuple[tuple[str, str], ...]
    keywords: tuple[Relation, ...] = ()


def columns(network: Network) -> list[Column]:
    """Every column of every type, in the order of the file."""
    network = network.without_features()
    most = max(len(network.schema.neighbours(type)) for type in network.types)
    found = []
    for type, objects in network.objects.items():
        # A keyword's name is no title. Those of the rows of a table are.
        rows = bool(objects.attributes) or len(network.schema.neighbours(type)) == most != 1
        found += network.derived.get("columns", (objects, rows), lambda: _columns(objects, rows))  # noqa: B023
    return found


def _columns(objects: Objects, rows: bool) -> list[Column]:
    found = [Column(objects.type, name, kind, _fault(objects, name)) for name, kind in objects.kinds.items()]
    if rows and objects.titled and objects.names not in objects.attributes.values():
        taken = {name.casefold() for name in objects.attributes}
        found.insert(0, Column(objects.type, _free("name" if "title" in taken else "title", taken), TEXT))
    return found


def _fault(objects: Objects, name: str) -> str:
    kind, cells = objects.kinds[name], objects.attributes[name]
    distinct = {cell for cell in set(cells) if not is_blank(cell)}
    if kind == ID:
        return "it holds ids, names or bookkeeping"
    in_print = _IN_PRINT.fullmatch(" ".join(heading_words(name))) and name not in objects.stated_kinds
    if in_print and _OF_PAPERS.intersection(map(str.lower, objects.attributes)):
        return "it says where a paper is printed"
    if len(distinct) < 2:
        return "it has only one value" if distinct else "it is empty"
    if kind == CATEGORY and len(distinct) == sum(cell in distinct for cell in cells):
        return "no two objects share a value"
    if kind in (NUMBER, DATE):
        values = objects.numbers(name).values
        if len(np.unique(values[~np.isnan(values)])) < 2:
            return f"it has fewer than two different {kind}s"
    return ""


def chosen_columns(network: Network, chosen: Chosen | None) -> tuple[Column, ...]:
    """The columns that are named, in the order of the file. None stands for all."""
    known = columns(network)
    if chosen is None:
        return tuple(known)
    if not isinstance(chosen, Mapping):
        raise SettingError('Name the columns of each type, as in {"Paper": ["abstract", "year"]}.')
    wanted = set()
    for text, names in chosen.items():
        type = network.find_type(text)
        own = [column.name for column in known if column.type == type]
        for name in names if isinstance(names, Iterable) and not isinstance(names, str) else [names]:
            if not (found := named(name, own)):
                raise UnknownNameError(f'{type} has no column "{name}". {suggestion(str(name), own)}')
            wanted.add((type, found[0]))
    return tuple(column for column in known if (column.type, column.name) in wanted)


def features(network: Network, chosen: Sequence[Column]) -> Features:
    """The words and values of some columns, and a relation for each that gives links. Titles may have two."""
    taken = {type.casefold() for type in network.types}
    word_type, value_type = _free("Word", taken), _free("Value", taken)
    usable = [column for column in chosen if not column.unused]
    texts = {(each.type, each.name): _cells(network, each) for each in usable if each.kind == TEXT}
    titles = [key for key, cells in texts.items() if cells == network.objects[key[0]].names]
    hosts = _title_hosts(titles, texts)
    # A title with no longer text beside it says what its object is about, often in terms of two words.
    phrased = {key: texts[key] for key in titles if key not in hosts and phrases_key(key) not in texts}
    keywords = []
    for key in phrased:
        for relation in keyword_relations(network):
            if key[0] in relation.types:
                texts[key] = _with_keywords(texts[key], network, relation, key[0])
                keywords.append(relation)
    vocabulary, links = word_links(texts, word_type, hosts, phrased) if texts else (None, {})
    values, scales, value_links = _values(network, [each for each in usable if each.kind != TEXT], value_type)
    links |= value_links

    relations, notes, used = [], [], []
    taken = {relation.name.casefold() for relation in network.relations}
    for column in chosen:
        key = (column.type, column.name)
        weights = links.get(hosts.get(key, key))
        if weights is None or not weights.nnz:
            reason = column.unused or "its words are each in one object only, or in most"
            notes.append(f'Column "{column.name}" of {column.type} plays no part: {reason}.')
            continue
        used.append(key)
        types = (column.type, word_type if column.kind == TEXT else value_type)
        for part in [key, phrases_key(key)] if key in phrased else [key]:
            if part in links and links[part].nnz:
                name = _free("-".join(part), taken)
                taken.add(name.casefold())
                relations.append(_relation(name, types, links[part], column.name))
    added = [group for group in (vocabulary and vocabulary.words, values) if group]
    return Features(
        tuple(added),
        tuple(relations),
        tuple(notes),
        vocabulary,
        value_type,
        scales,
        tuple(used),
        tuple(keywords),
    )


def keyword_relations(network: Network) -> tuple[Relation, ...]:
    """The relations between a type of keywords or tags and another."""
    return tuple(
        relation
        for relation in network.relations
        if sum(not _KEYWORDS.isdisjoint(heading_words(type)) for type in relation.types) == 1
    )


def _with_keywords(titles: Sequence[str], network: Network, relation: Relation, type: str) -> tuple[str, ...]:
    """Each title with its object's keywords, among which one word of it no longer decides."""
    forward = relation.types[0] == type
    names = network.objects[relation.types[1 if forward else 0]].names
    links = relation.matrix if forward else relation.matrix.T.tocsr()
    rows = np.split(links.indices, links.indptr[1:-1])
    return tuple(
        " ".join([title, *(names[at] for at in row)]) for title, row in zip(titles, rows, strict=True)
    )


def _relation(name: str, types: tuple[str, str], weights: sparse.csr_array, column: str) -> Relation:
    # A read-only view of one number, since a text has millions of links.
    ones = (np.broadcast_to(1.0, weights.nnz), weights.indices, weights.indptr)
    return Relation(name, types, sparse.csr_array(ones, weights.shape), weights, column)


def _cells(network: Network, column: Column) -> tuple[str, ...]:
    objects = network.objects[column.type]
    return objects.attributes.get(column.name, objects.names)


def _title_hosts(titles: Sequence[Key], texts: Mapping[Key, Sequence[str]]) -> dict[Key, Key]:
    """For each column of titles, the longest other text that most objects have, whose relation it joins.

    Titles seldom agree, so alone they would get a large factor, and one word in common would decide.
    """
    hosts = {}
    for type, name in titles:
        cells = texts[type, name]
        lengths = {
            key: sum(map(len, other))
            for key, other in texts.items()
            if key[0] == type and other != cells and 2 * sum(map(is_blank, other)) < len(other)
        }
        if lengths:
            hosts[type, name] = max(lengths, key=lengths.__getitem__)
    return hosts


def _values(
    network: Network, chosen: Sequence[Column], name: str
) -> tuple[Objects, dict[int, Scale], dict[Key, sparse.csr_array]]:
    """The values of all columns as one type, the scale of each anchor, and each column's links."""
    ids: list[str] = []
    names: list[str] = []
    scales: dict[int, Scale] = {}
    parts = {}
    for column in chosen:
        objects = network.objects[column.type]
        if column.kind == CATEGORY:
            own, matrix = category_links(objects, column.name)
        else:
            scale = Scale.of(objects, column.name)
            own, matrix = scale.links()
            scales |= dict.fromkeys(range(len(ids), len(ids) + len(own)), scale)
        parts[column.type, column.name] = (matrix, len(ids))
        ids += [f"{column.type}.{column.name}.{place}" for place in range(len(own))]
        names += own
    links = {
        key: sparse.csr_array((part.data, part.indices + start, part.indptr), (part.shape[0], len(ids)))
        for key, (part, start) in parts.items()
    }
    return Objects(name, ids, names), scales, links


def _free(name: str, taken: set[str]) -> str:
    """A name that differs from those `taken`, whatever the letter case."""
    return _free(f"{name} (feature)", taken) if name.casefold() in taken else name
