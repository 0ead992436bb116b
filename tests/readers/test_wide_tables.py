import random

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


def test_every_other_column_is_kept_as_written(read):
    story = "A long tale of two towns and of all the people who lived and worked in them in the year {}"
    rows = [
        (f"Film {n}x", "ab"[n % 2] + "cde"[n % 3], f"${n},000", story.format(n % 150)) for n in range(300)
    ]
    text = "title,genre,budget,plot\n" + "".join('{},{},"{}",{}\n'.format(*row) for row in rows)
    network = read({"a.csv": text})
    assert network.counts == {"Item": 300, "Genre": 6}
    _, _, budgets, plots = zip(*rows, strict=True)
    assert network.objects["Item"].attributes == {"budget": budgets, "plot": plots}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("length,width,depth", "{n}.5,{few}.25,{n}"),
        ("height,age", "17{few},2{n}"),
        ("title,abstract", "Paper no. {n},We show that {n} is more than what was once thought of it"),
        (
            "text",
            '"It was the day on which the {n} boats came in, and the whole town went down to the quay"',
        ),
    ],
)
def test_only_numbers_or_only_text_is_one_type_with_no_links(header, row, read):
    network = read({"a.csv": "\n".join([header, *(row.format(n=n, few=n % 3) for n in range(30))])})
    assert (network.counts, network.relations, network.doubts) == ({"Item": 30}, (), ())
    assert header.split(",")[-1] in network.objects["Item"].attributes


def test_what_goes_with_one_end_of_a_pair_is_its_attribute(read):
    rows = "".join(f"u{n % 7},{20 + n % 7},s{n % 5},{1 + n % 4}\n" for n in range(35))
    network = read({"a.csv": "user_id,age,song_id,plays\n" + rows})
    assert network.objects["User"].attributes == {"age": tuple(map(str, range(20, 27)))}
    assert network.weighted


def test_columns_beyond_the_first_hundred_are_attributes_and_the_report_says_so(read):
    header = ",".join(f"question {column}" for column in range(130))
    generator = random.Random(0)
    cells = (
        [f"{generator.choice('abcde')}-{chr(97 + at % 26)}{chr(97 + at // 26)}" for at in range(130)]
        for _ in range(25)
    )
    network = read({"a.csv": "\n".join([header, *map(",".join, cells)])})
    assert {f"question {column}" for column in range(100, 130)} <= set(network.objects["Item"].attributes)
    assert "first 100 columns could be linked" in " ".join(network.notes)


@pytest.mark.parametrize(
    ("name", "heading", "type"),
    [
        ("bgg.csv", "name", "Item"),
        ("Grid view.csv", "Dish", "Dish"),
        ("planes.csv", "name", "Plane"),
        ("Book1.csv", "name", "Item"),
        ("saga-episode-4.csv", "name", "Item"),
        ("books1.csv", "name", "Book"),
        ("book_2019.csv", "name", "Book"),
        ("pagerank_scores.csv", "name", "Item"),
        ("movie_prices.csv", "name", "Movie"),
    ],
)
def test_a_lone_file_names_the_type_only_with_a_word_for_what_it_lists(name, heading, type, read):
    rows = "".join(f"Thing {letter},{'xy'[at % 2]}ish\n" for at, letter in enumerate("abcdef"))
    assert read({name: f"{heading},style\n{rows}"}).types[0] == type


@pytest.mark.parametrize(("network", "type"), [("saga-book1", "Node"), ("political-books", "book")])
def test_a_numbered_word_in_the_name_of_a_list_of_nodes_is_no_type(read, network, type):
    files = {
        f"{network}-nodes.csv": "Id,Label\na,Ann\nb,Bo\nc,Cy\n",
        f"{network}-edges.csv": "Source,Target\na,b\nb,c\n",
    }
    assert read(files).counts == {type: 3}
