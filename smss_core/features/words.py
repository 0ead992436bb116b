"""Text as links to words (ours): a link weighs count · log(N / holders)².

N counts a type's objects that have text, and `holders` those with the word in any column. Left out are
filler, words that more than half hold, and words that one object holds. A phrase is two words in a row,
neither of them filler, and is weighed in the same way.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise, product

import numpy as np
from scipy import sparse

from smss_core.attributes import UNSPACED, is_blank
from smss_core.features.stop_words import stop_words
from smss_core.objects import Objects, folded
from smss_core.progress import report

# A type, and the name of one of its columns.
Key = tuple[str, str]

_ROWS_AT_ONCE = 5000
_FEWEST_WORDS = 6
# Markup, addresses, and the commonest particle of Chinese.
_MARKUP = re.compile(r"</?\w+[^>]*>?|&#?\w+;|(?:[a-z]{2,8}://|www\.)[!-~]*|\\[A-Za-z]+|的")
# "X-Men" and "k-means" are one word each.
_AFTER_A_LETTER = re.compile(r"(?<=\b[A-Za-z])(?<!['’].)-(?=[A-Za-z]{2})")
_RUNS = re.compile(rf"([{UNSPACED}]+)|([^\s{UNSPACED}]+)")
# In Japanese, what is written in hiragana alone is grammar, and so is a particle beside a word's end.
_GRAMMAR = re.compile("[\u3040-\u309f]+|[のはがをにとでも].|.[のはがをにとでも]")
_CLAUSE_ENDS = re.compile(rf"[:;,.?!()\[\]–—|/\d{UNSPACED}]|\s-+\s")


def words_of(text: str) -> list[str]:
    """A text's words as written. Scripts without spaces give pairs of characters, and numbers nothing.

    >>> words_of("Stützle's 2 ant-colony <b>ideas</b>"), words_of("机器学习")
    (['Stützle', 'ant', 'colony', 'ideas'], ['机器', '器学', '学习'])
    """
    if text.isascii() and text.isalpha():
        return [text] if len(text) > 1 else []
    text = _MARKUP.sub(" ", text)
    hyphens = {match.start() for match in _AFTER_A_LETTER.finditer(text)}
    # A pattern for letters would cut Hindi or Thai at every vowel sign.
    kept = (
        sign if unicodedata.category(sign)[0] in "LMN" or at in hyphens else " "
        for at, sign in enumerate(text)
    )
    found = []
    for unspaced, word in _RUNS.findall("".join(kept)):
        pairs = (
            [unspaced[start : start + 2] for start in range(max(len(unspaced) - 1, 1))] if unspaced else []
        )
        found += [pair for pair in pairs if not _GRAMMAR.fullmatch(pair)]
        if len(word) > 1 and any(map(str.isalpha, word)):
            found.append(word)
    return found


def phrases_of(text: str) -> Iterator[tuple[str, str, str]]:
    """Each two words in a row within a clause: as they are written together, and apart.

    A part of a compound goes only with its other parts.

    >>> [written for written, _, _ in phrases_of("Object-Oriented Systems: A Short Review")]
    ['Object-Oriented', 'Short Review']
    """
    for clause in _CLAUSE_ENDS.split(text):
        tokens = [_token_words(token) for token in clause.split()]
        for words in tokens:
            yield from ((f"{first}-{second}", first, second) for first, second in pairwise(words))
        for before, after in pairwise(tokens):
            if len(before) == len(after) == 1:
                yield f"{before[0]} {after[0]}", before[0], after[0]


_token_words = lru_cache(maxsize=50_000)(words_of)


def phrases_key(column: Key) -> Key:
    """Where `word_links` puts the phrases of a column."""
    return column[0], f"{column[1]} phrases"


def _stem(word: str, known: Mapping[str, object]) -> str:
    """A folded word, or its singular where the texts have that too."""
    if len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us", "is", "news")):
        singulars = [word[:-1], word[:-3] + "y" if word.endswith("ies") else ""]
        singulars.append(word[:-2] if word.endswith(("ches", "shes", "xes", "sses")) else "")
        return next((singular for singular in singulars if singular in known), word)
    return word


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The `words` of a network, with log(N / holders)² of each for every type that has text."""

    words: Objects
    rarity: Mapping[str, np.ndarray]
    filler: frozenset[str]

    def read(self, text: str, type: str) -> tuple[np.ndarray, list[str]]:
        """A text's weight on each word, and its words that play no part among the objects of a type."""
        weights, unknown, known = np.zeros(len(self.words)), dict[str, str](), self._places
        for word in (word for token in text.split() for word in words_of(token)):
            if (key := folded(word)) in self.filler:
                continue
            place = next((known[form] for form in self._forms(key) if form in known), None)
            if place is not None and self.rarity[type][place]:
                weights[place] += self.rarity[type][place]
            else:
                unknown.setdefault(key, word)
        for _, *words in phrases_of(text):
            forms = map(" ".join, product(*(self._forms(folded(word)) for word in words)))
            if (place := next((known[form] for form in forms if form in known), None)) is not None:
                weights[place] += self.rarity[type][place]
        return weights, list(unknown.values())

    def _forms(self, key: str) -> tuple[str, ...]:
        return key, _stem(key, self._places), f"{key}s"

    @cached_property
    def _places(self) -> dict[str, int]:
        return {folded(name): place for place, name in enumerate(self.words.names)} | self.words.positions


def word_links(
    texts: Mapping[Key, Sequence[str]],
    name: str,
    hosts: Mapping[Key, Key],
    phrased: Mapping[Key, Sequence[str]],
) -> tuple[Vocabulary, dict[Key, sparse.csr_array]]:
    """The words, as a type called `name`, and each column's link weights. Some count in their `hosts`.

    The texts that are `phrased` have links to their phrases too, if most of them share one.
    """
    spellings: dict[str, int] = {}
    counts = {column: _counts(values, spellings) for column, values in texts.items()}
    for matrix in counts.values():
        matrix.resize((matrix.shape[0], len(spellings)))
    for column, host in hosts.items():
        counts[host] = counts[host] + counts.pop(column)
    uses = sum((matrix.sum(axis=0, dtype=float) for matrix in counts.values()), np.zeros(len(spellings)))
    keys = [folded(spelling) for spelling in spellings]
    totals: Counter[str] = Counter()
    for key, count in zip(keys, uses.tolist(), strict=True):
        totals[key] += int(count)
    filler = stop_words(totals)
    for key in filler:
        del totals[key]
    written, stems = list(spellings), [_stem(key, totals) if key in totals else "" for key in keys]
    stem_of = dict(zip(written, stems, strict=True))
    for column, cells in phrased.items():
        if phrases := _phrase_counts(cells, stem_of, len(written)):
            counts[phrases_key(column)], found = phrases
            uses = np.concatenate([uses, phrases[0].sum(axis=0)[len(written) :]])
            written, stems = [*written, *found], [*stems, *found.values()]
    for matrix in counts.values():
        matrix.resize((matrix.shape[0], len(written)))
    ids, groups = np.unique(np.array(stems, dtype=object), return_inverse=True)
    counts = {column: _merged(counts.pop(column), groups, len(ids)) for column in list(counts)}

    rarity = {}
    for type in dict.fromkeys(type for type, _ in texts):
        own = [matrix for (owner, _), matrix in counts.items() if owner == type]
        held = sum(own[1:], own[0])
        holders = np.bincount(held.indices, minlength=len(ids))
        count = np.count_nonzero(np.diff(held.indptr))
        usable = (holders > 1) & (2 * holders <= count) & (ids != "")
        rarity[type] = np.log(np.where(usable, count / np.maximum(holders, 1), 1)) ** 2
    kept = np.flatnonzero(sum(rarity.values()))
    # A word shows as it was most often written.
    names = {groups[place]: written[place] for place in np.argsort(uses, kind="stable").tolist()}
    words = Objects(name, ids[kept], (names[place] for place in kept))
    vocabulary = Vocabulary(words, {type: values[kept] for type, values in rarity.items()}, filler)
    links = {}
    for column in list(counts):
        matrix = counts.pop(column)[:, kept]
        matrix.data = matrix.data * vocabulary.rarity[column[0]][matrix.indices]
        matrix.eliminate_zeros()
        links[column] = matrix
    return vocabulary, links


def _counts(texts: Sequence[str], spellings: dict[str, int]) -> sparse.csr_array:
    """How often each text has each spelling. New ones are added to `spellings`.

    Arrow splits at spaces, ten times as fast as scikit-learn, and Python sees each distinct token once.
    """
    import pyarrow as pa
    import pyarrow.compute as pc

    known: dict[str, list[int]] = {}
    pieces = []
    for start in range(0, len(texts), _ROWS_AT_ONCE):
        report("Reading the words", start, len(texts))
        rows = [
            b"" if is_blank(text) else text.encode(errors="replace") for text in texts[start:][:_ROWS_AT_ONCE]
        ]
        split = pc.utf8_split_whitespace(pa.array(rows, pa.large_string()))
        tokens = split.flatten().dictionary_encode()
        distinct = tokens.dictionary.to_pylist()
        for token in distinct:
            if token not in known:
                known[token] = [spellings.setdefault(word, len(spellings)) for word in words_of(token)]
        places = [known[token] for token in distinct]
        parts = _ones(
            np.fromiter((place for each in places for place in each), np.int32),
            np.cumsum([0, *map(len, places)]),
            len(spellings),
        )
        pieces.append(_ones(tokens.indices.to_numpy(), split.offsets.to_numpy(), len(distinct)) @ parts)
    for piece in pieces:
        piece.resize((piece.shape[0], len(spellings)))
    return sparse.vstack(pieces, format="csr")


def _phrase_counts(
    texts: Sequence[str], stems: Mapping[str, str], start: int
) -> tuple[sparse.csr_array, dict[str, str]] | None:
    """How often each text has each shared phrase, in columns from `start` on, and their spellings' stems.

    None unless the texts are long and most have one. Else, as with films' titles, it would decide too much.
    """
    if sum(len(text.split()) for text in texts) < _FEWEST_WORDS * len(texts):
        return None
    rows = [
        [
            (written, f"{stems[first]} {stems[second]}")
            for written, first, second in phrases_of(text)
            if stems.get(first) and stems.get(second)
        ]
        for text in texts
    ]
    holders = Counter(
        key for row in rows for key in {key for _, both in row for key in (both, *both.split())}
    )
    # A word that most have is filler here too.
    shared = {
        key
        for key in holders
        if holders[key] > 1 and 2 * max(map(holders.__getitem__, key.split())) <= len(rows)
    }
    rows = [[phrase for phrase in row if phrase[1] in shared] for row in rows]
    if 2 * sum(map(bool, rows)) <= len(rows):
        return None
    found = dict(phrase for row in rows for phrase in row)
    places = {written: place for place, written in enumerate(found, start)}
    columns = np.array([places[written] for row in rows for written, _ in row])
    return _ones(columns, np.cumsum([0, *map(len, rows)]), start + len(found)), found


def _ones(columns: np.ndarray, starts: np.ndarray, width: int) -> sparse.csr_array:
    entries = (np.ones(len(columns), np.float32), columns.astype(np.int32), starts.astype(np.int32))
    return sparse.csr_array(entries, shape=(len(starts) - 1, width))


def _merged(counts: sparse.csr_array, groups: np.ndarray, width: int) -> sparse.csr_array:
    """The counts with the spellings of one word added up."""
    merged = counts @ _ones(groups, np.arange(len(groups) + 1), width)
    merged.sort_indices()
    return merged
