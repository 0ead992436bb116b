import copy
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import smss_core as smss
from smss_core.cache import SharedCache


def test_the_oldest_values_make_room_and_an_oversized_one_is_still_kept():
    cache = SharedCache(5, len)
    for value in ("aa", "bb", "cc"):
        cache.get("owner", value, value.upper)
    assert [cache.get("owner", key, str) for key in ("cc", "bb", "aa")] == ["CC", "BB", ""]
    cache.get("owner", "large", lambda: "x" * 9)
    assert cache.get("owner", "large", str) == "x" * 9


def test_visitors_who_ask_at_once_share_one_build():
    cache, builds, waiting = SharedCache(5, lambda value: 1), [], threading.Event()

    def build():
        builds.append(object())
        assert waiting.wait(30)
        return builds[-1]

    def ask(_):
        with smss.reporting(lambda *progress: waiting.set()):
            return cache.get("owner", "key", build)

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(ask, range(8))) == set(builds)
    assert len(builds) == 1


def test_an_abandoned_build_leaves_the_key_free():
    cache = SharedCache(5, len)

    def abandoned():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.get("owner", "key", abandoned)
    assert cache.get("owner", "key", lambda: "built") == "built"


def test_costs_need_not_be_whole_numbers():
    cache, draw = SharedCache(1.0, float), random.Random(0)
    for key in range(500):
        cost = draw.choice([0.1, 0.2, 0.3, 0.7, 1.0, 2.5])
        assert cache.get("owner", key, lambda cost=cost: cost) == cost
        assert cache.get("owner", key, lambda: -1.0) == cost


def test_a_cost_that_fails_leaves_the_key_free():
    cache = SharedCache(5, len)
    with pytest.raises(TypeError):
        cache.get("owner", "key", lambda: 7)
    with smss.reporting(lambda *progress: pytest.fail("It waited for nobody.")):
        assert cache.get("owner", "key", lambda: "built") == "built"


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda cache: pickle.loads(pickle.dumps(cache))])
def test_a_copy_is_empty_and_has_the_same_room(copied):
    cache = SharedCache(4, len)
    cache.get("owner", "a", lambda: "old")
    other = copied(cache)
    assert [other.get("owner", key, (key * 2).upper) for key in "abc"] == ["AA", "BB", "CC"]
    assert [other.get("owner", key, str) for key in "cba"] == ["CC", "BB", ""]
    assert cache.get("owner", "a", str) == "old"
