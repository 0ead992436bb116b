import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans

import smss_core as smss
from smss_core.evaluation.threads import thread_pools


def blas_threads():
    return {pool["num_threads"] for pool in thread_pools().select(user_api="blas").info()}


def on_another_thread(work):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


@pytest.fixture
def two_threads():
    # Newer threadpoolctl lets no other thread set a limit while the one that set the last is alive.
    limit = on_another_thread(lambda: thread_pools().limit(limits=2, user_api="blas"))
    if blas_threads() != {2}:
        pytest.skip("this BLAS has no pool of threads to limit")
    yield
    on_another_thread(limit.restore_original_limits)


def test_the_blas_of_numpys_wheel_is_seen():
    if np.show_config("dicts")["Build Dependencies"]["blas"]["name"] != "scipy-openblas":
        pytest.skip("this NumPy does not bring its own OpenBLAS")
    assert any("numpy" in pool["filepath"] for pool in thread_pools().select(user_api="blas").info())


def test_two_clusterings_at_once_leave_blas_as_it_was(two_threads, monkeypatch):
    first_in, second_came, first_out = (threading.Event() for _ in range(3))
    fit, inside = KMeans.fit_predict, []

    def overlapping(means, *arguments, **options):
        """The harmful order: the second starts while the first runs, and ends after it."""
        inside.append(blas_threads())
        if means.random_state == 1:
            first_in.set()
            assert second_came.wait(60)
        else:
            second_came.set()
            first_out.wait(1)
        return fit(means, *arguments, **options)

    def second():
        assert first_in.wait(60)
        with smss.reporting(lambda task, *_: task.startswith("Waiting") and second_came.set()):
            smss.cluster(scores, 2, seed=2)

    monkeypatch.setattr(KMeans, "fit_predict", overlapping)
    scores = pd.DataFrame(np.eye(4))
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(second)
        smss.cluster(scores, 2, seed=1)
        first_out.set()
        other.result()
    assert inside == [{1}, {1}] and blas_threads() == {2}
