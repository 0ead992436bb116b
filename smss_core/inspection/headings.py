"""What each matrix of the chain is called, its formula, and what it means.

Keys, symbols and formulas never hold a user's words. Titles and meanings may name types.
"""

from dataclasses import dataclass

from smss_core.structure import Layer, Structure, notation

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


def layer(index: str, types: Layer, match: str) -> Heading:
    name = notation([types])
    if len(types) == 1:
        definition, meaning = "the objects of one type", f"Each element is one object of type {name}."
    elif match == "all":
        definition, meaning = (
            "tuples, one object of each type",
            "Each element is a tuple that must match whole.",
        )
    else:
        definition, meaning = "the objects of all its types", "The objects of each type stand side by side."
    meaning += " Dead ends are left out, since no deeper walk passes them." * ("′" in index)
    title = f"Layer {index}: {name}"
    return Heading(_key("L", index), "Layers", indexed("L", index), definition, title, meaning, "element")


def relation(upper: str, lower: str, layers: tuple[Layer, Layer], match: str) -> Heading:
    definition = f"W({indexed('L', upper)}, {indexed('L', lower)})"
    title = f"Links from {notation(layers[:1])} to {notation(layers[1:])}"
    key, symbol = _key("W", upper + lower), indexed("W", upper + lower)
    return Heading(key, "Steps", symbol, definition, title, _linked(match), "relation matrix")


def _linked(match: str) -> str:
    if match == "all":
        return "1 where row and column have every link that the schema allows between them, else 0."
    return "Each object has one vote for each neighbouring type, split evenly among its links."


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


def reach(depth: int, factors: list[Heading]) -> Heading:
    definition = " ".join(factor.symbol for factor in factors)
    meaning = f"The share of a walk from each row that arrives at each element of layer {depth}."
    title = f"Where a walk is after {depth} step{'s' * (depth > 1)}"
    return Heading(f"A{depth}", "Reach", indexed("A", depth), definition, title, meaning, "reach matrix")


def way_back(structure: Structure, match: str) -> Heading:
    h0 = structure.h0
    definition = f"W({indexed('L', h0 + 1)}, {indexed('L', h0)})"
    title = f"Links from {notation([structure.layers[h0 + 1]])} to {notation([structure.layers[h0]])}"
    return Heading("V", "Recurrence", "V", definition, title, _linked(match), "recurrent substructure")


def recurrence(h0: int) -> Heading:
    meaning = f"The ways from an element of layer {h0} out to layer {h0 + 1}, and back to another."
    return Heading("R", "Recurrence", "R", "Vᵀ V", "One recurrence", meaning, "recurrence matrix")


def recurrence_shares(local: bool) -> Heading:
    definition = "R[F, F] ÷ row sums" if local else "R ÷ row sums"
    meaning = "Rows have different sums, so this is where the scores lose their symmetry."
    if local:
        meaning = (
            "The local approximation first cuts R down to F, the elements that the source reaches directly."
        )
    return Heading("R-bar", "Recurrence", "R̄", definition, "One recurrence, as shares", meaning, "normalised")


def series() -> Heading:
    definition = "(1 − λ) (I + λR̄ + λ²R̄² + …) = (1 − λ) (I − λR̄)⁻¹"
    meaning = "Any number of recurrences, each counting λ times the one before."
    return Heading("S", "Recurrence", "S", definition, "The series", meaning, "series")


def spread(h0: int, local: bool) -> Heading:
    meaning = f"The walk from each row, spread over layer {h0} by the series."
    meaning += " Each row has its own F, and so its own series." * local
    title = "Where a walk is after its recurrences"
    return Heading("X", "Recurrence", "X", f"{indexed('A', h0)} S", title, meaning, "recurrences")


def term(index: int, structure: Structure) -> Heading:
    half = indexed("A", index + 1)
    recurrent = index == structure.h0 - 1 and not structure.finite
    definition = f"X {half}ᵀ = {half} S {half}ᵀ" if recurrent else f"{half} {half}ᵀ"
    title = structure.terms[index] + " and its recurrences" * recurrent
    meaning = f"How much the walks of two objects overlap on layer {index + 1}."
    return Heading(f"T{index}", "Terms", indexed("T", index), definition, title, meaning, "term")


def commuting(count: int) -> Heading:
    definition = " + ".join(f"{indexed('w', index)} {indexed('T', index)}" for index in range(count))
    meaning = "The terms, weighted and added up."
    return Heading("M", "Score", "M", definition, "The commuting matrix", meaning, "commuting matrix")


def score() -> Heading:
    definition = "2 M(s, t) ÷ (M(s, s) + M(t, t))"
    meaning = "The overlap of a row s with a column t, against their overlaps with themselves."
    return Heading("SMSS", "Score", "SMSS", definition, "The scores", meaning, "SMSS")
