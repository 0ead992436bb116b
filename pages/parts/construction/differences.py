"""How the rule in use differs from the paper's: in words, and layer by layer."""

from html import escape

import streamlit as st

from pages.parts.session import state
from pages.parts.widgets import text
from smss_core.inspection.construction import beyond_the_paper, papers_structure
from smss_core.structure import Layer, Structure


def show(structure: Structure) -> None:
    """Under the paper's own rule, nothing is drawn."""
    rule, papers = state.rule(), papers_structure(structure)
    if not rule.wording.changes:
        return
    with st.container(key="differences", border=True, gap="xsmall"):
        text.heading(f'How the "{rule.name}" rule differs from the paper\'s')
        if structure.layers == papers.layers:
            text.bullets(rule.wording.changes)
            text.caption("Here the layers are the same as the paper's.")
            return
        words, layers = st.columns(2, gap="medium")
        with words:
            text.bullets(rule.wording.changes)
        rows = "".join(
            f'<tr><th scope="row">L{height}</th><td>{_types(papers.layer(height))}</td>'
            f"<td>{_types(structure.layer(height), beyond_the_paper(structure, height))}</td></tr>"
            for height in range(max(structure.h0, papers.h0) + 3)
        )
        head = "".join(f'<th scope="col">{title}</th>' for title in ("Layer", "The paper", f'"{rule.name}"'))
        layers.html(f'<table class="smss-layers"><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>')


def _types(layer: Layer, marked: Layer = ()) -> str:
    names = (f"<mark>{escape(type)}</mark>" if type in marked else escape(type) for type in layer)
    return ", ".join(names) or "none"
