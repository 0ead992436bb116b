"""Some files with the corrections made to their reading, and what the two give."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from pages.parts.session import kept
from smss_core.datasets.catalogue import TOY_FILE
from smss_core.network import Network
from smss_core.readers import File, Recipe
from smss_core.readers.doubts import Doubt
from smss_core.readers.editing import Block, with_blocks
from smss_core.readers.inputs import Inputs
from smss_core.readers.loading import Outcome, attempt

SAMPLE = kept.Files((File(TOY_FILE.name, TOY_FILE.read_bytes()),))

_MOST_REVISIONS = 50


@dataclass(frozen=True)
class Revision:
    """A recipe as it was asked for. `doubts` are those about an earlier guess that it leaves open."""

    recipe: Recipe
    guessing: bool = True
    doubts: tuple[Doubt, ...] = ()


@dataclass(frozen=True)
class ImportDraft:
    """Files with the corrections made so far, latest last. With no `id`, they are those in use.

    It `owns` files that no network has been made from, and that leave the server when it is discarded.
    """

    source: kept.Files
    name: str
    revisions: tuple[Revision, ...]
    id: str = ""
    owns: bool = False

    @property
    def megabytes(self) -> float:
        return sum(len(file.data) for file in self.source.files) / 1e6


@dataclass(eq=False)
class Work:
    """A draft, read. It has either a `network` or a `problem`."""

    draft: ImportDraft
    inputs: Inputs
    token: str = field(default_factory=kept.new_id)

    @cached_property
    def outcome(self) -> Outcome:
        revision = self.draft.revisions[-1]
        return attempt(self.inputs, revision.recipe, revision.guessing)

    @property
    def recipe(self) -> Recipe:
        return self.outcome.recipe

    @property
    def network(self) -> Network | None:
        return self.outcome.network

    @property
    def doubts(self) -> list[Doubt]:
        return list(
            {each.text: each for each in self.draft.revisions[-1].doubts + self.outcome.doubts}.values()
        )

    @property
    def question(self) -> str:
        return self.outcome.question.plain if self.outcome.question else ""

    @property
    def problem(self) -> str:
        return self.outcome.error.plain if self.outcome.error else ""

    @property
    def is_sample(self) -> bool:
        return self.draft.source is SAMPLE

    @property
    def is_corrected(self) -> bool:
        return len(self.draft.revisions) > 1


def other_reading(work: Work, doubt: Doubt) -> Work:
    """Some work in a doubt's other reading. That ends the guess, but not the doubts about other blocks."""
    recipe, before, still_open = doubt.recipe or work.recipe, _blocks(work.recipe), []
    for other in work.doubts:
        offered = _blocks(other.recipe or work.recipe)
        old = [block for block in before if block not in offered]
        if old and all(block in _blocks(recipe) for block in old):
            new = [block for block in offered if block not in before]
            still_open.append(replace(other, recipe=with_blocks(recipe, old, new)))
    return revised(work, Revision(recipe, doubts=tuple(still_open)))


def revised(work: Work, revision: Revision) -> Work:
    """The work after one more correction."""
    revisions = (*work.draft.revisions[-_MOST_REVISIONS:], revision)
    return replace(work, draft=replace(work.draft, revisions=revisions, id=work.draft.id or kept.new_id()))


def extended(before: Work, inputs: Inputs) -> Recipe:
    """The recipe for more files. Blocks that somebody wrote stay, and the new tables are guessed."""
    asked = before.draft.revisions[-1].recipe
    if not asked.tables:
        return asked
    guessed = attempt(inputs, without_blocks(asked)).recipe
    known = {table.name for table in before.outcome.tables}
    return with_blocks(before.recipe, [], [block for block in _blocks(guessed) if block.table not in known])


def _blocks(recipe: Recipe) -> list[Block]:
    return [*recipe.objects, *recipe.links, *recipe.labels]


def without_blocks(recipe: Recipe) -> Recipe:
    """A recipe whose blocks are still to be guessed."""
    return replace(recipe, objects=(), links=(), labels=())
