"""Some files with the corrections made to their reading, and what the two give."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from pages.parts.session.carrying import in_new_words
from pages.parts.session.workspace import Revision, Workspace, new_id
from smss_core.network import Network
from smss_core.readers import File, Recipe, editing
from smss_core.readers.doubts import Doubt
from smss_core.readers.files import CUT_SHORT
from smss_core.readers.inputs import Inputs
from smss_core.readers.loading import Outcome, attempt

_MOST_REVISIONS = 50


@dataclass(eq=False)
class Work:
    """Files, read by the last of some `revisions`. It has either a `network` or a `problem`.

    It is the `draft` with that id or, with none, the network in use. A draft that `is_copy` is another
    person's, and its first change makes one of the visitor's own.
    """

    inputs: Inputs
    revisions: tuple[Revision, ...]
    workspace: Workspace | None = None
    draft: str = ""
    corrects: str = ""
    guessed: bool = False
    is_sample: bool = False
    is_copy: bool = False
    token: str = field(default_factory=new_id)

    @cached_property
    def outcome(self) -> Outcome:
        return attempt(self.inputs, self.revisions[-1].recipe, self.revisions[-1].guessing)

    @property
    def files(self) -> tuple[File, ...]:
        return tuple(self.inputs.files.values())

    @property
    def recipe(self) -> Recipe:
        return self.outcome.recipe

    @property
    def network(self) -> Network | None:
        return self.outcome.network

    @property
    def doubts(self) -> list[Doubt]:
        return list({each.text: each for each in self.revisions[-1].doubts + self.outcome.doubts}.values())

    @property
    def question(self) -> str:
        return self.outcome.question.plain if self.outcome.question else ""

    @property
    def problem(self) -> str:
        return self.outcome.error.plain if self.outcome.error else ""

    @property
    def cut_short(self) -> list[str]:
        """The doubts that say that a file is not whole."""
        return [doubt.text for doubt in self.doubts if CUT_SHORT in doubt.text]

    @property
    def is_guess(self) -> bool:
        """Whether nobody has written or changed a block."""
        last = self.revisions[-1]
        return (last.guessing and not last.recipe.tables) or (self.guessed and not self.is_corrected)

    @property
    def is_corrected(self) -> bool:
        return len(self.revisions) > 1


def revised(work: Work, revision: Revision) -> Work:
    """The work after one more correction."""
    return replace(work, revisions=(*work.revisions[-_MOST_REVISIONS:], revision))


def corrected(work: Work, recipe: Recipe, answering: Doubt | None = None) -> Work:
    """The work under another recipe. That ends the guess, but not the doubts that it does not settle."""
    revision = Revision(recipe, guessing=not recipe.tables and answering is not None)
    return revised(work, replace(revision, doubts=_still_open(work, recipe, answering)))


def other_reading(work: Work, doubt: Doubt) -> Work:
    """The work in a doubt's other reading."""
    return corrected(work, doubt.recipe or work.recipe, doubt)


def extended(before: Work, inputs: Inputs) -> Revision:
    """The revision for more files. Blocks that somebody wrote stay, and the new tables are guessed."""
    if before.is_guess:
        return Revision(editing.without_blocks(before.revisions[-1].recipe))
    guess = attempt(inputs, editing.without_blocks(before.recipe))
    known = {table.name for table in before.outcome.tables}
    recipe = editing.with_new_tables(before.recipe, guess.recipe, known)
    new = [name for name in guess.recipe.tables if name not in known]
    about_new = [doubt for doubt in guess.doubts if any(f'"{name}"' in doubt.text for name in new)]
    doubts = [
        replace(doubt, recipe=doubt.recipe and editing.rebased(guess.recipe, doubt.recipe, recipe))
        for doubt in about_new
    ]
    return Revision(recipe, doubts=(*_still_open(before, recipe), *doubts))


def _still_open(work: Work, recipe: Recipe, answering: Doubt | None = None) -> tuple[Doubt, ...]:
    before, found = work.recipe, []
    names = editing.renames(before, recipe)
    # Nothing tells which block a doubt with no other reading is about, so a change to any may settle it.
    is_settled = not editing.reads_alike(before, recipe) and answering is None
    for doubt in work.doubts:
        other = doubt.recipe and editing.rebased(before, doubt.recipe, recipe)
        if doubt != answering and (other if doubt.recipe else not is_settled):
            text, label = (in_new_words(words, names) for words in (doubt.text, doubt.label))
            found.append(replace(doubt, text=text, label=label, recipe=other))
    return tuple(found)
