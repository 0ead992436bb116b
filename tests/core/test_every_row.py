"""Every object's ranking is exact, streams from the start, and is the same on a cluster."""

import os
import subprocess
import sys

import numpy as np
import pytest

import smss_core as smss
from smss_core.cli import main
from smss_core.datasets.synthetic import bibliographic
from smss_core.errors import SettingError
from smss_core.numerics import cluster
from smss_core.numerics import every_row as every_row_module
from smss_core.numerics.cluster import on_cluster
from smss_core.numerics.every_row import every_row
from smss_core.numerics.parallel import batches
from tests.support.server import PATIENCE_SECONDS, ROOT, free_port


@pytest.fixture(scope="module")
def network():
    return bibliographic(scale=0.02)


@pytest.mark.parametrize("match", ["all", "any", "open", "scaled"])
@pytest.mark.parametrize(("top", "step"), [(3, 1), (5, 4), (None, 1)])
def test_each_top_is_that_of_the_matrix(network, match, top, step):
    model = smss.SMSS(network, "Author", match)
    count = len(model.objects)
    passing = np.arange(count) % step == 0
    exact = model.matrix(0.8).to_numpy() * passing * ~np.eye(count, dtype=bool)
    rows = dict(every_row(model._commuting(0.8, None), count, top, passing))
    assert list(rows) == list(range(count))
    found = np.array(list(rows.values()))
    np.testing.assert_allclose(found[found > 0], exact[found > 0], atol=1e-8)
    np.testing.assert_allclose(
        np.sort(found)[:, -(top or count) :], np.sort(exact)[:, -(top or count) :], atol=1e-8
    )


def test_the_first_row_comes_before_a_tenth_of_the_work(network):
    model, shares = smss.SMSS(network, "Paper", "open"), []
    with smss.reporting(lambda task, done, total: shares.append(done / total)):
        rows = every_row(model._commuting(0.5, None), len(model.objects), 10)
        next(rows)
        assert shares[-1] < 0.1
        assert len(list(rows)) == len(model.objects) - 1
    assert shares == sorted(shares)


@pytest.fixture
def local_cluster():
    """A scheduler in this process, and two workers with processes of their own, all on loopback."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as started:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", started.scheduler_address]
        command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        command += ["--dashboard-address=127.0.0.1:0"]
        workers = [subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            started.wait_for_workers(2, timeout=PATIENCE_SECONDS)
            yield started, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_rankings(network, local_cluster, monkeypatch, tmp_path):
    monkeypatch.setattr(every_row_module, "batches", lambda items, width, most: batches(items, width, 36))
    started, workers = local_cluster
    expected = dict(smss.SMSS(network, "Paper", "open").rank_all())
    middle, tries, this_process = len(expected) // 2, tmp_path / "tries", os.getpid()

    # Workers run ahead of the reader, so only the task itself can time a death in the middle of the work.
    def die_at_the_first_try(work, blocks):
        assert os.getpid() != this_process
        if work.__name__ == "rank" and any(middle in block for block in blocks):
            first = not tries.exists()
            with tries.open("a") as file:
                print(os.getpid(), file=file)
            if first:
                os._exit(1)
        # A worker's own copy of the module is not patched.
        return every_row_module._each(work, blocks)

    monkeypatch.setattr(every_row_module, "_each", die_at_the_first_try)
    with on_cluster(started.scheduler_address):
        found = dict(smss.SMSS(network, "Paper", "open").rank_all())
    assert sorted(map(int, tries.read_text().split())) == sorted(worker.pid for worker in workers)
    assert len(started.scheduler.workers) == 1
    assert list(found) == list(expected)
    for key, table in found.items():
        assert table.equals(expected[key])


def test_the_command_prints_the_same_on_a_cluster(local_cluster, capsys):
    started, printed = local_cluster[0], []
    asked = ["rank", "synthetic-dishes", "--type", "Dish", "--match", "open", "--all", "--format", "csv"]
    for more in ([], ["--scheduler", started.scheduler_address]):
        with pytest.raises(SystemExit, match="0"):
            main([*asked, *more])
        printed.append(capsys.readouterr().out)
    assert started.scheduler.n_tasks > 0
    assert len(printed[0].splitlines()) == 6001
    assert printed[0] == printed[1]


def test_a_missing_scheduler_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 0.2)
    with pytest.raises(SettingError, match="No Dask scheduler"), on_cluster(f"127.0.0.1:{free_port()}"):
        pass


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "find_spec", lambda name: None)
    with pytest.raises(SettingError, match=r"smss-explorer\[dask\]"), on_cluster("127.0.0.1:1"):
        pass
