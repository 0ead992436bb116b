"""The view as one HTML file, which needs no server and no connection."""

import html
import json
import os
from pathlib import Path
from string import Template
from typing import Any

from plotly.offline import get_plotlyjs

from smss_core import live
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import InputError, SettingError, listing, shortened
from smss_core.export.writing import write_file
from smss_core.glossary import define
from smss_core.live import pool, scene, stepper, table
from smss_core.live.nearest import Question, asked, nearest
from smss_core.measures.query import Query
from smss_core.measures.settings import DEFAULT_DECAY, MOST_DECAY, checked_decay, checked_weights
from smss_core.measures.smss import SMSS, Weights
from smss_core.measures.suggestions import VOTERS
from smss_core.measures.tables import query_columns
from smss_core.network import Network

# Plotly takes 4.8 MB of the page.
_MOST_BYTES = 6_000_000
_MOST_TABLE_BYTES = 650_000
_MOST_FOR_ANY_SOURCE = 40
_LONGEST_NAME = 200
_LONGEST_QUERY = 600


class WebPage:
    """The explorer's sliders, heatmap and ranking for one question. A notebook shows it inline.

    Parameters
    ----------
    model : SMSS
        It gives the network, the type and the rule, which the page cannot change.
    source : str or Query
        An id, a name or a query. Of a type with at most 40 objects, the reader can make any the one source.
        Otherwise the page holds the nearest at a spread of settings, and ranks among those.
    decay, weights : optional
        Where the sliders start. λ may be at most 0.999.
    target : str, optional
        The object whose score is marked. By default it is the nearest.
    size : int, optional
        How many objects the heatmap shows of a larger type. If the page would pass 6 MB, it shows fewer
        and says so.
    order : {"rank", "cluster", "file"}, optional
        The order of the heatmap's rows.
    credit : str, optional
        Whose data this is. An example's own credit is always given.
    suggest, relation : str, optional
        A linked type to rank instead, and the relation whose links vote, as for `SMSS.suggest`.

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
        source: str | Query,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        target: str | None = None,
        size: int = 20,
        order: str = "rank",
        credit: str = "",
        suggest: str | None = None,
        relation: str | None = None,
    ) -> None:
        if not isinstance(model, SMSS):
            raise SettingError("Only an SMSS model has sliders to save. Make one with SMSS(network, type).")
        if not isinstance(credit, str):
            raise SettingError(f"The credit is a sentence on whose data this is, not {credit!r}.")
        decay, weights = checked_decay(decay), checked_weights(weights, model.structure)
        if decay > MOST_DECAY:
            raise SettingError(f"A page's slider for λ ends at {MOST_DECAY}, so λ cannot be {decay}.")
        if not isinstance(size, int) or size < 2:
            raise SettingError(f"A heatmap shows a whole number of objects, 2 or more, not {size!r}.")
        query = source if isinstance(source, Query) else Query((source,))
        question = asked(model, Question(query, suggest or "", relation or ""))
        example, name = _example(model.network), shortened(model.examples(question.finding).labels[0], 80)
        self._subject = f"{name}{' and others' if question.several else ''} in {model.network.name}"
        sliders = scene.sliders(model.structure) | {"presets": scene.presets(model.structure, example)}
        side, wanted = heatmap_side(model, question, size), min(size, len(model.objects))
        while True:
            rows = max(side, size) - 1 if side >= wanted else side - 1
            data = _contents(model, question, target, side, rows, order, {"decay": decay, "weights": weights})
            data["scene"]["sliders"] = sliders
            if side < wanted:
                data["scene"]["frame"]["cut"] = f"{wanted} were asked for, but the file is kept under 6 MB."
            self.html = _filled(model, question, data, example, credit)
            if side <= 2 or len(self.html.encode()) < _MOST_BYTES:
                break
            side = max(2, side // 2)

    def __repr__(self) -> str:
        return f"<WebPage of {self._subject}>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="{html.escape(self._subject)}" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 53rem; border: 0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def save_page(model: SMSS, source: str | Query, path: str | os.PathLike, **options: Any) -> WebPage:
    """Write the sliders, the heatmap and the ranking to one HTML file that works offline.

    Parameters
    ----------
    model : SMSS
        It gives the network, the type and the rule, which the page cannot change.
    source : str or Query
        An id, a name or a query.
    path : str or path
        It must end in ".html" or ".htm".
    **options
        `decay`, `weights`, `target`, `size`, `order`, `credit`, `suggest` and `relation`, as for `WebPage`.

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
    example, network = EXAMPLES.get(network.name), network.without_features()
    if example is None:
        return None
    if example.files:
        return example if any(example.credit in note for note in network.notes) else None
    own = {group.fingerprint for group in example.load().objects.values()}
    return example if all(group.fingerprint in own for group in network.objects.values()) else None


def heatmap_side(model: SMSS, question: Question, size: int) -> int:
    """How many objects the heatmap of a saved page can have, where `size` are asked for."""
    count = len(model.objects)
    side = max(2, count) if count <= _MOST_FOR_ANY_SOURCE else min(size, count)
    while side > 2 and table.table_bytes(model, question, side) > _MOST_TABLE_BYTES:
        side -= 1
    return side


def _contents(
    model: SMSS,
    question: Question,
    target: str | None,
    side: int,
    rows: int,
    order: str,
    settings: dict[str, Any],
) -> dict[str, Any]:
    """The table and the first frame, for a heatmap of `side` objects and a ranking of `rows`."""
    view = nearest(model, question, side, order, target=target, **settings)
    complete = set(view.ids) >= set(model.objects.ids)
    top = VOTERS if question.suggest else side - 1
    found = [] if complete else [*view.matches["id"], *pool.candidates(model, question.finding, top)]
    made = table.table(model, question, view.ids, list(dict.fromkeys(found)), **settings)
    ids = [one["id"] for one in made["objects"]]
    whole = complete and question.plain and not question.query.where
    if whole:
        made["reasons"] = [[key, scene.reason_lines(model.examples(Query((key,))), ids)] for key in ids]
    advice = "Click a name or a cell."
    if not complete:
        saved = sum(one["passes"] for one in made["objects"])
        others = int(model.examples(question.finding).passing.sum())
        among = "voters are" if question.suggest else "ranking is"
        advice = f"The {among} among the {saved:,} saved candidates, of {others:,}."
    marked = "" if target is None else model.objects.ids[model.objects.find(target)]
    frame = scene.frame(model, question, marked, view.ids, rows) | {"advice": advice, "whole": whole}
    _drop_ids(made, frame)
    return {"table": made, "scene": {"frame": frame, "settings": settings}}


def _drop_ids(made: dict[str, Any], frame: dict[str, Any]) -> None:
    """Numbers stand in for ids, which the page does not show, and long names are cut."""
    number = {"": ""} | {one["id"]: str(place) for place, one in enumerate(made["objects"])}
    suggested = made["ballots"]["objects"] if "ballots" in made else []
    for one in (*made["objects"], *frame["grid"]):
        one["id"] = number[one["id"]]
    for place, one in enumerate(suggested):
        one["id"] = str(place)
    for one in (*made["objects"], *frame["grid"], *suggested):
        if len(one["name"]) > _LONGEST_NAME:
            one["name"] = shortened(one["name"], _LONGEST_NAME)
    made["reasons"] = [[number[key], lines] for key, lines in made["reasons"]]
    frame["source"], frame["target"] = number[frame["source"]], number[frame["target"]]
    frame["examples"] = [number[key] for key in frame["examples"] if key in number]


def _in_words(model: SMSS, question: Question) -> str:
    """A question that is more than one object's name, as sentences."""
    columns = query_columns(model, question.query)
    if question.plain and not columns["where"]:
        return ""
    leads = {"like": "Like", "unlike": "Unlike", "text": "With the words", "where": "Only"}
    return " ".join(
        f"{lead}: {shortened(columns[name], _LONGEST_QUERY).rstrip('.')}."
        for name, lead in leads.items()
        if columns[name]
    )


def _filled(
    model: SMSS, question: Question, data: dict[str, Any], example: Example | None, credit: str
) -> str:
    network, objects, rule = model.network, model.objects, model.rule
    name = example.title if example else network.name
    whose = "which is SMSS Explorer's own and not the paper's" if rule.ours else "which is the paper's"
    about = [
        f'Scores are SMSS under the "{rule.name}" rule, {whose}.',
        rule.summary,
        "They use the paper's local approximation." if model.local else "",
        f"The links are {listing([one['name'] for one in scene.relations(model)], 30)}.",
        *(f"{relation} has the importance {value:g}." for relation, value in model.importance.items()),
        "Link weights are used." if network.weighted and rule.takes_link_weights else "",
        define("voters") if question.suggest else "",
        *model.structure.remarks,
    ]
    credits = [f"{example.credit} Terms: {example.terms}" if example else "", credit]
    caution = example.caution if example and question.suggest else ""
    words = {
        "title": f"{shortened(data['scene']['frame']['heading'], 100)} in {network.name}",
        "question": f"{_in_words(model, question)} {caution}".strip(),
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
