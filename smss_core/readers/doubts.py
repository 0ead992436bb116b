"""What looks wrong in a network that has just been read. A clean file raises no doubt."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from smss_core.errors import listing
from smss_core.network import Network, Relation
from smss_core.readers.building.objects import UNTYPED
from smss_core.readers.building.report import Report
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.editing import without_type
from smss_core.readers.recipe import BRACKETS, Recipe
from smss_core.readers.table import Table
from smss_core.readers.words import is_date, is_measure

# Shares of a handful of rows or objects say nothing.
FEWEST = 8
SAMPLE = 200


@dataclass(frozen=True)
class Doubt:
    """What may be wrong and how to mend it. `recipe` is the other reading, if any, and `label` names it."""

    text: str
    label: str = ""
    recipe: Recipe | None = None


def doubts_about(
    network: Network, recipe: Recipe, tables: Mapping[str, Table], report: Report, draft: RecipeDraft | None
) -> tuple[Doubt, ...]:
    """The doubts of the formats, of the guess if there was one, and of the result.

    What a written recipe plainly asks for, such as a type of dates, is not doubted.
    """
    found = [Doubt(text) for table in tables.values() for text in table.doubts]
    found += map(Doubt, report.doubts)
    if draft:
        for text in draft.doubts:
            label, change = draft.other_readings.get(text, ("", None))
            found.append(Doubt(text, label, change and change(recipe)))
    # The rows of a lone table of objects need no links: their attributes may compare them.
    if len(tables) > 1 or not any(block.attributes and block.type for block in recipe.objects):
        for name, table in tables.items():
            found += _lost_rows(name, table, recipe, report, guessed=draft is not None)
        found += _idle_objects(network)
    if draft:
        found += _odd_types(network, recipe)
    return tuple({doubt.text: doubt for doubt in found}.values())


def sample_links(network: Network, most: int = 6) -> pd.DataFrame:
    """A few links by name, from as many relations as fit, so that a reader can see if they make sense.

    >>> import smss_core as smss
    >>> sample_links(smss.load("toy"), 3)["relation"].tolist()
    ['Author-Paper', 'Paper-Venue', 'Paper-Term']
    """
    relations, rows = network.relations[:most], []
    for number, relation in enumerate(relations):
        (first, second), ends = relation.types, relation.ends()
        count = min(len(range(number, most, len(relations))), len(ends[0]))
        for place in np.linspace(0, len(ends[0]), count, endpoint=False, dtype=int):
            row, column = ends[0][place], ends[1][place]
            source, target = network.objects[first].names[row], network.objects[second].names[column]
            rows.append((first, source, relation.name, second, target, float(relation.values[row, column])))
    columns = ["source_type", "source", "relation", "target_type", "target", "weight"]
    return pd.DataFrame(rows, columns=columns).iloc[:, : 5 + network.weighted]


def _lost_rows(name: str, table: Table, recipe: Recipe, report: Report, guessed: bool) -> Iterator[Doubt]:
    """Rows that should have given links, and did not."""
    tally = report.tally(table)
    rows, dangling = int(tally.read.sum()), int(tally.dangling.sum())
    if rows < FEWEST:
        return
    # A written recipe may list some objects on purpose, to leave out the others.
    if dangling > (0.1 if guessed else 0.75) * rows:
        other = recipe.with_ends(lambda block, end: replace(end, add=block.table == name or end.add))
        ends = [end for block in recipe.links if block.table == name for end in (block.source, block.target)]
        yield Doubt(
            f'{dangling:,} of the {rows:,} rows of "{table.name}" name an object that no table lists, and '
            f"lost their links. Add the missing table, or check which columns hold the ids, {MEND}.",
            *(("Keep the unlisted objects", other) if any(end.typed and not end.add for end in ends) else ()),
        )
    elif (idle := rows - int(tally.linked.sum())) > (0.5 if guessed else 0.9) * rows:
        yield Doubt(
            f'{idle:,} of the {rows:,} rows of "{table.name}" gave no link. '
            f"Check which of its columns are linked, {MEND}."
        )
    elif guessed and rows >= 50 and not table.role and tally.links - tally.repeats < 0.1 * rows:
        yield Doubt(
            f'The {rows:,} rows of "{table.name}" gave only {tally.links - tally.repeats:,} different links. '
            f"If the rows are not meant to repeat, link other columns, {MEND}."
        )


def _idle_objects(network: Network) -> Iterator[Doubt]:
    total, untyped = sum(network.counts.values()), network.counts.get(UNTYPED, 0)
    if total < FEWEST:
        return
    if untyped > total / 2:
        yield Doubt(
            f"{untyped:,} of the {total:,} objects have no type. Choose the column that gives it, {MEND}."
        )
    linked = {type: np.zeros(count, dtype=bool) for type, count in network.counts.items()}
    for relation in network.relations:
        linked[relation.types[0]] |= np.diff(relation.matrix.indptr) > 0
        linked[relation.types[1]][relation.matrix.indices] = True
    idle = total - sum(int(flags.sum()) for flags in linked.values())
    if idle > total / 2 and network.relations:
        yield Doubt(
            f"{idle:,} of the {total:,} objects have no link. "
            f"Add any table of links that is missing, or check which columns hold the ids, {MEND}."
        )


def _odd_types(network: Network, recipe: Recipe) -> Iterator[Doubt]:
    """Types whose objects are no things: dates, measurements, serial numbers, or whole lists."""
    relations = Counter(type for relation in network.relations for type in relation.types)
    paired = {type for relation in network.relations if _is_one_to_one(relation) for type in relation.types}
    for type, objects in network.objects.items():
        names = objects.names[:: len(objects) // SAMPLE + 1]
        if len(names) < FEWEST / 2:
            continue
        tests: dict[str, Callable[[str], bool]] = {"dates": is_date, "measurements": is_measure}
        if type in paired and relations[type] == 1:
            tests["serial numbers"] = str.isdigit
        for kind, test in tests.items():
            if sum(map(test, names)) > 0.8 * len(names):
                other = without_type(recipe, type)
                yield Doubt(
                    f'The objects of the type "{type}" look like {kind}: {listing(list(names[:3]))}. '
                    f"If they are, leave that column out, {MEND}.",
                    *((f'Leave out "{type}"', other) if other.links and other != recipe else ()),
                )
        yield from _unsplit(type, names, recipe)


def _is_one_to_one(relation: Relation) -> bool:
    matrix = relation.matrix
    return FEWEST <= matrix.nnz <= 1.02 * min(matrix.shape) and (
        min(np.count_nonzero(np.diff(matrix.indptr)), len(np.unique(matrix.indices))) > 0.98 * matrix.nnz
    )


def _unsplit(type: str, names: tuple[str, ...], recipe: Recipe) -> Iterator[Doubt]:
    for mark in (BRACKETS, "|", ";"):
        lists = [name for name in names if (name[:2] in ("['", '["') if mark == BRACKETS else mark in name)]
        if len(lists) > (max(0.05 * len(names), 2) if mark == "|" else len(names) / 2):
            other = recipe.with_ends(
                lambda _, end, mark=mark: (
                    replace(end, split=mark) if end.type == type and not end.name else end
                )
            )
            if other != recipe and all(rows.type != type for rows in recipe.objects):
                yield Doubt(
                    f'The names of the type "{type}" look like lists, such as "{lists[0][:60]}". '
                    f"If they are, say what separates their items, {MEND}.",
                    f'Split "{type}" into items',
                    other,
                )
            return
