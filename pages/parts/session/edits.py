"""What-if edits: links that a visitor has added or removed."""

from collections.abc import Iterable
from dataclasses import dataclass

from smss_core.network import Network


@dataclass(frozen=True)
class Edit:
    """The link between two objects, each (type, id), is made present or absent.

    With no `relation`, a link is added to the first relation between the types, or removed from all.
    """

    first: tuple[str, str]
    second: tuple[str, str]
    present: bool
    relation: str = ""


def net(clicks: Iterable[Edit]) -> tuple[Edit, ...]:
    """The edits that no later one takes back. So a link that is clicked back keeps weight and relation."""
    left: list[Edit] = []
    for click in clicks:
        opposite = next((edit for edit in left if _takes_back(click, edit)), None)
        if opposite:
            left.remove(opposite)
        else:
            left.append(click)
    return tuple(left)


def _takes_back(later: Edit, earlier: Edit) -> bool:
    return (
        later.present != earlier.present
        and later.relation == earlier.relation
        and {later.first, later.second} == {earlier.first, earlier.second}
    )


def applied(network: Network, edits: Iterable[Edit]) -> Network:
    """The network after some edits."""
    for edit in edits:
        change = network.with_link if edit.present else network.without_link
        network = change(edit.first, edit.second, edit.relation or None)
    return network
