"""One visitor's state: the settings, and the network, pair and model that they stand for.

Everything here works in pages, fragments and callbacks. After a change from inside a fragment, call
`st.rerun()` if anything outside that fragment shows the changed setting.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar
from urllib.parse import urlencode

import streamlit as st

import smss_core as smss
from pages.parts.session import address, carrying, internals, models, notices, store, visitor
from pages.parts.session.edits import Edit, net
from pages.parts.session.kept import Upload
from pages.parts.session.models import Origin
from pages.parts.session.settings import Problems, Settings, applied
from pages.parts.session.workspace import Additions
from smss_core import launcher
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import SMSSError
from smss_core.figures.palette import TypeStyle, type_styles
from smss_core.inspection import neighbourhood
from smss_core.limits import Limits
from smss_core.network import Network
from smss_core.objects import Objects
from smss_core.readers import File, Recipe
from smss_core.rules import AUTO, RULES
from smss_core.rules.rule import Rule
from smss_core.structure import Structure

Choice = TypeVar("Choice")

_KEY = "smss-state"
# What can be given up for a change that the rule cannot take.
_CONCESSIONS: dict[str, dict[str, Any]] = {
    "Do it, and turn the approximation off": {"local": False},
    "Do it, and set every importance to 1": {"importance": ()},
    "Do it, with a rule that allows it": {"match": AUTO},
    "Do it, with a rule that allows it and no approximation": {"match": AUTO, "local": False},
    "Do it, with a rule that allows it and every importance at 1": {"match": AUTO, "importance": ()},
}


@dataclass
class _Session:
    """`opened` has the ids of the uploads that this tab has seen, and `options` each page's own parameters.

    `unchecked` names the options that came from a link and that no page has asked for yet.
    """

    origin: Origin
    settings: Settings
    upload: Upload | None = None
    opened: dict[str, None] = field(default_factory=dict)
    page: str | None = None
    options: dict[str, address.Query] = field(default_factory=dict)
    unchecked: set[str] = field(default_factory=set)
    first_address: address.Query | None = None
    nearest: tuple[object, str] = (None, "")


def current() -> Settings:
    """The visitor's settings, always valid for `network()`."""
    return _session().settings


def update(*, in_url: bool = True, **changes: Any) -> None:
    """Change some fields of `Settings`. Objects may be given by id or name.

    A new `example` starts from its opening settings; a new `type` resets weights, pair and step. `importance`
    may be a mapping, and replaces the one before. A value that is not valid raises nothing: the nearest
    valid one is used, and a notice says why.
    Pass `in_url=False` while a slider is dragged, since browsers limit how often the URL may change.
    """
    problems = _apply(_session(), changes)
    for name, problem in problems.items():
        if name == "rule":
            notices.add(problem, "error", _concession(changes))
        else:
            notices.add(problem)
    if in_url:
        notices.outdate()
        _remember(_session())
        _write_url()


def option(name: str, choices: Sequence[Choice], default: Choice | None = None) -> Choice:
    """One of the page's own view options, which the URL holds as `name`. Each page has its own.

    It is one of `choices`: until the visitor picks, or if their pick is no longer among them, `default`
    or else the first. `controls.in_url` ties a widget to it.
    """
    session = _session()
    written = _options(session).get(name, [None])[-1]
    found = [choice for choice in choices if address.spelt(choice) == written]
    if written is not None and not found:
        if name in session.unchecked:
            notices.add(f'This page has no {name} "{written[:40]}", so it shows the usual one.')
        set_option(name, None)
    session.unchecked.discard(name)
    return found[0] if found else choices[0] if default is None else default


def option_text(name: str) -> str:
    """One of the page's own options that has no list of choices, as the URL has it, or else ""."""
    return _options(_session()).get(name, [""])[-1]


def set_option(name: str, value: object) -> None:
    """Change one of the page's own view options. None takes it out of the URL."""
    assert name not in address.PARAMETERS
    options = _options(_session())
    if value is None:
        options.pop(name, None)
    else:
        options[name] = [address.spelt(value)]
    _write_url()


def adopt(network: Network, files: Iterable[File] = (), recipe: Recipe | None = None) -> None:
    """Make a network the current one, in a new workspace."""
    open_version(visitor.add_version(None, network, files, recipe or Recipe()))


def open_version(upload: Upload, corrects: bool = False) -> None:
    """Open a new upload. Settings stay as far as they fit, and additions too if it `corrects` this one."""
    session, old, before = _session(), whole_network(), added()
    settings = upload.origin.opening if example() else carrying.settings(current(), old, upload.origin)
    session.origin, session.settings, session.upload = upload.origin, settings, upload
    session.opened[upload.version.id] = None
    if corrects:
        add(**vars(carrying.additions(before, old, whole_network())))
    update()


def upload() -> Upload | None:
    """The upload in use. None for any other network."""
    return _session().upload


def added() -> Additions:
    """What the visitor has added to the network in use."""
    return visitor.additions(_session().origin, upload())


def add(**changes: Any) -> None:
    """Change some fields of `added()`."""
    visitor.change_additions(_session().origin, upload(), **changes)


def network(edited: bool = True, features: bool = True) -> Network:
    """The network that takes part under the settings, with the what-if edits and any `features`."""
    return models.seen(_session().origin, edits() if edited else (), current(), features)


def whole_network() -> Network:
    """The network as it was loaded, with no edit and nothing left out."""
    return _session().origin.network


def model(edited: bool = True) -> "smss.SMSS":
    """The model of `network(edited)`. It may take long or be refused, so call it inside a `panel`."""
    return models.model(_session().origin, edits() if edited else (), current())


def model_key() -> Hashable:
    """All that `model()` depends on, for the key of a cache. λ, the weights and the pair are not in it."""
    return _session().origin.token, models.model_key(edits(), current())


def rule() -> Rule:
    """The matching rule in use, also where `match` is "auto"."""
    return RULES[current().rule]


def choice() -> str:
    """A sentence that says which rule is in use, whose it is, and why."""
    return models.choice(_session().origin, current())[1]


def structure() -> Structure:
    """The layers for the source type under the rule in use. It needs no model, so it is never refused."""
    return rule().structure(network().schema, current().type)


def objects() -> Objects:
    """The objects of the source type."""
    return whole_network().objects[current().type]


def source() -> str:
    """The id of the chosen source or, until one is chosen, of the best-connected object."""
    settings = current()
    return settings.source or objects().ids[neighbourhood.hub(network(False, features=False), settings.type)]


def target() -> str:
    """The id of the chosen target or, until one is chosen, of the first in the source's ranking.

    That needs the model, so it may take long. Where there is no ranking, it is an object near the source.
    """
    session = _session()
    if session.settings.target:
        return session.settings.target
    if session.nearest[0] != _asked():
        note_first_match(models.first_match(session.origin, edits(), current(), source()))
    return session.nearest[1]


def note_first_match(id: str) -> None:
    """Spare `target` the ranking, where a page has it already."""
    _session().nearest = (_asked(), id)


def _asked() -> Hashable:
    return _session().origin.token, edits(), replace(current(), step=0)


def example() -> Example | None:
    """The example in use, with its credit and labels; None for a user's own network."""
    return EXAMPLES.get(current().example)


def styles() -> dict[str, TypeStyle]:
    """Each type's colour and shape. Pass it to every figure, so that leaving out a type changes no other."""
    return type_styles(tuple(dict.fromkeys([*whole_network().types, "Word", "Value"])))


def limits() -> Limits:
    """The limits that the app was launched with."""
    return launcher.launched().limits


def choices() -> dict[tuple[str, str], str]:
    """The title of each network that opens with no download, by its `example` and `upload`."""
    return store.titles(_session().opened, example())


def edits() -> tuple[Edit, ...]:
    """The visitor's what-if edits to the network in use, oldest first, less those that were taken back."""
    return net(added().edits)


def edit_link(first: tuple[str, str], second: tuple[str, str], present: bool, relation: str = "") -> bool:
    """Add or remove the link between two objects, each (type, id). If that fails, a notice says why."""
    session, clicks = _session(), (*added().edits, Edit(first, second, present, relation))
    try:
        models.seen(session.origin, net(clicks), current(), features=False)
    except SMSSError as error:
        notices.add(error.plain)
        return False
    # A what-if follows one pair, also when the edit puts another object first.
    session.settings = replace(session.settings, target=target())
    add(edits=clicks)
    return True


def undo_edit() -> None:
    """Take back the last click of `added().edits`."""
    add(edits=added().edits[:-1])


def reset_edits() -> None:
    """Take back every edit."""
    add(edits=())


def page() -> str:
    """The address of the page that is being drawn."""
    return _session().page or ""


def follow_url(page: str) -> str:
    """Keep the URL in step with the settings and a page's options. The shell calls it once in each run.

    On a visit's first run it returns the query for the browser to put in place, which adds no history.
    """
    session = _session()
    first, session.page = session.page is None, page
    if first:
        session.options[page] = session.options.pop("")
    elif internals.came_from_history():
        _read_url(session)
    visitor.keep_alive(session.upload)
    if session.upload and session.upload.workspace.forgotten:
        notices.add(f'"{session.origin.network.name}" was forgotten in another tab.')
        _apply(session, {"example": store.first()})
    session.first_address = _address(session) if first else None
    _write_url()
    return urlencode(session.first_address or {}, doseq=True)


def _session() -> _Session:
    if _KEY not in st.session_state:
        origin = store.shared(store.first())
        session = _Session(origin, origin.opening)
        _read_url(session)
        st.session_state[_KEY] = session
    return st.session_state[_KEY]


def _options(session: _Session) -> address.Query:
    return session.options.setdefault(session.page or "", {})


def _apply(session: _Session, changes: dict[str, Any], afresh: bool = False) -> Problems:
    """Changes apply to the network's opening settings if `afresh`, and else to its last ones."""
    name = changes.get("example", session.settings.example)
    id = changes.get("upload", session.settings.upload) if name == models.UPLOAD else ""
    if (name, id) != (session.settings.example, session.settings.upload):
        try:
            session.origin, session.upload = store.opened(name, id)
        except SMSSError as error:
            return {"example": error.plain}
        session.opened[id] = None
        session.settings = session.origin.opening
        if not afresh and (last := visitor.additions(session.origin, session.upload).settings):
            _apply(session, address.read(last)[0])
    opening = session.origin.opening
    before = opening if afresh else session.settings
    session.settings, problems = session.origin.fitted(
        applied(before, opening, changes | {"upload": id}), before
    )
    # Weights and step that merely follow a new structure need no remark.
    return {name: words for name, words in problems.items() if name in (*changes, "type", "rule", "query")}


def _remember(session: _Session) -> None:
    opening = session.origin.opening
    written = {} if session.settings == opening else address.write(session.settings, opening)
    visitor.change_additions(session.origin, session.upload, settings=written)


def _concession(changes: dict[str, Any]) -> notices.Offer | None:
    session = _session()
    for label, concession in _CONCESSIONS.items():
        wanted = concession | changes
        if "rule" not in session.origin.fitted(replace(session.settings, **wanted), session.settings)[1]:
            return label, partial(update, **wanted)
    return None


def _query() -> address.Query:
    return {name: st.query_params.get_all(name) for name in st.query_params}


def _read_url(session: _Session) -> None:
    query = _query()
    session.options[session.page or ""] = address.options(query)
    session.unchecked = set(_options(session))
    if query.keys().isdisjoint(address.PARAMETERS):
        return
    changes, problems = address.read(query)
    changes["upload"] = query.get("upload", [""])[-1]
    changes["example"] = query.get("network", [models.UPLOAD if changes["upload"] else store.first()])[-1]
    unmet = _apply(session, changes, afresh=True)
    if "example" in unmet:
        notices.add(f"{unmet['example']} Meanwhile, here is another network.")
        return
    _remember(session)
    if problems := [*problems, *unmet.values()]:
        lead = "This link could not be followed exactly; here is the nearest view."
        notices.add(" ".join([lead, *problems]))


def _address(session: _Session) -> address.Query:
    return address.write(session.settings, session.origin.opening) | _options(session)


def _write_url() -> None:
    session = _session()
    wanted = _address(session)
    if wanted != (session.first_address or _query()):
        session.first_address = None
        st.query_params.from_dict(wanted)
