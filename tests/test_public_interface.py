"""What programs written against a release rely on. Each `stored/interface-N.json` adds to those before it."""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

import smss_core as smss
from pages.parts.session import address
from smss_core.cli import commands, main

ROOT = Path(__file__).parents[1]
RELEASES = [
    json.loads(file.read_text(encoding="utf-8"))
    for file in sorted(ROOT.glob("tests/stored/interface-*.json"))
]
# The docs name these beside the package's own names.
DEEPER = [
    "datasets.synthetic:bibliographic",
    "datasets.synthetic:biological",
    "figures.heatmap:heatmap",
    "figures.quality:quality_plot",
]


def pins(section):
    return [entry for release in RELEASES for entry in release[section].items()]


def names(section):
    return sorted({name for release in RELEASES for name in release[section]})


def resolved(name):
    module, _, path = name.rpartition(":")
    found = import_module(f"smss_core.{module}") if module else smss
    for part in path.split("."):
        found = getattr(found, part)
    return found


def parameters(function):
    """Each with its default, and with a star before those that only a keyword can give."""
    if function is smss.SMSSError:
        return []
    found = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    written = [
        "*" * (each.kind == each.KEYWORD_ONLY) + str(each.replace(annotation=each.empty)) for each in found
    ]
    return [text.replace(repr(smss.Limits()), "Limits()") for text in written]


def keys(value):
    """The keys of some JSON, with those of its lists of records as `list.key`."""
    record = value[0] if isinstance(value, list) else value
    lists = {
        key: inner for key, inner in record.items() if isinstance(inner, list) and dict in map(type, inner)
    }
    return [*record, *(f"{key}.{each}" for key, inner in lists.items() for each in keys(inner))]


def flags(command):
    group = get_command(commands)
    options = (group.commands[command] if command else group).params
    return [flag for option in options for flag in option.opts if flag.startswith("-")]


def test_every_name_is_pinned():
    assert {*smss.__all__, *DEEPER} <= set(names("calls"))


@pytest.mark.parametrize(("name", "pinned"), pins("calls"))
def test_a_call_keeps_its_arguments(name, pinned):
    now = parameters(resolved(name))
    assert now[: len(pinned)] == pinned
    assert all("=" in added for added in now[len(pinned) :])


def test_names_stay_in_the_modules_that_defined_them():
    for file in ROOT.glob("tests/stored/modules-*.json"):
        for module, defined in json.loads(file.read_text(encoding="utf-8")).items():
            assert all(callable(resolved(f"{module}:{name}")) for name in defined)
    assert resolved("readers.loading:load") is resolved("readers:load") is smss.load


def test_results_keep_their_attributes(toy):
    model = smss.SMSS(toy, "Author")
    results = {
        "network": toy,
        "objects": toy.objects["Author"],
        "relation": toy.relations[0],
        "model": model,
        "structure": model.structure,
        "explanation": model.explain("Jiawei Han", "Xifeng Yan"),
        "coverage": model.coverage(),
        "too large": smss.TooLargeError(""),
    }
    for kind, pinned in pins("attributes"):
        assert set(pinned) <= set(dir(results[kind]))


@pytest.mark.parametrize(("command", "pinned"), pins("flags"))
def test_a_command_keeps_its_flags(command, pinned):
    assert set(pinned) <= set(flags(command))


@pytest.mark.parametrize(("line", "pinned"), pins("json"))
def test_a_command_keeps_its_json_keys(line, pinned, capsys):
    with pytest.raises(SystemExit):
        main([*line.split("|"), "--format", "json"])
    assert set(pinned) <= set(keys(json.loads(capsys.readouterr().out)))


def test_a_renamed_class_keeps_its_released_name():
    assert (
        resolved("inspection:Table") is resolved("inspection.table:Table") is resolved("inspection:Excerpt")
    )


def test_the_pages_keep_their_addresses():
    pages = re.findall(r'st.Page\("pages/(\w+).py"(.*)', (ROOT / "app.py").read_text(encoding="utf-8"))
    named = [
        (re.findall(r'url_path="(.*?)"', rest) or [file])[0] for file, rest in pages if "default" not in rest
    ]
    assert set(names("pages")) <= set(named)


def test_the_url_keeps_its_parameters():
    assert set(names("parameters")) <= set(address.PARAMETERS)


def test_public_names_have_examples_and_list_their_parameters():
    """Ruff checks that a function's list is whole, but not that there is one, nor a class's."""
    for name in names("calls"):
        owner, _, method = name.rpartition(".") if ":" not in name else ("", "", "")
        text = inspect.getdoc(resolved(name))
        assert ">>>" in text or (owner and f".{method}(" in inspect.getdoc(resolved(owner))), name
        listed = re.findall(r"^([*\w, ]+)(?: :.*)?\n    ", text, re.MULTILINE)
        taken = {re.match(r"\**(\w+)", each)[1] for each in parameters(resolved(name))}
        assert taken <= set(re.findall(r"\w+", " ".join(listed))), name
