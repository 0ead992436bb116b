from collections import Counter

import pandas as pd
import pytest

import smss_core as smss
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.labels import Labels, attribute_labels, class_attributes
from smss_core.objects import Objects

GIVEN = {"Chuan Shi": "1", "Philip S. Yu": "1", "Jiawei Han": "2"}
LINES = "".join(f"{name},{label}\n" for name, label in GIVEN.items())


@pytest.mark.parametrize(
    "given",
    [
        {"jiawei han": 2, " Chuan Shi": 1.0, "Philip S. Yu": "1"},
        pd.Series(GIVEN),
        pd.DataFrame(GIVEN.items()),
        list(GIVEN.items()),
        LINES.encode(),
        f"who,area\n{LINES}".encode(),
        f"author;area\n{LINES}".replace(",", ";").encode("utf-16"),
    ],
)
def test_every_form_gives_the_same_labels(toy, given):
    labels = Labels.read(toy, "author", given)
    assert (dict(zip(labels.ids, labels.classes, strict=True)), labels.notes) == (GIVEN, ())


def test_what_is_skipped_is_counted(toy):
    notes = Labels.read(toy, "Author", f"Nobody,1\n{LINES}Xifeng Yan,\n".encode()).notes
    assert notes == (
        'Skipped 1 of the 4 names in the labels, for matching no Author: "Nobody".',
        "Skipped 1 of 5 labels, for an empty cell.",
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            {"Ann": "a", "Bo": "b"},
            'match no object of type Author: they name "Ann", "Bo".*such as "Chuan Shi"',
        ),
        ({"VLDB": "a", "CIKM": "b"}, "They fit the type Venue"),
        (dict.fromkeys(GIVEN, "a"), 'single class "a"'),
        ({"Chuan Shi": "a", "Jiawei Han": "b", "Ann": "c"}, "fewer objects than classes"),
        ({"Chuan Shi": "a", "Jiawei Han": "b"}, "a class of its own"),
        ([*GIVEN.items(), ("chuan shi", "2")], "two classes"),
        ({}, "no labels"),
        (b"Chuan Shi,1,a\nJiawei Han,2,b\n", "needs 2 columns, object and class"),
        (["a", "b"], "needs 2 columns"),
        (b"", "empty"),
        ("no-such-labels.csv", "no-such-labels.csv"),
    ],
)
def test_labels_that_cannot_judge_are_explained(toy, given, message):
    with pytest.raises(smss.SMSSError, match=message):
        smss.evaluate(toy, "Author", given)


def test_a_sample_keeps_every_class_in_proportion():
    labels = Labels(tuple(map(str, range(101))), ("a",) * 80 + ("b",) * 20 + ("c",))
    assert Counter(labels.sample(21, seed=0).classes) == {"a": 16, "b": 4, "c": 1}
    assert labels.sample(21, seed=0) == labels.sample(21, seed=0) != labels.sample(21, seed=1)
    with pytest.raises(smss.SMSSError, match="too small for 3 classes"):
        labels.sample(3, seed=0)


def test_attributes_that_can_be_labels():
    objects = Objects("Film", "abcd", attributes={"url": "1234", "kind": ["x", "x", "y", ""], "one": "zzzz"})
    assert class_attributes(objects) == ["kind"]
    assert attribute_labels(objects, "kind") == {"a": "x", "b": "x", "c": "y"}
    with pytest.raises(smss.SMSSError, match='Did you mean "kind"'):
        attribute_labels(objects, "kinds")


def test_grades_leave_out_the_source_and_sources_that_say_nothing(toy):
    text = "from,to,grade\nJiawei Han,Jiawei Han,3\nJiawei Han,Xifeng Yan,2\njiawei han,Chuan Shi,0\n"
    grades = Grades.read(toy, "Author", f"{text}Chuan Shi,Xifeng Yan,1\n".encode())
    assert grades.by_source == {"Jiawei Han": {"Xifeng Yan": 2, "Chuan Shi": 0}}
    assert "Skipped 1 of the graded sources" in grades.notes[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("Jiawei Han", "Chuan Shi", 4)], 'is "4". Give a number from 0 to 3'),
        ([("Jiawei Han", "Chuan Shi", "high")], 'is "high"'),
        ([("Jiawei Han", "Chuan Shi", 1), ("Jiawei Han", "Chuan Shi", 2)], "two grades"),
        ([("Jiawei Han", "Chuan Shi", 3), ("Jiawei Han", "Xifeng Yan", 3)], "different grades"),
        ([("Ann", "Bo", 3)], "match no object"),
        ([("Jiawei Han", 3)], "needs 3 columns"),
    ],
)
def test_grades_that_cannot_judge_are_explained(toy, rows, message):
    with pytest.raises(smss.SMSSError, match=message):
        smss.evaluate(toy, "Author", grades=rows)


def test_grades_may_be_nested_by_source_but_a_class_is_one_value(toy):
    given = {"Jiawei Han": {"Chuan Shi": 0.0, "Xifeng Yan": 3.0}}
    assert Grades.read(toy, "Author", given).by_source == given
    with pytest.raises(smss.SMSSError, match="one value"):
        Labels.read(toy, "Author", {"Jiawei Han": ["a", "b"], "Chuan Shi": ["a"], "Xifeng Yan": ["a"]})
