"""The top of the Similarity page: the sliders, with the heatmap and the ranking that follow them."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pages.parts.session import additions, internals, state
from pages.parts.session.settings import Settings
from pages.parts.similarity import question
from pages.parts.widgets import controls, sliders
from pages.parts.widgets.panel import panel
from pages.parts.widgets.progress import Outdated
from smss_core.live import background, scene
from smss_core.live.nearest import ORDERS, TEXT, Nearest, Question, nearest
from smss_core.measures.smss import SMSS
from smss_core.rules import AUTO

_SIZES = (10, 20, 30, 50, 100, 200)
_ORDERS = {"rank": "Score", "cluster": "Likeness", "file": "File"}
_NOTHING = go.Figure(go.Scatter(), {"template": "none"})
_KEY = "similarity-view"
# What still shows earlier settings: the "page", the view's "followers", or nothing.
_BEHIND = "similarity-behind"
_FOLLOWERS = "similarity-followers"
# The messages of a browser that lacks its table, with the seconds for which a run waits for one.
_PATIENCE = {"ask": 0.25, "move": 0.0}
# What a click can choose beside the settings: the row of a heatmap's cell, and a suggestion.
_CHOSEN = ("row", "suggestion")


@dataclass(frozen=True)
class Answer:
    """All that the view shows, for the Why panel and the downloads. It can be used without a session.

    `row` is the id of the chosen cell's row, where that is not the one source. `edits` is a sentence, or "".
    """

    model: SMSS
    question: Question
    settings: Settings
    view: Nearest
    size: int
    order: str
    target: str
    edits: str
    row: str = ""
    suggestion: str = ""


@dataclass
class _Shown:
    """What this tab was last sent. Its heatmap keeps its objects for as long as `basis` holds."""

    scene: dict[str, Any] = field(default_factory=dict)
    answer: Answer | None = None
    balanced: tuple[float, ...] = ()
    relations: list[dict[str, str]] = field(default_factory=list)
    basis: tuple[Any, ...] = ()
    request: tuple[Any, ...] = ()
    asked: str = ""
    dragging: bool = False
    visitor: uuid.UUID = field(default_factory=uuid.uuid4)


def options() -> None:
    """The controls for the heatmap's size and order."""
    size, order = _choices()
    st.segmented_control("Objects in the heatmap", size[1], required=True, **controls.in_url(*size))
    st.segmented_control(
        "Order them by", ORDERS, format_func=_ORDERS.__getitem__, required=True, **controls.in_url(*order)
    )


def _layout() -> tuple[int, str]:
    size, order = _choices()
    return state.option(*size), state.option(*order)


def _choices() -> tuple[tuple[str, list[int], int], tuple[str, tuple[str, ...], str]]:
    most = state.limits().heatmap_side
    sizes = [*(size for size in _SIZES if size < most), most]
    # A small type is shown whole, and then rows that stay in place are easier to follow.
    order = "file" if len(state.objects()) <= _SIZES[0] else "rank"
    return ("size", sizes, sizes[:2][-1]), ("order", ORDERS, order)


def on_screen() -> Answer | None:
    """What `show` drew last, if it could."""
    return _shown().answer


def latest() -> Callable[[], Answer]:
    """Gives what is on screen when it is called, which may be after a drag and outside the session."""
    shown = _shown()
    first = shown.answer
    assert first is not None
    return lambda: shown.answer or first


def load_plotly() -> None:
    """A hidden chart, for which Streamlit loads the Plotly that draws the view's axes. Call it early."""
    st.plotly_chart(_NOTHING, key="plotly-library", theme=None)


def show(followers: tuple[str, ...] = ()) -> None:
    """Draw the view. A release of λ or a weight reruns it and its `followers` or, with none, the page.

    They are the keys of the fragments that show all else that those sliders change.
    """
    st.session_state.update({_BEHIND: "", _FOLLOWERS: followers})
    _follow()
    # If a message from the view cut the work short, the rest of the page follows once that is answered.
    if _cut_short():
        st.session_state[_BEHIND] = "page"


def caught_up() -> None:
    """The last of the followers calls this."""
    if st.session_state[_BEHIND] == "followers" and not _cut_short():
        st.session_state[_BEHIND] = ""


def _cut_short() -> bool:
    return _shown().answer is not None and _shown().request[1:] != (_basis(),)


@st.fragment(key=_KEY)
def _follow() -> None:
    shown, delivery = _shown(), {}
    with st.container(key="live", gap=None):
        # If a newer move abandons this work, the last scene is drawn again, so the hand keeps its slider.
        with st.container(key="working"), panel("scores"):
            try:
                _answer(shown)
                _mark_chosen(shown)
                delivery = _delivery(shown)
            except Exception:
                st.session_state[_KEY] = shown = _Shown()
                raise
        behind = st.session_state[_BEHIND]
        followed = behind == "followers" and internals.fragments_follow(st.session_state[_FOLLOWERS])
        waits = bool(behind) and (not followed or _cut_short())
        sliders.draw({"sliders": _sliders(shown), "behind": waits} | shown.scene | delivery, _heard)
    if behind and not followed and not shown.dragging and not internals.fragment_is_outdated():
        st.rerun()


def _shown() -> _Shown:
    return st.session_state.setdefault(_KEY, _Shown())


def _basis() -> tuple[Any, ...]:
    return state.current(), state.edits(), *_layout()


def _heard(message: sliders.Message) -> None:
    shown, kind, changes = _shown(), message["kind"], message["changes"]
    shown.asked, shown.dragging = kind, kind == "move"
    if "more" in changes or "less" in changes:
        question.refine(changes.get("more", ()), changes.get("less", ()))
    for name in _CHOSEN:
        if name in changes:
            state.set_option(name, changes[name] or None)
    # The objects stay in place under a hand that drags or clicks, and are chosen afresh on release.
    if kind != "ask":
        stays = kind != "release" and changes.keys().isdisjoint({"more", "less", "suggest"})
        shown.basis = _basis() if stays else ()
    if kind not in ("release", "pick"):
        return
    # The view's next message can take the place of a rerun from here. Then the view itself makes up for it.
    slid, followers = kind == "release" and set(changes) <= {"decay", "weights"}, st.session_state[_FOLLOWERS]
    if slid and followers and st.session_state[_BEHIND] != "page" and internals.runs_one_fragment():
        st.session_state[_BEHIND] = "followers"
        st.rerun([_KEY, *followers])
    st.session_state[_BEHIND] = "page"
    # After a slider, the ranking is confirmed first, and the rest of the page follows.
    if not slid:
        st.rerun()


def _answer(shown: _Shown) -> None:
    model, settings, asked = state.model(), state.current(), question.current()
    (size, order), basis, token = _layout(), _basis(), background.token(model)
    if shown.basis == basis and shown.request == (token, basis):
        return
    subject = f"{token} {hash(asked)}"
    if subject != shown.scene.get("subject"):
        background.leave(shown.visitor)
    first, at = asked.query.like[0] if asked.query.like else TEXT, (settings.decay, settings.weights)
    among = shown.answer.view.ids if shown.answer and shown.basis == basis else ()
    stays = {first, settings.target or first} <= set(among)

    def drop_if_left() -> None:
        if shown.asked == "release" and internals.fragment_is_outdated():
            raise Outdated

    drop_if_left()
    view = nearest(
        model, asked, size, order, *at, settings.target or None, among if stays else None, drop_if_left
    )
    target = settings.target or next(iter(view.matches["id"]), "")
    if target and not settings.target:
        state.note_first_match(target)
    if stays and not shown.dragging and target and target not in among:
        view, stays = nearest(model, asked, size, order, *at, target), False
    frame = scene.frame(model, asked, settings.target, view.ids, size - 1)
    if stays:
        frame["centre"] = shown.scene["frame"]["centre"]
    advice = (
        "Click a name for its voters." if asked.suggest else "Click a name or a cell, and read why below."
    )
    frame |= {"advice": advice, "choices": scene.choices(model, asked), "refinable": not asked.suggest}
    frame["question"] = str(hash(asked))
    shown.scene = {
        "frame": frame,
        "reading": scene.reading(model, asked, view, *at),
        # A text is asked only under rules whose terms give just their weights.
        "shares": settings.weights if first == TEXT else model.shares(first, *at),
        "subject": subject,
        "coming": True,
    }
    shown.balanced = () if first == TEXT else model.balanced_weights(first, settings.decay)
    shown.relations = _in_order(scene.relations(model), shown.relations, dict(settings.importance))
    shown.answer = Answer(model, asked, settings, view, size, order, target, additions.edits_note())
    shown.basis, shown.request = basis, (token, basis)


def _in_order(
    relations: list[dict[str, str]], earlier: list[dict[str, str]], importance: dict[str, float]
) -> list[dict[str, str]]:
    """Sliders keep their places while they are used. At first, any that a link has set come first."""
    names = [one["name"] for one in earlier]
    if set(names) == {one["name"] for one in relations}:
        return sorted(relations, key=lambda one: names.index(one["name"]))
    return sorted(relations, key=lambda one: one["name"] not in importance)


def _mark_chosen(shown: _Shown) -> None:
    if (answer := shown.answer) is None:
        return
    row, suggestion = (state.option_text(name) for name in _CHOSEN)
    suggested = answer.view.ranking["id"].tolist() if answer.question.suggest else []
    if row and (answer.question.plain or not answer.settings.target or row not in answer.view.ids):
        state.set_option("row", None)
        row = ""
    if suggestion and suggestion not in suggested and not shown.dragging:
        state.set_option("suggestion", None)
        suggestion = ""
    shown.scene["frame"] |= {"row": row, "suggestion": suggestion}
    shown.answer = replace(answer, row=row, suggestion=suggestion or next(iter(suggested), ""))


def _delivery(shown: _Shown) -> dict[str, Any]:
    """The table, if the browser has just said that it lacks this one. So the first answer never waits."""
    asked, shown.asked = shown.asked, ""
    if asked not in _PATIENCE or not (answer := shown.answer):
        return {}
    found = background.fetch(answer.model, answer.question, answer.view.ids, _PATIENCE[asked], shown.visitor)
    if isinstance(found, bool):
        shown.scene["coming"] = found
        return {}
    return {"table": found}


def _sliders(shown: _Shown) -> dict[str, Any]:
    structure, settings = state.structure(), state.current()
    spec = scene.sliders(structure)
    if state.rule().takes_importance or (settings.match == AUTO and not settings.local):
        spec["relations"] = shown.relations
        spec["relationsNote"] = "" if state.rule().takes_importance else 'A change moves to the "open" rule.'
    spec["presets"] = scene.presets(structure, state.example())
    if settings.importance:
        # The rule may change with the importances, and the number of weights with it.
        spec["presets"][0]["changes"] |= {"importance": {}, "weights": []}
    if (balanced := shown.balanced) and max(balanced) - min(balanced) > 1e-6:
        tip = "Set the weights so that each gives the same part of the result"
        spec["presets"].insert(1, scene.preset("Balance", tip, settings.decay, balanced))
    return spec
