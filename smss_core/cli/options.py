"""The arguments and options that commands share, and what they turn into."""

import os
from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from glob import glob
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import smss_core as smss
from smss_core.cli.output import Format as Format
from smss_core.cli.output import note
from smss_core.errors import SettingError, listing
from smss_core.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from smss_core.network import Network


class MeasureName(StrEnum):
    smss = "smss"
    pathsim = "pathsim"
    bpcrw = "bpcrw"
    bscse = "bscse"


NETWORK_HELP = "An example's name, files, a folder, an archive or a recipe."

Sources = Annotated[list[str], Argument(metavar="NETWORK", help=NETWORK_HELP, show_default=False)]
SourceType = Annotated[str | None, Option("--type", metavar="T", help="The type of the objects to compare.")]
Without = Annotated[
    list[str] | None, Option("--without", metavar="NAME", help="Leave out a type or relation. Repeatable.")
]
Encoding = Annotated[
    str | None,
    Option("--encoding", metavar="NAME", help="Such as cp1251.  [default: detected]"),
]
Decay = Annotated[float | None, Option("--decay", help="λ, from 0 to below 1.  [default: 0.5]")]
Weights = Annotated[
    str | None, Option("--weights", metavar="W0,W1", help="One weight for each term.  [default: equal]")
]
_RULES = "[all|any|open|scaled|auto]"
_MATCH_HELP = (
    "The matching rule. auto is scaled with features, else the paper's, all, where it serves, else open."
)
_FEATURES_HELP = "Let text, numbers, dates and categories count."
Match = Annotated[str | None, Option("--match", metavar=_RULES, help=f"{_MATCH_HELP}  [default: all]")]
AutoMatch = Annotated[str, Option("--match", metavar=_RULES, help=_MATCH_HELP)]
Features = Annotated[bool, Option("--features/--no-features", help=_FEATURES_HELP)]
AutoFeatures = Annotated[
    bool | None,
    Option(
        "--features/--no-features", help=f"{_FEATURES_HELP}  [default: where the paper's rule does not serve]"
    ),
]
LikelyType = Annotated[
    str | None,
    Option(
        "--type",
        metavar="T",
        help="The type to compare.  [default: the examples', or the network's main one]",
    ),
]
Top = Annotated[int, Option("--top", metavar="K", help="The length of a ranking.")]
Where = Annotated[
    list[str] | None,
    Option("--where", metavar="CONDITION", help='Rank only what meets it, as "year>=2015". Repeatable.'),
]
Columns = Annotated[
    list[str] | None, Option("--column", metavar="NAME", help="Add an attribute. Repeatable.")
]
Importance = Annotated[
    list[str] | None,
    Option("--importance", metavar="RELATION=N", help="A relation's vote under open and scaled. Repeatable."),
]
Unweighted = Annotated[bool, Option("--unweighted", help="Give every link the weight 1.")]
Local = Annotated[bool, Option("--local", help="Use the paper's local approximation.")]
Measure = Annotated[MeasureName, Option("--measure", case_sensitive=False, help="The similarity measure.")]
StructureText = Annotated[
    str | None,
    Option("--structure", help='For a baseline, such as "Author,Paper,(Venue,Term),Paper,Author".'),
]
Bias = Annotated[float | None, Option("--bias", help="For bpcrw and bscse, from 0 to 1.  [default: 1]")]
Output = Annotated[Format, Option("--format", case_sensitive=False, help="How to write the result.")]

MaxInput = Annotated[
    int | None, Option("--max-input-mb", min=1, help="The limit on input, unpacked.  [default: 500]")
]
MaxTypes = Annotated[int | None, Option("--max-types", min=1, help="The limit on types.  [default: 100]")]
MaxEntries = Annotated[
    int | None, Option("--max-entries", min=1, help="The limit on stored entries.  [default: 50000000]")
]
MaxSide = Annotated[
    int | None, Option("--max-side", min=1, help="The limit on a matrix's side.  [default: 10000]")
]


def limits_from(input_mb: int | None, types: int | None, **others: int | None) -> Limits:
    """The default limits, with those that were given in their place."""
    given = {"input_bytes": input_mb and input_mb * 1_000_000, "types": types, **others}
    return replace(DEFAULT_LIMITS, **{name: value for name, value in given.items() if value is not None})


def expanded(sources: Sequence[str]) -> list[str]:
    """Paths with their wildcards filled in, which the shells of Windows leave to the program."""
    found = []
    for source in sources:
        path = Path(source).expanduser() if source.startswith(("~/", "~\\")) else Path(source)
        matches = [] if os.path.lexists(path) else sorted(glob(str(path)))  # noqa: PTH207
        found += matches or [source if path == Path(source) else str(path)]
    return found


def open_network(
    sources: list[str],
    without: list[str] | None,
    encoding: str | None,
    limits: Limits,
    unweighted: bool = False,
) -> "Network":
    """Load a network, warn of what may be misread, and leave out the named types and relations."""
    network = smss.load(*expanded(sources), encoding=encoding, limits=limits)
    for doubt in network.doubts:
        note(doubt, kind="Warning")
    return (network.unweighted() if unweighted else network).without(*without or ())


def model_spec(
    type: str | None,
    match: str | None,
    local: bool,
    features: bool | None,
    importance: list[str] | None,
    without: list[str] | None,
    unweighted: bool,
) -> "smss.ModelSpec":
    """The options that a model depends on. With no `--type`, its source type is ""."""
    votes = tuple(parsed_importance(importance).items())
    return smss.ModelSpec(
        type or "", match or "all", local, features, votes, tuple(without or ()), unweighted
    )


def chosen_type(network: "Network", text: str | None) -> str:
    """The type that `--type` names. A network of one type needs none."""
    if text is None and len(network.types) == 1:
        return network.types[0]
    if text is None:
        raise SettingError(f"Say which type to compare with --type. Choose from {listing(network.types)}.")
    return network.find_type(text)


def parsed_weights(text: str | None) -> list[float] | None:
    """The numbers of `--weights`."""
    try:
        return None if text is None else [float(part) for part in text.split(",")]
    except ValueError:
        raise SettingError(
            f'--weights takes numbers with commas between, such as 0.3,0.7, not "{text}".'
        ) from None


def parsed_importance(texts: list[str] | None) -> dict[str, float]:
    """The relations and numbers of `--importance`."""
    found = {}
    for text in texts or ():
        name, _, value = text.rpartition("=")
        try:
            found[name] = float(value if name else "")
        except ValueError:
            raise SettingError(
                f'--importance takes a relation and a number, such as Movie-Keyword=5, not "{text}".'
            ) from None
    return found
