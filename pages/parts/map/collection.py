"""The map of the source type under the current settings, which visitors share, and the words round it."""

import weakref

import pandas as pd

import smss_core as smss
from pages.parts.session import state
from smss_core.cache import SharedCache
from smss_core.figures.cluster_map import Colouring, by_group, by_value

# A map of 2,000 objects takes about a megabyte.
_MOST_MAPS = 40
_STAND_INS = 3
_SEARCHED = 50

_maps: SharedCache[pd.DataFrame] = SharedCache(_MOST_MAPS, lambda places: 1)


def places() -> pd.DataFrame:
    """The map. It is made once for all who look at one network in one way, and ends with that network."""
    network, settings = state.whole_network(), state.current()
    owner = str(id(network))

    def build() -> pd.DataFrame:
        weakref.finalize(network, _maps.forget, owner)
        return smss.map_objects(state.model(), decay=settings.decay, weights=settings.weights)

    return _maps.get(owner, (state.model_key(), settings.decay, settings.weights), build)


def attributes() -> list[str]:
    """The attributes that can colour the map: those with at least two values."""
    return [name for name, values in state.objects().attributes.items() if len(set(values)) > 1]


def colouring(places: pd.DataFrame, attribute: str) -> Colouring:
    """By an attribute or, with none, by group."""
    if not attribute:
        return by_group(places)
    objects = state.objects()
    return by_value([objects.attributes[attribute][objects.positions[key]] for key in places["id"]])


def whereabouts(places: pd.DataFrame) -> tuple[list[str], str]:
    """The ids to mark for the source, and a sentence. For one that is not drawn, its nearest stand in."""
    source, objects, settings = state.source(), state.objects(), state.current()
    name, groups = objects.labels[objects.positions[source]], places.set_index("id")["group"]
    if source in groups:
        return [source], f"{name} is ringed, in the group “{groups[source]}”."
    ranking = state.model().rank(source, _SEARCHED, settings.decay, settings.weights)
    near = [key for key in ranking["id"] if key in groups][:_STAND_INS]
    rest = "The rings mark its nearest that are." if near else "Nor is any of its nearest."
    return near, f"{name} is not among the {len(places):,} that are drawn. {rest}"


def extent(places: pd.DataFrame) -> str:
    """How much of the type is drawn."""
    total, groups = places.attrs["total"], int(places["cluster"].max())
    drawn = (
        f"All {total:,}"
        if len(places) == total
        else f"A selection: the {len(places):,} best linked of {total:,}"
    )
    return f"{drawn}, in {groups} group{'s' * (groups != 1)}."
