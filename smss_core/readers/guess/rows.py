"""What a row of a table is: an object, one of several rows about an object, or a link between two."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

import numpy as np

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds
from smss_core.readers.columns.profile import YES, Column, Content, Profile
from smss_core.readers.columns.scores import NEUTRAL, choose, weigh
from smss_core.readers.guess.entities import ENOUGH_ROWS, Entity
from smss_core.readers.weights import weight_column
from smss_core.readers.words import key

MOST_ENDS = 6
FEWEST_FLAGS = 6
# The ends of a reading: none if each row is an object, one if rows that agree in it are, two for a link.
Ends = tuple[Entity, ...]


@dataclass(eq=False)
class Records:
    """What a table's rows mention. `row` is the object that each would be; it may have no column.

    `has_block` says that these objects are listed already, and `referred_to` that other tables name them.
    """

    profile: Profile
    row: Entity
    others: list[Entity] = field(default_factory=list)
    has_block: bool = False
    referred_to: bool = False

    @cached_property
    def keys(self) -> list[Column]:
        """The columns by which other tables may refer to its rows, the id first."""
        id, name = self.row.id, self.row.name
        unique = (one for one in self.profile.judged[:30] if one.uniqueness > 0.97 and one.filled > 0.5)
        codes = {one: one.is_id or (one.length <= 8 and one.sample[0].isupper()) for one in unique}
        others = [column for column in codes if column is not id and (codes[column] or column is name)]
        return [*([id] if id else []), *others[:4]]

    @cached_property
    def aliases(self) -> set[str]:
        """What a heading may call its objects, as `key` spells it."""
        of_id = "".join(self.row.id.subject) if self.row.id else ""
        return {key(self.row.type), of_id, "".join(file_kinds(self.profile.table))} - {""}

    @cached_property
    def flags(self) -> list[Column]:
        """Many columns of yes and no, one for each genre or ingredient, if a row says yes to only some."""
        found = [column for column in self.profile.columns if column.is_flag]
        shares = [np.mean([cell.lower() in YES for cell in one.sample]) * one.filled for one in found[:200]]
        varied = [share for share in shares if 0 < share < 1]
        return found if len(varied) >= FEWEST_FLAGS and np.mean(varied) <= 0.65 else []

    @cached_property
    def details(self) -> list[Column]:
        """The columns whose values differ between rows, apart from their numbering."""
        varied = (one for one in self.profile.judged if len(one.values) > 1 or one.filled < 1)
        return [column for column in varied if column is not self.row.id and not column.is_row_number]

    def describes(self, column: Column, entity: Entity) -> bool:
        """Whether a column goes with an entity's objects, as an album does with its track."""
        id = entity.key
        # A column that hardly repeats determines everything, which shows nothing.
        shown = id.repeats > (3 if id.count >= ENOUGH_ROWS else 1) and not id.separator and id.filled > 0.8
        return column in (*entity.columns, *entity.others) or (shown and id.determination(column) > 0.9)

    def weight(self, ends: Ends) -> str | None:
        """The column that weighs the link of two ends. A film's average rating goes with the film."""
        taken = {column.heading for end in ends for column in end.columns}
        heading = weight_column(self.profile.table, taken)
        varied = heading and len(self.profile[heading].values) > 1
        return None if varied and any(self.describes(self.profile[heading], end) for end in ends) else heading


def best_ends(records: Records) -> tuple[Ends, list[Ends]]:
    """The best reading of the rows, and in a list any other that came close and differs in what a row is."""
    row = records.row
    named = row.name or (row.id and row.id.is_worded and (row.id.recurs or not row.id.is_id))
    referred_to = records.referred_to or any(entity.listed is row for entity in records.others)
    if named or referred_to or records.has_block or row.listed:
        return (), []
    ends = [entity for entity in records.others if not entity.key.is_tick_box and entity.key.filled > 0.5]
    ends = sorted(ends, key=lambda entity: -entity.objecthood)[:MOST_ENDS]
    described = {end: {one for one in records.details if records.describes(one, end)} for end in ends}
    ends.sort(key=lambda end: -_centrality(end, len(described[end]) / max(len(records.details), 1)))
    proposals: list[Ends] = [(end,) for end in ends if end.key.recurs and len(records.others) > 1]
    proposals += [pair for pair in combinations(ends, 2) if _could_pair(records, pair, described)]
    # The neutral reading makes each row an object.
    handicap = _row_score(records) - NEUTRAL
    scores = {own: _score(records, own, described) - handicap for own in proposals}
    best = max(scores, key=scores.__getitem__, default=())
    chosen, close = choose({best: scores.get(best, 0.0)})
    return chosen or (), [other or () for other in close]


def _centrality(entity: Entity, described: float) -> float:
    """Of two ends, the one that scores higher is what the row is about, and takes its other links."""
    work = entity.final_type.lower() in headings.WORKS or not entity.key.subject
    hints = weigh((0.5, work), (0.5, described), (0.3, entity.listed), (-1.0, entity.key.separator))
    return entity.objecthood + hints


def _could_pair(records: Records, pair: Ends, described: dict[Entity, set[Column]]) -> bool:
    """A track and its album are no pair, unless the table has nothing else."""
    first, second = pair
    if len(records.others) == 2 and len(records.details) <= 3:
        return True
    apart = second.key not in described[first] and first.key not in described[second]
    return apart and (first.final_type != second.final_type or first.key.agreement(second.key) < 0.4)


def _row_score(records: Records) -> float:
    """Rows as objects keep every column, which the other readings must make up for."""
    words = (one.key for one in records.others if one.key.content is Content.WORDS and not one.key.separator)
    return weigh(
        (2.15 if records.row.id else 2.05, True),
        (0.6, records.row.id and records.row.is_known),
        (0.5, max((one.uniqueness for one in words if one.uniqueness > 0.5), default=0.0)),
        (-1.0, len(records.details) <= 2 and len(records.others) == 2),
    )


def _score(records: Records, ends: Ends, described: dict[Entity, set[Column]]) -> float:
    """How plainly the ends are objects, how much of the table they use, and whether they tell rows apart."""
    kept = set().union(*(described[end] for end in ends))
    linked = {column for entity in records.others for column in (*entity.columns, *entity.others)}
    weight = records.weight(ends) if len(ends) == 2 else None
    lost = [column for column in records.details if column not in kept and column.heading != weight]
    loss = sum(1 - weigh((0.3, one in linked), (0.5, one.content is Content.DATES)) for one in lost)
    first, last = ends[0].key, ends[-1].key
    return weigh(
        (1.0, sum(end.objecthood for end in ends) / len(ends)),
        (1.5, 1 - loss / max(len(records.details), 1)),
        (0.5, first.count_with(last) / len(first.table) if len(ends) == 2 else first.uniqueness**0.5),
        (0.75, len(ends) == 2 and ends[0].final_type == ends[1].final_type),
        (0.3, len(ends) == 1 and (ends[0].name or (first.is_id and not first.subject))),
        (-0.4, len(first.table) >= ENOUGH_ROWS and min(first.uniqueness, last.uniqueness) > 0.8),
        (-0.5, first.separator or last.separator),
        (-0.4, any(column.content is Content.PROSE and not column.recurs for column in lost)),
        (0.3, all(end.listed for end in ends) and len(ends) == 2),
        (-1.0, len(ends) == 1 and len(records.others) == 2 and len(records.details) <= 3),
    )
