"""Corrections on the Import page, and what they must not lose."""

import pytest

import smss_core as smss
from pages.parts.session import additions
from smss_core.launcher import Launch

FILMS = {
    "films.csv": "Film,Director,Actor\nUp,Pete,Ed\nCars,John,Owen\nSoul,Pete,Tina\n"
    "Toys,John,Pete\nCoco,Lee,Ed\n"
}
GENRES = {
    "genres.csv": "Film,Genre\nUp,Family\nCars,Family\nCars,Sport\nSoul,Music\nCoco,Music\nCoco,Family\n"
}
PAIRS = {"pairs.csv": "\n".join(f"{at % 5},{at % 7 + 3}" for at in range(20))}
PICTURE = b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(40)


def write(app, label, words):
    return next(box for box in app.text_input if box.label == label).set_value(words).run()


def result(app):
    return app.session_state["smss-import"].draft.network


def adding(app):
    return app.toggle(key="import-adding").set_value(True).run()


def test_a_merged_type_stays_merged_when_it_is_renamed(open_app, drop):
    app = write(write(drop(open_app("import"), FILMS), "Rename Director", "Actor"), "Rename Actor", "Person")
    assert result(app).counts == {"Film": 5, "Person": 6}


@pytest.mark.parametrize("used", [False, True])
@pytest.mark.parametrize("heading", ["Film", "Title"])
@pytest.mark.parametrize("place", ["Type names", "Columns"])
def test_a_rename_holds_for_a_file_that_is_added_later(open_app, drop, press, place, heading, used):
    app = drop(open_app("import"), FILMS)
    boxes = [box for box in app.text_input if box.value == "Film"]
    boxes[-1 if place == "Type names" else 0].set_value("Movie").run()
    if used:
        press(app, "Use this network").switch_page("pages/import.py").run()
    network = result(drop(adding(app), {"genres.csv": GENRES["genres.csv"].replace("Film", heading)}))
    assert network.counts == {"Movie": 5, "Director": 3, "Actor": 4, "Genre": 3}
    assert network.links("Movie", "Genre").nnz == 6


def test_a_rename_shows_under_columns_and_the_old_name_can_be_used_again(open_app, drop):
    app = write(drop(open_app("import"), FILMS), "Rename Director", "Maker")
    assert "Director" not in [box.value for box in app.text_input]
    assert [box.value for box in app.text_input].count("Maker") == 2
    app = write(app, "Rename Actor", "Maker")
    next(
        box for box in reversed(app.text_input) if box.value == "Maker" and "Rename" not in box.label
    ).set_value("Director").run()
    assert result(app).counts == {"Film": 5, "Maker": 3, "Director": 4}


@pytest.mark.parametrize("box", ["Rename Source", "Source type"])
def test_a_rename_leaves_a_doubt_open_with_its_other_reading(open_app, drop, press, words, box):
    app = write(drop(open_app("import"), PAIRS), box, "Town")
    assert "give them one type" in words(app)
    assert list(result(press(app, "Read one type")).counts.values()) == [10]
    assert "give them one type" not in words(app)


def test_a_rename_keeps_the_settings_the_edits_and_the_grades(open_app, run, drop, press):
    def work(state):
        state.edit_link(("Film", "Up"), ("Actor", "Tina"), True)
        additions.keep("grades", {"Up": {"Cars": 2}})
        additions.keep("paths", ["Film,Actor,Film"])

    me = "c" * 32
    id = drop(open_app(cookie=me), FILMS).session_state["smss-state"].settings.upload
    run(work, cookie=me, upload=id, type="Film")
    app = open_app(
        "import",
        cookie=me,
        upload=id,
        type="Film",
        source="Soul",
        without="Director",
        match="open",
        importance="Film-Actor:2",
        where="Actor=Ed",
    )
    press(
        write(write(write(app, "Rename Director", "Maker"), "Rename Film", "Movie"), "Rename Actor", "Star"),
        "Use this network",
    )
    now = app.session_state["smss-state"].settings
    assert (now.type, now.source, now.without, now.importance) == (
        "Movie",
        "Soul",
        ("Maker",),
        (("Movie-Star", 2),),
    )
    assert now.where == ("Star=Ed",)
    added = run(lambda state: state.added(), cookie=me, upload=now.upload)[0]
    assert added.edits[0].first == ("Movie", "Up")
    assert added.by_type == {"Movie": {"grades": {"Up": {"Cars": 2}}, "paths": ["Movie,Star,Movie"]}}


@pytest.mark.parametrize("bad", [{"empty.csv": b""}, {"photo.png": PICTURE}])
@pytest.mark.parametrize("way", ["together", "added", "added to a correction", "first page"])
def test_a_useless_file_among_good_ones_gets_a_message(open_app, drop, words, bad, way):
    app = open_app("network" if way == "first page" else "import")
    if way.startswith("added"):
        drop(app, FILMS)
        drop(adding(write(app, "Rename Film", "Movie") if "correction" in way else app), bad)
    else:
        drop(app, FILMS | bad)
    assert f'A file was left out. "{next(iter(bad))}"' in words(app)


def test_the_form_makes_yes_no_columns_one_type(open_app, drop, press):
    rows = ["Soup,Ana,yes,no,yes", "Cake,Ben,no,yes,yes", "Stew,Ana,yes,no,no", "Pie,Ben,yes,yes,no"]
    app = drop(open_app("import"), {"dishes.csv": "\n".join(["Dish,Cook,Salt,Sugar,Egg", *rows])})
    write(press(app, "Make 3 yes/no columns one type"), "Their type", "Ingredient")
    assert result(app).counts == {"Dish": 4, "Cook": 2, "Ingredient": 3}
    assert result(app).links("Dish", "Ingredient").nnz == 7
    next(box for box in app.multiselect if box.label.startswith("Yes/no")).unselect("Egg").run()
    assert result(app).objects["Ingredient"].names == ("Salt", "Sugar")


def test_a_correction_of_the_launch_network_keeps_its_settings(open_app, press):
    files = (smss.File("films.csv", FILMS["films.csv"].encode()),)
    app = open_app("import", launch=Launch(smss.load(files), files=files), type="Film", without="Director")
    press(write(app, "Rename Director", "Maker"), "Use this network")
    assert app.session_state["smss-state"].settings.without == ("Maker",)


NUMBERS = {
    "wines.csv": "name,acid,sugar,code\n"
    + "".join(f"Wine {at},{at % 7}.5,{at * 3 % 11}.25,7\n" for at in range(30))
}


def test_a_columns_kind_is_shown_changed_and_kept_in_the_recipe(open_app, drop, words):
    app = drop(open_app("import"), NUMBERS)
    assert "30 objects and no links" in words(app)
    assert "code 7 Plays no part: it has only one value." in words(app)
    box = next(box for box in app.selectbox if box.label == "Kind of acid")
    assert box.value == "number"
    box.select("category").run()
    recipe = smss.Recipe.from_text(app.text_area[0].value)
    (wines,) = smss.load(
        smss.File("wines.csv", NUMBERS["wines.csv"].encode()), recipe=recipe
    ).objects.values()
    assert (wines.kinds["acid"], wines.kinds["sugar"]) == ("category", "number")
    next(box for box in app.multiselect if box.label.startswith("Keep as")).unselect("acid").run()
    assert "acid" not in smss.Recipe.from_text(app.text_area[0].value).objects[0].kinds


def test_a_table_of_numbers_opens_on_the_first_page(open_app, drop, words):
    app = drop(open_app(), NUMBERS)
    assert "Objects 30 Links 0" in words(app)
    assert list(app.dataframe[0].value["Column"])[-3:] == ["acid", "sugar", "code"]


@pytest.mark.parametrize(("answer", "objects"), [("Open it anyway", 4), ("Keep the loaded network", 23)])
def test_a_file_that_seems_cut_short_replaces_nothing_unasked(open_app, drop, press, words, answer, objects):
    entries = [
        f"@article{{a{at},\n title = {{On owls {at}}},\n author = {{Ng, Ana}}\n}}\n" for at in range(4)
    ]
    app = drop(open_app(), {"owls.bib": "".join(entries)[:-30]})
    assert "seems cut short" in words(app)
    assert "Objects 23" in words(app)
    page = words(press(app, answer))
    assert f"Objects {objects} " in page
    assert "is waiting" not in page
    assert "seems cut short" not in page


def test_a_recipe_alone_applies_to_the_files_on_screen(open_app, drop):
    app = drop(open_app("import"), FILMS)
    recipe = app.text_area[0].value + '\n[type_names]\nFilm = "Movie"\n'
    assert result(drop(app, {"recipe.toml": recipe})).counts["Movie"] == 5


def test_the_network_can_be_given_a_name(open_app, drop, press):
    app = press(write(drop(open_app("import"), FILMS), "The network’s name", "Our club"), "Use this network")
    assert app.sidebar.selectbox(key="setting-example").options[0] == "Our club"
