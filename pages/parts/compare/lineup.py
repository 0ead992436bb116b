"""The four measures on show, and the meta path and meta structure that the baselines use."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

import smss_core as smss
from pages.parts.compare import memory
from pages.parts.session import notices, state
from pages.parts.widgets.controls import controlled, in_url
from smss_core.evaluation.agreement import opening_pair
from smss_core.evaluation.candidates import Candidate, baselines
from smss_core.evaluation.table import MOST_STRUCTURES
from smss_core.glossary import define
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.walks import DEFAULT_BIAS

_MOST_OWN = 8
_BIASES = [step / 10 for step in range(11)]


def structures(most: int = MOST_STRUCTURES) -> list[MetaStructure]:
    """The first that the schema offers, and then the visitor's own that still join."""
    found = smss.symmetric_structures(state.network(), state.current().type, most=most)
    for words in memory.choices().own:
        with suppress(smss.SMSSError):
            found.append(MetaStructure.parse(state.network(), words))
    return list(dict.fromkeys(found))


def use(wish: StructureLike) -> bool:
    """Give a path to PathSim and BPCRW, or a structure to BSCSE. If that fails, a notice says why."""
    try:
        structure = MetaStructure.parse(state.network(), wish)
        baselines(state.network(), state.current().type, [structure], DEFAULT_BIAS)
    except smss.SMSSError as error:
        notices.add(error.plain, "error")
        return False
    choices = memory.choices()
    if structure not in structures():
        choices.own = [*choices.own, str(structure)][-_MOST_OWN:]
    setattr(choices, "path" if structure.is_path else "structure", str(structure))
    return True


def candidates() -> list[Candidate]:
    """SMSS with the shared settings, and each baseline with its structure."""
    settings, (path, structure) = state.current(), _chosen()
    bias = state.option("bias", _BIASES, DEFAULT_BIAS)
    own = Candidate("SMSS", "", settings.rule, settings.local, settings.decay, settings.weights)
    return [
        replace(own, importance=settings.importance),
        Candidate("PathSim", path),
        Candidate("BPCRW", path, bias=bias),
        Candidate("BSCSE", structure, bias=bias),
    ]


def model(candidate: Candidate) -> Any:
    """SMSS is the model that all pages share. A baseline is quick to build, and is not kept."""
    if candidate.measure == "SMSS":
        return state.model()
    return candidate.build(state.network(), state.current().type, state.limits())


def pick_path() -> None:
    """A select box for the meta path, which also takes typed text."""
    _pick("Meta path", _chosen()[0], paths=True)


def pick_structure() -> None:
    """The same for the meta structure."""
    _pick("Meta structure", _chosen()[1], paths=False)


def pick_bias() -> None:
    """A slider for the bias of the two walks."""
    st.select_slider(
        "Bias of the walks", _BIASES, help=define("bias"), **in_url("bias", _BIASES, DEFAULT_BIAS)
    )


def _pick(label: str, chosen: str, paths: bool) -> None:
    listed = [str(each) for each in structures(100) if each.is_path == paths]
    st.selectbox(
        label,
        list(dict.fromkeys([*listed, chosen])),
        accept_new_options=True,
        filter_mode="contains",
        help=f"{define(label.lower())} Pick one, or type your own and press Enter.",
        **controlled(
            f"compare-{'path' if paths else 'structure'}", chosen, lambda words: words and use(words)
        ),
    )


def _chosen() -> tuple[str, str]:
    offered, choices = structures(100), memory.choices()
    usable = set(map(str, offered))
    path, structure = map(str, opening_pair(smss.symmetric_structures(state.network(), state.current().type)))
    path = choices.path if choices.path in usable else path
    if choices.structure in usable:
        return path, choices.structure
    # On a schema with no branch, BSCSE walks the path too.
    return path, path if MetaStructure.parse(state.network(), structure).is_path else structure
