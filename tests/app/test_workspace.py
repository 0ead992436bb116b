"""Work on a person's own machine: what a reload, a restart, a second person and damage do to it."""

import errno
import json
import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

import pytest

import smss_core as smss
from pages.parts.importing import import_state
from pages.parts.session import additions, kept
from smss_core import launcher

INPUTS = Path(__file__).parents[1] / "inputs"
STORED = Path(__file__).parents[1] / "stored" / "workspace-1"
ANA, BEN = "a" * 32, "b" * 32
CLUB = {"club.csv": "Member,Book\nAna,Emma\nBen,Emma\nBen,Kim\nCy,Kim\n"}
MORE = {"more.csv": "Member,Book\nDi,Emma\nDi,Ulysses\n"}
PAIRS = {"pairs.csv": "\n".join(f"{at % 5},{at % 7 + 3}" for at in range(20))}


@pytest.fixture(autouse=True)
def restart(monkeypatch, tmp_path):
    """`restart()` leaves the server nothing but its folder."""

    def start(shared=False, **options):
        server = kept.Workspaces(tmp_path / "kept", shared, **options)
        monkeypatch.setattr(launcher, "_launch", launcher.Launch(folder=server.root, shared=shared))
        monkeypatch.setattr(kept, "_servers", {(server.root, shared): server})
        return server

    start()
    return start


def link(app):
    return app.session_state["smss-state"].settings.upload


def draft(app):
    (id,) = (
        [app.query_params["draft"]]
        if isinstance(app.query_params["draft"], str)
        else app.query_params["draft"]
    )
    return id


def on_disk(tmp_path):
    return b"".join(path.read_bytes() for path in (tmp_path / "kept").rglob("*") if path.is_file())


def test_an_upload_and_all_work_on_it_outlive_a_restart(open_app, run, drop, press, words, restart, tmp_path):
    def work(state):
        state.update(type="Book", decay=0.25, source="Kim")
        state.edit_link(("Member", "Ana"), ("Book", "Kim"), True)
        additions.keep("grades", {"Kim": {"Emma": 3}})

    app = drop(open_app(), CLUB)
    assert f"Kept on this computer until you forget it, in {tmp_path / 'kept'}" in words(app)
    run(work, upload=link(app))
    restart()
    again = open_app()
    assert "Your recent uploads club" in words(again)
    settings = press(again, "Open").session_state["smss-state"].settings
    assert (settings.upload, settings.type, settings.decay, settings.source) == (
        link(app),
        "Book",
        0.25,
        "Kim",
    )
    assert "1 link changed" in words(again)
    assert "Objects 5 Links 5" in words(again)
    assert run(lambda _: additions.get("grades", {}), upload=link(app), type="Book")[0] == {
        "Kim": {"Emma": 3}
    }


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_the_folder_has_the_original_file_and_is_for_its_owner_alone(open_app, drop, tmp_path):
    drop(open_app(cookie=ANA), CLUB)
    paths = [tmp_path / "kept", *(tmp_path / "kept").rglob("*")]
    assert {stat.S_IMODE(path.stat().st_mode) for path in paths} == {0o700, 0o600}
    assert [path.read_text() for path in paths if path.parent.name == "files"] == [CLUB["club.csv"]]
    assert ANA.encode() not in on_disk(tmp_path)


def test_looking_at_the_examples_writes_nothing(open_app, tmp_path):
    open_app().switch_page("pages/similarity.py").run()
    assert not (tmp_path / "kept").exists()


def test_an_answered_doubt_stays_answered_and_an_open_one_keeps_its_button(
    open_app, drop, press, words, restart
):
    id = link(drop(open_app(), PAIRS))
    restart()
    assert "Objects 10" in words(press(open_app(upload=id), "Read one type"))
    press(open_app(upload=id), "It is right as it is")
    restart()
    assert "Was it read as you meant?" not in words(open_app(upload=id))


def test_a_draft_waits_on_every_page_and_outlives_a_restart(open_app, drop, press, words, restart):
    app = drop(open_app("import", cookie=ANA), CLUB)
    next(box for box in app.text_input if box.label == "Rename Book").set_value("Novel").run()
    restart()
    assert "is waiting" not in words(open_app("similarity", cookie=BEN))
    again = open_app("similarity", cookie=ANA)
    assert 'A draft of "club" is waiting' in words(again)
    assert 'Novel "Emma"' in words(press(again, "Open the draft"))
    assert 'Book "Emma"' in words(press(open_app("import", cookie=ANA), "Undo"))
    assert "This is a draft" in words(press(open_app(cookie=BEN), "Continue the draft"))


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("act", ["Use this network", "Discard the draft"])
def test_a_second_person_works_on_a_copy_of_a_draft(open_app, drop, press, words, restart, shared, act):
    restart(shared)
    id = draft(drop(open_app("import", cookie=ANA), CLUB))
    guest = open_app("import", cookie=BEN, draft=id)
    assert "a copy of someone else" in words(guest)
    assert bool(link(press(guest, act))) == (act == "Use this network")
    guest = open_app("import", cookie=BEN, draft=id)
    next(box for box in guest.text_input if box.label == "Rename Book").set_value("Novel").run()
    assert draft(guest) != id
    assert 'Book "Emma"' in words(open_app("import", cookie=ANA, draft=id))


def test_forgetting_names_and_removes_every_version(open_app, drop, press, words, tmp_path):
    first = link(drop(open_app(cookie=ANA), CLUB))
    app = open_app("import", cookie=ANA, upload=first)
    app.toggle(key="import-adding").set_value(True).run()
    second = link(press(drop(app, MORE), "Use this network"))
    app = open_app(cookie=ANA, upload=second)
    assert '"more.csv" All 2 versions and their links' in words(app)
    assert b"Ulysses" in on_disk(tmp_path)
    assert 'Forgot "club"' in words(press(app, "Yes, forget it"))
    assert b"Emma" not in on_disk(tmp_path)
    for id in (first, second):
        assert "was forgotten" in words(open_app(upload=id))


def test_with_a_draft_on_screen_it_is_the_draft_that_is_forgotten(open_app, drop, press, words):
    id = link(drop(open_app(cookie=ANA), CLUB))
    app = drop(open_app("import", cookie=ANA, upload=id), MORE)
    assert 'Forget "more"?' in words(app)
    assert "This is the network in use" in words(press(app, "Yes, forget it"))
    assert [each.name for each in kept.workspaces().all() if each.name] == ["club"]


def test_a_new_upload_leaves_a_corrected_draft_waiting(open_app, drop, words):
    app = drop(open_app("import", cookie=ANA), CLUB)
    next(box for box in app.text_input if box.label == "Rename Book").set_value("Novel").run()
    drop(drop(app, PAIRS), MORE)
    assert app.selectbox(key="import-shown").options[:2] == ["Draft of more", "Draft of club"]
    assert 'Novel "Emma"' in words(app.selectbox(key="import-shown").select_index(1).run())


def _cut(path):
    path.write_bytes(path.read_bytes()[:20])


def _rewrite(path, **changes):
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda folder: _cut(folder / "workspace.json"), "workspace.json cannot be read"),
        (lambda folder: (folder / "workspace.json").unlink(), "workspace.json cannot be read"),
        (lambda folder: _rewrite(folder / "workspace.json", versions=[{"id": 3}]), "It is damaged"),
        (lambda folder: _rewrite(folder / "workspace.json", format=2), "A later release"),
        (lambda folder: _cut(next((folder / "files").iterdir())), '"club.csv" is missing or cut short'),
    ],
)
def test_a_damaged_workspace_is_reported_and_the_others_open(
    open_app, drop, press, words, restart, tmp_path, damage, message
):
    drop(open_app(), CLUB)
    folder = next((tmp_path / "kept").iterdir())
    other = link(drop(open_app(), MORE))
    damage(folder)
    restart()
    app = open_app(upload=other)
    assert message in words(app)
    assert "Objects 3 Links 2" in words(app)
    assert message not in words(press(app, "Yes, delete it"))
    assert not folder.exists()


def test_damaged_additions_or_contents_are_reported_too(open_app, drop, words, restart, tmp_path):
    id = link(drop(open_app(), CLUB))
    folder = next((tmp_path / "kept").iterdir())
    _cut(folder / "additions.json")
    restart()
    page = words(open_app(upload=id))
    assert "grades could not be read" in page
    assert "Objects 5 Links 4" in page
    next((folder / "files").iterdir()).write_text(CLUB["club.csv"].replace("Ana", "Ann"))
    restart()
    assert 'The kept copy of "club.csv" is damaged' in words(open_app(upload=id))


def test_at_the_limit_nothing_is_deleted_and_the_new_upload_stays_in_memory(
    open_app, drop, press, words, restart
):
    restart(disk_megabytes=0.03)
    drop(open_app(), CLUB)
    app = drop(open_app(), MORE)
    assert 'on "more" is not saved' in words(app)
    assert "Kept in memory only" in words(app)
    assert "Objects 3 Links 2" in words(app)
    press(app, "Yes, forget it")
    assert "not saved" not in words(press(app, "Save again"))
    assert [each.name for each in restart().all()] == ["more"]


def test_a_full_disk_leaves_what_was_saved(open_app, drop, press, words, restart, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    id = link(drop(open_app(), PAIRS))
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert "because the disk is full" in words(press(open_app(upload=id), "Read one type"))
        drop(open_app(), CLUB)
    server = restart()
    assert ([list(each.versions) for each in server.all()], server.damaged) == ([[id]], {})


def test_a_shared_server_lists_nobodys_uploads_to_another_and_lets_them_expire(
    open_app, drop, words, restart
):
    days = [0]
    restart(shared=True)
    id = link(drop(open_app(cookie=ANA), CLUB))
    server = restart(shared=True)
    start = server.clock()
    server.clock = lambda: start + days[0] * 86_400
    assert "club" in words(open_app(cookie=ANA))
    assert "club" not in words(open_app(cookie=BEN))
    days[0] = 29
    page = words(open_app(cookie=BEN, upload=id))
    assert "Objects 5" in page
    assert str(server.root) not in page
    days[0] = 60
    assert "has expired" in words(open_app(upload=id))
    assert not list(server.root.iterdir())


def test_on_ones_own_machine_memory_is_freed_but_nothing_expires(open_app, drop, words, restart):
    server = restart(megabytes=15)
    ids = [link(drop(open_app(), files)) for files in (CLUB, MORE)]
    assert [len(each.origins) for each in server.all()] == [1, 0]
    later = server.clock() + 1e9
    server.clock = lambda: later
    assert "Objects 5" in words(open_app(upload=ids[0]))


def test_two_explorers_on_one_folder_see_each_others_work(open_app, drop, words, restart, monkeypatch):
    first = restart()
    second = restart()
    id = link(drop(open_app(), CLUB))
    monkeypatch.setattr(kept, "_servers", {(first.root, False): first})
    app = open_app(upload=id)
    assert "Objects 5" in words(app)
    second.forget(second.all()[0])
    assert "was forgotten" in words(app.run())


def test_every_kind_of_file_opens_again_as_the_same_network(run, restart):
    def upload_all(state):
        found = {}
        for path in sorted(INPUTS.glob("*/*")):
            inner = [path] if path.is_file() else [each for each in path.rglob("*") if each.is_file()]
            with suppress(smss.SMSSError):
                work = import_state.read(
                    {str(each.relative_to(path.parent)): each.read_bytes() for each in inner}
                )
                if path.suffix != ".toml" and work.network:
                    import_state.adopt(work)
                    found[state.current().upload] = path.name, state.whole_network().fingerprint
        return found

    before = run(upload_all)[0]
    server = restart()
    assert len(before) > 50
    assert {
        id: (name, server.upload(id).origin.network.fingerprint) for id, (name, _) in before.items()
    } == before


def test_a_workspace_of_format_1_opens_whole(open_app, run, words, restart, tmp_path):
    def seen(state):
        network = state.whole_network()
        return network.counts, network.link_count, state.added(), state.network().link_count

    shutil.copytree(STORED, tmp_path / "kept")
    assert restart().damaged == {}
    assert run(seen, upload="1" * 32)[0][:2] == ({"Member": 3, "Book": 2}, 4)
    counts, links, added, edited = run(seen, upload="2" * 32, type="Novel", decay="0.25")[0]
    assert (counts, links, edited) == ({"Member": 4, "Novel": 3}, 6, 7)
    assert added.answered == ("Are these members?",)
    assert added.by_type == {"Novel": {"paths": ["Novel,Member,Novel"], "grades": {"Kim": {"Emma": 3}}}}
    assert 'Reader "Ana" – Novel "Emma"' in words(open_app("import", draft="3" * 32))


def test_the_last_settings_of_format_1_return(open_app, press, restart, tmp_path):
    shutil.copytree(STORED, tmp_path / "kept")
    restart()
    settings = press(open_app(), "Open").session_state["smss-state"].settings
    assert (settings.upload, settings.type, settings.decay, settings.source) == (
        "2" * 32,
        "Novel",
        0.25,
        "Kim",
    )
