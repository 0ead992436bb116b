"""The map of the source type under the current settings, as a job that visitors share."""

import weakref
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.session import additions, jobs, state
from pages.parts.widgets import text
from smss_core.cache import SharedCache
from smss_core.errors import counted
from smss_core.figures.cluster_map import Colouring, by_group, by_value, geometry
from smss_core.jobs import Status, publish
from smss_core.maps.mapping import LARGEST_MAP, Map, closest_pairs, make_map

_JOB = "map"
# A small map is waited for, since its bar would only flash by.
_SMALL, _SECONDS_FOR_A_SMALL = 300, 5.0

# An object takes about a kilobyte, and a map at least as much as a thousand.
_maps: "SharedCache[Picture]" = SharedCache(2 * LARGEST_MAP, lambda one: 1000 + len(one.map.places))


@dataclass(frozen=True, eq=False)
class Picture:
    """A map of `type` with its geometry. It is rough until it has its `pairs`.

    `what_if` names its network's edits. `outdated` gives its settings in words, once they have changed.
    """

    type: str
    map: Map
    shapes: dict[str, Any]
    what_if: str
    pairs: pd.DataFrame | None = None
    outdated: str = ""


def picture(bar: DeltaGenerator) -> Picture | None:
    """Start the map if need be, show in `bar` how that stands, and give the best picture so far."""
    settings = state.current()
    key = (state.model_key(), settings.decay, settings.weights)
    if jobs.find(_JOB, key) is None:
        _start(key)
    with bar:
        jobs.show(_JOB)
        job = jobs.find(_JOB, key)
        if job and job.status in (Status.STOPPED, Status.FAILED) and st.button("Make the map"):
            _start(key)
            st.rerun()
    draft, done = job.draft if job else None, jobs.finished(_JOB)
    if done and done.key == key:
        return done.result
    if draft is None and done and done.result.type == settings.type:
        return replace(done.result, outdated=done.about)
    if draft is None and job and job.running:
        text.notice("A rough picture comes first. You can use the other pages meanwhile.")
    return draft


def _start(key: tuple[Any, ...]) -> None:
    network, model, settings = state.whole_network(), state.model(), state.current()
    arguments: dict[str, Any] = {"decay": settings.decay, "weights": settings.weights}
    what_if = additions.edits_note()

    def pictured(made: Map) -> Picture:
        return Picture(settings.type, made, geometry(made.places, made.subgroups), what_if)

    def build() -> Picture:
        weakref.finalize(network, _maps.forget, str(id(network)))
        drawn = pictured(
            make_map(model, most=LARGEST_MAP, on_draft=lambda rough: publish(pictured(rough)), **arguments)
        )
        publish(drawn)
        return replace(drawn, pairs=closest_pairs(model, drawn.map, **arguments))

    weights = ", ".join(f"{weight:.2g}" for weight in settings.weights)
    jobs.start(
        _JOB,
        key,
        lambda: _maps.get(str(id(network)), key, build),
        title="The map",
        page="map",
        about=f"the rule “{model.match}”, λ = {settings.decay:g} and weights {weights}",
        shared=True,
        grace=_SECONDS_FOR_A_SMALL if len(model.objects) <= _SMALL else 0.3,
    )


def attributes() -> list[str]:
    """The attributes that can colour the map: those with at least two values."""
    return [name for name, values in state.objects().attributes.items() if len(set(values)) > 1]


def colouring(places: pd.DataFrame, attribute: str) -> Colouring:
    """By an attribute or, with none, by group."""
    if not attribute:
        return by_group(places)
    objects = state.objects()
    return by_value([objects.attributes[attribute][objects.positions[key]] for key in places["id"]])


def extent(shown: Picture) -> str:
    """How much of the type is drawn, and whether that is the final map of the present settings."""
    places = shown.map.places
    total, groups = places.attrs["total"], counted(int(places["cluster"].max()), "group")
    words = f"All {total:,}" if len(places) == total else f"The {len(places):,} best linked of {total:,}"
    if shown.outdated:
        return f"{words}, under earlier settings: {shown.outdated}."
    if shown.pairs is None:
        return f"{words}, in a rough picture."
    limit = f" A map holds {LARGEST_MAP:,} at most." if len(places) < total else ""
    return f"{words}, in {groups}.{limit}"
