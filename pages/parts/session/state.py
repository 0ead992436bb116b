"""One visitor's state: the settings, and the network, pair and model that they stand for.

Everything here works in pages, fragments and callbacks. After a change from inside a fragment, call
`st.rerun()` if anything outside that fragment shows the changed setting.
"""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

import smss_core as smss
from pages.parts.session import address, internals, notices, store
from pages.parts.session.settings import Settings, fitted
from pages.parts.session.store import LAUNCH, UPLOAD, Edit, Origin
from smss_core import launcher, neighbourhood
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import InputError, SMSSError
from smss_core.figures.palette import TypeStyle, type_styles
from smss_core.limits import Limits
from smss_core.network import Network
from smss_core.objects import Objects
from smss_core.structure import Structure

_KEY = "smss-state"


@dataclass
class _Visit:
    origin: Origin
    settings: Settings
    edits: tuple[Edit, ...] = ()
    upload: Origin | None = None


def current() -> Settings:
    """The visitor's settings, always valid for `network()`."""
    return _visit().settings


def update(*, in_url: bool = True, **changes: Any) -> None:
    """Change some fields of `Settings`. Objects may be given by id or name.

    A new `example` starts from its opening settings; a new `type` resets weights, pair and step. A value
    that is not valid raises nothing: the nearest valid one is used, and a notice says why.
    Each new URL is an entry in the browser's history, so pass `in_url=False` while a slider is dragged.
    """
    for problem in _apply(_visit(), changes):
        notices.add(problem)
    if in_url:
        _write_url()


def adopt(network: Network, **changes: Any) -> None:
    """Make an imported network the current one, for this visitor alone, with optional first settings.

    Raises an SMSSError, and changes nothing, if the network has no links.
    """
    origin = store.new_origin(network, Settings(UPLOAD, **changes))
    visit = _visit()
    visit.upload, visit.origin, visit.settings, visit.edits = origin, origin, origin.opening, ()
    _write_url()


def network(edited: bool = True) -> Network:
    """The network that takes part: `without` is applied, and so are the what-if edits if `edited`."""
    visit = _visit()
    return store.network(visit.origin, visit.edits if edited else (), visit.settings.without)


def whole_network() -> Network:
    """The network as it was loaded, with no edit and nothing left out."""
    return _visit().origin.network


def model(edited: bool = True) -> "smss.SMSS":
    """The model of `network(edited)`. It may take long or be refused, so call it inside a `panel`."""
    visit = _visit()
    return store.model(visit.origin, visit.edits if edited else (), visit.settings)


def structure() -> Structure:
    """The layers for the source type. It needs no model, so it is never refused."""
    return Structure(network().schema, current().type)


def objects() -> Objects:
    """The objects of the source type."""
    return whole_network().objects[current().type]


def source() -> str:
    """The id of the chosen source or, until one is chosen, of the best-connected object."""
    settings = current()
    return settings.source or objects().ids[neighbourhood.hub(network(edited=False), settings.type)]


def target() -> str:
    """The id of the chosen target or, until one is chosen, of an object close to the source."""
    settings = current()
    if settings.target:
        return settings.target
    start = objects().positions[source()]
    return objects().ids[neighbourhood.companion(network(edited=False), settings.type, start)]


def example() -> Example | None:
    """The example in use, with its credit and labels; None for a user's own network."""
    return EXAMPLES.get(current().example)


def styles() -> dict[str, TypeStyle]:
    """Each type's colour and shape. Pass it to every figure, so that leaving out a type changes no other."""
    return type_styles(whole_network().types)


def limits() -> Limits:
    """The limits that the app was launched with."""
    return launcher.launched().limits


def choices() -> dict[str, str]:
    """The title of each network that opens with no download, by its value for `Settings.example`."""
    launched, upload = launcher.launched().network, _visit().upload
    titles = {LAUNCH: launched.name} if launched else {}
    titles |= {UPLOAD: f"{upload.network.name} (uploaded)"} if upload else {}
    return titles | {name: one.title for name, one in EXAMPLES.items() if one.cached or one is example()}


def edits() -> tuple[Edit, ...]:
    """The visitor's what-if edits, oldest first. They end when another network opens."""
    return _visit().edits


def edit_link(first: tuple[str, str], second: tuple[str, str], present: bool) -> bool:
    """Add or remove the link between two objects, each (type, id). If that fails, a notice says why."""
    visit = _visit()
    longer = (*visit.edits, Edit(first, second, present))
    try:
        store.network(visit.origin, longer, ())
    except SMSSError as error:
        notices.add(str(error))
        return False
    visit.edits = longer
    return True


def undo_edit() -> None:
    """Take back the last edit."""
    _visit().edits = edits()[:-1]


def reset_edits() -> None:
    """Take back every edit."""
    _visit().edits = ()


def follow_url() -> None:
    """Keep the URL and the settings in step. The shell calls it once in each run."""
    if _KEY in st.session_state and internals.came_from_history():
        _read_url(_visit())
    _write_url()


def _visit() -> _Visit:
    if _KEY not in st.session_state:
        origin = store.shared(store.home())
        visit = _Visit(origin, origin.opening)
        _read_url(visit)
        st.session_state[_KEY] = visit
    return st.session_state[_KEY]


def _origin(visit: _Visit, name: str) -> Origin:
    if name != UPLOAD:
        return store.shared(name)
    if visit.upload is None:
        raise InputError("An uploaded network stays in the tab that it was uploaded to. Upload it again.")
    return visit.upload


def _apply(visit: _Visit, changes: dict[str, Any], afresh: bool = False) -> list[str]:
    try:
        name = changes.get("example", visit.settings.example)
        origin = visit.origin if name == visit.settings.example else _origin(visit, name)
    except SMSSError as error:
        return [str(error)]
    before = visit.settings if origin is visit.origin and not afresh else origin.opening
    start = _starting_point(before, origin.opening, changes.get("type", before.type))
    settings, problems = fitted(replace(start, **changes), before, origin.network)
    if "source" in changes and "target" not in changes and settings.target == settings.source:
        settings = replace(settings, target="")
    edits = visit.edits if origin is visit.origin else ()
    visit.origin, visit.settings, visit.edits = origin, settings, edits
    # Weights and step that merely no longer fit a changed structure need no remark.
    return [problem for field, problem in problems.items() if field in changes or field == "type"]


def _starting_point(before: Settings, opening: Settings, type: str) -> Settings:
    """The settings that changes apply to. Weights, pair and step belong to one source type."""
    if type.casefold() == before.type.casefold():
        return before
    fresh = opening if type.casefold() == opening.type.casefold() else Settings()
    return replace(before, weights=fresh.weights, source=fresh.source, target=fresh.target, step=0)


def _query() -> address.Query:
    return {name: st.query_params.get_all(name) for name in st.query_params}


def _read_url(visit: _Visit) -> None:
    query = _query()
    if query.keys().isdisjoint(address.PARAMETERS):
        return
    changes, problems = address.read(query)
    changes["example"] = query.get("network", [store.home()])[-1]
    problems += _apply(visit, changes, afresh=True)
    if problems:
        notices.add(
            " ".join(["This link could not be followed exactly; here is the nearest view.", *problems])
        )


def _write_url() -> None:
    visit = _visit()
    query = _query()
    others = {name: values for name, values in query.items() if name not in address.PARAMETERS}
    wanted = address.write(visit.settings, visit.origin.opening) | others
    if wanted != query:
        st.query_params.from_dict(wanted)
