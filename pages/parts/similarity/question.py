"""What is asked: the Source box, and a chip for each example, text and filter."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from pages.parts.session import notices, state
from pages.parts.similarity import only
from pages.parts.widgets import controls, text
from smss_core import features
from smss_core.errors import SMSSError, shortened
from smss_core.glossary import define, plural
from smss_core.live.nearest import Question
from smss_core.measures.query import Query, has_words, skipped
from smss_core.rules import AUTO

TARGET = "similarity-target"

_LETTERS = 30
_LETTERS_OF_TEXT = 300
_MOST_CHIPS = 12
_ICONS = {"like": "add", "unlike": "remove", "text": "search", "where": "filter_alt"}


def current() -> Question:
    """The question that the page answers."""
    return state.current().question(state.source())


def refine(more: Sequence[str] = (), less: Sequence[str] = ()) -> None:
    """Add examples and counter-examples, by id."""
    query = current().query
    _ask(like=(*query.like, *more), unlike=(*query.unlike, *less))


def _ask(**changes: Any) -> None:
    """Change some of the examples, the counter-examples and the text."""
    query = current().query
    changes = {"like": query.like, "unlike": query.unlike, "text": query.text} | changes
    source, *others = changes.pop("like") or ("",)
    state.update(source=source, like=tuple(others), **changes)


def show_source() -> None:
    """The box that takes names and words."""
    objects, query = state.objects(), current().query
    position = objects.positions[query.like[0]] if query.like else None
    shown = {
        "label": "Source",
        "help": define("examples"),
        "chosen": position,
        "name": _quoted(query.text) if position is None else objects.display_names[position],
        "collects": True,
        "several": current().several,
    }
    searched = _type_with_text()
    if searched == objects.type:
        shown |= {"search": "Search for these words", "searchAdds": "Add these words to the examples"}
    elif searched:
        shown["search"] = (
            f"Find {plural(searched)} with these words, and suggest their {plural(objects.type)}"
        )
    controls.search_box(objects, shown, _picked, "pick-source")


@st.fragment(key=TARGET)
def show_target() -> None:
    """The box for the target, which until one is chosen shows the first in the ranking."""
    controls.pick_target()


def _type_with_text() -> str:
    """The source type if it has text, or else a linked type that has, or else ""."""
    network, own = state.network(features=False), state.current().type
    with_text = {one.type for one in features.columns(network) if one.kind == "text" and not one.unused}
    return next((type for type in (own, *network.schema.neighbours(own)) if type in with_text), "")


def _picked(pick: dict[str, Any]) -> None:
    if "text" in pick:
        _search(str(pick["text"]), alone=pick["role"] == "only")
        return
    key = state.objects().ids[pick["position"]]
    if pick["role"] == "only":
        state.update(source=key, target="")
    else:
        refine(**{"more" if pick["role"] == "like" else "less": [key]})


def _search(words: str, alone: bool) -> None:
    own, searched = state.current().type, _type_with_text()
    if searched != own or not (has_words(state.network(), own) and state.rule().balanced):
        # Words count only among the features, under our rules. Nothing changes for a text that has none.
        try:
            Query(text=words).words(state.network(features=False).with_features(), searched)
        except SMSSError as error:
            notices.add(error.plain)
            return
        state.update(type=searched, match=AUTO, local=False, in_url=False)
        controls.turn_features_on(in_url=False)
    if alone:
        state.update(source="", text=words, suggest=state.current().suggest if searched == own else own)
    else:
        _ask(text=words)


def skipped_words() -> str:
    """A sentence on the words of the text that play no part, or ""."""
    return skipped(current().query.words(state.network(), state.current().type)[1])


def show_chips() -> None:
    """A chip for each part of the question, which a click takes away. One source alone needs none."""
    question, objects = current(), state.objects()
    query, chips = question.query, []
    if question.several:
        for field, keys in (("like", query.like), ("unlike", query.unlike)):
            for key in keys:
                rest = {field: tuple(other for other in keys if other != key)}
                chips.append((field, objects.display_names[objects.positions[key]], partial(_ask, **rest)))
        if query.text:
            chips.insert(0, ("text", _quoted(query.text), partial(_ask, text="")))
    if not chips and not query.where:
        return
    with st.container(key="chips", horizontal=True, vertical_alignment="center", gap="xxsmall"):
        for index, chip in enumerate(chips[:_MOST_CHIPS]):
            _chip(index, *chip)
        if further := chips[_MOST_CHIPS:]:
            with st.popover(f"{len(further):,} more"), st.container(horizontal=True, gap="xxsmall"):
                for index, chip in enumerate(further, _MOST_CHIPS):
                    _chip(index, *chip)
        for index, condition in enumerate(query.where):
            _chip(index, "where", condition, partial(only.remove, condition))
        if query.where:
            with st.container(width="content"):
                text.caption(only.passing_line())
        if chips:
            st.button("Start again", key="start-again", type="tertiary", on_click=_start_again)


def _chip(index: int, kind: str, words: str, remove: Callable[[], None]) -> None:
    short = shortened(words, _LETTERS)
    st.button(
        f"{text.escape(short)} :material/close:",
        key=f"chip-{kind}-{index}",
        icon=f":material/{_ICONS[kind]}:",
        help=None if short == words else text.escape(words),
        on_click=remove,
    )


def _quoted(words: str) -> str:
    return f"“{shortened(words, _LETTERS_OF_TEXT)}”"


def _start_again() -> None:
    state.update(source=state.source(), where=(), suggest="")
