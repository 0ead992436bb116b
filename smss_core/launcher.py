"""Start the explorer in this process. The app asks `launched()` what it was started with."""

import gc
import ipaddress
import math
import os
import re
import runpy
import socket
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from platformdirs import user_data_path

from smss_core.errors import SettingError, listing
from smss_core.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from smss_core.network import Network
    from smss_core.readers import File, Recipe

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8501


@dataclass(frozen=True)
class Launch:
    """What a bare URL opens, a user's `network` or else an `example`, and the limits for every visitor.

    The Import page reopens the network from its `files`, `recipe` and `encoding`. Workspaces are kept in
    `folder`, or else in memory only. The server is `shared` if other people can reach it.

    >>> Launch().example
    'toy'
    """

    network: "Network | None" = None
    example: str = "toy"
    limits: Limits = DEFAULT_LIMITS
    files: "tuple[File, ...]" = ()
    recipe: "Recipe | None" = None
    encoding: str | None = None
    folder: Path | None = None
    shared: bool = False


_launch = Launch()
_warming = threading.Lock()


def launched() -> Launch:
    """What this process was launched with.

    >>> launched().limits.graph_objects
    500
    """
    return _launch


def wait_for_imports() -> None:
    """Return once the launcher is not importing. Two threads that import one package can deadlock.

    >>> wait_for_imports()
    """
    with _warming:
        pass


def launch(
    networks: Sequence[str] = (),
    port: int | None = None,
    host: str | None = None,
    browser: bool = True,
    limits: Limits = DEFAULT_LIMITS,
    encoding: str | None = None,
    allow_hosts: Sequence[str] = (),
    keep_in: str | os.PathLike | None = None,
    keep: bool = True,
) -> None:
    """Serve the explorer until interrupted.

    Parameters
    ----------
    networks : sequence of str
        An example's name, or the paths that make up one network. With none, it opens on the toy.
    port : int, optional
        By default, the first free port from 8501.
    host : str, optional
        An address to serve others on. By default only this machine can connect.
    browser : bool
        Whether to open a browser.
    limits : Limits
        The limits for every visitor.
    encoding : str, optional
        The encoding of the files, if it cannot be detected.
    allow_hosts : sequence of str
        Names to answer to besides "localhost" and `host`, such as that of a reverse proxy.
        With none, a server on an address that others can reach answers to every name.
    keep_in : path, optional
        The folder for uploads and the work on them. By default that is in the user's data folder, but a
        server that others can reach writes nothing to disk.
    keep : bool
        If false, uploads are held in memory only.

    Raises
    ------
    SettingError
        If the port is busy, the address is not this machine's, a name is not a host name, or `keep_in`
        cannot be written.
    InputError
        If the network cannot be read. Nothing is served then.

    Examples
    --------
    >>> launch(port=70000)
    Traceback (most recent call last):
    smss_core.errors.SettingError: A port is a number from 1 to 65535, not 70000.
    """
    global _launch
    host = host or DEFAULT_HOST
    names = [_host_name(name) for name in ([allow_hosts] if isinstance(allow_hosts, str) else allow_hosts)]
    port = _free_port(host, port)
    shared = bool(names) or not _is_loopback(host)
    folder = _folder(keep_in, keep, shared)
    _launch = replace(_prepare(networks, limits, encoding), folder=folder, shared=shared)
    if shared:
        # The files may hold columns that were left out on purpose. Other people see only the network.
        _launch = replace(_launch, files=(), recipe=None)
    threading.Thread(target=_announce, args=(host, port, names, browser), daemon=True).start()
    # Streamlit is run as a program, in this process so that the network is read only once.
    sys.argv = ["streamlit", "run", str(_app_script()), *_options(host, port, names, limits)]
    try:
        runpy.run_module("streamlit", run_name="__main__")
    except SystemExit as ending:
        if ending.code:
            raise


def _folder(named: str | os.PathLike | None, keep: bool, shared: bool) -> Path | None:
    if named is None:
        # It is made only when there is something to keep.
        return (
            user_data_path("smss-explorer", appauthor=False) / "workspaces" if keep and not shared else None
        )
    if not keep:
        raise SettingError("--keep-in and --no-keep contradict each other. Give one of them.")
    if not str(named).strip():
        raise SettingError("--keep-in needs a folder. Name one, or leave the flag out.")
    try:
        folder = Path(named).expanduser().resolve()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError) as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
        raise SettingError(
            f'Uploads cannot be kept in "{named}": {cause}. Give --keep-in a folder that you can write to.'
        ) from None
    return folder


def _prepare(networks: Sequence[str], limits: Limits, encoding: str | None) -> Launch:
    if not networks:
        return Launch(limits=limits)

    from smss_core.datasets import example_named
    from smss_core.loading import load
    from smss_core.readers.inputs import Inputs
    from smss_core.readers.loading import absent_path, attempt

    is_example = len(networks) == 1 and example_named(networks[0])
    if not is_example and absent_path(networks) is None:
        inputs = Inputs(networks, limits, encoding)
        outcome = attempt(inputs)
        if outcome.network and not outcome.question:
            files = tuple(inputs.files.values())
            return Launch(
                outcome.network, limits=limits, files=files, recipe=inputs.recipe, encoding=encoding
            )
    # This downloads an example, and words any failure as the other commands do.
    network = load(*networks, encoding=encoding, limits=limits)
    return Launch(example=networks[0], limits=limits) if is_example else Launch(network, limits=limits)


def _app_script() -> Path:
    package = Path(__file__).resolve().parent
    packed = package / "_app" / "app.py"
    return packed if packed.is_file() else package.parent / "app.py"


def _host_name(text: str) -> str:
    """A name as browsers send it. Streamlit compares names only, so a port or a path would never match."""
    with suppress(ValueError):
        return str(ipaddress.ip_address(text.strip("[]")))
    with suppress(UnicodeError):
        name = text.encode("idna").decode("ascii").lower()
        if re.fullmatch(r"(\*\.)?[\w-]+(\.[\w-]+)*\.?", name):
            return name
    raise SettingError(
        f'"{text}" is not a host name. Give --allow-host the name alone, such as smss.example.org, '
        "with no https://, port or path."
    )


def _own_address(host: str) -> str:
    """Where this machine reaches a server that listens on `host`."""
    return {"0.0.0.0": DEFAULT_HOST, "::": "::1"}.get(host, host)


def _options(host: str, port: int, names: Sequence[str], limits: Limits) -> list[str]:
    # Unless we are told which, visitors from elsewhere may know this machine by any name.
    allowed = ["localhost", _own_address(host), *names] if names or _is_loopback(host) else ["*"]
    return [
        f"--server.address={host}",
        f"--server.port={port}",
        *(f"--server.allowedHosts={name}" for name in allowed),
        # Some proxies rewrite a request's Host, so that only its Origin has the name that the visitor used.
        *(f"--server.corsAllowedOrigins={_in_url(name)}" for name in names),
        f"--server.maxUploadSize={math.ceil(limits.input_bytes / 1e6)}",
        # Streamlit's own welcome looks up the machine's public address.
        "--server.headless=true",
        "--logger.hideWelcomeMessage=true",
        "--logger.level=warning",
    ]


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 2**16:
        raise SettingError(f"A port is a number from 1 to 65535, not {wanted}.")
    try:
        spare = _bind(host, 0)
    except (OSError, TypeError):
        raise SettingError(f'"{host}" is not an address of this machine. Check --host.') from None
    for port in [wanted] if wanted else range(DEFAULT_PORT, DEFAULT_PORT + 20):
        with suppress(OSError):
            return _bind(host, port)
    if wanted:
        raise SettingError(f"Port {wanted} is busy or reserved. Name another, or leave out --port.")
    return spare


def _bind(host: str, port: int) -> int:
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
        # On Windows this option would let two servers share the port.
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name != "nt")
        probe.bind((host, port))
        return probe.getsockname()[1]


def _announce(host: str, port: int, names: Sequence[str], browser: bool) -> None:
    near = _own_address(host)
    while True:
        with suppress(OSError), socket.create_connection((near, port), timeout=1):
            break
        time.sleep(0.05)
    url = f"http://{_in_url(near)}:{port}"
    others = "" if _is_loopback(host) else f" Anyone who can reach port {port} of this machine can open it."
    others += f" It also answers to {listing(names)}." if names else ""
    print(f"SMSS Explorer is at {url} (Ctrl+C stops it).{others}", file=sys.stderr, flush=True)
    if browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    # The browser needs a second or two to load Streamlit, which is time enough for our slow imports.
    with _warming:
        for module in ("readers", "figures.objects"):
            import_module(f"smss_core.{module}")
        # Visitors' solves share the cores already, and idle BLAS threads would spin on them.
        import_module("scipy.linalg")
        import_module("threadpoolctl").threadpool_limits(1, "blas")
        # A full collection stops every visitor while it walks the libraries' objects, which never die.
        gc.freeze()
