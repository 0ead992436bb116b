"""Uploads in memory: their links, expiry and eviction, and who may see and forget them."""

import gc
import weakref

import pytest

import smss_core as smss
from pages.parts.session import kept, visitor
from smss_core import launcher

FILES = (smss.File("club.csv", b"Member,Book\nAna,Emma\nBen,Emma"),)
ANA = "a" * 32


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    hours = [0]
    server = kept.Workspaces(shared=True, megabytes=35, clock=lambda: hours[0] * 3600)
    monkeypatch.setattr(launcher, "_launch", launcher.Launch(shared=True))
    monkeypatch.setattr(kept, "_servers", {(None, True): server})
    return hours


def uploaded(run, network, files=FILES):
    def action(state):
        state.adopt(network, files, smss.Recipe(name="mine"))
        return state.current().upload

    return run(action, cookie=ANA)[0]


def opened(run, id):
    return run(lambda state: state.upload(), network="upload", upload=id)


def test_its_link_opens_an_upload_with_its_files_and_recipe(run, toy):
    id = uploaded(run, toy)
    upload, notices = opened(run, id)
    assert (upload.origin.network, upload.version.recipe.name, notices) == (toy, "mine", "")
    assert kept.workspaces().files(upload.workspace, upload.version.files) == FILES
    assert len(id) == 32
    assert opened(run, id[:-1])[0] is None


def test_an_upload_is_listed_for_its_owner_alone(run, toy):
    def listed(state):
        return [each.name for each in visitor.workspaces()], "upload" in dict(list(state.choices()))

    uploaded(run, toy)
    assert run(listed, cookie=ANA)[0] == (["toy"], True)
    assert run(listed)[0] == ([], False)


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
        for _ in range(12):
            state.adopt(toy.without("Venue"))
            state.update(without=("Term",))
            held.append(
                [weakref.ref(each) for each in (state.whole_network(), state.network(), state.model())]
            )
        gc.collect()
        state.model(), state.network()
        gc.collect()
        return [any(reference() for reference in references) for references in held]

    assert run(action)[0] == [False] * 9 + [True] * 3


def test_using_an_upload_spares_it(run, toy, clock):
    ids = [uploaded(run, toy) for clock[0] in range(3)]
    clock[0] = 3
    opened(run, ids[0])
    uploaded(run, toy)
    assert [bool(opened(run, id)[0]) for id in ids] == [True, False, True]


def test_a_large_file_counts_by_its_size_and_evicts_no_grades(run, toy):
    run(lambda state: state.add(by_type={"Author": {"grades": {"a": {"b": 1}}}}), cookie=ANA)
    small = uploaded(run, toy)
    large = uploaded(run, toy, (smss.File("large.csv", bytes(30_000_000)),))
    assert [bool(opened(run, id)[0]) for id in (small, large)] == [False, True]
    assert run(lambda state: state.added().by_type, cookie=ANA)[0]


def test_a_tab_keeps_the_upload_that_there_was_no_more_room_for(run, open_app, words, toy):
    id = uploaded(run, toy.without("Term"))
    app = open_app(network="upload", upload=id)
    uploaded(run, toy, (smss.File("large.csv", bytes(30_000_000)),))
    assert opened(run, id)[0] is None
    assert "Objects 15" in words(app.run())
    assert opened(run, id)[0]


def test_a_tab_that_has_an_upload_open_loses_it_when_its_owner_forgets_it(run, open_app, words, toy):
    id = uploaded(run, toy.without("Term"))
    guest = open_app("construction", network="upload", upload=id)
    assert "Forget" not in words(guest)
    owner = open_app(cookie=ANA)
    next(button for button in owner.button if button.label == "Yes, forget it").click().run()
    assert "was forgotten in another tab" in words(guest.run())
    assert [each.additions for each in kept.workspaces().all() if each.name or id in each.additions] == []


def test_a_guests_edits_are_their_own(run, toy):
    id = uploaded(run, toy)
    link = ("Author", "Chuan Shi"), ("Paper", "PathSim")
    run(lambda state: state.edit_link(*link, True), cookie="b" * 32, upload=id)
    counts = [run(lambda state: len(state.edits()), cookie=who, upload=id)[0] for who in (ANA, "b" * 32)]
    assert counts == [0, 1]


def test_another_upload_keeps_the_settings_that_still_fit(run, toy):
    def action(state):
        state.adopt(toy, FILES)
        state.update(type="Venue", match="any", decay=0.25, source="VLDB", without=("Term",))
        state.adopt(toy.without("Term"), FILES)
        fitting = state.current()
        state.adopt(toy.without("Venue"), FILES)
        return fitting, state.current(), list(state.choices().values())[:3]

    (fitting, rest, titles), notices = run(action)
    assert (fitting.type, fitting.match, fitting.source, fitting.without) == ("Venue", "any", "VLDB", ())
    assert (rest.type, rest.match, rest.decay, notices) == ("Paper", "any", 0.25, "")
    assert titles == ["toy", "toy (2)", "toy (3)"]
