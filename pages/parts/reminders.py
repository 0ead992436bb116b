"""What every page must say: that the network is edited, that a draft is waiting, that work is not saved."""

from collections.abc import Callable

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.session import additions, kept, state, visitor
from pages.parts.widgets import text


def show(page: str) -> None:
    """Draw a line for each, with its way out."""
    import_state.let_go()
    if edited := additions.edits_summary():
        words = f"{edited}. You are looking at the edited network."
        _line(words, "warning", "Restore the links", ":material/undo:", state.reset_edits)
    drafts = visitor.drafts()
    if drafts and page != "import":
        (_, draft), more = drafts[0], f", and {len(drafts) - 1} more" if len(drafts) > 1 else ""
        words = f'A draft of "{draft.name}" is waiting{more}. This page does not show it.'
        if _line(words, "info", "Open the draft", ":material/edit_note:"):
            import_state.choose(draft.id)
            st.switch_page(import_state.PAGE)
    if unsaved := visitor.unsaved(state.upload()):
        what = f'Your latest work on "{unsaved.name}"' if unsaved.name else "Your latest work"
        words = (
            f"{what} is not saved, because {unsaved.unsaved}. It lasts until the explorer stops, or for "
            f"{kept.HOURS} hours unused. To make room, forget an upload on the Network page."
        )
        _line(words, "error", "Save again", ":material/save:", lambda: kept.workspaces().save(unsaved))


def _line(words: str, kind: text.Kind, label: str, icon: str, act: Callable[[], None] | None = None) -> bool:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        text.notice(words, kind)
        return st.button(label, key=f"reminder-{kind}", icon=icon, on_click=act)
