"""The examples in the docs run, and their links lead somewhere."""

import doctest
import inspect
import re
import shlex
from operator import attrgetter
from pathlib import Path

import pytest

import smss_core as smss
from smss_core.cli import main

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


def test_ci_runs_the_readmes_test_command():
    command = (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()[-1]
    assert "pytest" in command
    assert command in (ROOT / "README.md").read_text(encoding="utf-8")
