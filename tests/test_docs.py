"""The examples in the docs run, and their links lead somewhere."""

import doctest
import inspect
import re
import shlex
from operator import attrgetter
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import smss_core as smss
from smss_core.cli import main
from smss_core.network import Relation
from smss_core.objects import Objects

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@having("pycon")
def test_sessions_give_what_they_show(page):
    result = doctest.testfile(str(page), False, encoding="utf-8", optionflags=doctest.NORMALIZE_WHITESPACE)
    assert result.attempted
    assert not result.failed


@having("python")
def test_programs_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)
    assert "smss" in names


@pytest.mark.parametrize(
    "line", [line for page in PAGES for block in blocks(page, "console") for line in block.splitlines()]
)
def test_commands_run(line, capsys):
    with pytest.raises(SystemExit) as ended:
        main(shlex.split(line)[1:])
    assert ended.value.code == 0
    assert len(capsys.readouterr().out.splitlines()) > 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_python_reference_gives_true_signatures():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    calls = re.findall(r"^(?:\| )?`([\w.]+)(\(.*?\))`", text, re.MULTILINE)
    assert len(calls) > 15
    for name, written in calls:
        found = inspect.signature(attrgetter(name)(smss)).parameters.values()
        true = ", ".join(str(each.replace(annotation=each.empty)) for each in found if each.name != "self")
        pattern = re.escape(written).replace("…", ".*")
        assert re.fullmatch(pattern, f"({true.replace(repr(smss.Limits()), 'Limits()')})"), name


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    pages = " ".join(data.get("text/html", "") for data in shown)
    assert all(text in pages for text in ("Dish-Minutes", "of the vote", "They share", "<iframe"))
    assert any("application/vnd.plotly.v1+json" in data for data in shown)


def test_cards_escape_names():
    name = "<img src=x>"
    ends = Relation.from_positions((name, "B"), [0, 1], [0, 0], (2, 1))
    network = smss.Network([Objects(name, [name, "b"]), Objects("B", [name])], [ends], name=name)
    model = smss.SMSS(network, name, "open")
    for shown in (network, model, model.explain(name, "b")):
        assert "&lt;img src=x&gt;" in shown._repr_html_()
        assert "<img" not in shown._repr_html_()
        assert len(repr(shown)) < 200


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^(.*pytest.*) \|\| failed=1$", (ROOT / ".ci" / "run").read_text("utf-8"), re.M)
    assert command in (ROOT / "README.md").read_text(encoding="utf-8")
