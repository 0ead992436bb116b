"""Points joblib at a Dask cluster, so that `rank_all` runs there."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

import joblib

from smss_core.errors import SettingError

_PATIENCE_SECONDS = 10


@contextmanager
def on_cluster(address: str | None) -> Iterator[None]:
    """Inside the block, `rank_all` uses the workers of the scheduler at `address`. None changes nothing.

    Read the rankings inside the block too, since they are computed as they are read.
    """
    if address is None:
        yield
        return
    if find_spec("distributed") is None:
        raise SettingError('A scheduler needs Dask. Install it with: pip install "smss-explorer[dask]"')
    from distributed import Client

    # Given no address, Dask would start a cluster of its own.
    if not address.strip():
        raise SettingError("Give the scheduler's address, such as tcp://127.0.0.1:8786.")
    try:
        client = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingError(
            f'No Dask scheduler answers at "{address}". Start one with "dask scheduler", and give the '
            "address that it prints, such as tcp://127.0.0.1:8786."
        ) from error
    with client, warnings.catch_warnings():
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            raise SettingError(f'The scheduler has no worker. Start one: "dask worker {address}".') from None
        if lacking := [name for name, found in client.run(find_spec, "smss_core").items() if not found]:
            raise SettingError(
                f"Install this release of smss-explorer on every worker. {lacking[0]} has none."
            )
        warnings.filterwarnings("ignore", "Sending large graph")
        with joblib.parallel_config(backend="dask", client=client, n_jobs=-1):
            yield
