"""What a rule's formulas are called where they are taught."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Formula:
    """A matrix's letter, its definition, a title and a sentence on what it means."""

    letter: str
    definition: str
    title: str
    meaning: str


@dataclass(frozen=True)
class Wording:
    """A rule in words. The defaults tell the defaults of `Rule`.

    `changes` lists how it differs from the paper's rule. `step` and `scaling` are there if the rule does
    more than take W̄ and the terms as they are; {0} in their definitions stands for the matrix before.
    """

    changes: tuple[str, ...] = ()
    links: str = "Each object has one vote for each neighbouring type, split evenly among its links."
    step: Formula | None = None
    reach: str = "The share of a walk from each row that arrives at each element of layer {0}."
    recurrence: Formula = Formula(
        "R̄",
        "R ÷ row sums",
        "One recurrence, as shares",
        "Rows have different sums, so this is where the scores lose their symmetry.",
    )
    series: str = "S"
    scaling: Formula | None = None
    score: str = "The overlap of a row s with a column t, against their overlaps with themselves."
