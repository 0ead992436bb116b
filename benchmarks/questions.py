"""The speed of features, of queries with several examples or a filter, and of the check of suggestions.

    python -m benchmarks.questions

Each row runs in a fresh process. Times leave out imports and reading the files.
"""

import json
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product
from unittest.mock import patch

import numpy as np

from benchmarks.common import data_folder, in_fresh_process, peak_megabytes, print_machine, print_table, timed
from smss_core import SMSS, ModelSpec, Network, load
from smss_core.network import Relation
from smss_core.numerics.solvers.walk import Operator
from smss_core.objects import Objects

WORDS, TOPICS = 50_000, 100
QUERIES = 9


def catalogue(rows: int) -> Network:
    """Synthetic shows. A text has 60 words of filler, 100 by Zipf's law, and 40 of its topic."""
    random = np.random.default_rng(0)
    syllables = [first + second for first in "bdfgklmnprtvz" for second in "aeiou"]
    words = np.array(["".join(parts) for parts in islice(product(syllables, repeat=3), WORDS)], dtype=object)
    filler = np.array("the of and a to in is that with for".split(), dtype=object)
    zipf = np.cumsum(1 / np.arange(10, WORDS + 10))
    topics, own = random.integers(TOPICS, size=rows), random.integers(WORDS, size=(TOPICS, 300))

    def text(topic: int) -> str:
        common = words[np.searchsorted(zipf, random.random(100) * zipf[-1])]
        drawn = [*random.choice(filler, 60), *common, *words[random.choice(own[topic], 40)]]
        return " ".join(drawn).capitalize() + "."

    attributes = {
        "description": [text(topic) for topic in topics],
        "year": [str(year) for year in random.integers(1950, 2026, size=rows)],
        "price": [f"${price:,.2f}" for price in random.lognormal(3, 1, size=rows)],
        "rating": random.choice(["G", "PG", "R"], size=rows).tolist(),
    }
    objects = [Objects("Show", map(str, range(rows)), attributes=attributes)]
    relations = []
    for type, count, each in (("Actor", 2 * rows, 5), ("Genre", 25, 2)):
        ends = (count * random.random(rows * each) ** 2).astype(int)
        objects.append(Objects(type, map(str, range(count))))
        relations.append(
            Relation.from_positions(("Show", type), np.repeat(range(rows), each), ends, (rows, count))
        )
    return Network(objects, relations, name="synthetic catalogue")


def first_answer(rows: int) -> str:
    network = catalogue(rows)
    featuring, featured = timed(network.with_features)
    ranking = timed(lambda: SMSS(featured, "Show", "auto").rank("1", reasons=3))[0]
    return f"{featuring + ranking:.1f} s, of which features {featuring:.1f} s"


def tf_idf(rows: int) -> str:
    from sklearn.feature_extraction.text import TfidfVectorizer

    texts = catalogue(rows).objects["Show"].attributes["description"]

    def work() -> None:
        vectors = TfidfVectorizer(stop_words="english").fit_transform(texts)
        np.argsort(vectors @ vectors[1].toarray()[0])

    return f"{timed(work)[0]:.1f} s"


def films() -> Network:
    return load(data_folder() / "imdb" / "movie_metadata.csv")


def dblp() -> Network:
    return load(data_folder() / "dblp")


def queries(make: Callable[[], Network], type: str, filters: list[str]) -> str:
    """Medians over seeded sources. Each query gets a model that has answered one other."""
    network, spec = make(), ModelSpec(type, features=None)
    ids = network.objects[network.find_type(type)].ids
    spec, times = spec.resolved(network), []
    for seed in range(QUERIES):
        other, *like = (ids[place] for place in np.random.default_rng(seed).permutation(len(ids))[:11])
        row = []
        for asked in (
            {"like": like[:1]},
            {"like": like},
            *({"like": like[:1], "where": each} for each in filters),
        ):
            model = spec.build(network)
            model.rank(other)
            row.append(timed(partial(model.find, **asked))[0])
        times.append(row)
    one, ten, *filtered = 1000 * np.median(times, axis=0)
    return f"one {one:.0f} ms; ten {ten:.0f} ms ({ten / one:.1f}×); slowest filter {max(filtered) / one:.1f}×"


def check(type: str) -> str:
    model = ModelSpec("Movie", features=None).build(films())
    seconds, found = timed(lambda: model.check_suggestions(type))
    return f"{seconds:.0f} s; found {', '.join(f'{rate:.0%}' for rate in found.table['rate'])}"


def passes() -> str:
    """How many vectors go through the recurrent matrix for a first top ten."""
    network, counts = dblp(), []
    ids = network.objects[network.find_type("author")].ids
    for place in np.random.default_rng(0).integers(len(ids), size=20):
        with patch.object(Operator, "apply", autospec=True, side_effect=Operator.apply) as step:
            SMSS(network, "author").rank(ids[place])
        counts.append(sum(call.args[1].shape[1] for call in step.call_args_list))
    return f"median {np.median(counts):.0f}; worst {max(counts)}"


ROWS: dict[str, Callable[[], str]] = {
    "Features and a first top ten, 10,000 rows": partial(first_answer, 10_000),
    "Baseline: scikit-learn's TF-IDF of the text alone": partial(tf_idf, 10_000),
    "Features and a first top ten, 100,000 rows": partial(first_answer, 100_000),
    "Baseline: the same for 100,000": partial(tf_idf, 100_000),
    'Examples and filters: IMDB films, "scaled"': partial(
        queries, films, "Movie", ["title_year>2010", "Genre=Western", "Genre!=Drama"]
    ),
    'Examples and filters: DBLP authors, "all"': partial(
        queries, dblp, "author", ["paper!=Mining Association Rules between Sets of Items in Large Databases."]
    ),
    "A check of 200: keywords for IMDB films": partial(check, "Keyword"),
    "A check of 200: genres": partial(check, "Genre"),
    "A check of 200: actors": partial(check, "Actor"),
    'Passes for a first top ten: DBLP authors, "all"': passes,
}


def measured() -> Iterator[tuple[str, ...]]:
    for name in ROWS:
        yield name, *in_fresh_process("benchmarks.questions", name)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps([ROWS[sys.argv[1]](), f"{peak_megabytes():,.0f} MB"]))
    else:
        print_machine()
        print_table(["Work", "Measured", "Peak memory"], measured())
