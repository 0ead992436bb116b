"""The three matrices that the paper prints for its toy, beside the same ones computed here.

The printed entries are quoted from Zhou, Huang and Sun, arXiv 1801.00783, misprint included.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from smss_core.inspection.inspector import Inspector
from smss_core.loading import load
from smss_core.measures.smss import SMSS

DECAY = 0.999
WEIGHTS = (0.3, 0.7)
AUTHORS = _SHI, _YU, _SUN, _HAN, _YAN = "Chuan Shi", "Philip S. Yu", "Yizhou Sun", "Jiawei Han", "Xifeng Yan"

RECONSTRUCTION = (
    "The toy is a reconstruction. The paper shows its links only in a figure that we did not have, so they "
    "were rebuilt from its text, the six papers' real authors and venues, and the printed numbers. Other "
    "choices of terms fit as well."
)

_COMMUTING = """
    0.281  0.141  0.0    0.0    0.0
    0.141  0.125  0.073  0.073  0.110
    0.0    0.073  0.146  0.146  0.145
    0.0    0.073  0.146  0.146  0.145
    0.0    0.110  0.146  0.146  0220
"""
_SCORES = """
    1.0    0.347  0.0    0.0    0.0
    0.347  1.0    0.269  0.269  0.319
    0.0    0.269  1.0    1.0    0.396
    0.0    0.269  1.0    1.0    0.396
    0.0    0.319  0.396  0.396  1.0
"""
_COUNTS = """
    6   6   0   0   0
    6  18  14  14   8
    0  14  20  20  11
    0  14  20  20  11
    0   8  11  11   9
"""


@dataclass(frozen=True, eq=False)
class PrintedMatrix:
    """A matrix as the paper `printed` it, in text, and `ours`. `key` is its place in the chain, if any.

    >>> commuting = printed_matrices()[0]
    >>> commuting.printed.loc["Xifeng Yan", "Xifeng Yan"], int(commuting.differs.sum())
    ('0220', 1)
    """

    title: str
    key: str | None
    printed: pd.DataFrame
    ours: pd.DataFrame
    verdict: str
    explanation: str

    @property
    def differs(self) -> np.ndarray:
        """Where a printed entry is not ours, to three decimals."""
        return ~np.isclose(self.printed.to_numpy(float), self.ours.to_numpy().round(3))


@cache
def printed_matrices() -> tuple[PrintedMatrix, ...]:
    """M, SMSS and the instance counts, at the paper's λ and weights.

    >>> [matrix.title for matrix in printed_matrices()]
    ['The commuting matrix M', 'The scores', 'Instances of Author,Paper,(Venue,Term),Paper,Author']
    """
    model = SMSS(load("toy"), "Author")
    return _commuting(model), _scores(model), _counts(model)


def _printed(text: str) -> pd.DataFrame:
    return pd.DataFrame([line.split() for line in text.strip().splitlines()], AUTHORS, AUTHORS)


def _at(matrix: pd.DataFrame, row: str, column: str) -> str:
    return f"{matrix.loc[row, column]:.3f}"


def _commuting(model: SMSS) -> PrintedMatrix:
    ours = model.commuting(DECAY, WEIGHTS, AUTHORS)
    explanation = (
        f"The last entry has lost its decimal point: it is {_at(ours, _YAN, _YAN)}. The small asymmetry is "
        f"real: Han to Yan is {_at(ours, _HAN, _YAN)} and Yan to Han is {_at(ours, _YAN, _HAN)}, because "
        "the rows of R have different sums."
    )
    verdict = "The same, but for one misprint."
    return PrintedMatrix("The commuting matrix M", "M", _printed(_COMMUTING), ours, verdict, explanation)


def _scores(model: SMSS) -> PrintedMatrix:
    ours, total = model.matrix(DECAY, WEIGHTS, AUTHORS), model.commuting(DECAY, WEIGHTS, AUTHORS)
    score, own = _at(ours, _HAN, _YAN), f"{_at(total, _HAN, _HAN)} + {_at(total, _YAN, _YAN)}"
    explanation = (
        f"For Han and Yan its own formula gives 2 × {_at(total, _HAN, _YAN)} ÷ ({own}) = {score}, and it "
        f"prints half of that. It also prints a symmetric matrix, but {score} mirrors to "
        f"{_at(ours, _YAN, _HAN)}, and {_at(ours, _YU, _SUN)} to {_at(ours, _SUN, _YU)}."
    )
    verdict = "Off the diagonal, the paper drops the factor 2."
    return PrintedMatrix("The scores", "SMSS", _printed(_SCORES), ours, verdict, explanation)


def _counts(model: SMSS) -> PrintedMatrix:
    inspector = Inspector(model, _HAN, _YAN)
    half = (inspector.table("W01").frame @ inspector.table("W12").frame).loc[list(AUTHORS)]
    ours, printed = half @ half.T, _printed(_COUNTS)
    explanation = (
        "The printed M needs both of Yan's papers to be Yu's too. Yu then shares all of Yan's instances, "
        f"so Yu–Yan cannot be below Yan–Yan, yet the paper prints {printed.loc[_YU, _YAN]} and "
        f"{printed.loc[_YAN, _YAN]}. The rebuilt network follows M."
    )
    title = "Instances of Author,Paper,(Venue,Term),Paper,Author"
    return PrintedMatrix(
        title, None, printed, ours, "These counts contradict the paper's own M.", explanation
    )


def other_differences() -> dict[str, str]:
    """What the paper's text says, each with what holds.

    >>> other_differences()["It lists nine terms."]
    'NetworkSchema is listed twice, so there are 8.'
    """
    toy = load("toy")
    papers = toy.degrees("Author")[toy.objects["Author"].find(_SUN)]
    return {
        "It puts GenClus outside Yizhou Sun's papers.": (
            f"The printed M needs Sun on {papers} papers, GenClus among them. To see what the local "
            "approximation drops, start from Xifeng Yan instead."
        ),
        "It lists nine terms.": f"NetworkSchema is listed twice, so there are {toy.counts['Term']}.",
        "It writes the series as Σ λ R̄ʲ.": "Its closed form needs Σ (λR̄)ʲ: one more λ for each recurrence.",
        "Its weights run up to w(h0).": "There are h0 terms, so they run from w0 to w(h0 − 1).",
    }
