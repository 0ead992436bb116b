"""The rarer corrections: how a file is read, the types' names, and the recipe as text."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.importing import import_state
from pages.parts.importing.work import Work
from pages.parts.session import notices
from pages.parts.widgets import text
from pages.parts.widgets.controls import controlled
from smss_core.errors import SMSSError
from smss_core.readers import Recipe, editing
from smss_core.readers.formats.decoding import CODE_PAGES
from smss_core.readers.recipe import Reading

DETECT = "Detect"
CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "header": ("Header row", {"Yes": True, "No": False}),
    "separator": ("Separator", {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar": "|", "Spaces": " "}),
    "encoding": ("Encoding", {name: name for name in ("utf-8", "utf-16", *CODE_PAGES, "mac-roman")}),
    "skip": ("Lines above the table", {str(count): count for count in range(31)}),
}


def show_reading(work: Work, file: str) -> None:
    """How one file is read. A change guesses the recipe afresh, as the columns may be others."""
    reading = work.recipe.files.get(file, Reading())

    def change(field: str, options: dict[str, Any], name: str) -> None:
        files = work.recipe.files | {file: replace(reading, **{field: options[name]})}
        import_state.revise(replace(work.recipe, files=files), guess=True)

    for place, (field, (label, named)) in zip(st.columns(len(CHOICES)), CHOICES.items(), strict=True):
        value = getattr(reading, field)
        options: dict[str, Any] = {DETECT: None, **named}
        shown = next((name for name, option in options.items() if option == value), str(value))
        options[shown] = value
        place.selectbox(
            label,
            list(options),
            **controlled(f"import-{work.token}-{file}-{field}", shown, partial(change, field, options)),
        )
    text.caption(
        "A change here starts from a new guess about the columns. Undo brings your corrections back."
    )


def show_type_names(work: Work) -> None:
    """A box for each type of the result, and one for its own name."""
    if work.network is None:
        text.caption("The types show here once there is a network.")
        return
    places = st.columns(3)
    for number, type in enumerate(work.network.types):
        places[number % len(places)].text_input(
            text.escape(f"Rename {type}"),
            **controlled(f"import-{work.token}-rename-{number}", type, partial(_rename, work, type)),
        )
    text.caption("To merge two types, give them the same name.")
    st.text_input(
        "The network’s name",
        **controlled(
            f"import-{work.token}-name",
            work.network.name,
            lambda name: import_state.revise(replace(work.recipe, name=name.strip() or None)),
        ),
    )


def show_recipe(work: Work) -> None:
    """The recipe as TOML, to edit freely."""
    key = f"import-{work.token}-text"
    written = work.recipe.text()
    # Text with a mistake in it stays in the box until the recipe itself changes.
    if st.session_state.get(f"{key}-from") != written or key not in st.session_state:
        st.session_state[key] = st.session_state[f"{key}-from"] = written
    text.caption(
        "The recipe holds everything that you set on this page, and can say more than the form can. "
        "Download it and upload it with your files next time, and they are read the same way."
    )
    st.text_area("Recipe", height=360, key=key, label_visibility="collapsed")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Apply the text", on_click=lambda: _apply(st.session_state[key]))
        st.download_button(
            "Download the recipe",
            written,
            "recipe.toml",
            "application/toml",
            icon=":material/download:",
            on_click="ignore",
        )
        st.button(
            "Start from a new guess", type="tertiary", on_click=import_state.revise, args=(Recipe(), True)
        )


def _rename(work: Work, old: str, new: str) -> None:
    if new.strip():
        import_state.revise(editing.with_type_name(work.recipe, old, new.strip()))


def _apply(written: str) -> None:
    try:
        recipe = Recipe.from_text(written)
    except SMSSError as error:
        notices.add(error.plain, "error")
    else:
        import_state.revise(recipe, guess=not recipe.tables)
