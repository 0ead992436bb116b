from pathlib import Path

import pytest

import smss_core as smss
from smss_core.readers import editing
from smss_core.readers.inputs import Inputs

STORED = Path(__file__).parents[1] / "stored"
LINKS = '[[links]]\ntable = "a.csv"\nsource = { type = "A", id = "x" }\ntarget = { type = "B", id = "y" }\n'
OBJECTS = 'version = 1\n[[objects]]\ntable = "a.csv"\ntype = "A"\nid = "x"\nattributes = ["y"]\n'


def test_the_stored_version_1_recipe_still_means_the_same(links):
    network = smss.load(STORED / "recipe-1" / "recipe.toml")
    assert network.name == "reading group"
    assert network.counts == {"Person": 3, "Book": 2, "Tag": 2, "Shelf": 1, "Loan": 1}
    assert [relation.name for relation in network.relations] == [
        "read",
        "Book-Tag",
        "stands on",
        "Loan-Person",
    ]
    assert links(network) == {
        "book:Emma ~ person:Zoë",
        "book:Ulysses ~ person:=Ben",
        "book:Emma ~ tag:Classic",
        "book:Emma ~ tag:Comedy",
        "book:Ulysses ~ tag:Classic",
        "book:Emma ~ shelf:1",
        "loan:1 ~ person:p3",
    }
    assert network.objects["Person"].attributes == {"city": ("Lyon", "Oslo", ""), "class": ("staff", "", "")}


def test_a_stored_recipe_for_a_drawing_with_a_group_still_opens(links):
    assert links(smss.load(STORED / "recipe-1-yed" / "recipe.toml")) == {"book:Emma ~ shelf:Novels"}


def test_the_stored_recipe_with_surnames_marks_and_other_keys(links):
    network = smss.load(STORED / "recipe-3" / "recipe.toml")
    assert (network.objects["Member"].ids, network.counts["Note"]) == (("1", "2"), 2)
    assert links(network) == {
        "club:chess ~ member:Ana Roe",
        "club:chess ~ member:Ben Ide",
        "club:choir ~ member:Ben Ide",
        "member:Ana Roe ~ note:Minutes",
        "member:Ben Ide ~ note:Minutes",
    }


def test_the_stored_recipe_with_kinds_and_tidy_lists(links):
    network = smss.load(STORED / "recipe-4" / "recipe.toml")
    assert network.objects["Note"].stated_kinds == {"room": "category"}
    assert links(network) == {
        "note:Tides ~ page:Fog",
        "note:Tides ~ page:Moon",
        "note:Fog ~ page:Moon",
        "crop:Roots (beets, leeks) ~ note:Tides",
        "crop:Herbs ~ note:Tides",
        "crop:Herbs ~ note:Fog",
        "crop:Salt, coarse ~ note:Fog",
        "note:Tides ~ state:urgent",
        "note:Fog ~ state:done",
    }


def test_the_stored_recipe_survives_being_written_again():
    recipe = smss.Recipe.from_text((STORED / "recipe-1" / "recipe.toml").read_text(encoding="utf-8"))
    assert smss.Recipe.from_text(recipe.text()) == recipe


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LINKS, "has no version"),
        ("version = 2", "version 2, and this release reads version 1"),
        ("version = 1\n[[links]\n", "not valid TOML.*line 2"),
        (
            "version = 1\n" + LINKS.replace("target", "targte"),
            'links 1 has the unknown key "targte". Did you mean "target"',
        ),
        ("version = 1\n" + LINKS.replace('table = "a.csv"', ""), 'lacks the key "table"'),
        ("version = 1\n" + LINKS.replace('"x"', "true"), "links 1 source id must be text"),
        ("version = 1\n" + LINKS.replace('"x"', '"z"'), 'no column "z"'),
        ("version = 1\n" + LINKS.replace("a.csv", "c.csv"), 'names the table "c.csv"'),
        ("version = 1\n" + LINKS.replace('type = "A",', ""), "no objects are listed"),
        ('version = 1\n[[objects]]\ntable = "a.csv"\nid = "x"', "has no type"),
        (OBJECTS + 'kinds = { y = "amount" }', 'unknown kind "amount"'),
        (OBJECTS + 'kinds = { z = "date" }', "not among its attributes"),
        ('version = 1\n[files."a.csv"]\nencoding = "rot13"', "no known encoding"),
        ('version = 1\n[files."a.csv"]\nseparator = ""', "separator that cannot be used"),
    ],
)
def test_mistakes_are_named(text, cause, read):
    with pytest.raises(smss.SMSSError, match=cause):
        read({"a.csv": "x,y\n1,2", "b.csv": "x,y\n1,2", "recipe.toml": text})


def test_a_recipe_serves_the_same_export_under_another_name(read):
    assert read({"march.csv": "X,Y\n1,2", "r.toml": "version = 1\n" + LINKS}).counts == {"A": 1, "B": 1}


def test_a_recipe_with_no_blocks_only_steers_the_guess(read):
    recipe = 'version = 1\n[files."a.csv"]\nseparator = "/"\n[type_names]\nauthor = "Writer"'
    assert read({"a.csv": "Book/Author\nEmma/Jane", "r.toml": recipe}).counts == {"Book": 1, "Writer": 1}


def test_a_relation_with_no_links_is_left_out_with_a_note(read):
    empty = LINKS.replace('"y"', '"z"').replace('"B"', '"C"') + 'relation = "never"'
    network = read({"a.csv": "x,y,z\n1,2,", "r.toml": "version = 1\n" + LINKS + empty})
    assert network.types == ("A", "B")
    assert 'relation "never" has no links' in str(network.notes)


def test_a_where_that_no_row_passes_is_a_doubt(read):
    files = {"a.csv": "x,y,kind\n1,2,loan\n1,3,gift"}
    recipe = "version = 1\n" + LINKS + LINKS + 'where = { kind = "lone" }'
    (doubt,) = read(files | {"r.toml": recipe}).doubts
    assert 'column "kind" has "loan"' in doubt
    assert not read(files | {"r.toml": recipe.replace("lone", "loan")}).doubts


def test_a_recipe_states_a_kind_and_needs_no_links(read):
    files = {"a.csv": "x,y\na,10\nb,20.5"}
    assert read(files | {"r.toml": OBJECTS}).objects["A"].kinds == {"y": "number"}
    network = read(files | {"r.toml": OBJECTS + 'kinds = { y = "category" }'})
    assert (network.objects["A"].stated_kinds, network.relations) == ({"y": "category"}, ())


def test_a_list_is_tidied_only_where_the_recipe_says_so(read):
    files, recipe = (
        {"a.csv": 'x,y\n1,"a (b, c), ..."'},
        "version = 1\n" + LINKS.replace('"y"', '"y", split = ","'),
    )
    assert read(files | {"r.toml": recipe}).objects["B"].ids == ("a (b", "c)", "...")
    tidy = recipe.replace('","', '",", tidy = true')
    assert read(files | {"r.toml": tidy}).objects["B"].ids == ("a (b, c)",)


def test_corrections_carry_through(links):
    file = smss.File("a.csv", b"Title,Authors,Year\nFirst,Ana/Ben,2001\nSecond,Ben,2001")
    recipe, table = smss.guess_recipe(file), Inputs([file]).tables(smss.Recipe())[0]
    recipe = editing.with_linked_columns(recipe, table, recipe.objects[0], ["Year"])
    recipe = editing.changed(recipe, recipe.objects[0], type="Book")
    recipe = editing.with_type_name(editing.with_type_name(recipe, "Year", "Date"), "Date", "Era")
    assert links(smss.load(file, recipe=recipe)) == {"book:First ~ era:2001", "book:Second ~ era:2001"}
    assert editing.with_role(recipe, table, editing.UNUSED).tables == []
