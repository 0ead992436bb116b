"""One visitor's state: the settings, and the network, pair and model that they stand for.

Everything here works in pages, fragments and callbacks. After a change from inside a fragment, call
`st.rerun()` if anything outside that fragment shows the changed setting.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import urlencode

import streamlit as st

import smss_core as smss
from pages.parts.session import address, internals, kept, models, notices, store
from pages.parts.session.edits import Edit
from pages.parts.session.models import LAUNCH, UPLOAD, Origin
from pages.parts.session.settings import Problems, Settings, carried
from smss_core import launcher, neighbourhood
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import InputError, SMSSError
from smss_core.figures.palette import TypeStyle, type_styles
from smss_core.limits import Limits
from smss_core.network import Network
from smss_core.objects import Objects
from smss_core.rules import AUTO, RULES
from smss_core.rules.rule import Rule
from smss_core.structure import Structure

if TYPE_CHECKING:
    from smss_core.readers import File, Recipe

Choice = TypeVar("Choice")

_KEY = "smss-state"
_GONE = (
    f"This link's upload has expired or was forgotten. The server keeps one for {kept.HOURS} hours after its "
    "last use, while it has room and until it restarts. Upload it again on the Network page."
)
# What can be given up for a change that the rule cannot take.
_CONCESSIONS: dict[str, dict[str, Any]] = {
    "Do it, and turn the approximation off": {"local": False},
    "Do it, and set every importance to 1": {"importance": ()},
    "Do it, with a rule that allows it": {"match": AUTO},
    "Do it, with a rule that allows it and no approximation": {"match": AUTO, "local": False},
    "Do it, with a rule that allows it and every importance at 1": {"match": AUTO, "importance": ()},
}
_NO_ID = "This link does not say which upload it is for. Upload it again on the Network page."


@dataclass
class _Visit:
    """`opened` has the ids of the uploads that this tab has seen, and `options` each page's own parameters.

    `unchecked` names the options that came from a link and that no page has asked for yet.
    """

    origin: Origin
    settings: Settings
    edits: tuple[Edit, ...] = ()
    upload: kept.Upload | None = None
    opened: dict[str, None] = field(default_factory=dict)
    page: str | None = None
    options: dict[str, address.Query] = field(default_factory=dict)
    unchecked: set[str] = field(default_factory=set)
    first_address: address.Query | None = None
    nearest: tuple[object, str] = (None, "")


def current() -> Settings:
    """The visitor's settings, always valid for `network()`."""
    return _visit().settings


def update(*, in_url: bool = True, **changes: Any) -> None:
    """Change some fields of `Settings`. Objects may be given by id or name.

    A new `example` starts from its opening settings; a new `type` resets weights, pair and step. `importance`
    may be a mapping, and replaces the one before. A value that is not valid raises nothing: the nearest
    valid one is used, and a notice says why.
    Pass `in_url=False` while a slider is dragged, since browsers limit how often the URL may change.
    """
    for name, problem in _apply(_visit(), changes).items():
        if name == "rule":
            notices.add(problem, "error", _way_round(changes))
        else:
            notices.add(problem)
    if in_url:
        _write_url()


def option(name: str, choices: Sequence[Choice], default: Choice | None = None) -> Choice:
    """One of the page's own view options, which the URL holds as `name`. Each page has its own.

    It is one of `choices`: until the visitor picks, or if their pick is no longer among them, `default`
    or else the first. `controls.in_url` ties a widget to it.
    """
    visit = _visit()
    written = _options(visit).get(name, [None])[-1]
    found = [choice for choice in choices if address.spelt(choice) == written]
    if written is not None and not found:
        if name in visit.unchecked:
            notices.add(f'This page has no {name} "{written[:40]}", so it shows the usual one.')
        set_option(name, None)
    visit.unchecked.discard(name)
    return found[0] if found else choices[0] if default is None else default


def set_option(name: str, value: object) -> None:
    """Change one of the page's own view options. None takes it out of the URL."""
    assert name not in address.PARAMETERS
    options = _options(_visit())
    if value is None:
        options.pop(name, None)
    else:
        options[name] = [address.spelt(value)]
    _write_url()


def adopt(network: Network, files: "Iterable[File]" = (), recipe: "Recipe | None" = None) -> None:
    """Make an imported network the current one, and keep it with its files and recipe under a new link.

    After another network of the visitor's own, the settings stay as far as they fit.
    Raises an SMSSError, and changes nothing, if the network has no links.
    """
    visit, files = _visit(), tuple(files)
    origin = models.uploaded(network, kept.new_id())
    same = (other.source for other in uploads() if files and other.files == files)
    upload = kept.Upload(origin, next(same, None) or kept.Files(files), recipe)
    settings = origin.opening
    if not example():
        settings, _ = origin.fitted(carried(visit.settings, whole_network(), settings, network), settings)
    visit.origin, visit.settings, visit.edits = origin, settings, ()
    _hold(visit, upload)
    _write_url()


def upload() -> kept.Upload | None:
    """The upload in use, with its `id`, `files` and `recipe`. None for any other network."""
    return _visit().upload


def uploads() -> list[kept.Upload]:
    """The uploads that this tab has opened and the server still keeps, oldest first."""
    visit = _visit()
    found = (visit.upload if id == visit.settings.upload else kept.shelf.find(id) for id in visit.opened)
    return [each for each in found if each]


def forget_upload() -> None:
    """Drop the upload in use from the server, with its corrections, and return to the first network."""
    visit = _visit()
    if visit.upload:
        notices.add(f'The server has forgotten "{visit.origin.network.name}" and its link.', "success")
        kept.shelf.forget(visit.upload)
        update(example=store.first())


def network(edited: bool = True) -> Network:
    """The network that takes part: `without` and `unweighted` apply, and the what-if edits if `edited`."""
    visit, settings = _visit(), current()
    return models.network(visit.origin, visit.edits if edited else (), settings.without, settings.unweighted)


def whole_network() -> Network:
    """The network as it was loaded, with no edit and nothing left out."""
    return _visit().origin.network


def model(edited: bool = True) -> "smss.SMSS":
    """The model of `network(edited)`. It may take long or be refused, so call it inside a `panel`."""
    visit = _visit()
    return models.model(visit.origin, visit.edits if edited else (), visit.settings)


def model_key() -> Hashable:
    """All that `model()` depends on, for the key of a cache. λ, the weights and the pair are not in it."""
    visit = _visit()
    return visit.origin.token, models.model_key(visit.edits, visit.settings)


def rule() -> Rule:
    """The matching rule in use, also where `match` is "auto"."""
    return RULES[current().rule]


def choice() -> str:
    """A sentence that says which rule is in use, whose it is, and why."""
    return models.choice(_visit().origin, current())[1]


def structure() -> Structure:
    """The layers for the source type under the rule in use. It needs no model, so it is never refused."""
    return rule().structure(network().schema, current().type)


def objects() -> Objects:
    """The objects of the source type."""
    return whole_network().objects[current().type]


def source() -> str:
    """The id of the chosen source or, until one is chosen, of the best-connected object."""
    settings = current()
    return settings.source or objects().ids[neighbourhood.hub(network(edited=False), settings.type)]


def target() -> str:
    """The id of the chosen target or, until one is chosen, of the first in the source's ranking.

    That needs the model, so it may take long. Where there is no ranking, it is an object near the source.
    """
    visit = _visit()
    if visit.settings.target:
        return visit.settings.target
    asked = (visit.origin.token, visit.edits, replace(visit.settings, step=0))
    if visit.nearest[0] != asked:
        visit.nearest = (asked, _nearest(visit.settings))
    return visit.nearest[1]


def _nearest(settings: Settings) -> str:
    with suppress(SMSSError):
        for key in model().rank(source(), 1, decay=settings.decay, weights=settings.weights)["id"]:
            return key
    return objects().ids[neighbourhood.companion(network(), settings.type, objects().positions[source()])]


def example() -> Example | None:
    """The example in use, with its credit and labels; None for a user's own network."""
    return EXAMPLES.get(current().example)


def styles() -> dict[str, TypeStyle]:
    """Each type's colour and shape. Pass it to every figure, so that leaving out a type changes no other."""
    return type_styles(whole_network().types)


def limits() -> Limits:
    """The limits that the app was launched with."""
    return launcher.launched().limits


def choices() -> dict[tuple[str, str], str]:
    """The title of each network that opens with no download, by its `example` and `upload`."""
    launched = launcher.launched().network
    titles = {(LAUNCH, ""): launched.name} if launched else {}
    names: Counter[str] = Counter()
    for each in uploads():
        name = each.origin.network.name
        names[name] += 1
        titles[UPLOAD, each.id] = f"{name} ({names[name]})" if names[name] > 1 else name
    return titles | {
        (name, ""): one.title for name, one in EXAMPLES.items() if one.cached or one is example()
    }


def edits() -> tuple[Edit, ...]:
    """The visitor's what-if edits, oldest first. They end when another network opens."""
    return _visit().edits


def edit_link(first: tuple[str, str], second: tuple[str, str], present: bool) -> bool:
    """Add or remove the link between two objects, each (type, id). If that fails, a notice says why."""
    visit = _visit()
    longer = (*visit.edits, Edit(first, second, present))
    try:
        models.network(visit.origin, longer)
    except SMSSError as error:
        notices.add(error.plain)
        return False
    # A what-if follows one pair, also when the edit puts another object first.
    visit.settings, visit.edits = replace(visit.settings, target=target()), longer
    return True


def undo_edit() -> None:
    """Take back the last edit."""
    _visit().edits = edits()[:-1]


def reset_edits() -> None:
    """Take back every edit."""
    _visit().edits = ()


def follow_url(page: str) -> str:
    """Keep the URL in step with the settings and a page's options. The shell calls it once in each run.

    On a visit's first run it returns the query for the browser to put in place, which adds no history.
    """
    visit = _visit()
    first, visit.page = visit.page is None, page
    if first:
        visit.options[page] = visit.options.pop("")
    elif internals.came_from_history():
        _read_url(visit)
    if visit.upload and visit.upload.source.forgotten:
        notices.add(f'"{visit.origin.network.name}" was forgotten in another tab.')
        _apply(visit, {"example": store.first()})
    _hold(visit, visit.upload)
    visit.first_address = _address(visit) if first else None
    _write_url()
    return urlencode(visit.first_address or {}, doseq=True)


def _visit() -> _Visit:
    if _KEY not in st.session_state:
        origin = store.shared(store.first())
        visit = _Visit(origin, origin.opening)
        _read_url(visit)
        st.session_state[_KEY] = visit
    return st.session_state[_KEY]


def _options(visit: _Visit) -> address.Query:
    return visit.options.setdefault(visit.page or "", {})


def _hold(visit: _Visit, upload: kept.Upload | None) -> None:
    """A tab that is in use keeps its upload, even one that the server had no more room for."""
    visit.upload = upload
    if upload:
        visit.opened[upload.id] = None
        kept.shelf.keep(upload)


def _open(visit: _Visit, name: str, id: str) -> tuple[Origin, kept.Upload | None]:
    if (name, id) == (visit.settings.example, visit.settings.upload):
        return visit.origin, visit.upload
    if name != UPLOAD:
        return store.shared(name), None
    if found := kept.shelf.find(id):
        return found.origin, found
    raise InputError(_GONE if id else _NO_ID)


def _apply(visit: _Visit, changes: dict[str, Any], afresh: bool = False) -> Problems:
    name = changes.get("example", visit.settings.example)
    id = changes.get("upload", visit.settings.upload) if name == UPLOAD else ""
    try:
        origin, upload = _open(visit, name, id)
    except SMSSError as error:
        return {"example": error.plain}
    _hold(visit, upload)
    changes = changes | {"upload": id}
    before = visit.settings if origin is visit.origin and not afresh else origin.opening
    start = _starting_point(before, origin.opening, changes.get("type", before.type))
    settings, problems = origin.fitted(replace(start, **changes), before)
    # An opening target goes with the opening source.
    unpicked = settings.target == origin.opening.target and settings.source != origin.opening.source
    if "source" in changes and "target" not in changes and (unpicked or settings.target == settings.source):
        settings = replace(settings, target="")
    edits = visit.edits if origin is visit.origin else ()
    visit.origin, visit.settings, visit.edits = origin, settings, edits
    # Weights and step that merely no longer fit a changed structure need no remark.
    return {name: problem for name, problem in problems.items() if name in (*changes, "type", "rule")}


def _way_round(changes: dict[str, Any]) -> notices.Offer | None:
    visit = _visit()
    for label, concession in _CONCESSIONS.items():
        wanted = concession | changes
        if "rule" not in visit.origin.fitted(replace(visit.settings, **wanted), visit.settings)[1]:
            return label, partial(update, **wanted)
    return None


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
    visit.options[visit.page or ""] = address.options(query)
    visit.unchecked = set(_options(visit))
    if query.keys().isdisjoint(address.PARAMETERS):
        return
    changes, problems = address.read(query)
    changes["upload"] = query.get("upload", [""])[-1]
    changes["example"] = query.get("network", [UPLOAD if changes["upload"] else store.first()])[-1]
    problems += _apply(visit, changes, afresh=True).values()
    if _GONE in problems or _NO_ID in problems:
        notices.add(f"{problems[-1]} Meanwhile, here is another network.")
    elif problems:
        notices.add(
            " ".join(["This link could not be followed exactly; here is the nearest view.", *problems])
        )


def _address(visit: _Visit) -> address.Query:
    return address.write(visit.settings, visit.origin.opening) | _options(visit)


def _write_url() -> None:
    visit = _visit()
    wanted = _address(visit)
    if wanted != (visit.first_address or _query()):
        visit.first_address = None
        st.query_params.from_dict(wanted)
