"""How is the stratified meta structure built?"""

import streamlit as st

from pages.parts import shell
from pages.parts.construction import differences, player, reach, votes
from pages.parts.session import state
from pages.parts.widgets import graph, text
from smss_core.errors import joined
from smss_core.figures.layers import layer_graph
from smss_core.figures.schema import schema_graph
from smss_core.glossary import define
from smss_core.inspection import construction
from smss_core.structure import Structure, notation

shell.enter("Construction", "How is the stratified meta structure built?")

SPLIT = (3, 7)
ROOMY = 440


def show_sentences(structure: Structure, step: construction.Step, last: int) -> None:
    texts = [" ".join(construction.step(structure, height).sentences) for height in range(last + 1)]
    with st.container(key="step", gap="xxsmall"):
        text.heading(f"Layer {step.height} of {last}: {step.title}")
        text.plain(texts[step.height], room_for=max(texts, key=len))


def show_outline(structure: Structure) -> None:
    values = {"h0": str(structure.h0)}
    if structure.dead_ends:
        values["L1′"] = notation([structure.onward]) if structure.onward else "empty"
        values["Dead ends"] = ", ".join(structure.dead_ends)
    text.facts(values, {"h0": define("h0"), "L1′": define("L1′"), "Dead ends": define("dead end")})


def show_symmetric(structure: Structure, height: int) -> None:
    settings, symmetric = state.current(), structure.symmetric(height)
    weight = symmetric.weight(settings.decay, settings.weights)
    values = {
        "Symmetric structure": symmetric.notation,
        "Recurrences": str(symmetric.recurrences),
        "Weight in the sum": f"{construction.weight_formula(structure, height)} = {weight:.4g}",
    }
    tips = ("symmetric structure", "recurrences", "structure weight")
    with st.container(key="symmetric", gap="xsmall"):
        text.facts(values, dict(zip(values, map(define, tips), strict=True)))
        text.caption(
            f"{construction.meaning(structure, height)} "
            f"Here w{symmetric.term} = {settings.weights[symmetric.term]:.3g} and λ = {settings.decay:g}."
        )


settings, structure = state.current(), state.structure()
last = construction.last_step(structure)
step = construction.step(structure, settings.step)

picked = state.option(player.PICKED, [0, *construction.targets(structure, settings.step)]) or None


def pick(height: int) -> None:
    state.set_option(player.PICKED, None if height == picked else height)


# On a phone each row is reversed, which puts the buttons next to the diagram.
left, right = st.container(key="construction-steps").columns(SPLIT)
with left:
    player.show(last)
with right:
    show_sentences(structure, step, last)

diagram = layer_graph(structure, settings.step, state.styles(), picked)
height = max(310, 70 + 34 * len(diagram.rows))
grow = max(0, ROOMY - height)
left, right = st.container(key="construction-figures").columns(SPLIT)
with left:
    schema = schema_graph(state.network(), state.styles(), step.types, step.pairs, counts=False, upright=True)
    schema.note = f"Schema, with layer {step.height} lit"
    graph.show(schema, "schema", min(height, 520), grow=grow)
    show_outline(structure)
    if added := state.network().feature_types:
        text.caption(f"Ours, and made from the columns: {joined(added)}.")
with right:
    graph.show(diagram, "layers", height, on_click=pick, grow=grow)
    if picked is not None:
        show_symmetric(structure, picked)
    elif diagram.values:
        text.caption("Click a hollow target in the top row to see the symmetric structure that ends there.")
    else:
        text.caption("Press Next to add a layer, or try another source type in the sidebar.")

differences.show(structure)
votes.show()
reach.show(structure)
