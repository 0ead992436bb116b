"""Filler: the words that hold a sentence together and say nothing of its subject."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from smss_core.objects import folded

# The libraries' English lists also hold "computer", "system" and "fire", which titles and abstracts need.
ENGLISH = frozenset(
    """a about above across after again against al all almost along already also although always am amid
    among amongst an and another any are aren around as at based be became because become becomes been
    before behind being below beside besides between beyond both but by can cannot could couldn despite did
    didn do does doesn doing don done down due during each eg either else enough et etc even ever every few
    for from further get gets got had hadn has hasn have haven having he hence her here hers herself him
    himself his how however i ie if ii iii in into is isn it its itself iv just less let ll many may me
    might more moreover most much must my neither never no nor not now of off often on once one only onto or
    other others our ours ourselves out over own per quite rather re same several shall she should shouldn
    since so some such than that the their theirs them themselves then there thereby therefore these they
    this those though three through throughout thus to too toward towards two under unless until up upon us
    use used uses using ve versus very via vs was wasn we well were weren what whatever when whenever where
    whereas whether which while whilst who whom whose why will with within without would wouldn yet you your
    yours yourself""".split()
)
# A language is taken to be present when its filler is this share of all words, and this varied.
_LEAST_SHARE, _FEWEST_WORDS = 0.05, 5


def stop_words(counts: Mapping[str, float]) -> frozenset[str]:
    """The filler of English, and of each other language that a text with these word counts is in.

    >>> "die" in stop_words(dict.fromkeys("der die das und mit haus".split(), 1)), "die" in stop_words({})
    (True, False)
    """
    found, total = ENGLISH, sum(counts.values())
    while True:
        new = [[word for word in words - found if word in counts] for words in _other_languages()]
        best = max(new, key=lambda words: sum(map(counts.__getitem__, words)))
        if len(best) < _FEWEST_WORDS or sum(map(counts.__getitem__, best)) < _LEAST_SHARE * total:
            return found
        found = found.union(best)


def filler_among(names: Sequence[str]) -> np.ndarray:
    """Which names are filler, in a type whose objects are words. A film called "It" is none, nor is "US".

    >>> filler_among(["mining", "of", "US"]).tolist(), filler_among(["It", "Toy Story"]).tolist()
    ([False, True, False], [False, False])
    """
    words = [name for name in names if " " not in name]
    # Codes of two letters, such as "it" for Italian, are no words either.
    if len(words) < 0.8 * len(names) or sum(map(len, words)) < 3 * len(words):
        return np.zeros(len(names), dtype=bool)
    return np.array(
        [name.lower() in ENGLISH and not (name.isupper() and len(name) > 1) for name in names], bool
    )


@cache
def _other_languages() -> list[frozenset[str]]:
    from stop_words import AVAILABLE_LANGUAGES, get_stop_words

    return [frozenset(map(folded, get_stop_words(name))) for name in AVAILABLE_LANGUAGES if name != "english"]
