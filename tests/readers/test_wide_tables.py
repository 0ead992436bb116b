import pytest

import smss_core as smss


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["Lee, K.", "Roy, B."], {"Lee, K.", "Roy, B."}),
        (["Lee, Kim", "Roy, Bo"], {"Lee, Kim", "Roy, Bo"}),
        (["Kim Lee, Bo Roy", "Bo Roy"], {"Kim Lee", "Bo Roy"}),
        (["Ana, Ben", "Ben"], {"Ana", "Ben"}),
        (["Lee, K. and Roy, B.", "Roy, B."], {"Lee, K.", "Roy, B."}),
        (["Lee, K., Roy, B.", "Roy, B."], {"Lee, K", "Roy, B."}),
        (["Kim Lee\nBo Roy", "Bo Roy"], {"Kim Lee", "Bo Roy"}),
        (["Kim Lee|Bo Roy|", "bo roy", "N/A"], {"Kim Lee", "Bo Roy"}),
    ],
)
def test_lists_of_people(cells, names, read):
    text = "Title,Authors\n" + "".join(f'Book {number},"{cell}"\n' for number, cell in enumerate(cells))
    assert set(read({"a.csv": text}).objects["Author"].names) == names


def test_numbers_dates_and_prose_are_no_types(read):
    network = read(
        {
            "shop.csv": "SKU,Product name,Brand,Tags,Price,Added,In stock,Description\n"
            '1,Kettle,Acme,"kitchen, steel",20.5,2024-01-02,yes,"Boils, quickly"\n'
            '2,Pan,Acme,"steel, kitchen",20.5,2024-01-02,yes,Fries\n'
            "3,Pan,Bolt,garden,7,2024-01-03,no,Fries\n"
        }
    )
    assert network.counts == {"Product": 3, "Brand": 2, "Tag": 3}
    assert network.objects["Product"].labels == ("Kettle", "Pan (2)", "Pan (3)")


def test_headings_in_another_language(read):
    network = read(
        {"a.csv": "Titel;Regie;Stichworte\nEins;Ana;Meer, Nacht\nZwei;Ana;Nacht, Stadt\nDrei;Ben;Stadt, Meer"}
    )
    assert network.counts == {"Item": 3, "Regie": 2, "Stichworte": 3}


def test_a_place_with_a_comma_is_no_list(read):
    network = read({"a.csv": 'Name,City\nAna,"Paris, France"\nBen,"Lyon, France"\nCy,"Paris, France"'})
    assert network.objects["City"].names == ("Paris, France", "Lyon, France")


def test_a_log_of_ids(read):
    assert read({"a.csv": "userId,movieId,rating\n1,1,4.5\n1,2,3\n2,1,5"}).counts == {"Movie": 2, "User": 2}


def test_tables_of_a_database_join_on_their_ids(read):
    network = read(
        {
            "movies.csv": "movieId,title,genres\n1,Up,Family|Comedy\n2,Cars,Family\n3,Heat,Crime\n",
            "ratings.csv": "userId,movieId,rating\n1,1,4.5\n1,2,3\n2,1,5",
        }
    )
    assert {type.lower(): count for type, count in network.counts.items()} == {
        "movie": 3,
        "user": 2,
        "genre": 3,
    }


@pytest.mark.parametrize(
    ("files", "question"),
    [
        ({"pa.txt": "0 1\n1 1", "ps.txt": "0 0\n1 0"}, 'two columns of "pa.txt"'),
        ({"a.csv": "width,height\n1,2\n3,4"}, 'Which columns of "a.csv"'),
        ({"a.csv": "source_type,source,target\nAuthor,Ana,p1"}, 'no column "target_type"'),
        ({"a.csv": "Title,Tags\nUp,a|b", "b.csv": "Name,Skills\nAna,x|y"}, "fit together"),
    ],
)
def test_what_cannot_be_guessed_is_one_question_with_a_usable_draft(files, question, read):
    with pytest.raises(smss.QuestionError, match=question) as raised:
        read(files)
    assert str(raised.value).count("?") == 1
    assert read(files, recipe=raised.value.draft).link_count > 0


@pytest.mark.parametrize("cell", ["13 Jul 1930 - 15:0{}", "{} oz (284 g)", "1{} fl oz", "{}-Mar-19"])
def test_times_and_sizes_in_looser_spellings_are_no_types(cell, read):
    rows = "".join(f"Dish {letter},soup,{cell.format(1 + at % 3)}\n" for at, letter in enumerate("abcdefgh"))
    assert read({"a.csv": "name,category,served\n" + rows}).types == ("Item", "Category")
