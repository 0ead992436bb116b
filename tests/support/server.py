"""Runs the explorer as a user would, for the browser tests and the benchmarks."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
PATIENCE_SECONDS = 120


def free_port(host="127.0.0.1"):
    with socket.create_server((host, 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def listening(command, host, port, **options):
    """Run a server, and give its process id once it accepts connections. It shares our standard error."""
    server = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not _accepts(host, port):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start. Its standard error says why.")
            time.sleep(0.02)
        yield server.pid
    finally:
        server.kill()
        server.wait()


@contextmanager
def serving(*arguments, host="127.0.0.1", script=None, folder=ROOT, checkout=ROOT):
    """Run `smss app`, or `streamlit run` on a `script`, on a free port. Give its origin and process id."""
    port = free_port(host)
    command = ["smss_core", "app", *map(str, arguments), f"--host={host}", f"--port={port}", "--no-browser"]
    # Nothing may be written to the user's own data folder. Early checkouts keep nothing.
    keeps = "--no-keep" in Path(checkout, "smss_core", "cli", "explorer.py").read_text(encoding="utf-8")
    if keeps and not any(str(word).startswith("--keep-in") for word in arguments):
        command.append("--no-keep")
    if script:
        command = ["streamlit", "run", str(script), "--browser.gatherUsageStats=false"]
        command += [f"--server.{option}" for option in (f"port={port}", f"address={host}", "headless=true")]
    settings = os.environ | {"PYTHONPATH": str(checkout)}
    with listening([sys.executable, "-m", *command], host, port, cwd=folder, env=settings) as pid:
        yield f"http://{host}:{port}", pid


def _accepts(host, port):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0
