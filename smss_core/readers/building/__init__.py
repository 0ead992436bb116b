"""Builds a network from tables, as a recipe says, and reports what happened to every row."""

from collections.abc import Iterable, Mapping

from smss_core.errors import InputError, listing
from smss_core.limits import Limits
from smss_core.network import Network
from smss_core.objects import Objects
from smss_core.progress import report as progress
from smss_core.readers.building.objects import Resolver
from smss_core.readers.building.relations import Links
from smss_core.readers.building.report import Report
from smss_core.readers.recipe import Recipe
from smss_core.readers.table import Table
from smss_core.readers.words import loose


def build(
    recipe: Recipe, tables: Mapping[str, Table], limits: Limits, name: str, notes: Iterable[str] = ()
) -> tuple[Network, Report]:
    """The network that a recipe describes, and what became of the rows. `notes` join the report."""
    report = Report()
    resolver = Resolver(recipe, limits.types, report)
    links = Links(recipe, resolver, limits)
    for listed in recipe.objects:
        resolver.list_objects(tables[listed.table], listed)
    for done, block in enumerate(recipe.links):
        progress("Reading links", done, len(recipe.links))
        links.add(tables[block.table], block)
    for labels in recipe.labels:
        resolver.label(tables[labels.table], labels)
    relations = links.relations()
    progress("Reading links", len(recipe.links), len(recipe.links))
    objects = list(resolver.registry.objects())
    sentences = report.sentences(list(dict.fromkeys(tables.values())))
    sentences += notes
    if len(tables) == 1:  # its name need not open every sentence
        opening = f'"{next(iter(tables.values())).name}": '
        bare = (sentence.removeprefix(opening) for sentence in sentences)
        sentences = [sentence[:1].upper() + sentence[1:] for sentence in bare]
    if not relations and (recipe.links or not objects):
        findings = report.doubts or [sentence for sentence in sentences if "not used" not in sentence]
        raise InputError(
            f"No links were found. {' '.join(findings[:3])} Give rows that name both ends of a link."
        )
    return Network(objects, relations, [*sentences, *filter(None, map(_look_alikes, objects))], name), report


def _look_alikes(objects: Objects) -> str:
    """Ids are exact, as "Tp53" and "TP53" are two genes; but a slip of the shift key should be seen."""
    seen: dict[str, str] = {}
    twins = [key for key in objects.ids if seen.setdefault(loose(key), key) != key]
    if not twins:
        return ""
    return (
        f'Type "{objects.type}" has ids that differ from another only in case, spacing or a full stop, '
        f"and were kept apart: {listing(twins, 3)}. A recipe merges them with ignore_case = true."
    )
