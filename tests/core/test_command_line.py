import csv
import io
import json
import subprocess
import sys
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

import smss_core as smss
from smss_core.cli import main
from tests.support import brute_force
from tests.support.networks import catalogue

TESTS = Path(__file__).parents[1]
AUTHORS = ("toy", "--type", "author")
HAN = (*AUTHORS, "--source", "Jiawei Han")
PAPER = ("--decay", "0.999", "--weights", "0.3,0.7")


@pytest.fixture
def run(capsys):
    def call(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return call


@pytest.fixture
def as_json(run):
    def call(*arguments):
        status, result, notes = run(*arguments, "--format", "json")
        assert status == 0, notes
        return json.loads(result)

    return call


def test_info(as_json, run):
    found = as_json("info", "toy", "--without", "term")
    assert found["objects"] == {"Author": 5, "Paper": 6, "Venue": 4}
    assert found["relations"][0] == {"name": "Author-Paper", "types": ["Author", "Paper"], "links": 16}
    assert "Paper-Term" in run("info", "toy")[1]


def test_layers(as_json, run):
    found = as_json("layers", *AUTHORS)
    assert (found["h0"], found["layers"][:3]) == (2, [["Author"], ["Paper"], ["Term", "Venue"]])
    assert (
        "only linked to each other"
        in run("layers", TESTS / "reference/shapes/triangle.csv", "--type", "Drug")[2]
    )


@pytest.mark.parametrize(("match", "local"), [*product(["all", "any"], [(), ("--local",)]), ("open", ())])
def test_matrix(as_json, toy, match, local):
    expected = brute_force.commuting(toy, "Author", match, 0.999, (0.3, 0.7), bool(local))
    arguments = ("matrix", *AUTHORS, *PAPER, "--match", match, *local)
    np.testing.assert_allclose(as_json(*arguments, "--raw")["values"], expected, atol=1e-10)
    np.testing.assert_allclose(as_json(*arguments)["values"], brute_force.scores(expected), atol=1e-10)


def test_a_baseline_whose_columns_differ(as_json):
    found = as_json("matrix", "toy", "--measure", "bpcrw", "--structure", "Author,Paper,Venue", "--raw")
    assert found["column_names"] == ["TKDE", "CIKM", "VLDB", "SIGKDD"]
    assert found["values"][found["names"].index("Jiawei Han")] == [0, 0, 2, 2]


def test_rank_and_explain_agree(as_json):
    ranking = as_json("rank", *HAN, *PAPER)
    assert ranking[1] == {"id": "Xifeng Yan", "name": "Xifeng Yan", "score": pytest.approx(0.7924878346)}
    why = as_json("explain", *HAN, *PAPER, "--target", "xifeng yan")
    assert sum(term["contribution"] for term in why["terms"]) == pytest.approx(ranking[1]["score"])


def test_rank_all_is_every_single_ranking(as_json, run):
    rows = as_json("rank", *AUTHORS, "--all", "--top", "2")
    assert [row["name"] for row in rows if row["source_name"] == "Jiawei Han"] == ["Yizhou Sun", "Xifeng Yan"]
    table = list(
        csv.DictReader(io.StringIO(run("rank", *AUTHORS, "--all", "--top", "2", "--format", "csv")[1]))
    )
    assert [float(row["score"]) for row in table] == [row["score"] for row in rows]


def test_dblp(run, real_data):
    _, result, _ = run("rank", real_data / "dblp", "--type", "author", "--source", "Christos Faloutsos")
    names = [" ".join(line.split()[1:-1]) for line in result.splitlines()[1:]]
    assert names[:3] == ["Spiros Papadimitriou", "Jimeng Sun", "Jure Leskovec"]
    assert len(names) == 10


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("rank", "toy", "--source", "x"), "--type"),
        (("rank", "toy", "--type", "Autor", "--source", "x"), 'Did you mean "Author"'),
        (("rank", *AUTHORS, "--source", "Jiawei Hann"), 'Did you mean "Jiawei Han"'),
        (("rank", *AUTHORS), "--source"),
        (("rank", *HAN, "--decay", "1"), "below 1"),
        (("rank", *HAN, "--decay", "nan"), "below 1"),
        (("rank", *HAN, "--weights", "1,2,3"), "needs 2 weights"),
        (("rank", *HAN, "--weights", "0,0"), "all 0"),
        (("rank", *HAN, "--weights", "-1,2"), "0 or more"),
        (("rank", *HAN, "--weights", "a;b"), "commas"),
        (("rank", *HAN, "--top", "0"), "1 or more"),
        (("rank", *HAN, "--match", "some"), '"all", "any", "open", "scaled", "auto"'),
        (("rank", *HAN, "--without", "Paper"), "no relation"),
        (("rank", *HAN, "--without", "Topic"), "no type or relation"),
        (("rank", *HAN, "--bias", "0.5"), "--measure bpcrw or bscse"),
        (("rank", *HAN, "--measure", "pathsim"), "--structure"),
        (("rank", *HAN, "--max-entries", "130"), "--match any"),
        (("rank", *HAN, "--importance", "Paper-Term=2"), "--match open"),
        (("rank", *HAN, "--match", "open", "--importance", "Paper-Term"), "Movie-Keyword=5"),
        (("rank", *HAN, "--match", "open", "--local"), "no local approximation"),
        (("find", "toy"), "at least one example"),
        (("find", "toy", "--like", "Jiawei Hann"), 'Did you mean "Jiawei Han"'),
        (("find", "toy", "--like", "Jiawei Han", "--where", "papers"), "is not a filter"),
        (("find", "toy", "--like", "Jiawei Han", "--column", "age"), 'no column "age"'),
        (("find", "toy", "--like", "Jiawei Han", "--format", "ris"), "no papers"),
        (("suggest", "toy", "--like", "Jiawei Han", "--of", "Venue"), 'Choose from "Paper"'),
        (("rank", *HAN, "--measure", "pathsim", "--features"), "--measure smss"),
        (("rank", *HAN, "--measure", "pathsim", "--decay", "0"), "--measure smss"),
        (("matrix", *AUTHORS, "--max-side", "4"), "--max-side"),
        (("info", "no-such-file.csv"), "no-such-file.csv"),
    ],
)
def test_a_mistake_gets_a_short_message(run, arguments, cause):
    status, result, message = run(*arguments)
    assert (status, result) == (1, "")
    assert cause in message.splitlines()[-1]
    assert "fault in smss" not in message


def test_names_cannot_act_on_a_terminal_or_a_spreadsheet(run, as_json, tmp_path):
    path = tmp_path / "links.csv"
    names = ["\x1b[2Jgone", "=1+1", "[bold]李四[/bold]"]
    rows = "".join(f"Author,{name},Paper,p1\n" for name in names)
    path.write_text(f"source_type,source,target_type,target\n{rows}", encoding="utf-8")
    arguments = ("matrix", path, "--type", "Author")
    table = run(*arguments)[1]
    assert "\x1b" not in table
    assert names[2] in table
    assert "\n'=1+1," in run(*arguments, "--format", "csv")[1]
    # The reader takes control characters out of names; what is typed is echoed with escapes.
    assert as_json(*arguments)["names"] == ["[2Jgone", *names[1:]]
    message = run("rank", path, "--type", "Author", "--source", "\x1b[2Jwho")[2]
    assert "\\x1b[2Jwho" in message
    assert "\x1b" not in message


def test_an_encoding_that_is_asked_for_can_be_named(run, as_json, tmp_path):
    file = tmp_path / "links.csv"
    file.write_bytes("source_type,source,target_type,target\nA,Анна,P,1\nA,Борис,P,1\n".encode("cp1251"))
    question = ("rank", file, "--type", "A", "--source", "Анна")
    assert "Which encoding" in run(*question)[2]
    assert [row["name"] for row in as_json(*question, "--encoding", "cp1251")] == ["Борис"]


def test_help_imports_nothing_heavy(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "smss_core", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, encoding="utf-8", cwd=tmp_path, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "rank" in done.stdout
    assert imported.isdisjoint({"numpy", "pandas", "scipy", "streamlit", "sklearn"})
    assert not list(tmp_path.iterdir())


def test_importance_and_link_weights(as_json, run):
    file = TESTS / "reference/weighted/listening.csv"
    asked = ("matrix", file, "--type", "User", "--match", "auto", "--importance", "Plays=3")
    network = smss.load(file)
    for flags, read in (((), network), (("--unweighted",), network.unweighted())):
        expected = brute_force.commuting(read, "User", "open", importance={"plays": 3})
        np.testing.assert_allclose(as_json(*asked, *flags)["values"], expected, atol=1e-8)
    assert 'The "open" rule (ours' in run(*asked)[2]
    assert "--match open uses them" in run("matrix", file, "--type", "User")[2]


def test_an_empty_ranking_names_the_automatic_rule(run):
    asked = ("rank", "toy", "--type", "Paper", "--source", "HeteSim")
    assert "--match auto" in run(*asked)[2]
    assert len(run(*asked, "--match", "auto")[1].splitlines()) == 6


def test_one_type_needs_no_flag(as_json):
    assert as_json("layers", TESTS / "reference/shapes/one-type.csv", "--match", "open")["h0"] == 1


def test_reasons(as_json, run):
    assert as_json("rank", *HAN, "--reasons", 2)[1]["reasons"] == ["PathSelClus", "PathSim"]
    rows = list(
        csv.DictReader(io.StringIO(run("rank", *AUTHORS, "--all", "--reasons", 2, "--format", "csv")[1]))
    )
    assert {"PathSelClus · PathSim", "HeteSim · HeProjI"} <= {row["reasons"] for row in rows}


def test_doubts_are_warnings(as_json, run):
    toy = smss.load("toy")
    doubted = smss.Network(toy.objects.values(), toy.relations, doubts=["Half the rows were skipped."])
    assert as_json("info", "toy")["doubts"] == []
    with patch.object(smss, "load", return_value=doubted):
        assert as_json("info", "toy")["doubts"] == ["Half the rows were skipped."]
        assert "Warning: Half the rows were skipped." in run("rank", *HAN)[2]


def test_page_writes_what_save_page_does(run, toy, tmp_path):
    status, said, _ = run("page", *HAN, *PAPER, "--credit", "Ours", "--output", tmp_path / "han.html")
    assert status == 0
    assert "han.html" in said
    expected = smss.WebPage(smss.SMSS(toy, "Author"), "Jiawei Han", 0.999, (0.3, 0.7), credit="Ours")
    assert (tmp_path / "han.html").read_bytes() == expected.html.encode()


@pytest.fixture
def shows(tmp_path):
    smss.save(catalogue(), tmp_path / "shows.zip")
    return tmp_path / "shows.zip"


def test_find_takes_the_type_from_the_examples_and_adds_features(as_json, shows):
    asked = ("--like", "s1", "--like", "s2", "--unlike", "s3", "--text", "dragon", "--where", "year>=1995")
    rows = as_json("find", shows, *asked, "--column", "year")
    model = smss.SMSS(catalogue().with_features(), "Show", "scaled")
    expected = model.find(["s1", "s2"], ["s3"], "dragon", ["year>=1995"], columns=["year"])
    assert [(row["id"], row["year"]) for row in rows] == list(
        zip(expected["id"], expected["year"], strict=True)
    )
    assert [row["score"] for row in rows] == pytest.approx(expected["score"].tolist())
    assert as_json("find", "toy", "--like", "PathSim", "--reasons", 0) == as_json(
        "rank", "toy", "--type", "Paper", "--source", "PathSim", "--match", "open"
    )


@pytest.mark.parametrize("most", [1, 2])
def test_finds_csv_names_as_many_reasons_as_are_asked_for(run, most):
    out = run("find", "toy", "--like", "Chuan Shi", "--format", "csv", "--reasons", most)[1]
    (row,) = csv.DictReader(io.StringIO(out))
    assert (row["rank"], row["reasons"]) == ("1", " · ".join(["HeteSim", "HeProjI"][:most]))


def test_old_commands_take_features_only_when_told(as_json, shows):
    asked = ("rank", shows, "--type", "Show", "--source", "s1", "--match", "auto")
    for flags, network in (((), catalogue()), (("--features",), catalogue().with_features())):
        expected = smss.SMSS(network, "Show", "auto").rank("s1")["score"].tolist()
        assert [row["score"] for row in as_json(*asked, *flags)] == pytest.approx(expected)
    plain = as_json("find", shows, "--like", "s1", "--no-features", "--reasons", 0)
    assert plain == as_json(*asked)


def test_a_csv_has_the_query_and_the_settings(run, shows):
    result = run("suggest", shows, "--of", "actor", "--like", "s1", "--decay", "0.3", "--format", "csv")[1]
    row = next(csv.DictReader(io.StringIO(result)))
    assert [row[name] for name in ("rank", "like", "suggested", "rule", "decay")] == [
        "1",
        "Show 1",
        "Actor",
        "scaled",
        "0.3",
    ]
    assert "Show-plot" in row["features"]
    assert row["voters"].startswith("Show ")


def test_filters_apply_to_every_ranking(as_json, shows):
    rows = as_json(
        "rank",
        shows,
        "--type",
        "Show",
        "--match",
        "open",
        "--all",
        "--where",
        "year>2015",
        "--column",
        "year",
    )
    assert min(int(row["year"]) for row in rows) > 2015
    assert len({row["source_id"] for row in rows}) > 50


def test_the_check_needs_no_example(run, shows):
    status, result, notes = run(
        "suggest", shows, "--of", "Actor", "--check", "--sample", 12, "--format", "json"
    )
    assert status == 0
    assert [(row["method"], row["hidden"]) for row in json.loads(result)][::2] == [
        ("SMSS", 12),
        ("personalised PageRank", 12),
    ]
    assert "came back in the top 10" in notes


def test_a_repeated_option_is_a_warning(run):
    assert "smss find --like" in run("rank", *HAN, "--source", "Chuan Shi")[2]
    assert "Warning: --top takes one value" in run("rank", *HAN, "--top", 1, "--top", 2)[2]
    assert (
        "Warning" not in run("rank", *HAN, "--without", "Term", "--without", "Venue", "--local", "--local")[2]
    )


def test_only_info_prints_routine_notes(run):
    file = TESTS / "reference/toy.csv"
    assert "Read 42 rows" in run("info", file)[2]
    assert "Read 42 rows" not in run("rank", file, *HAN[1:])[2]


def test_a_tie_that_is_cut_is_named(run):
    assert "1 more ties with the last row" in run("rank", *AUTHORS, "--source", "Xifeng Yan", "--top", 1)[2]


def test_windows_changes_no_name_but_paths_may_have_wildcards(as_json):
    with patch("smss_core.cli.commands") as commands:
        main(["info", "toy"])
    assert commands.call_args.kwargs["windows_expand_args"] is False
    assert as_json("info", TESTS / "reference/to*.csv")["objects"]["Author"] == 5


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_called_that():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "smss_core", "rank", *HAN]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "The disk is full" in done.stderr
