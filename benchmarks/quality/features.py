"""SMSS with text and numbers, and no setting changed, beside the open rule on links, TF-IDF and Gower's mean.

Precision: the share of a top ten that is of the source's class, with the classes' column held out. Where a
cell lists several classes, two objects agree if they share at least half of the classes that they have.
Sequels: how often a sequel is in the first part's top ten, with the titles hidden.
Top fives: the most that one object is in, with every column in use.
Every object is a source. Ties, also at 0, fall in a seeded random order.
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from sklearn.preprocessing import MultiLabelBinarizer

import smss_core as smss
from benchmarks.common import data_folder, print_table
from benchmarks.quality.peers import Scores, gower, items, tf_idf
from benchmarks.quality.tables import SHARED, TABLES, Case, Table
from smss_core.measures.settings import DEFAULT_DECAY
from smss_core.numerics.every_row import every_row

MEASURES = ("SMSS", "Open, links only", "TF-IDF", "Gower")
_ROWS_AT_ONCE = 100


def top_tens(table: Table, case: Case, measure: str) -> np.ndarray | None:
    """Each object's ten nearest, best first. None if the measure needs links, and there are none."""
    count = len(case.frame)
    if measure in ("TF-IDF", "Gower"):
        peer = (tf_idf if measure == "TF-IDF" else gower)(case.frame, table.lists, table.titles)
        return _best(_in_blocks(peer, count), count)
    if measure != "SMSS" and not case.network.schema.neighbours(case.type):
        return None
    spec = (
        smss.ModelSpec(case.type, features=None) if measure == "SMSS" else smss.ModelSpec(case.type, "open")
    )
    commuting = spec.build(case.network)._commuting(DEFAULT_DECAY, None)
    return _best((row for _, row in every_row(commuting, count)), count)


def _in_blocks(scores: Scores, count: int) -> Iterator[np.ndarray]:
    for start in range(0, count, _ROWS_AT_ONCE):
        yield from scores(np.arange(start, min(start + _ROWS_AT_ONCE, count)))


def _best(rows: Iterable[np.ndarray], count: int) -> np.ndarray:
    # Files are often sorted by class, so ties must not fall in the order of the file, nor the same each time.
    random, found = np.random.default_rng(0), []
    for source, row in enumerate(rows):
        scores = row + 1e-9 * random.random(count)
        scores[source] = -1
        ten = np.argpartition(-scores, 10)[:10]
        found.append(ten[np.argsort(-scores[ten])])
    return np.array(found)


def precision(
    table: Table, path: Path, measures: Iterable[str] = MEASURES
) -> tuple[float, list[float | None]]:
    """Chance, and each measure's precision at 10, over the objects whose class another has too."""
    labels = [set(items(cell, table.lists)) for cell in table.rows(path)[table.held_out[0]]]
    classes = MultiLabelBinarizer(sparse_output=True).fit_transform(labels).astype(np.int8)
    sizes, agree = np.array([len(own) for own in labels]), np.zeros((len(labels), len(labels)), bool)
    for start in range(0, len(labels), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        both = (classes[rows] @ classes.T).toarray()
        agree[rows] = (both > 0) & (2 * both >= sizes[rows, None] + sizes - both)
    np.fill_diagonal(agree, False)
    sources, case = np.flatnonzero(agree.any(axis=1)), table.case(path, table.held_out)
    tens = (top_tens(table, case, measure) for measure in measures)
    chance = agree.sum() / len(sources) / (len(labels) - 1)
    return chance, [None if ten is None else agree[sources[:, None], ten[sources]].mean() for ten in tens]


def sequels(table: Table, path: Path, measures: Iterable[str] = MEASURES) -> tuple[int, list[float | None]]:
    """The number of sequels, and the share of them that each measure finds."""
    pairs, case = table.sequel_pairs(table.rows(path)), table.case(path, titled=False)
    tens = (top_tens(table, case, measure) for measure in measures)
    return len(pairs), [
        None if ten is None else np.mean([sequel in ten[first] for first, sequel in pairs]) for ten in tens
    ]


def top_fives(table: Table, path: Path, measures: Iterable[str] = MEASURES) -> tuple[int, list[float | None]]:
    """The number of objects, and under each measure the most top fives that one of them is in."""
    case = table.case(path)
    tens = (top_tens(table, case, measure) for measure in measures)
    return len(case.frame), [None if ten is None else np.bincount(ten[:, :5].ravel()).max() for ten in tens]


def _cells(values: list[float | None], layout: str, best: float) -> list[str]:
    texts = ["no links" if value is None else format(value, layout) for value in values]
    return [f"**{text}**" if text == format(best, layout) else text for text in texts]


def _precision_row(table: Table, path: Path) -> list[str]:
    chance, values = precision(table, path)
    gain = (values[0] - chance) / (max(values[2:]) - chance)
    cells = _cells(values, ".3f", max(value or 0 for value in values))
    return [f"{table.name}: {table.held_out[0]}", f"{chance:.3f}", *cells, f"{gain:.0%}"]


def _sequel_row(table: Table, path: Path) -> list[str]:
    count, values = sequels(table, path)
    return [table.name, str(count), *_cells(values, ".0%", max(value or 0 for value in values))]


def _top_five_row(table: Table, path: Path) -> list[str]:
    count, values = top_fives(table, path)
    return [table.name, f"{count:,}", *_cells(values, ",", min(value or count for value in values))]


def place(table: Table, folder: Path) -> Path:
    return data_folder() / SHARED[table.name] if table.name in SHARED else folder / Path(table.path).name


def main(folder: Path, wanted: str = "") -> None:
    found = []
    for table in (table for table in TABLES if wanted.casefold() in table.name.casefold()):
        path = place(table, folder)
        source = f"https://github.com/{table.repository}/tree/{table.commit}/{table.path}"
        print(f"- {table.name}: {source} ({table.credit}).{'' if path.exists() else f' Skipped: no {path}.'}")
        if path.exists():
            found.append((table, path))
    if not found:
        sys.exit("No table to measure.")
    header = ["Precision at 10", "Chance", *MEASURES, "SMSS's gain on chance, of the better peer's"]
    print()
    print_table(header, (_precision_row(*each) for each in found))
    print()
    print_table(["Sequels found", "Of", *MEASURES], (_sequel_row(*each) for each in found if each[0].sequels))
    print()
    print_table(["Most top fives", "Objects", *MEASURES], (_top_five_row(*each) for each in found))
