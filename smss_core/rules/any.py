"""The "any" rule (ours): the paper's layers and sums, with a vote for each type in place of tuples.

A layer's elements are the objects of all its types, side by side, and

    W(L, L′)[a, b] = B̄(a, b)      the links from type a to type b, each row divided by its sum
    Ai = W̄(L0, L1′) W̄(L1′, L2) … W̄(L(i−1), Li)
    M  = Σ(i < h0) w(i−1) Ai Aiᵀ + w(h0−1) (1 − λ) A(h0) (I − λR̄)⁻¹ A(h0)ᵀ

These are the defaults of `Rule`. The model stays linear in the number of links, where tuples multiply.
"""

from smss_core.rules.rule import Rule
from smss_core.rules.wording import Wording


class AnyRule(Rule):
    name = "any"
    summary = "Sharing any one thing counts, and each type has an equal vote."
    wording = Wording(
        changes=(
            "The objects of a layer's types stand side by side, where the paper joins them into tuples.",
            "Each type has an equal vote, so sharing one of them is enough.",
        )
    )
