"""What-if edits: links that a visitor has added or removed."""

from dataclasses import dataclass

from smss_core.network import Network


@dataclass(frozen=True)
class Edit:
    """A what-if change: the link between two objects, each (type, id), is made present or absent."""

    first: tuple[str, str]
    second: tuple[str, str]
    present: bool


def applied(network: Network, edits: tuple[Edit, ...]) -> Network:
    """The network after some edits."""
    for edit in edits:
        network = (network.with_link if edit.present else network.without_link)(edit.first, edit.second)
    return network
