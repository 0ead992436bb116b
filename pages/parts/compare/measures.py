"""The four measures on show, and the meta path and meta structure that the baselines use."""

from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

import smss_core as smss
from pages.parts.compare import memory
from pages.parts.session import additions, notices, state
from pages.parts.widgets.controls import controlled, in_url
from smss_core.errors import SettingError
from smss_core.evaluation.agreement import opening_pair
from smss_core.evaluation.candidates import Candidate, baselines
from smss_core.evaluation.held_out import kept_weights
from smss_core.evaluation.table import MOST_STRUCTURES
from smss_core.glossary import define
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.spec import ModelSpec
from smss_core.measures.walks import DEFAULT_BIAS
from smss_core.network import Network

# The names of the two boxes in the address.
PATH, STRUCTURE = "path", "structure"

_MOST_OWN = 8
_BIASES = [step / 10 for step in range(11)]


def own() -> tuple[str, ...]:
    """The structures that the visitor typed, built or put in the address, less those always judged."""
    network, written = (
        state.network(),
        [*additions.get("paths", []), *map(state.option_text, (PATH, STRUCTURE))],
    )
    usual = [None, *_offered(network)[:MOST_STRUCTURES]]
    return tuple(
        dict.fromkeys(str(found) for words in written if (found := _fitting(words, network)) not in usual)
    )


def use(wish: StructureLike, box: str = "") -> bool:
    """Put a structure in a box: by default, a path in that of the paths. If that fails, a notice says why."""
    try:
        structure = _checked(wish, state.network(), box)
    except smss.SMSSError as error:
        notices.add(error.plain, "error")
        return False
    kept = additions.get("paths", [])
    if structure not in _offered(state.network()) and str(structure) not in kept:
        additions.keep("paths", [*kept, str(structure)][-_MOST_OWN:])
    state.set_option(box or (PATH if structure.is_path else STRUCTURE), structure)
    return True


def candidates(spec: ModelSpec | None = None) -> list[Candidate]:
    """SMSS with the shared settings or with `spec`, and each baseline with its structure."""
    settings = state.current()
    path, structure = _chosen(spec.network(memory.whole_network()) if spec else state.network())
    spec, bias = spec or settings.spec, state.option("bias", _BIASES, DEFAULT_BIAS)
    weights = kept_weights(settings.weights, settings.spec, spec, memory.whole_network())
    return [
        Candidate("SMSS", spec, decay=settings.decay, weights=tuple(weights) if weights else None),
        Candidate("PathSim", spec, path),
        Candidate("BPCRW", spec, path, bias=bias),
        Candidate("BSCSE", spec, structure, bias=bias),
    ]


def model(candidate: Candidate) -> Any:
    """The model that all pages share, if that is the one. Any other is not kept."""
    if candidate.measure == "SMSS" and candidate.spec == state.current().spec:
        return state.model()
    return candidate.build(memory.whole_network(), state.limits())


def check_address() -> None:
    """Drop a structure in the address that does not fit. Say why, unless it was that of another type."""
    fitted = st.session_state.setdefault("compare-fitted", {})
    subject = (state.whole_network().fingerprint, state.current().type)
    for box in (PATH, STRUCTURE):
        if not (words := state.option_text(box)):
            continue
        try:
            _checked(words, state.network(), box)
            fitted[box] = (words, subject)
        except smss.SMSSError as error:
            state.set_option(box, None)
            earlier, its_subject = fitted.get(box, ("", None))
            if earlier != words or its_subject == subject:
                notices.add(f'"{words[:80]}" does not fit, so here is the usual meta {box}. {error.plain}')


def pick(box: str) -> None:
    """A select box for the `PATH` or the `STRUCTURE`, which also takes typed text."""
    network, label = state.network(), f"Meta {box}"
    known = [*_offered(network), *(MetaStructure.parse(network, words) for words in own())]
    listed = [str(each) for each in known if each.is_path == (box == PATH)]
    path, structure = _chosen(network)
    chosen = path if box == PATH else structure
    st.selectbox(
        label,
        list(dict.fromkeys([*listed, chosen])),
        accept_new_options=True,
        filter_mode="contains",
        help=f"{define(label.lower())} Pick one, or type your own and press Enter.",
        **controlled(f"compare-{box}", chosen, partial(_typed, box)),
    )


def pick_bias() -> None:
    """A slider for the bias of the two walks."""
    st.select_slider(
        "Bias of the walks", _BIASES, help=define("bias"), **in_url("bias", _BIASES, DEFAULT_BIAS)
    )


def _typed(box: str, words: str | None) -> None:
    if words:
        use(words, box)


def _checked(wish: StructureLike, network: Network, box: str = "") -> MetaStructure:
    structure = MetaStructure.parse(network, wish)
    baselines(network, state.current().spec, [structure], DEFAULT_BIAS)
    if box == PATH and not structure.is_path:
        raise SettingError(f"{structure} has brackets, so it is no meta path. Type it under Meta structure.")
    return structure


def _fitting(words: str, network: Network, box: str = "") -> MetaStructure | None:
    with suppress(smss.SMSSError):
        return _checked(words, network, box)
    return None


def _offered(network: Network) -> list[MetaStructure]:
    return smss.symmetric_structures(network, state.current().type)


def _chosen(network: Network) -> tuple[str, str]:
    first_path, first_structure = opening_pair(network, _offered(network), state.source())
    path = _fitting(state.option_text(PATH), network, PATH) or first_path
    # On a schema with no branch, BSCSE walks the path too.
    usual = path if first_structure.is_path else first_structure
    return str(path), str(_fitting(state.option_text(STRUCTURE), network) or usual)
