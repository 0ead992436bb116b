"""A recipe in the making."""

from collections.abc import Callable
from dataclasses import dataclass, field

from smss_core.readers.recipe import LabelRows, LinkRows, ObjectRows, Recipe

MEND = "on the Import page or in a recipe"


@dataclass
class RecipeDraft:
    """The blocks guessed so far, what was assumed on the way, and what only the user can settle."""

    objects: list[ObjectRows] = field(default_factory=list)
    links: list[LinkRows] = field(default_factory=list)
    labels: list[LabelRows] = field(default_factory=list)
    type_names: dict[str, str] = field(default_factory=dict)
    relation_names: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    other_readings: dict[str, tuple[str, Callable[[Recipe], Recipe]]] = field(default_factory=dict)
    question: str = ""

    def doubt(self, text: str, label: str = "", change: Callable[[Recipe], Recipe] | None = None) -> None:
        """Record a close call. `change` turns the finished recipe into the other reading, called `label`."""
        self.doubts.append(text)
        if change:
            self.other_readings[text] = label, change

    def extend(self, other: "RecipeDraft") -> None:
        """Take over the blocks, notes and doubts of a draft for one table."""
        self.objects += other.objects
        self.links += other.links
        self.labels += other.labels
        self.notes += other.notes
        self.doubts += other.doubts
        self.other_readings |= other.other_readings

    def ask(self, question: str) -> None:
        """Keep the first question: one is enough to act on."""
        self.question = self.question or question

    def recipe(self, given: Recipe) -> Recipe:
        """The given recipe's settings, with these blocks."""
        return Recipe(
            name=given.name,
            files=given.files,
            type_names={old: given.type_names.get(new, new) for old, new in self.type_names.items()}
            | given.type_names,
            relation_names=self.relation_names | given.relation_names,
            objects=tuple(self.objects),
            links=tuple(self.links),
            labels=(*self.labels, *given.labels),
        )

    @property
    def used(self) -> set[str]:
        """The names of the tables that have a block."""
        return {block.table for block in (*self.objects, *self.links, *self.labels)}
