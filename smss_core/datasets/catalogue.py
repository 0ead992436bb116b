"""Every example, with its credit and opening settings."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from smss_core.datasets.example import Example
from smss_core.datasets.real import REAL_EXAMPLES
from smss_core.limits import Limits

if TYPE_CHECKING:
    from smss_core.network import Network

TOY_FILE = Path(__file__).with_name("toy.csv")


def _toy(files: Sequence[Path], limits: Limits) -> "Network":
    from smss_core.readers import read

    return read(TOY_FILE, limits=limits)


def _synthetic(schema: str) -> "Network":
    return getattr(import_module("smss_core.datasets.synthetic"), schema)()


def _dishes(files: Sequence[Path], limits: Limits) -> "Network":
    from smss_core.datasets.dishes import table
    from smss_core.readers import File, read

    return read(File("synthetic-dishes.csv", table().to_csv(index=False).encode()), limits=limits)


_EXAMPLES = (
    Example(
        name="toy",
        title="The paper's toy",
        description="Five authors and six papers, small enough to check every number by hand.",
        credit="A reconstruction of the example in Zhou, Huang and Sun, arXiv 1801.00783.",
        terms="Part of this package (MIT).",
        source_type="Author",
        make=_toy,
        decay=0.999,
        weights=(0.3, 0.7),
        source="Jiawei Han",
        target="Xifeng Yan",
    ),
    Example(
        name="synthetic-dishes",
        title="Synthetic dishes",
        description="Generated dishes with their cuisines, styles and ingredients.",
        credit="Synthetic: generated from a fixed seed.",
        terms="Part of this package (MIT).",
        source_type="Dish",
        make=_dishes,
        match="auto",
        source="Miso salmon ramen",
    ),
    Example(
        name="synthetic-bibliographic",
        title="Synthetic bibliography",
        description="Generated authors, papers, venues and terms, with planted classes.",
        credit="Synthetic: generated from a fixed seed, in the paper's bibliographic schema.",
        terms="Part of this package (MIT).",
        source_type="Author",
        make=lambda files, limits: _synthetic("bibliographic"),
        label_attribute="class",
    ),
    Example(
        name="synthetic-biological",
        title="Synthetic biology",
        description="Generated genes, tissues, GO terms and compounds, with planted classes.",
        credit="Synthetic: generated from a fixed seed, in the paper's biological schema.",
        terms="Part of this package (MIT).",
        source_type="Gene",
        make=lambda files, limits: _synthetic("biological"),
        label_attribute="class",
    ),
)

EXAMPLES: dict[str, Example] = {example.name: example for example in (*_EXAMPLES, *REAL_EXAMPLES)}


def example_named(source: object) -> Example | None:
    """The example that a source means. A folder called dblp, right here, comes before that download.

    >>> example_named("toy").title, example_named("toy.csv")
    ("The paper's toy", None)
    """
    example = EXAMPLES.get(source) if isinstance(source, str) else None
    return None if example and example.needs_download and Path(example.name).exists() else example
