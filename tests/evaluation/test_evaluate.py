import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.cluster import KMeans
from sklearn.metrics import ndcg_score, normalized_mutual_info_score

import smss_core as smss
from smss_core.cli import main
from smss_core.evaluation.candidates import Candidate
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.judge import Judge
from smss_core.evaluation.labels import Labels
from smss_core.evaluation.summary import chosen_smss, verdict
from smss_core.evaluation.tuning import GRID, grid, search
from smss_core.measures.spec import ModelSpec

PATH = "Author,Paper,Term,Paper,Author"
STRUCTURE = "Author,Paper,(Term,Venue),Paper,Author"
SPEC = ModelSpec("Author", "all")
TOY_LABELS = {"Chuan Shi": "a", "Philip S. Yu": "a", "Jiawei Han": "b", "Xifeng Yan": "b"}


def plain_precision(scores, classes, sources, top=10):
    nearest = {name: scores.loc[name].drop(name).nlargest(top).index for name in sources}
    return np.mean([classes[other] == classes[name] for name in sources for other in nearest[name]])


def model_matrix(network, row):
    if row.measure == "SMSS":
        return smss.SMSS(network, "Author", row.match).matrix(row.decay, row.weights)
    bias = {} if row.measure == "PathSim" else {"bias": row.bias}
    return getattr(smss, row.measure)(network, row.structure, **bias).matrix()


def test_the_table_agrees_with_plain_use_of_the_measures(planted, classes, grades):
    table = smss.evaluate(planted, "author", classes, grades=grades, structures=[PATH], decay=0.7, bias=0.5)
    assert table["measure"].tolist() == ["SMSS", "PathSim", "BPCRW"]
    assert (table["decay"][0], table["bias"][2]) == (0.7, 0.5)
    graded = pd.DataFrame(grades).groupby(0)
    for row in table.itertuples():
        scores = model_matrix(planted, row)
        runs = [KMeans(4, n_init=10, random_state=seed).fit_predict(scores) for seed in range(5)]
        values = [normalized_mutual_info_score(list(classes.values()), run) for run in runs]
        assert (row.nmi, row.nmi_spread) == pytest.approx((np.mean(values), np.std(values)))
        assert row.precision_at_k == pytest.approx(plain_precision(scores, classes, classes))
        gains = [ndcg_score([part[2]], [scores.loc[source, part[1]]]) for source, part in graded]
        assert row.ndcg == pytest.approx(np.mean(gains))


def test_every_structure_on_offer_takes_part(toy):
    table = smss.evaluate(toy, "Author", TOY_LABELS, match=("all", "any"))
    assert table["measure"].value_counts().to_dict() == {"SMSS": 2, "PathSim": 5, "BPCRW": 4, "BSCSE": 1}


def test_an_importance_goes_to_the_open_rule_also_when_tuned(planted, classes):
    importance, options = {"Paper-Venue": 20}, {"structures": [], "match": ("any", "auto")}
    table = smss.evaluate(planted, "Author", classes, importance=importance, **options)
    assert table["match"].tolist() == ["any", "open"]
    assert '"auto" stands for the "open" rule' in table.attrs["notes"][0]
    model = smss.SMSS(planted, "Author", "open", importance=importance)
    assert table["precision_at_k"][1] == pytest.approx(plain_precision(model.matrix(), classes, classes))

    grades = [("Author 1", name, at % 4) for at, name in enumerate(model.rank("Author 1", 30)["id"])]
    tuned = [
        smss.evaluate(
            planted, "Author", grades=grades, structures=[], match="open", tune=True, importance=each
        )
        for each in (importance, None)
    ]
    assert tuned[0]["settings"].tolist() == ["untuned", "tuned"]
    assert tuned[0]["validation"][1] != tuned[1]["validation"][1]
    with pytest.raises(smss.SMSSError, match='"open" rule'):
        smss.evaluate(planted, "Author", classes, importance=importance)


def test_a_structure_that_is_too_large_keeps_its_row_and_spares_the_others(toy):
    structures, limits = ["Author,Paper,Author", STRUCTURE], smss.Limits(entries=40)
    table = smss.evaluate(toy, "Author", TOY_LABELS, structures=structures, limits=limits)
    refused = table["note"].str.contains("the limit is 40")
    assert refused.tolist() == table["nmi"].isna().tolist() == [True, False, True, False, True]
    assert verdict(table, "nmi").smss is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"structures": ["Venue,Paper,Venue"]}, "must start and end at Author"),
        ({"tune": True}, "too few to tune"),
        ({"tune": "ndcg"}, "ndcg needs grades"),
        ({"seed": -1}, "seed"),
        ({"sample": 2.5}, "whole number"),
        ({"sample": "3"}, "whole number"),
        ({"match": None}, "no matching rule"),
        ({"structures": 5}, "text or a list of layers"),
        ({"limits": 5}, "Limits"),
        ({"features": "year"}, "columns of each type"),
        ({"match": "some"}, "no matching rule"),
        ({"limits": smss.Limits(matrix_side=3)}, "--sample"),
        ({"labels": None}, "Give labels, grades or both"),
    ],
)
def test_bad_options_are_explained(toy, options, message):
    with pytest.raises(smss.SMSSError, match=message):
        smss.evaluate(toy, "Author", **{"labels": TOY_LABELS} | options)


@pytest.mark.parametrize("count", [2, 3])
def test_the_grid_is_the_papers(count):
    start = Candidate("SMSS", SPEC, decay=0.5, weights=(1 / count,) * count)
    draws = [grid(start, seed) for seed in range(40)]
    assert {setting.decay for setting in draws[0]} == set(GRID)
    weights = np.array([[setting.weights for setting in one] for one in draws if len(one) == 45])
    np.testing.assert_allclose(weights.sum(axis=2), 1)
    means = weights[:, :, 0].reshape(-1, 9).mean(axis=0)
    np.testing.assert_allclose(means, np.arange(9, 0, -1) / 10, atol=0.04)
    assert [setting.bias for setting in grid(Candidate("BPCRW", SPEC, PATH, bias=1), 0)] == list(GRID)


def test_a_tie_goes_to_the_setting_nearest_the_given_one():
    start = Candidate("BPCRW", SPEC, PATH, bias=1)
    best, value = search(start, lambda setting: {"nmi": float(setting.bias < 0.6)}, "nmi", 0)[0]
    assert (best, value) == (replace(start, bias=0.5), 1)


def test_settings_are_chosen_on_one_part_and_reported_on_the_rest(planted, classes):
    table = smss.evaluate(planted, "Author", classes, structures=[PATH], tune="precision_at_k", curve=True)
    seen = Judge(Labels.read(planted, "Author", classes), None).split("nmi", 0)[0].labels.ids
    rest = [name for name in classes if name not in seen]
    assert len(seen) == len(rest) == 20
    for row in table.itertuples():
        scores = model_matrix(planted, row)
        assert row.precision_at_k == pytest.approx(plain_precision(scores, classes, rest))

    def validated(scores):
        return plain_precision(scores.loc[list(seen), list(seen)], classes, seen, top=5)

    model, best = smss.SMSS(planted, "Author"), chosen_smss(table, "nmi")
    tried = grid(Candidate("SMSS", SPEC, decay=0.5, weights=(0.5, 0.5)), 0)
    most = max(validated(model.matrix(setting.decay, setting.weights)) for setting in tried)
    assert best["validation"] == pytest.approx(most) == validated(model_matrix(planted, best))
    walk = table.query("measure == 'BPCRW' and settings == 'tuned'").iloc[0]
    most = max(validated(smss.BPCRW(planted, PATH, bias).matrix()) for bias in GRID)
    assert walk["validation"] == pytest.approx(most)
    assert table.query("settings == 'curve'")["decay"].tolist() == list(GRID)


@pytest.mark.parametrize("sources", [1, 2])
def test_grades_are_split_with_no_overlap(planted, grades, sources):
    whole = Grades.read(planted, "Author", grades[: 39 * sources])
    validation, rest = (set(judge.grades.rows) for judge in Judge(None, whole).split("ndcg", 0))
    assert validation and rest and not validation & rest and validation | rest == set(whole.rows)


def test_progress_only_moves_forward_and_can_abandon_the_work(toy):
    seen = []
    with smss.reporting(lambda task, done, total: seen.append(done / total)):
        smss.evaluate(toy, "Author", TOY_LABELS, structures=[PATH])
    assert seen == sorted(seen) and set(seen) == {0, 1 / 3, 2 / 3}
    with pytest.raises(ZeroDivisionError), smss.reporting(lambda task, done, total: 1 / (1 - done)):
        smss.evaluate(toy, "Author", TOY_LABELS)


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["evaluate", *map(str, arguments)])
    return stop.value.code, *capsys.readouterr()


def test_the_command_gives_the_numbers_of_the_library(
    planted, classes, grades, tmp_path, capsys, monkeypatch
):
    pd.Series(classes).to_csv(tmp_path / "labels.csv", header=False)
    pd.DataFrame(grades, columns=["source", "target", "grade"]).to_csv(tmp_path / "grades.csv", index=False)
    monkeypatch.setattr(smss, "load", lambda *sources, **options: planted)
    files = ["--labels", tmp_path / "labels.csv", "--grades", tmp_path / "grades.csv"]
    options = [
        "--structure",
        STRUCTURE,
        "--tune-for",
        "ndcg",
        "--seed",
        3,
        "--match",
        "any",
        "--format",
        "json",
    ]
    code, out, err = run(capsys, "planted", "--type", "Author", *files, *options)
    expected = smss.evaluate(
        planted, "Author", classes, grades=grades, structures=[STRUCTURE], tune="ndcg", seed=3, match="any"
    )
    columns = ["measure", "structure", "settings", "nmi", "precision_at_k", "ndcg"]
    assert code == 0 and "chosen on 1 of the 2 graded sources" in err
    assert [[row[key] for key in columns] for row in json.loads(out)] == expected[columns].to_numpy().tolist()


@pytest.mark.parametrize("format", ["table", "csv"])
def test_the_command_takes_an_examples_labels(capsys, format):
    options = ["--type", "Gene", "--sample", 30, "--structure", "Gene,GO,Gene", "--without", "Compound"]
    code, out, err = run(capsys, "synthetic-biological", *options, "--format", format)
    assert (code, len(out.splitlines())) == (0, 4) and "nan" not in out.lower()
    assert "sample of 30 of the 2,018" in err


def test_the_command_says_what_is_missing(capsys):
    code, out, err = run(capsys, "toy", "--type", "Author")
    assert (code, out) == (1, "") and "Give --labels, --attribute or --grades" in err


def test_dblp_venues_fall_into_their_areas(dblp, real_data):
    table = smss.evaluate(dblp, "venue", real_data / "venue_areas.csv", structures=["venue,paper,venue"])
    assert table["nmi"][0] > 0.85
    # A paper has one venue, so that path ties all 19 others, of which 4 share the area.
    assert table["precision_at_k"][1] == pytest.approx(4 / 19)
    assert table.attrs["notes"] == ["Classes are small, so even a perfect precision at 10 is 0.40."]
