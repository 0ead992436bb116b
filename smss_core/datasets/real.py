"""The real examples. Their files belong to others, so they are downloaded and never shipped."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from smss_core.datasets.download import remotes
from smss_core.datasets.example import Example
from smss_core.limits import Limits

if TYPE_CHECKING:
    from smss_core.network import Network

RECIPES = Path(__file__).with_name("recipes")
NO_MEDICAL_ADVICE = "These are leads from the data, and no medical advice."
# The usual four areas, as in Ji, Sun, Danilevsky, Han and Gao (ECML PKDD 2010).
VENUE_AREAS = {
    "Database": ("EDBT", "ICDE", "PODS", "SIGMOD Conference", "VLDB"),
    "Data mining": ("ICDM", "KDD", "PAKDD", "PKDD", "SDM"),
    "Artificial intelligence": ("AAAI", "CVPR", "ECML", "ICML", "IJCAI"),
    "Information retrieval": ("CIKM", "ECIR", "SIGIR", "WSDM", "WWW"),
}


def _dblp(files: Sequence[Path], limits: Limits) -> "Network":
    from smss_core.readers import File, read

    rows = "".join(f"{venue},{area}\n" for area, venues in VENUE_AREAS.items() for venue in venues)
    return read(files, File("venue_areas.csv", f"venue,area\n{rows}".encode()), limits=limits)


def _read(files: Sequence[Path], limits: Limits) -> "Network":
    from smss_core.readers import read

    recipe = RECIPES / f"{files[0].parent.name}.toml"
    return read(files, recipe=recipe if recipe.exists() else None, limits=limits)


REAL_EXAMPLES = (
    Example(
        name="dblp",
        title="DBLP, four areas",
        description="28,569 papers of 20 computer science venues, with their authors and terms.",
        credit="From DBLP, as used for PathSim (Sun, Han, Yan, Yu and Wu, 2011). "
        "Venues' areas as in Ji, Sun, Danilevsky, Han and Gao (ECML PKDD 2010).",
        terms="None are stated by the source.",
        files=remotes("dblp"),
        make=_dblp,
        source_type="venue",
        match="auto",
        source="VLDB",
        target="SIGMOD Conference",
        label_attribute="area",
    ),
    Example(
        name="imdb",
        title="IMDB films",
        description="4,919 films with their directors, actors, genres and plot keywords.",
        credit="IMDB data, from the repository of HAN (Jhy1993/HAN).",
        terms="None are stated by the source.",
        files=remotes("imdb"),
        make=_read,
        source_type="Movie",
        match="auto",
        source="Inception",
        target="The Dark Knight Rises",
    ),
    Example(
        name="drug-targets",
        title="Drugs and their targets",
        description="1,552 drugs with their target genes, GO terms, indications and categories.",
        credit="DrugBank, SIDER and the Gene Ontology, from the repositories of dhimmel.",
        terms="Not for commercial use. DrugBank CC BY-NC 4.0; SIDER CC BY-NC-SA 4.0; GO CC BY 4.0.",
        files=remotes("drug-targets"),
        make=_read,
        source_type="Drug",
        match="auto",
        source="Fluoxetine",
        target="Fluvoxamine",
        caution=NO_MEDICAL_ADVICE,
    ),
    Example(
        name="hetionet",
        title="Hetionet, a sample",
        description="47,031 genes, diseases, compounds and more, with a sample of their links.",
        credit="Hetionet v1.0 (hetio/hetionet); the sample of links is from dhimmel/integrate.",
        terms="CC0, but its sources keep their own terms, and some forbid commercial use.",
        files=remotes("hetionet"),
        make=_read,
        source_type="Disease",
        match="auto",
        source="Crohn's disease",
        target="ulcerative colitis",
        caution=NO_MEDICAL_ADVICE,
    ),
)
