"""Features and questions in the settings, the address and the sidebar."""

import json

import pytest

import smss_core as smss
from pages.parts.session import address
from smss_core.launcher import Launch

FILMS = b"""source_type,source,relation,target_type,target
Film,Up,acted,Person,Ana
Film,Cars,acted,Person,Ana
Film,Cars,acted,Person,Ben
Film,Cars,directed,Person,Cy
Film,Coco,directed,Person,Cy
"""
DISHES = {"network": "synthetic-dishes", "source": "Miso salmon ramen"}
ASKED = DISHES | {
    "features": ["Dish:title", "Dish:Minutes"],
    "like": ["Apricot lamb tagine"],
    "unlike": ["Miso tofu ramen"],
    "text": "saffron",
    "where": ["Minutes<=45", "Cuisine!=French"],
    "suggest": "Ingredient",
    "suggest_where": ["Dish!=Miso tofu ramen"],
}


def scene(app):
    sent = (json.loads(each.proto.json) for each in app.get("bidi_component") if each.proto.json)
    return next(data for data in sent if "sliders" in data)


def ranked(app):
    return [row["name"] for row in scene(app)["reading"]["ranking"]]


def test_features_are_on_where_the_papers_rule_does_not_serve_and_off_in_an_earlier_address(open_app):
    network = smss.load("synthetic-dishes")
    for features, plain in ({"features": "auto"}, False), ({}, True):
        app = open_app("similarity", **DISHES, **features)
        model = smss.SMSS(
            network if plain else network.with_features(), "Dish", "open" if plain else "scaled"
        )
        assert ranked(app) == model.rank(DISHES["source"], 19)["name"].tolist()
        assert app.sidebar.toggle(key="setting-features").value is not plain
    app.sidebar.toggle(key="setting-features").set_value(True).run()
    assert app.query_params["features"] in ("auto", ["auto"])
    app.sidebar.checkbox(key="column-0").uncheck().run()
    model = smss.SMSS(network.with_features({"Dish": ["Minutes"]}), "Dish", "scaled")
    assert ranked(app) == model.rank(DISHES["source"], 19)["name"].tolist()
    shares = {one["name"]: one["share"] for one in scene(app)["sliders"]["relations"]}
    assert shares == {name: f"{share:.0%}" for name, share in model.relation_shares().items()}


def test_dblps_authors_and_venues_keep_the_papers_rule(run, dblp):
    def action(state):
        state.adopt(dblp)
        return [state.update(type=type) or state.current().spec for type in ("author", "venue")]

    assert [(spec.match, spec.features) for spec in run(action)[0]] == [("all", False)] * 2


def test_a_whole_question_goes_round_the_address(run):
    settings, notices = run(lambda state: state.current(), **ASKED)
    written = address.write(settings, settings)
    assert not notices
    assert {name: written[name] for name in ASKED} == {
        name: [value] if isinstance(value, str) else value for name, value in ASKED.items()
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"like": ("Miso salmon ramne",)}, 'Did you mean "Miso salmon ramen"'),
        ({"unlike": ("Apricot lamb tagine",)}, "Remove one of the two"),
        ({"text": "zzyzx"}, "Try other words"),
        ({"where": ("Minutes",)}, "is not a filter"),
        ({"where": ("Minuts<5",)}, 'Did you mean "Minutes"'),
        ({"where": ("Minutes<1",)}, "Loosen or remove a condition"),
        ({"suggest": "Dish"}, "none can be suggested"),
        ({"like": tuple(map(str, range(300)))}, "at most 200"),
    ],
)
def test_bad_input_keeps_the_last_good_question_and_gives_the_way_out(run, change, message):
    def action(state):
        before = state.current()
        state.update(**change)
        return before, state.current()

    (before, after), notices = run(action, **ASKED)
    assert after == before
    assert message in notices


def test_what_a_change_outdates_is_dropped_and_the_rest_stays(run):
    def action(state):
        seen = []
        for change in ({"features": False}, {"source": "Soy salmon ramen"}, {"type": "Cuisine"}):
            state.update(**change)
            now = state.current()
            seen.append((now.text, len(now.like), len(now.where), now.suggest))
        return seen

    seen, notices = run(action, **ASKED)
    assert seen == [("", 1, 2, "Ingredient"), ("", 0, 2, "Ingredient"), ("", 0, 0, "")]
    assert "only where words count" in notices


def test_a_table_of_numbers_is_ranked_by_its_features_which_stay_on(open_app, words):
    sizes = {"length": ["1", "2", "9", "10", "5"], "width": ["3", "3.5", "8", "9", "1"]}
    network = smss.Network([smss.objects.Objects("Leaf", "abcde", attributes=sizes)], [])
    app = open_app("similarity", launch=Launch(network), source="a", features="auto")
    assert ranked(app)[0] == "b"
    app.sidebar.toggle(key="setting-features").set_value(False).run()
    assert '"Use text and numbers", in the sidebar, is therefore on' in words(app)
    assert ranked(app)[0] == "b"


def test_ties_share_a_place_and_those_cut_off_are_counted(open_app):
    links = "".join(f"Film,F{film:02},Genre,Drama\n" for film in range(60))
    text = f"source_type,source,target_type,target\n{links}Film,F00,Actor,Ana\nFilm,F01,Actor,Ana\n"
    launch = Launch(smss.load(smss.File("films.csv", text.encode())))
    reading = scene(open_app("similarity", launch=launch, type="Film", source="F00", size=10))["reading"]
    assert ([row["place"] for row in reading["ranking"]], reading["tied"]) == ([1, *[2] * 8], 50)


def test_where_two_relations_join_the_types_either_can_vote(open_app, words):
    launch = Launch(smss.load(smss.File("films.csv", FILMS)))
    app = open_app(
        "similarity", launch=launch, type="Film", source="Up", suggest="Person", relation="directed"
    )
    assert [choice["label"] for choice in scene(app)["frame"]["choices"]] == [
        "Most like Up",
        "People for Up",
        "People (acted) for Up",
        "People (directed) for Up",
    ]
    assert ranked(app) == ["Cy"]
    assert "Why Cy gets 100% of the vote" in words(app)
