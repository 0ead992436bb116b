"""The words of the method, each explained once. Every tooltip comes from here.

The texts are plain, so they read the same as Markdown, in an HTML attribute and in a terminal.
"""

import re

_ENDINGS = (
    ("person$", "people"),
    ("(?<=[^aeiou])y$", "ies"),
    ("(ss|x|[cs]h)$", r"\1es"),
    ("([a-rt-zA-Z])$", r"\1s"),
)

GLOSSARY = {
    # The network
    "network": "Objects of several types, and the links between them. Links run both ways.",
    "schema": "The map of a network: which types are linked to which.",
    "type": "A kind of object, such as author or paper. It has the same colour and shape on every page.",
    "relation": "All the links of one kind between two types, such as who acted in which film.",
    "source type": "The kind of object that you compare, such as films or their actors.",
    "source": "The object that you ask about. Type a part of its name to find it.",
    "examples": "What you ask about: one object, several, or some words. Type a part of a name to find it.",
    "find": "The score is the mean over the examples, less half the mean over the counter-examples.",
    "filter": "Limits what is ranked. It changes no score.",
    "features": "Compare by words, numbers, dates and categories too, and not by links alone. This is ours.",
    "voters": "The objects most like your examples vote for what they are linked to. The nearer count more.",
    "target": "The object that the source is compared with.",
    "leave out": "Types and relations that take no part. A type takes its relations with it.",
    "import report": "What was read, merged and skipped when the network was loaded.",
    "recipe": "A small file that says which files and columns give which objects and links.",
    "what if": "Add or remove a link to see what changes. Only you see it, and no file is touched.",
    # The structure
    "meta path": "A chain of types, such as Author,Paper,Author, that says what counts as a connection.",
    "meta structure": "A meta path that may pass through several types at once, written in brackets.",
    "stratified meta structure": (
        "The schema unrolled into layers from the source type. It holds every symmetric meta structure "
        "that SMSS sums, so none has to be chosen."
    ),
    "layer": "The types that lie one step further from the source. Layer 0 is the source type.",
    "target type": "The source type, met again on a later layer. A structure can end there.",
    "odd target": "A target on an odd layer has no middle layer to meet on, so it adds nothing to the score.",
    "h0": "The layer from which the layers repeat in pairs. It is also the number of weights.",
    "dead end": "A type of layer 1 that leads only back to the source type.",
    "L1′": "Layer 1 without its dead ends. Every structure that goes deeper passes through it.",
    "self-loop": "A relation between objects of one type, such as papers that cite papers.",
    "basic substructure": "Two neighbouring layers up to h0. It is walked once out and once back.",
    "recurrent substructure": "Layers h0 to h0 + 2: a step out and a step back, which can repeat for ever.",
    "recurrences": "How often a structure passes through the recurrent substructure.",
    "symmetric structure": "A walk from the source to a target on an even layer. Its halves are mirrored.",
    "structure weight": "The weight of its term. In the last term, also (1 − λ) and a λ for each recurrence.",
    "reach": "Where a walk from one object can be on each layer, and with what share.",
    # The score
    "matching rule": "What two objects must share to count as alike.",
    "link weights": "The file gives some links a weight, such as a count. Turn this off to count all alike.",
    "local approximation": (
        "The shortcut of the paper: long chains of links stay near the source. "
        "When it is off, scores are exact."
    ),
    "tuple": 'One object of each type of a layer, such as a venue with a term. The "all" rule uses them.',
    "empty tuples": "Combinations that do not occur. The paper lists them too, but they change no score.",
    "element": 'A row or column of a relation matrix: a tuple under "all", a single object otherwise.',
    "vote": "An object has one vote in each relation, which it splits among its links by their weights.",
    "balanced": "Square roots keep an object with few links from outweighing one with many.",
    "row sums": "D holds the sum of each row of R. The recurrence is balanced by their square roots.",
    "scaled term": "A term divided so that each object overlaps 1 with itself.",
    "relation matrix": "W says which elements of one layer are linked to which elements of the next.",
    "normalised": "Each row is divided by its sum, so that it gives the shares of one step. A bar marks it.",
    "reach matrix": "Ai holds the share of each object's walk that arrives at each element of layer i.",
    "recurrence matrix": "R counts the ways from an element of layer h0 to the next layer and back.",
    "series": "The sum over 0, 1, 2 and more recurrences, each counting λ times the one before.",
    "commuting matrix": "M adds up how much the walks of two objects overlap in every structure.",
    "SMSS": "Twice the overlap of two objects, divided by the sum of their overlaps with themselves.",
    "decay": "λ: how much longer chains of links count. Near 0 close ties matter; near 1 distant ones.",
    "weights": "How much each term counts in the sum. They add up to 1.",
    "term": "One part of the sum M, with its own weight. The last term holds all the recurrences.",
    "share": "The part of the result that a term really gives. It can be far from its weight.",
    "relation's share": "How much of an object's vote this really has. A rare match counts for more.",
    "contribution": "The part of a score that comes this way. The parts add up to the score.",
    "asymmetry": "The recurrent step is normalised by row, so a score can differ from its mirror image.",
    "above 1": "The source's walk can overlap more with the target than with itself. Scores are not clipped.",
    "coverage": 'How many objects have a match at all. Under "all", one missing type is enough to have none.',
    # Comparing measures
    "PathSim": "Counts one symmetric meta path between two objects, against their own counts.",
    "BPCRW": "A random walk along one meta path, with a bias.",
    "BSCSE": "A random walk along one meta structure, with a bias.",
    "bias": "How much a step is divided among its links: 0 counts instances, and 1 is a random walk.",
    "labels": "A known class for some objects, against which a measure is judged.",
    "NMI": "How well clusters found from the scores agree with the labels: 0 is not at all, 1 is perfectly.",
    "precision at 10": "The share of the ten nearest objects that have the same label as the source.",
    "nDCG": "How close a ranking is to the best order of graded targets. 1 is the best order.",
    "grade": "How related a target is to the source: 0 not at all, 1 slightly, 2 fairly, 3 highly.",
    "clusters": "Groups that k-means finds, with each object's row of scores as its features.",
    "map": (
        "Similar objects lie together; long distances mean little. Larger dots have more links. "
        "A group is named by what sets its members apart."
    ),
    "best baseline": "The best of all baselines and structures, picked with hindsight.",
    "median meta path": "What a path picked blindly tends to give, each path with its best measure.",
    "time": "Building the measure and computing its scores. For a tuned row, the whole grid.",
    "tuning": "Trying a grid of settings on one part of the labels, and reporting on the rest.",
}


def plural(type: str, capital: bool = False) -> str:
    """A type's name for several objects, inside a sentence or at its start.

    >>> [plural(name) for name in ("Paper", "Category", "Class", "Series", "Person", "GO term", "DISEASE")]
    ['papers', 'categories', 'classes', 'series', 'people', 'GO terms', 'diseases']
    """
    words = [word if word.isupper() and len(word) <= 3 else word.lower() for word in type.split()]
    name = " ".join(words)
    for ending, several in _ENDINGS:
        name, changed = re.subn(ending, several, name)
        if changed:
            break
    return name[:1].upper() + name[1:] if capital else name


def define(term: str) -> str:
    """The explanation of a term, for a tooltip.

    >>> define("schema")
    'The map of a network: which types are linked to which.'
    """
    return GLOSSARY[term]
