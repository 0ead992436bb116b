"""Start the explorer in this process. The app asks `launched()` what it was started with."""

import ipaddress
import math
import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from smss_core.errors import InputError, SettingError
from smss_core.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from smss_core.network import Network

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8501


@dataclass(frozen=True)
class Launch:
    """What a bare URL opens, a user's `network` or else an `example`, and the limits for every visitor.

    >>> Launch().example
    'toy'
    """

    network: "Network | None" = None
    example: str = "toy"
    limits: Limits = DEFAULT_LIMITS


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
) -> None:
    """Serve the explorer until interrupted, on the toy or on the network that `networks` make up.

    Only this machine can connect, unless `host` names an address to serve others on.

    >>> launch(port=70000)
    Traceback (most recent call last):
    smss_core.errors.SettingError: A port is a number from 1 to 65535, not 70000.
    """
    global _launch
    host = host or DEFAULT_HOST
    port = _free_port(host, port)
    _launch = _prepare(networks, limits, encoding)
    threading.Thread(target=_announce, args=(host, port, browser), daemon=True).start()
    # Streamlit is run as a program, in this process so that the network is read only once.
    sys.argv = ["streamlit", "run", str(_app_script()), *_options(host, port, limits)]
    try:
        runpy.run_module("streamlit", run_name="__main__")
    except SystemExit as ending:
        if ending.code:
            raise


def _prepare(networks: Sequence[str], limits: Limits, encoding: str | None) -> Launch:
    if not networks:
        return Launch(limits=limits)

    from smss_core.datasets import example_named
    from smss_core.loading import load

    network = load(*networks, encoding=encoding, limits=limits)
    if len(networks) == 1 and example_named(networks[0]):
        return Launch(example=networks[0], limits=limits)
    if not network.relations:
        raise InputError("This network has no links, so nothing can be compared. Add a file of links.")
    return Launch(network, limits=limits)


def _app_script() -> Path:
    package = Path(__file__).resolve().parent
    packed = package / "_app" / "app.py"
    return packed if packed.is_file() else package.parent / "app.py"


def _options(host: str, port: int, limits: Limits) -> list[str]:
    # Visitors from elsewhere may know this machine by any name.
    names = ["localhost", host] if _is_loopback(host) else ["*"]
    return [
        f"--server.address={host}",
        f"--server.port={port}",
        *(f"--server.allowedHosts={name}" for name in names),
        f"--server.maxUploadSize={math.ceil(limits.input_bytes / 1e6)}",
        # Streamlit's own welcome looks up the machine's public address.
        "--server.headless=true",
        "--logger.hideWelcomeMessage=true",
        "--logger.level=warning",
    ]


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


def _announce(host: str, port: int, browser: bool) -> None:
    near = {"0.0.0.0": DEFAULT_HOST, "::": "::1"}.get(host, host)
    while True:
        with suppress(OSError), socket.create_connection((near, port), timeout=1):
            break
        time.sleep(0.05)
    url = f"http://{f'[{near}]' if ':' in near else near}:{port}"
    others = "" if _is_loopback(host) else f" Anyone who can reach port {port} of this machine can open it."
    print(f"SMSS Explorer is at {url} (Ctrl+C stops it).{others}", file=sys.stderr, flush=True)
    if browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    # The browser needs a second or two to load Streamlit, which is time enough for our slow imports.
    with _warming:
        for module in ("readers", "figures.objects"):
            import_module(f"smss_core.{module}")
