"""The view as one HTML file, which needs no server and no connection."""

import html
import json
import os
from collections.abc import Sequence
from pathlib import Path
from string import Template
from typing import Any

from plotly.offline import get_plotlyjs

from smss_core import live
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import InputError, SettingError, listing
from smss_core.export.writing import write_file
from smss_core.figures.graph import shortened
from smss_core.live import pool, scene, stepper, table
from smss_core.measures.settings import DEFAULT_DECAY, MOST_DECAY, checked_decay, checked_weights
from smss_core.measures.smss import SMSS, Weights
from smss_core.nearest import nearest
from smss_core.network import Network

# Plotly takes 4.8 MB of the page.
_MOST_BYTES = 6_000_000
_MOST_TABLE_BYTES = 650_000
_MOST_FOR_ANY_SOURCE = 40
_LONGEST_NAME = 200


class WebPage:
    """The explorer's sliders, heatmap and ranking for one source. A notebook shows it inline.

    Parameters
    ----------
    model : SMSS
        It gives the network, the type and the rule, which the page cannot change.
    source : str
        An id or a name. If its type has at most 40 objects, the reader can make any of them the source.
        Otherwise the page holds the source's nearest at a spread of settings, and ranks among those.
    decay, weights : optional
        Where the sliders start. λ may be at most 0.999.
    target : str, optional
        The object whose score is marked. By default it is the nearest.
    size : int, optional
        How many objects the heatmap shows of a larger type. Fewer are shown if the page would pass 6 MB.
    order : {"rank", "cluster", "file"}, optional
        The order of the heatmap's rows.
    credit : str, optional
        Whose data this is. An example's own credit is always given.

    Attributes
    ----------
    html : str
        The whole page.

    Raises
    ------
    SMSSError
        If an object is unknown, or a setting is out of range.

    Examples
    --------
    >>> import smss_core as smss
    >>> page = smss.WebPage(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han")
    >>> page
    <WebPage of Jiawei Han in toy>
    >>> "arXiv 1801.00783" in page.html
    True
    """

    def __init__(
        self,
        model: SMSS,
        source: str,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        target: str | None = None,
        size: int = 20,
        order: str = "rank",
        credit: str = "",
    ) -> None:
        if not isinstance(model, SMSS):
            raise SettingError("Only an SMSS model has sliders to save. Make one with SMSS(network, type).")
        decay, weights = checked_decay(decay), checked_weights(weights, model.structure)
        if decay > MOST_DECAY:
            raise SettingError(f"A page's slider for λ ends at {MOST_DECAY}, so λ cannot be {decay}.")
        if not isinstance(size, int) or size < 2:
            raise SettingError(f"A heatmap shows a whole number of objects, 2 or more, not {size!r}.")
        objects, example = model.objects, _example(model.network)
        source = objects.ids[objects.find(source)]
        self._subject = f"{shortened(scene.named(model, [source])[0]['name'], 80)} in {model.network.name}"
        sliders = scene.sliders(model.structure)
        sliders["presets"] = scene.presets(model.structure, example)
        side = max(2, len(objects)) if len(objects) <= _MOST_FOR_ANY_SOURCE else min(size, len(objects))
        while side > 2 and table.table_bytes(model, side) > _MOST_TABLE_BYTES:
            side -= 1
        while True:
            grid = nearest(model, source, side, order, decay, weights, target).ids
            data = _contents(model, source, target, grid, side - 1)
            data["scene"] |= {"sliders": sliders, "settings": {"decay": decay, "weights": weights}}
            self.html = _filled(model, self._subject, data, example, credit)
            if side <= 2 or len(self.html.encode()) < _MOST_BYTES:
                break
            side = max(2, side // 2)

    def __repr__(self) -> str:
        return f"<WebPage of {self._subject}>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="{html.escape(self._subject)}" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 46rem; border: 0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def save_page(model: SMSS, source: str, path: str | os.PathLike, **options: Any) -> WebPage:
    """Write the sliders, the heatmap and the ranking to one HTML file that works offline.

    Parameters
    ----------
    model : SMSS
        It gives the network, the type and the rule, which the page cannot change.
    source : str
        An id or a name.
    path : str or path
        It must end in ".html" or ".htm".
    **options
        `decay`, `weights`, `target`, `size`, `order` and `credit`, as for `WebPage`.

    Returns
    -------
    WebPage
        A notebook shows it inline.

    Raises
    ------
    SMSSError
        If an object is unknown, a setting is out of range, or the path cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     smss.save_page(model, "Jiawei Han", Path(folder, "toy.html"), decay=0.999, weights=(0.3, 0.7))
    <WebPage of Jiawei Han in toy>
    """
    path = Path(path)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f'"{path.name}" is not the name of a web page. End it in .html.')
    page = WebPage(model, source, **options)
    write_file(path, page.html.encode())
    return page


def _example(network: Network) -> Example | None:
    """The example that a network is, or is part of. A user's file may bear the same name."""
    example = EXAMPLES.get(network.name)
    if example is None:
        return None
    if example.files:
        return example if any(example.credit in note for note in network.notes) else None
    own = {group.fingerprint for group in example.load().objects.values()}
    return example if all(group.fingerprint in own for group in network.objects.values()) else None


def _contents(model: SMSS, source: str, target: str | None, grid: Sequence[str], top: int) -> dict[str, Any]:
    """The table and the first frame. Numbers stand in for ids, which the page does not show."""
    whole = len(grid) == len(model.objects)
    made = table.table(model, source, grid, () if whole else pool.candidates(model, source, top))
    ids = [one["id"] for one in made["objects"]]
    number = {key: str(place) for place, key in enumerate(ids)}
    for one in made["objects"]:
        one["id"] = number[one["id"]]
        if len(one["name"]) > _LONGEST_NAME:
            one["name"] = shortened(one["name"], _LONGEST_NAME)
    made["reasons"] = [
        [number[key], scene.reason_lines(model, key, ids)] for key in (ids if whole else [source])
    ]
    marked = "" if target is None else number[model.objects.ids[model.objects.find(target)]]
    advice = "Click a name or a cell."
    if not whole:
        advice = f"The ranking is among the {len(ids) - 1:,} saved candidates, of {len(model.objects) - 1:,}."
    frame = scene.frame(model, source, marked, [], top) | {"advice": advice}
    frame |= {"source": number[source], "grid": made["objects"][: len(grid)]}
    frame["centre"] = made["objects"][ids.index(source)]["name"]
    return {"table": made, "whole": whole, "scene": {"frame": frame}}


def _filled(model: SMSS, subject: str, data: dict[str, Any], example: Example | None, credit: str) -> str:
    network, objects, rule = model.network, model.objects, model.rule
    name = example.title if example else network.name
    whose = "which is SMSS Explorer's own and not the paper's" if rule.ours else "which is the paper's"
    about = [
        f'Scores are SMSS under the "{rule.name}" rule, {whose}.',
        rule.summary,
        "They use the paper's local approximation." * model.local,
        f"The links are {listing(scene.relations(network, model.structure), 30)}.",
        *(f"{relation} has the importance {value:g}." for relation, value in model.importance.items()),
        "Link weights are used." * (network.weighted and rule.takes_link_weights),
        *model.structure.remarks,
    ]
    credits = [f"{example.credit} Terms: {example.terms}" if example else "", credit]
    words = {
        "title": f"Most like {subject}",
        "network": name,
        "summary": f'{len(objects):,} objects of type {objects.type}, under the "{rule.name}" rule',
        "about": " ".join(filter(None, about)),
        "credit": f"Data: {' '.join(filter(None, credits)) or name + '.'}",
    }
    return Template(live.web("page.html")).substitute(
        {key: html.escape(text) for key, text in words.items()},
        style=live.web("view.css", "page.css"),
        stepper=stepper.section(model),
        # With no "<" in it, no name can end the script or open a comment.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=live.view_script() + live.web("page.js"),
        plotly=get_plotlyjs(),
    )
