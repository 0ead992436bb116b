import gc
import weakref

import pytest

import smss_core as smss
from pages.parts.session import kept

FILES = (smss.File("club.csv", b"Member,Book\nAna,Emma\nBen,Emma"),)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    hours = [0]
    monkeypatch.setattr(kept, "shelf", kept.Shelf(megabytes=35, clock=lambda: hours[0] * 3600))
    return hours


def uploaded(run, network, files=FILES):
    return run(lambda state: state.adopt(network, files, smss.Recipe(name="mine")) or state.upload().id)[0]


def opened(run, id):
    return run(lambda state: state.upload(), network="upload", upload=id)


def test_its_link_opens_an_upload_with_its_files_and_recipe(run, toy):
    id = uploaded(run, toy)
    upload, notices = opened(run, id)
    assert (upload.origin.network, upload.files, upload.recipe.name, notices) == (toy, FILES, "mine", "")
    assert len(id) == 32
    assert opened(run, id[:-1])[0] is None
    assert run(lambda state: state.uploads())[0] == []


def test_an_upload_expires_a_day_after_its_last_use_and_its_link_says_so(run, toy, clock):
    id = uploaded(run, toy)
    for clock[0] in (23, 46):
        assert opened(run, id)[0]
    clock[0] = 71
    upload, notices = opened(run, id)
    assert upload is None
    assert "has expired" in notices


def test_the_uploads_used_longest_ago_make_room_and_their_memory_is_freed(run, toy):
    def action(state):
        held = []
        for _ in range(40):
            state.adopt(toy.without("Venue"))
            state.update(without=("Term",))
            held.append(
                [weakref.ref(each) for each in (state.whole_network(), state.network(), state.model())]
            )
        gc.collect()
        state.model(), state.network()
        gc.collect()
        return [any(reference() for reference in references) for references in held]

    assert run(action)[0] == [False] * 37 + [True] * 3


def test_a_large_file_counts_by_its_size(run, toy):
    small = uploaded(run, toy)
    large = uploaded(run, toy, (smss.File("large.csv", bytes(30_000_000)),))
    assert (kept.shelf.find(small), kept.shelf.find(large).id) == (None, large)


def test_forgetting_ends_the_corrections_too_but_not_a_strangers_copy(run, toy):
    def action(state):
        state.adopt(toy, FILES)
        first = state.upload().id
        state.adopt(toy.without("Term"), FILES)
        second = state.upload().id
        titles = list(state.choices().values())[:2]
        state.forget_upload()
        return first, second, titles, state.current().example

    strangers = uploaded(run, toy)
    (first, second, titles, example), _ = run(action)
    assert (titles, example) == (["toy", "toy (2)"], "toy")
    assert [bool(opened(run, id)[0]) for id in (first, second, strangers)] == [False, False, True]


def test_a_tab_that_has_an_upload_open_loses_it_when_another_forgets_it(run, open_app, words, toy):
    id = uploaded(run, toy.without("Term"))
    app = open_app("construction", network="upload", upload=id)
    run(lambda state: state.forget_upload(), upload=id)
    assert "was forgotten in another tab" in words(app.run())
    assert kept.shelf.find(id) is None


def test_a_correction_keeps_the_settings_that_still_fit(run, toy):
    def action(state):
        state.adopt(toy, FILES)
        state.update(type="Venue", match="any", decay=0.25, source="VLDB", without=("Term",))
        state.adopt(toy.without("Term"), FILES)
        fitting = state.current()
        state.adopt(toy.without("Venue"), FILES)
        return fitting, state.current()

    (fitting, rest), notices = run(action)
    assert (fitting.type, fitting.match, fitting.source, fitting.without) == ("Venue", "any", "VLDB", ())
    assert (rest.type, rest.match, rest.decay, notices) == ("Paper", "any", 0.25, "")
