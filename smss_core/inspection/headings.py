"""What each matrix of the chain is called, its formula, and what it means.

Keys, symbols and formulas never hold a user's words. Titles and meanings may name types.
"""

from dataclasses import dataclass

from smss_core.errors import counted
from smss_core.network import Relation
from smss_core.rules import Rule
from smss_core.rules.matrices import Matrices
from smss_core.structure import Layer, Structure, notation

VOTES = "Votes"

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Heading:
    """The label of one matrix. `group` is its stretch of the chain, and `term` its entry in the glossary.

    >>> import smss_core as smss
    >>> from smss_core.inspection import Inspector
    >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
    >>> inspector.table("M").heading.formula
    'M = w₀ T₀ + w₁ T₁'
    """

    key: str
    group: str
    symbol: str
    definition: str
    title: str
    meaning: str
    term: str

    @property
    def formula(self) -> str:
        return f"{self.symbol} = {self.definition}"


def indexed(letter: str, index: object) -> str:
    """A symbol with a subscript."""
    return letter + str(index).translate(_SUBSCRIPTS)


def _key(letter: str, index: str) -> str:
    return letter + index.replace("′", "p")


def layer(index: str, types: Layer, tuples: bool) -> Heading:
    name = notation([types])
    if len(types) == 1:
        definition, meaning = "the objects of one type", f"Each element is one object of type {name}."
    elif tuples:
        definition, meaning = (
            "tuples, one object of each type",
            "Each element is a tuple that must match whole.",
        )
    else:
        definition, meaning = "the objects of all its types", "The objects of each type stand side by side."
    if "′" in index:
        meaning += " Dead ends are left out, since no deeper walk passes them."
    title = f"Layer {index}: {name}"
    return Heading(_key("L", index), "Layers", indexed("L", index), definition, title, meaning, "element")


def relation(upper: str, lower: str, layers: tuple[Layer, Layer], rule: Rule) -> Heading:
    definition = f"W({indexed('L', upper)}, {indexed('L', lower)})"
    title = f"Links from {notation(layers[:1])} to {notation(layers[1:])}"
    key, symbol = _key("W", upper + lower), indexed("W", upper + lower)
    return Heading(key, "Steps", symbol, definition, title, rule.wording.links, "relation matrix")


def vote(number: int, relation: Relation, types: tuple[str, str], factor: float | None) -> Heading:
    title = f"{relation.name}, from {types[0]} to {types[1]}"
    held = "links, each as 1" if relation.weights is None else "link weights"
    meaning = f"B holds this relation's {held}. Each row is divided by its sum, so an object has one vote."
    if relation.column:
        meaning += f' The links are made from the column "{relation.column}".'
    if factor is not None:
        agreement = f"{factor**-2:.3g}"
        meaning += f" Two random rows agree by {agreement}, so its factor is 1 ÷ √{agreement} = {factor:.3g}."
    return Heading(f"B{number}", VOTES, "B̄", "B ÷ row sums", title, meaning, "vote")


def completeness() -> Heading:
    definition = "the votes where it has a link ÷ all votes"
    meaning = "A relation's vote is its importance times its factor. An object with no blank has 1."
    return Heading("c", VOTES, "c", definition, "How complete each object is", meaning, "vote")


def blanks() -> Heading:
    meaning = "A blank matches nothing, so it lowers every score of its object, except that against itself."
    return Heading(
        "C", "Terms", "C", "√(c(s) c(t)), and 1 where s = t", "What blanks leave", meaning, "scaled term"
    )


def normalised(plain: Heading) -> Heading:
    return Heading(
        f"{plain.key}-bar",
        plain.group,
        f"{plain.symbol[0]}\u0304{plain.symbol[1:]}",
        f"{plain.symbol} ÷ row sums",
        "One step, as shares",
        "Each row is divided by its sum: a walk splits among the ways on. An empty row stays 0.",
        "normalised",
    )


def step(index: str, shares: Heading, rule: Rule) -> Heading:
    formula = rule.wording.step
    assert formula is not None
    key, symbol = _key(formula.letter, index), indexed(formula.letter, index)
    definition = formula.definition.format(shares.symbol)
    return Heading(key, "Steps", symbol, definition, formula.title, formula.meaning, "balanced")


def reach(depth: int, factors: list[Heading], rule: Rule) -> Heading:
    definition = " ".join(factor.symbol for factor in factors)
    meaning = rule.wording.reach.format(depth)
    title = f"Where a walk is after {counted(depth, 'step')}"
    return Heading(f"A{depth}", "Reach", indexed("A", depth), definition, title, meaning, "reach matrix")


def way_back(structure: Structure, rule: Rule) -> Heading:
    h0 = structure.h0
    definition = f"W({indexed('L', h0 + 1)}, {indexed('L', h0)})"
    title = f"Links from {notation([structure.layers[h0 + 1]])} to {notation([structure.layers[h0]])}"
    return Heading("V", "Recurrence", "V", definition, title, rule.wording.links, "recurrent substructure")


def recurrence(h0: int) -> Heading:
    meaning = f"The ways from an element of layer {h0} out to layer {h0 + 1}, and back to another."
    return Heading("R", "Recurrence", "R", "Vᵀ V", "One recurrence", meaning, "recurrence matrix")


def row_sums() -> Heading:
    meaning = "Each element's number is the sum of its row in R: how much of the recurrence passes it."
    return Heading("D", "Recurrence", "D", "the row sums of R", "Row sums", meaning, "row sums")


def normalised_recurrence(matrices: Matrices, entry: str) -> Heading:
    """Its key is the same under every rule, so that a change of rule stays on this matrix."""
    formula = matrices.rule.wording.recurrence
    definition, meaning = formula.definition, formula.meaning
    if matrices.local:
        definition = definition.replace("R", "R[F, F]")
        meaning = (
            "The local approximation first cuts R down to F, the elements that the source reaches directly."
        )
    return Heading("R-bar", "Recurrence", formula.letter, definition, formula.title, meaning, entry)


def series(rule: Rule) -> Heading:
    once = rule.wording.recurrence.letter
    definition = f"(1 − λ) (I + λ{once} + λ²{once}² + …) = (1 − λ) (I − λ{once})⁻¹"
    meaning = "Any number of recurrences, each counting λ times the one before."
    return Heading("S", "Recurrence", rule.wording.series, definition, "The series", meaning, "series")


def recurrent_reach(matrices: Matrices) -> Heading:
    h0 = matrices.structure.h0
    definition = f"{indexed('A', h0)} {matrices.rule.wording.series}"
    meaning = f"The walk from each row, spread over layer {h0} by the series."
    if matrices.local:
        meaning += " Each row has its own F, and so its own series."
    title = "Where a walk is after its recurrences"
    return Heading("X", "Recurrence", "X", definition, title, meaning, "recurrences")


def term(index: int, structure: Structure, rule: Rule) -> Heading:
    half = indexed("A", index + 1)
    recurrent = index == structure.h0 - 1 and not structure.finite
    definition = f"X {half}ᵀ = {half} {rule.wording.series} {half}ᵀ" if recurrent else f"{half} {half}ᵀ"
    title = f"{structure.terms[index]} and its recurrences" if recurrent else structure.terms[index]
    meaning = f"How much the walks of two objects overlap on layer {index + 1}."
    return Heading(f"T{index}", "Terms", indexed("T", index), definition, title, meaning, "term")


def scaled_term(plain: Heading, rule: Rule) -> Heading:
    formula = rule.wording.scaling
    assert formula is not None
    symbol, definition = formula.letter + plain.symbol[1:], formula.definition.format(plain.symbol)
    title = f"{plain.title}, {formula.title}"
    return Heading(f"{plain.key}-scaled", "Terms", symbol, definition, title, formula.meaning, "scaled term")


def commuting(terms: list[Heading]) -> Heading:
    definition = " + ".join(f"{indexed('w', index)} {one.symbol}" for index, one in enumerate(terms))
    meaning = "The terms, weighted and added up."
    return Heading("M", "Score", "M", definition, "The commuting matrix", meaning, "commuting matrix")


def score(rule: Rule) -> Heading:
    definition = "2 M(s, t) ÷ (M(s, s) + M(t, t))"
    return Heading("SMSS", "Score", "SMSS", definition, "The scores", rule.wording.score, "SMSS")
