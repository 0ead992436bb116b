import secrets

import pytest

import smss_core as smss
from pages.parts.session import additions, address
from smss_core.datasets import EXAMPLES, Example
from smss_core.launcher import Launch


def settings(app):
    return app.session_state["smss-state"].settings


def query(app):
    return {name: value if isinstance(value, list) else [value] for name, value in app.query_params.items()}


def test_a_bare_url_opens_the_toy_with_the_papers_settings(open_app):
    assert query(open_app().run()) == {
        "network": ["toy"],
        "type": ["Author"],
        "match": ["all"],
        "features": ["auto"],
        "decay": ["0.999"],
        "weights": ["0.3,0.7"],
        "source": ["Jiawei Han"],
        "target": ["Xifeng Yan"],
    }


def test_every_parameter_is_restored_and_written_back(open_app, words):
    given = {
        "network": ["toy"],
        "type": ["Venue"],
        "match": ["any"],
        "local": ["1"],
        "features": ["0"],
        "without": ["Term"],
        "decay": ["0.25"],
        "weights": ["0.125,0.875"],
        "source": ["VLDB"],
        "target": ["SIGKDD"],
        "step": ["3"],
    }
    app = open_app("construction", **given).run()
    question = {"like", "unlike", "text", "where", "suggest", "relation", "suggest_where"}
    assert {*given, *question, "upload", "importance", "unweighted"} == set(address.PARAMETERS)
    assert query(app) == given
    assert "could not be followed" not in words(app)
    assert app.sidebar.selectbox(key="setting-type").value == "Venue"
    assert app.sidebar.toggle(key="setting-local").value is True


@pytest.mark.parametrize(
    ("damage", "field", "nearest", "cause"),
    [
        ({"decay": "7"}, "decay", 0.999, "λ runs from 0"),
        ({"decay": "-inf"}, "decay", 0, "λ runs from 0"),
        ({"decay": "nan"}, "decay", 0.999, "cannot be nan"),
        ({"decay": "half"}, "decay", 0.999, '"half" is not a value for decay'),
        ({"weights": "1,2,3"}, "weights", (0.3, 0.7), "takes 2 weights, not 3"),
        ({"weights": "0,0"}, "weights", (0.3, 0.7), "not all 0"),
        ({"weights": "1,nan"}, "weights", (0.3, 0.7), "not all 0"),
        ({"type": "Autor"}, "type", "Author", 'Did you mean "Author"'),
        ({"match": "some"}, "match", "all", 'no matching rule "some"'),
        ({"match": "open", "local": "1"}, "local", False, "has no local approximation"),
        ({"importance": "Paper-Term:5"}, "importance", (), 'Use the "open" rule, or'),
        ({"match": "open", "importance": "Paper-Term:-1"}, "importance", (), "must be 0, or between"),
        ({"match": "open", "importance": "Paper-Term"}, "importance", (), "is not an importance"),
        (
            {"match": "open", "importance": ["Colour:2", "term-paper:5"]},
            "importance",
            (("Paper-Term", 5),),
            'no relation "Colour"',
        ),
        ({"local": "maybe"}, "local", False, "not a value for local"),
        ({"source": "Jiawei Hen"}, "source", "Jiawei Han", 'no Author "Jiawei Hen"'),
        ({"step": "9" * 400}, "step", 8, "steps 0 to 8"),
        ({"without": ["Term", "Colour"]}, "without", ("Term",), 'no type or relation "Colour"'),
        ({"without": ["Paper"]}, "without", (), "no relation is left"),
        ({"without": ["Author"]}, "type", "Paper", '"Author" is left out'),
        ({"network": "upload", "type": "Venue"}, "type", "Author", "Upload it again"),
        ({"network": "launch"}, "example", "toy", 'no network "launch"'),
        ({"network": "tests/reference/toy.csv"}, "example", "toy", "There is no network"),
    ],
)
def test_a_damaged_url_opens_the_nearest_state_and_says_so(open_app, words, damage, field, nearest, cause):
    app = open_app("construction", **damage)
    assert getattr(settings(app), field) == nearest
    assert cause in words(app)


def test_a_url_starts_no_download(open_app, words, monkeypatch):
    class Remote(Example):
        cached = False

    fetched = []
    monkeypatch.setitem(
        EXAMPLES, "remote", Remote("remote", "Far away", "", "", "", "Author", lambda *_: fetched.append(1))
    )
    app = open_app(network="remote")
    assert '"Far away" is not downloaded yet' in words(app)
    assert "Far away" not in app.sidebar.selectbox(key="setting-example").options
    assert fetched == []


def test_a_new_type_resets_weights_and_pair_and_pages_share_the_rest(open_app):
    app = open_app(decay=0.4)
    app.sidebar.selectbox(key="setting-type").select("Venue").run()
    app.switch_page("pages/construction.py").run()
    now = settings(app)
    assert (now.type, now.weights, now.source, now.target, now.decay) == ("Venue", (0.5, 0.5), "", "", 0.4)
    assert query(app)["type"] == ["Venue"]


def test_a_bad_update_keeps_the_settings_and_leaves_a_notice(run):
    def action(state):
        state.update(weights=(1, 3), source="chuan shi")
        before = state.current()
        state.update(weights=(1,), source="Nobody")
        return before, state.current()

    (before, after), notices = run(action)
    assert (before.weights, before.source) == ((0.25, 0.75), "Chuan Shi")
    assert after == before
    assert "takes 2 weights" in notices
    assert 'no Author "Nobody"' in notices


def test_taking_the_target_as_source_picks_another_target(run):
    def action(state):
        state.update(source=state.target())
        return state.source(), state.target()

    assert run(action)[0] == ("Xifeng Yan", "Jiawei Han")


def test_leaving_out_types_refits_the_weights_and_keeps_the_styles(run):
    def action(state):
        styles = state.styles()
        state.update(without=["venue", "Term"])
        return state.current(), state.network().types, state.styles() == styles

    (now, types, same_styles), notices = run(action)
    assert (now.without, now.weights, types) == (("Venue", "Term"), (1.0,), ("Author", "Paper"))
    assert same_styles
    assert not notices


def test_edits_are_applied_undone_and_reset(run):
    shi, yan = ("Author", "Chuan Shi"), ("Author", "Xifeng Yan")

    def action(state):
        links = []
        for change in (
            lambda: state.edit_link(shi, ("Paper", "PathSim"), True),
            lambda: state.edit_link(shi, ("Paper", "PathSim"), True),
            lambda: state.edit_link(yan, ("Paper", "HeteSim"), True),
            state.undo_edit,
            state.reset_edits,
        ):
            change()
            links.append((state.model().network.link_count, state.network(edited=False).link_count))
        return links

    links, notices = run(action)
    assert links == [(43, 42), (43, 42), (44, 42), (43, 42), (42, 42)]
    assert "already linked" in notices


@pytest.mark.parametrize("page", ["network", "similarity", "map", "construction", "compare", "import"])
def test_every_page_tells_of_edits_and_restores_the_links(open_app, run, words, page):
    me = secrets.token_hex(16)
    run(lambda state: state.edit_link(("Author", "Chuan Shi"), ("Paper", "HeteSim"), False), cookie=me)
    app = open_app(page, cookie=me)
    assert "What if: 1 link changed." in words(app.main)
    assert "What if:" not in words(app.button(key="reminder-warning").click().run())
    assert run(lambda state: state.network().link_count, cookie=me)[0] == 42


def test_a_link_that_is_clicked_back_is_no_change_and_has_its_weight(run):
    link = ("Film", "Up"), ("Actor", "Ana")

    def action(state):
        state.adopt(smss.load(FILMS))
        state.edit_link(*link, False)
        note = additions.edits_note()
        state.edit_link(*link[::-1], True)
        back = state.edits(), state.network().relations[0].values.max(), additions.edits_note()
        state.undo_edit()
        return note, back, len(state.edits())

    assert run(action)[0] == ("What if: 1 link changed (removed Up – Ana).", ((), 9, ""), 1)


def test_a_look_at_another_network_loses_no_setting_edit_or_grade(run):
    def action(state):
        state.update(type="Venue", match="any", decay=0.25, source="VLDB", without=("Term",))
        state.edit_link(("Author", "Chuan Shi"), ("Paper", "PathSim"), True)
        state.update()
        additions.keep("grades", {"VLDB": {"SIGKDD": 2}})
        seen = []
        for example in ("toy", "synthetic-biological", "toy"):
            state.update(example=example)
            seen.append((state.current(), len(state.edits()), additions.get("grades", {})))
        return seen

    (before, other, after), notices = run(action)
    assert after == before
    assert (after[1:], other[1:], notices) == ((1, {"VLDB": {"SIGKDD": 2}}), (0, {}), "")


def test_visitors_share_an_examples_model_but_no_upload_or_edit(run, toy):
    def busy(state):
        model = state.model()
        state.edit_link(("Author", "Chuan Shi"), ("Paper", "PathSim"), True)
        state.adopt(toy.without("Term"))
        return model, list(state.choices())

    (model, offered), _ = run(busy)
    (other_model, other_offered), _ = run(lambda state: (state.model(), list(state.choices())))
    assert other_model is model
    assert "upload" in dict(offered)
    assert "upload" not in dict(other_offered)


def test_the_launch_network_is_what_a_bare_url_opens(open_app, dblp):
    app = open_app(launch=Launch(dblp)).run()
    assert (query(app)["network"], query(app)["type"]) == (["launch"], ["author"])


def test_a_refusal_offers_its_ways_out_and_the_diagram_still_stands(open_app, words):
    network = smss.load("synthetic-bibliographic")
    limit = smss.SMSS(network, "Author", match="any").entries
    app = open_app(
        "construction", launch=Launch(network, limits=smss.Limits(entries=limit)), step=2, match="all"
    )
    assert "Layer 2 of 8" in words(app)
    assert "reached ·" not in words(app)
    assert "--" not in words(app)
    next(button for button in app.button if button.label == 'Use the "any" rule').click().run()
    assert settings(app).match == "any"
    assert "reached ·" in words(app)


def test_an_unexpected_error_stays_in_its_panel(open_app, monkeypatch, caplog):
    monkeypatch.setattr(smss.SMSS, "reach", lambda *_, **__: 1 / 0)
    app = open_app("construction", decay=0.4, step=1)
    page = " ".join(element.proto.body for element in app.get("html"))
    assert not app.exception
    assert "Something unexpected" in page
    assert "Layer 1 of 8" in page
    assert "ZeroDivisionError" in caplog.text
    assert settings(app).decay == 0.4


def test_an_option_is_read_from_the_url_and_a_wrong_one_is_dropped_with_a_word(run):
    def action(state):
        return (
            state.option("size", [10, 20], 20),
            state.option("order", ["rank", "name"]),
            state.option("big", [False, True]),
        )

    assert run(action, size="10", big="1") == ((10, "rank", True), "")
    assert run(action, size="11") == (
        (20, "rank", False),
        'This page has no size "11", so it shows the usual one.',
    )


def test_the_target_is_the_first_in_the_ranking_until_one_is_picked(run, dblp):
    def action(state):
        state.adopt(dblp)
        state.update(type="venue", source="IJCAI")
        first = state.target()
        state.update(target="VLDB")
        state.update(decay=0.9)
        return [state.objects().names[state.objects().positions[key]] for key in (first, state.target())]

    assert run(action)[0] == ["AAAI", "VLDB"]


def test_an_upload_opens_on_what_it_is_about(run):
    rows = [(f"Loner {number}", "Crowd", "Fringe") for number in range(9)]
    rows += [(author, paper, "Main") for author in ("Ana", "Ben") for paper in ("Classic", f"By {author}")]
    links = "".join(f"Author,{a},Paper,{p}\nPaper,{p},Venue,{v}\n" for a, p, v in rows)
    network = smss.load(smss.File("links.csv", f"source_type,source,target_type,target\n{links}".encode()))
    assert run(lambda state: state.adopt(network) or (state.current().type, state.source()))[0] == (
        "Paper",
        "Classic",
    )


FILMS = smss.File(
    "films.csv",
    b"source_type,source,target_type,target,weight\n"
    b"Film,Up,Actor,Ana,9\nFilm,Up,Actor,Ben,1\nFilm,Cars,Actor,Ana,1\nFilm,Coco,Actor,Ben,1\n"
    b"Film,Up,Genre,Family,1\nFilm,Cars,Genre,Sport,1\nFilm,Coco,Genre,Family,1\n",
)


def test_the_rule_is_chosen_for_each_source_type_until_one_is_picked(open_app, words):
    app = open_app("construction", network="synthetic-bibliographic").run()
    assert "match" not in query(app)
    assert """The "all" rule (the paper's), since""" in words(app)
    app.sidebar.selectbox(key="setting-type").select("Paper").run()
    assert (settings(app).match, settings(app).rule, "match" in query(app)) == ("auto", "open", False)
    assert """The "open" rule (ours, not the paper's), since""" in words(app)
    app.sidebar.button_group(key="setting-match").set_value("any").run()
    app.sidebar.selectbox(key="setting-type").select("Author").run()
    assert (settings(app).rule, query(app)["match"]) == ("any", ["any"])


def test_the_structure_and_the_number_of_weights_follow_the_rule(run):
    def action(state):
        seen = []
        for match in ("all", "open", "auto"):
            state.update(type="Venue", without=["Term"], match=match)
            seen.append(
                (len(state.current().weights), state.structure().layers, state.model().structure.layers)
            )
        return seen

    seen, notices = run(action)
    assert all(shown == used for _, shown, used in seen)
    assert seen[0][1] != seen[1][1]
    assert not notices


def test_importance_and_link_weights_reach_the_scores_and_none_is_stale(run):
    network = smss.load(FILMS)
    steps = [({}, False), ({"Film-Genre": 5}, False), ({"Film-Genre": 5}, True), ({}, True), ({}, False)]

    def action(state):
        state.adopt(network)
        scores = []
        for importance, unweighted in steps:
            state.update(importance=importance, unweighted=unweighted)
            scores.append(state.model().explain("Up", "Cars").score)
        return scores

    models = [
        smss.SMSS(network.unweighted() if plain else network, "Film", "open", importance=importance)
        for importance, plain in steps
    ]
    scores = run(action)[0]
    assert scores == pytest.approx([model.explain("Up", "Cars").score for model in models])
    assert len(set(scores)) == 4


def test_importance_and_the_switch_for_link_weights_are_in_the_url(open_app):
    assert "setting-weighted" not in [toggle.key for toggle in open_app().sidebar.toggle]
    app = open_app(launch=Launch(smss.load(FILMS)), importance=["Film-Actor:0", "Film-Genre:2.5"])
    app.sidebar.toggle(key="setting-weighted").set_value(False).run()
    assert (query(app)["importance"], query(app)["unweighted"]) == (["Film-Actor:0", "Film-Genre:2.5"], ["1"])


def test_a_setting_that_the_rule_cannot_take_changes_nothing_and_offers_a_way_round(open_app, words):
    app = open_app(match="open", importance="Paper-Term:5")
    before = settings(app)
    app.sidebar.button_group(key="setting-match").set_value("all").run()
    assert settings(app) == before
    assert app.sidebar.button_group(key="setting-match").value == "open"
    assert "relations have no importance" in words(app)
    assert "--" not in words(app)
    next(button for button in app.button if "every importance to 1" in button.label).click().run()
    assert (settings(app).rule, settings(app).importance) == ("all", ())
