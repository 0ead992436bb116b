"""Build a meta path or meta structure by clicking the schema."""

import streamlit as st

from pages.parts.compare import measures, memory
from pages.parts.session import state
from pages.parts.widgets import graph, text
from smss_core.figures.schema import schema_graph
from smss_core.measures.draft import PathDraft
from smss_core.measures.paths import MetaStructure

OPEN = "compare-building"
_SAME_LAYER = "compare-same-layer"


def show() -> None:
    """The schema, with the draft and its buttons beside it."""
    draft = _draft()
    left, right = st.columns(2, gap="medium", vertical_alignment="center")
    with left:
        figure = schema_graph(
            state.network(),
            state.styles(),
            lit=draft.layers[-1],
            lit_pairs=draft.pairs,
            clickable=draft.onward + draft.beside,
            counts=False,
        )
        graph.show(figure, "compare-schema", height=230, on_click=_add)
    with right:
        text.heading(str(MetaStructure(draft.layers)))
        text.caption(_hint(draft))
        if set(draft.onward) & set(draft.beside):
            st.toggle("Add to the last layer, in brackets", key=_SAME_LAYER)
        _buttons(draft)


def _draft() -> PathDraft:
    choices, schema = memory.choices(), state.network().schema
    if choices.draft is None or choices.draft.schema != schema:
        choices.draft = PathDraft(schema, ((state.current().type,),))
    return choices.draft


def _keep(draft: PathDraft | None) -> None:
    memory.choices().draft = draft


def _add(type: str) -> None:
    _keep(_draft().then(type, st.session_state.get(_SAME_LAYER, False)))


def _hint(draft: PathDraft) -> str:
    beside = [name for name in draft.beside if name not in draft.onward]
    sentences = [f"Click {_either(draft.onward)} to take a step."] if draft.onward else []
    if beside:
        sentences.append(f"Click {_either(beside)} to ask for it too, in brackets.")
    if draft.before:
        sentences.append("Mirror it to come back the same way.")
    return " ".join(sentences)


def _either(names: tuple[str, ...] | list[str]) -> str:
    return " or ".join(names) if len(names) <= 4 else f"one of {len(names)} linked types"


def _buttons(draft: PathDraft) -> None:
    fresh = draft.before is None
    with st.container(horizontal=True, gap="xsmall"):
        mirrored = MetaStructure.mirrored(draft.layers)
        st.button("Mirror and use", type="primary", disabled=fresh, on_click=_finish, args=(mirrored,))
        st.button("Use as it is", disabled=not draft.returns, on_click=_finish, args=(draft.layers,))
        st.button("Undo", icon=":material/undo:", disabled=fresh, on_click=_keep, args=(draft.before,))


def _finish(structure: MetaStructure) -> None:
    if measures.use(structure):
        _keep(None)
        st.session_state[OPEN] = False
