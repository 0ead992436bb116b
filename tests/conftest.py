import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def data_folder(tmp_path_factory):
    """No test may write to the user's own data folder."""
    os.environ["XDG_DATA_HOME"] = str(tmp_path_factory.mktemp("data"))


@pytest.fixture(scope="session")
def real_data():
    """The folder of real public networks, which may not be redistributed."""
    folder = Path(os.environ.get("SMSS_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the real networks are absent: set SMSS_TEST_DATA to their folder")
    return folder


@pytest.fixture(scope="session")
def toy():
    import smss_core as smss

    return smss.load("toy")


@pytest.fixture(scope="session")
def dblp(real_data):
    import smss_core as smss

    return smss.load(real_data / "dblp")
