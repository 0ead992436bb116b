"""The stratified meta structure as a lesson: one step for each layer, told in the schema's own words."""

from collections.abc import Sequence
from dataclasses import dataclass

from smss_core.errors import counted, joined
from smss_core.structure import Layer, Structure, notation

RECURRENCES = 2

_MOST_NAMES = 4


@dataclass(frozen=True)
class Step:
    """What happens on one layer. `types` and `pairs` are the parts of the schema that it visits.

    >>> import smss_core as smss
    >>> step(smss.Structure(smss.load("toy").schema, "Author"), 1).pairs
    (('Author', 'Paper'),)
    """

    height: int
    title: str
    sentences: tuple[str, ...]
    types: tuple[str, ...]
    pairs: tuple[tuple[str, str], ...]


def last_step(structure: Structure) -> int:
    """The last layer worth drawing: that of the target whose structure has two recurrences.

    >>> import smss_core as smss
    >>> last_step(smss.Structure(smss.load("toy").schema, "Author"))
    8
    """
    return 2 if structure.finite else 2 * (structure.h0 + RECURRENCES)


def targets(structure: Structure, upto: int) -> list[int]:
    """The layers, up to `upto`, whose target ends a symmetric structure.

    >>> import smss_core as smss
    >>> targets(smss.Structure(smss.load("toy").schema, "Author"), 5)
    [2, 4]
    """
    return [height for height in range(2, upto + 1, 2) if structure.has_target(height)]


def step(structure: Structure, height: int) -> Step:
    """The step that adds a layer.

    >>> import smss_core as smss
    >>> step(smss.Structure(smss.load("toy").schema, "Author"), 2).sentences[0]
    'From Paper the walk goes on to Term and Venue.'
    """
    source = structure.source
    if height == 0:
        return Step(0, "Start at the source type", _start(structure), (source,), ())
    reached = structure.layer(height)
    if structure.has_target(height) and source not in reached:
        reached += (source,)
    pairs = structure.schema.pairs_between(structure.layer(height - 1), reached)
    sentences = tuple(
        words for tell in (_added, _target, _difference, _pattern) for words in tell(structure, height)
    )
    return Step(height, _title(structure, height), sentences, reached, pairs)


def weight_formula(structure: Structure, height: int) -> str:
    """How the weight of the symmetric structure that ends on a layer comes about.

    >>> import smss_core as smss
    >>> weight_formula(smss.Structure(smss.load("toy").schema, "Author"), 8)
    'w1 (1 − λ) λ²'
    """
    symmetric = structure.symmetric(height)
    power = str(symmetric.recurrences).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    repeats = {0: "", 1: " λ"}.get(symmetric.recurrences, f" λ{power}")
    return f"w{symmetric.term} (1 − λ){repeats}" if symmetric.decays else f"w{symmetric.term}"


def meaning(structure: Structure, height: int) -> str:
    """What makes two objects similar in the symmetric structure that ends on a layer.

    >>> import smss_core as smss
    >>> meaning(smss.Structure(smss.load("toy").schema, "Author"), 4)
    'Walks from two Author objects take 2 steps each and meet on Term and Venue.'
    """
    half = height // 2
    middle = _names(structure.symmetric(height).layers[half])
    return (
        f"Walks from two {structure.source} objects take {counted(half, 'step')} each and meet on {middle}."
    )


def papers_structure(structure: Structure) -> Structure:
    """The layers that the paper's rule gives for the same schema and source type.

    >>> import smss_core as smss
    >>> ours = smss.SMSS(smss.load("toy"), "Author", match="open").structure
    >>> ours.layer(2), papers_structure(ours).layer(2)
    (('Author', 'Term', 'Venue'), ('Term', 'Venue'))
    """
    return Structure(structure.schema, structure.source)


def beyond_the_paper(structure: Structure, height: int) -> Layer:
    """The types of a layer that the paper's layer of that height lacks.

    >>> import smss_core as smss
    >>> beyond_the_paper(smss.SMSS(smss.load("toy"), "Author", match="open").structure, 2)
    ('Author',)
    """
    papers = papers_structure(structure).layer(height)
    return tuple(type for type in structure.layer(height) if type not in papers)


def _title(structure: Structure, height: int) -> str:
    if structure.finite and height == 2:
        return "The walk ends"
    if height <= structure.h0:
        return "A basic substructure"
    if height <= structure.h0 + 2:
        return (
            "The recurrence starts" if height == structure.h0 + 1 else "The recurrent substructure is whole"
        )
    return "The layers repeat"


def _start(structure: Structure) -> tuple[str, ...]:
    sentences = [f"The walk starts at {structure.source}, the type whose objects are compared."]
    if structure.ignored:
        sentences.append(f"The layers leave out what it cannot reach: {_names(structure.ignored)}.")
    return (*sentences, "Each step follows every relation of the schema once more.")


def _added(structure: Structure, height: int) -> list[str]:
    layer, above = structure.layer(height), structure.layer(height - 1)
    if not layer:
        return [f"From {_names(above)} the walk can only go back."]
    leading = [type for type in above if structure.schema.pairs_between([type], layer)]
    again = height >= 2 and layer == structure.layer(height - 2)
    start = _names(leading) if len(leading) <= _MOST_NAMES else f"{len(leading)} types"
    back = _names(layer) if len(layer) <= _MOST_NAMES else f"the same {len(layer)} types"
    where = f"back to {back}, as on layer {height - 2}" if again else f"on to {_names(layer)}"
    sentences = [f"From {start} the walk goes {where}."]
    if height == 2 and (dead := structure.dead_ends):
        ends = "a dead end that leads" if len(dead) == 1 else "dead ends that lead"
        sentences.append(
            f"It stops at {_names(dead)}, {ends} only back to {structure.source}, "
            f"so deeper walks pass through L1′ = {notation([structure.onward])}."
        )
    return sentences


def _target(structure: Structure, height: int) -> list[str]:
    source = structure.source
    if not structure.has_target(height):
        return []
    sentences = []
    if structure.self_loop and height == 1:
        sentences.append(
            f"Since {source} is linked to itself, it has two roles: a target, where a walk ends, "
            "and an ordinary type, from which it goes on."
        )
    if height % 2 == 0 and structure.through_source:
        sentences.append(f"A structure can end here, at the target {source}, but the walk also goes on.")
    elif height % 2 == 0:
        sentences.append(f"It meets {source} again as a target, which is not walked on from.")
    elif any(structure.has_target(earlier) for earlier in range(1, height, 2)):
        sentences.append("The target on this odd layer does not count.")
    else:
        sentences.append(
            "A target on an odd layer does not count: the score is about shared neighbours, "
            "so two objects that are only linked to each other can score 0."
        )
    return sentences


def _difference(structure: Structure, height: int) -> list[str]:
    if not (added := beyond_the_paper(structure, height)):
        return []
    papers = papers_structure(structure)
    if not papers.layer(height):
        return [
            "The paper's walk ends here." if papers.has_target(height) else "The paper has no such layer."
        ]
    return [f"The paper's layer {height} lacks {_names(added)}."]


def _pattern(structure: Structure, height: int) -> list[str]:
    h0 = structure.h0
    if structure.finite:
        return (
            ["Nothing else lies beyond layer 1, so nothing recurs and λ has no effect."]
            if height == 2
            else []
        )
    if height == h0:
        return [f"This is layer h0 = {h0}: from here on, two layers take turns."]
    if height == h0 + 1:
        return ["This step out and the next step back make up the recurrent substructure."]
    if height == h0 + 2:
        return [f"The piece {notation(structure.layers[h0:])} can now repeat for ever."]
    if height % 2 == 0 and height > 2 * h0:
        repeats = structure.symmetric(height).recurrences
        weighted = "each weighted" if repeats > 1 else "weighted"
        return [f"The structure that ends there has {counted(repeats, 'recurrence')}, {weighted} by λ."]
    return []


def _names(types: Sequence[str], most: int = _MOST_NAMES) -> str:
    shown = list(types) if len(types) <= most else [*types[: most - 1], f"{len(types) - most + 1} more types"]
    return joined(shown)
