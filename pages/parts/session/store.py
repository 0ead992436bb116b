"""The networks that a visitor may open: the examples, the one given at launch, and uploads."""

from collections import Counter
from collections.abc import Container

from pages.parts.session import kept, models, visitor
from pages.parts.session.kept import Upload
from pages.parts.session.models import LAUNCH, UPLOAD, Origin
from smss_core import launcher
from smss_core.cache import SharedCache
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import InputError, UnknownNameError

_origins: SharedCache[Origin] = SharedCache(len(EXAMPLES) + 1, lambda origin: 1)


def first() -> str:
    """The network that a bare URL opens."""
    launched = launcher.launched()
    return LAUNCH if launched.network else launched.example


def shared(name: str, download: bool = False) -> Origin:
    """An example, or the network given at launch. Nothing is fetched unless `download` says so."""
    launched = launcher.launched()
    if name == LAUNCH and (network := launched.network):
        return _origins.get(name, network, lambda: models.of_launch(network))
    if name not in EXAMPLES:
        raise UnknownNameError(f'There is no network "{name[:40]}" here.')
    example = EXAMPLES[name]

    def build() -> Origin:
        if not (download or example.cached):
            raise InputError(f'"{example.title}" is not downloaded yet. The Network page offers it.')
        return models.of_example(example.load(launched.limits), example)

    return _origins.get(name, launched.limits, build)


def opened(name: str, id: str) -> tuple[Origin, Upload | None]:
    """The network that a link names as `network` and `upload`."""
    if name != UPLOAD:
        return shared(name), None
    if not id:
        raise InputError(
            "This link does not say which upload it is for. Upload it again on the Network page."
        )
    server = kept.workspaces()
    if not server.shared:
        server.refresh()
    if upload := server.upload(id):
        return upload.origin, upload
    if visitor.is_alone():
        damage = ", or is among the damaged ones that the Network page lists" if server.damaged else ""
        raise InputError(f"This link's upload was forgotten or is kept elsewhere{damage}. Upload it again.")
    lifetime = (
        f"{kept.SHARED_DAYS} days after its last use"
        if server.root
        else f"{kept.HOURS} hours after its last use, while it has room and until it restarts"
    )
    raise InputError(
        f"This link's upload has expired or was forgotten. The server keeps one for {lifetime}. "
        "Upload it again on the Network page."
    )


def titles(seen: Container[str], in_use: Example | None) -> dict[tuple[str, str], str]:
    """The title of each network that opens with no download, by its `example` and `upload`.

    Of the uploads, those are the versions that a tab has `seen`, and the latest of each that was made here.
    """
    launched, me = launcher.launched().network, visitor.id()
    found = {(LAUNCH, ""): launched.name} if launched else {}
    versions = [
        version
        for workspace in kept.workspaces().all()
        for version in workspace.versions.values()
        if version.id in seen or (workspace.owner == me and version is workspace.latest)
    ]
    names: Counter[str] = Counter()
    for version in sorted(versions, key=lambda each: each.made):
        names[version.name] += 1
        count = names[version.name]
        found[UPLOAD, version.id] = f"{version.name} ({count})" if count > 1 else version.name
    return found | {(name, ""): one.title for name, one in EXAMPLES.items() if one.cached or one is in_use}
