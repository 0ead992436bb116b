"""Kinds of columns, and their words and values, against METHOD's formulas worked out by hand."""

import datetime
import math
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smss_core as smss
from smss_core.attributes import KINDS, kind_of, numbers, years
from smss_core.errors import SettingError, UnknownNameError
from smss_core.features import columns
from smss_core.features.stop_words import ENGLISH
from smss_core.network import Relation
from smss_core.objects import Objects


def table(names=None, kinds=None, type="Item", **attributes):
    count = len(names or next(iter(attributes.values())))
    return smss.Network([Objects(type, [f"r{row}" for row in range(count)], names, attributes, kinds)], [])


def texts(cells):
    return table(text=cells, kinds={"text": "text"})


def model(network, type="Item"):
    return smss.SMSS(network.with_features(), type, match="auto")


def links(network, column):
    """For each object, the names that a column links it to, with their weights."""
    (relation,) = (each for each in network.relations if each.column == column)
    names = network.objects[relation.types[1]].names
    return [{names[at]: row[at] for at in np.flatnonzero(row)} for row in relation.weights.toarray()]


def reasons(network, source="r0", most=5):
    ranking = model(network).rank(source, top=None, reasons=most)
    return dict(zip(ranking["id"], ranking["reasons"], strict=True))


PLOT = "A retired thief agrees to one last job in a city that he no longer knows"
ANSWERS = [
    "The person in the middle seat gets both of the arm rests",
    "Whoever is there first may keep them all",
]


@pytest.mark.parametrize(
    ("heading", "cells", "kind"),
    [
        ("price", ["$12", "$1,234", "", "N/A", "$7.50"], "number"),
        ("share", ["45%", "3,5%", "100 %"], "number"),
        ("duration", ["90 min", "1 Season", "2 Seasons", "142 min"], "number"),
        ("serving", ["4.8 oz (136 g)", "16 fl oz", "5.7 oz (161 g)"], "number"),
        ("gini_index", ["0.472", "0.451", "0.43"], "number"),
        ("staff", [*map(str, range(100, 1300, 100)), *["**"] * 8], "number"),
        ("weight", ["1165", "1200", "1010", "1700"], "number"),
        ("out", ["1999", "2013", "1987"], "date"),
        ("title_year", ["2009.0", "1750.0", ""], "date"),
        ("run", ["2008–2013", "(1994)", "2015–"], "date"),
        ("added", ["25-Sep-21", "9-Feb-20"], "date"),
        ("when", ["September 25, 2021", "2020-02-09", "3/14/2019"], "date"),
        ("rating", ["PG", "R", "PG", "PG-13", "R"], "category"),
        ("key", ["A#", "C", "C", "A#", "D"], "category"),
        ("survived", ["0", "1", "1", "0", "0"], "category"),
        ("county_code", ["51", "65", "51", "13", "65"], "category"),
        ("director", ["Agnès Varda", "Satyajit Ray", "Agnès Varda", "Wong Kar-wai"], "category"),
        ("arm rests", ANSWERS * 30, "category"),
        ("plot", [PLOT, f"{PLOT} at all"], "text"),
        ("key ingredients", ["rye flour", "sea salt", "brown rice"], "text"),
        ("简介", ["一个银行家在监狱里度过了二十年", "两个京剧演员半个世纪的悲欢离合"], "text"),
        ("imdbID", ["111161", "68646", "468569"], "id"),
        ("zip", ["02134", "10001", "94110"], "id"),
        ("poster", ["https://example.org/a.jpg", "https://example.org/b.jpg"], "id"),
        ("rank", [str(row) for row in range(1, 21)], "id"),
        ("who", ["Maria Rossi", "John Okafor", "Priya Nair"], "id"),
        ("Stars", ["Tim Roth, Gong Li, Omar Sy, Ana Torrent", "Toni Servillo, Irrfan Khan, Sy Kuo"], "id"),
    ],
)
def test_a_column_is_known_by_its_values(heading, cells, kind):
    assert kind_of(heading, cells) == kind


@pytest.mark.parametrize(
    ("type", "names", "titled"),
    [
        ("Row", ["The Dark Knight", "The Dark Crystal", "Up"], True),
        ("Film", ["John Wick", "Michael Clayton", "Mary Poppins"], True),
        ("Row", ["Harry and the Hendersons", "The Life of Brian", "Peter Pan"], True),
        ("Row", ["John Smith", "Mary Smith", "Kofi Smith"], False),
        ("Player", ["Giannis Antetokounmpo", "Thanasis Antetokounmpo"], False),
        ("Row", ["Ana Silva", *(f"Xo{letter} Silva" for letter in "abcdefghijklmnopqrst")], False),
    ],
)
def test_titles_are_text_and_the_names_of_people_are_not(type, names, titled):
    network = table(names, type=type, size=[str(3 * row) for row in range(len(names))])
    assert ("title" in [column.name for column in columns(network)]) == titled


@pytest.mark.parametrize(
    ("cell", "value"),
    {
        **{"1,234": 1234, "3,5": 3.5, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234 567": 1234567},
        **{"12,34,567": 1234567, "1'234": 1234, ".5": 0.5, "1e-3": 0.001, "−4": -4, "~20": 20, "10k": 1e4},
        **{"$12": 12, "-$12": -12, "12 €": 12, "$1.2B": 1.2e9, "£5m": 5e6, "5 m": 5, "$3 million": 3e6},
        **{"45%": 45, "142 min": 142, "2h 22m": 142, "3:30": 3.5, "8/10": 8, "4.8 oz (136 g)": 4.8},
        **dict.fromkeys(["", "soon", "1.2.3", "1,2,3", "inf", "1e999", "12 to 15"], math.nan),
    }.items(),
)
def test_numbers_are_read_as_people_type_them(cell, value):
    assert numbers([cell]).values[0] == pytest.approx(value, nan_ok=True)


def test_the_rest_of_a_column_settles_a_doubtful_separator():
    assert numbers(["1.234", "3,5"]).values.tolist() == [1234, 3.5]
    assert numbers(["1.234", "3.5"]).values.tolist() == [1.234, 3.5]
    assert numbers(["1,234", "3,5"]).values.tolist() == [1.234, 3.5]


def test_different_units_are_never_compared():
    minutes, seasons = ["2 min", "3 minutes", "90 mins"], ["2 Seasons", "1 Season", "9 seasons"]
    scores = model(table(length=minutes * 2 + seasons * 2)).matrix().to_numpy()
    assert not scores[:6, 6:].any()
    assert scores[0, 1] > 0 and scores[6, 7] > 0


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2013", "2013.0", "2008–2013", "c. 1850", "-750"], [2013, 2013, 2008, 1850, -750]),
        (["2021-07-02", "July 2, 2021", "2 Jul 2021", "2-Jul-21", "2021-07-02T10:00:00Z"], [2021.5] * 5),
        (["7/2/2021", "12/31/2021"], [2021.5, 2022]),
        (["2/7/2021", "31/12/2021"], [2021.5, 2022]),
        (["02.07.2021", "soon", "2021-13-45"], [2021.5, math.nan, math.nan]),
    ],
)
def test_dates_are_read_as_years(cells, expected):
    assert years(cells) == pytest.approx(expected, abs=0.005, nan_ok=True)


@pytest.mark.parametrize("seed", range(4))
def test_word_weights_are_count_times_squared_rarity(seed):
    draw, words = random.Random(seed), [f"w{first}{second}" for first in "aeiou" for second in "bcdfghkl"]
    often = [1 / rank for rank in range(1, len(words) + 1)]
    cells = {
        name: [draw.choices(words, often, k=draw.choice([0, 2, 5, 9])) for _ in range(30)] for name in "ab"
    }
    held = [{*first, *second} for first, second in zip(*cells.values(), strict=True)]
    holders, count = Counter(word for own in held for word in own), sum(map(bool, held))
    assert max(holders.values()) > count / 2 and min(holders.values()) == 1
    written = {name: [" of the ".join(row) for row in rows] for name, rows in cells.items()}
    network = table(kinds=dict.fromkeys(cells, "text"), **written).with_features()
    for name, rows in cells.items():
        for row, found in zip(rows, links(network, name), strict=True):
            kept = [word for word in row if 1 < holders[word] <= count / 2]
            assert found == pytest.approx(
                {word: row.count(word) * math.log(count / holders[word]) ** 2 for word in kept}
            )


@pytest.mark.parametrize("seed", range(4))
def test_a_value_shares_one_unit_between_the_anchors_beside_its_mid_rank(seed):
    draw = random.Random(seed)
    values = [draw.choice([None, 7, draw.randrange(20), round(draw.lognormvariate(0, 9))]) for _ in range(40)]
    filled = [value for value in values if value is not None]
    cells = ["" if value is None else str(value) for value in values]
    (relation,) = table(size=cells, kinds={"size": "number"}).with_features().relations
    for value, row in zip(values, relation.weights.toarray(), strict=True):
        expected = [0.0] * 4
        if value is not None:
            rank = (sum(other < value for other in filled) + (filled.count(value) - 1) / 2) / (
                len(filled) - 1
            )
            expected = [max(0, 1 - abs(3 * rank - anchor)) for anchor in range(4)]
        assert row == pytest.approx(expected, abs=1e-9)


def test_an_anchors_name_is_true_of_all_that_hold_it():
    budgets = ["$1,234", "$5,000", "$20,051", "$1,999,999", "$30,000,001", "$45 million", "$1.4B"]
    network = table(budget=budgets, year=["1950", "1980", "1990", "2000", "2005", "2010", "2020"])
    assert network.with_features().objects["Value"].names == (
        *("budget up to $5,000 (low)", "budget up to $2 million (lower middle)"),
        *("budget $1.99 million or more (upper middle)", "budget $45 million or more (high)"),
        *("from 1980 or earlier (early)", "from 2000 or earlier (middle)"),
        *("from 2000 or later (middle)", "from 2010 or later (late)"),
    )


@pytest.mark.parametrize(
    ("heading", "pair", "rest", "said"),
    [
        ("year", ["2012", "2014"], range(1960, 2000), ["both from about 2013"]),
        ("year", ["2012", "2012"], range(1960, 2000), ["both from 2012"]),
        ("birth_year", ["2012", "2014"], range(1960, 2000), ["birth year about 2013"]),
        ("price", ["$1,150", "$1,290"], range(40), ["price about $1,200"]),
        ("run_time", ["142 min", "142 min"], range(40), ["run time 142 min"]),
        ("length", ["1 Season"] * 2, [f"{count} Seasons" for count in range(2, 40)], ["length 1 Season"]),
        ("length", ["5 Seasons", "6 Seasons"], range(20, 60), ["length 5 to 6 Seasons"]),
        ("ratings_5", ["900", "900"], range(40), ["ratings 5: 900"]),
        # Neighbours in rank may lie far apart.
        ("year", ["1900", "1950"], range(1960, 2000), ["both from 1900 to 1950"]),
        ("votes", ["900", "5000"], range(40), ["votes 900 to 5,000"]),
    ],
)
def test_a_value_reads_as_a_person_would_say_it(heading, pair, rest, said):
    assert reasons(table(**{heading: [*pair, *map(str, rest)]}))["r1"] == said


def test_a_value_under_a_long_heading_is_the_last_reason():
    likes = ["5", "5", *(str(100 * row) for row in range(1, 19))]
    films = table(**{"actor 2 facebook likes": likes}).objects["Item"]
    genres = Relation.from_positions(("Item", "Genre"), range(20), [0] * 10 + [1] * 10, (20, 2))
    network = smss.Network([films, Objects("Genre", ["Comedy", "Drama"])], [genres])
    assert reasons(network)["r1"] == ["Comedy", "actor 2 facebook likes 5"]


def test_a_value_that_many_have_is_no_reason():
    network = table(ratio=[*["1.85"] * 20, *map(str, range(20))], year=["1990", *map(str, range(1990, 2029))])
    assert reasons(network)["r1"] == ["both from 1990"]


@pytest.mark.parametrize("year", [2023, 2024])
def test_dates_within_a_year_or_two_are_told_by_month(year):
    first = datetime.date(year, 1, 1)
    days = [first + datetime.timedelta(day) for day in range(365) for _ in range(2)]
    (scale, *_) = table(date=[str(day) for day in days]).with_features().features.scales.values()
    for row in range(0, len(days), 2):
        assert scale.likeness(np.array([row + 1]), row) == f"both from {days[row]:%B %Y}"


def test_the_day_that_a_row_was_added_is_no_reason_beside_another_date():
    added = ["2020-03-01", "2020-03-01", *(f"{year}-06-01" for year in range(1980, 2018))]
    network = table(date_added=added, year=["1990", "1990", *map(str, range(1940, 1978))])
    assert reasons(network)["r1"] == ["both from 1990"]


def test_categories_ignore_letter_case_and_flags_read_as_words():
    network = table(colour=["Red", "red", "Blue", "", "Blue"], sold=["1", "0", "0", "1", "0"]).with_features()
    red, blue = {"colour: Red": 1}, {"colour: Blue": 1}
    assert links(network, "colour") == [red, red, blue, {}, blue]
    assert links(network, "sold")[:2] == [{"sold: yes": 1}, {"sold: no": 1}]


@pytest.mark.parametrize(
    ("first", "second", "others", "shared"),
    [
        ("Die Brücke und der Fluss", "Das ist die Brücke mit dem Turm", ["Ein Haus", "Im Wald"], {"Brücke"}),
        ("L'été dans la forêt et les prés", "Une forêt sur la côte", ["Le pain", "Du vin"], {"forêt"}),
        ("Он и она в тюрьме на севере", "Но это не в тюрьме", ["Мы из леса", "Я у моря"], {"тюрьме"}),
        ("Ο δρόμος του ήλιου", "δρόμος", ["θάλασσα", "βουνό"], {"δρόμος"}),
        ("मेरी किताब", "किताब पुरानी", ["पानी", "कुतुब"], {"किताब"}),
        ("مدينة قديمة", "مدينة كبيرة", ["بحر", "جبل"], {"مدينة"}),
        ("机器学习的方法", "深度学习的方向", ["红色苹果", "天气预报"], {"学习"}),
        ("東京の夜です", "東京の朝です", ["大阪城", "富士山"], {"東京"}),
        ("서울 여행", "서울 음식", ["부산 바다", "제주 바람"], {"서울"}),
    ],
)
def test_other_languages_and_scripts_give_words_and_no_filler(first, second, others, shared):
    found = reasons(texts([first, second, *others]))
    assert {key: set(names) for key, names in found.items()} == {"r1": shared}


def test_another_languages_filler_is_kept_in_english():
    found = reasons(texts(["They die in the war", "To die for a war", "The man of the hat", "A red car"]))
    assert set(found["r1"]) == {"die", "war"}


def test_a_word_shows_as_it_was_most_often_written():
    cells = [
        "Stützle's NASA stories",
        "STUTZLE, nasa; story",
        "Stützle <b>NASA</b> stories",
        *"abc",
        "x1",
        "y1",
        "z1",
    ]
    assert set(texts(cells).with_features().objects["Word"].names) == {"Stützle", "NASA", "stories"}


def test_a_letter_stays_with_the_word_after_its_hyphen():
    assert reasons(texts(["X-Men unite", "the X-Men", "Mad Men", "twelve men"])) == {"r1": ["X-Men"]}


def test_a_typed_word_finds_its_singular_and_its_plural():
    found = model(texts(["robots dance", "robots sing", "a city burns", "the city sleeps"]))
    assert set(found.find(text="Robot")["id"]) == {"r0", "r1"}
    assert set(found.find(text="cities")["id"]) == {"r2", "r3"}


SHOWS = {
    "Breaking Bad": "A chemistry teacher cooks drugs for a cartel",
    "Desert Kitchen": "A cartel hires a chemistry student to make drugs",
    "Bad Puppies": "Young dogs learn manners at a school on a farm",
    "Green Acres": "Two dogs guard sheep on a farm in the hills",
    "Night Shift": "Nurses keep a small hospital going until the morning",
    "Open Water": "A sailor crosses an ocean alone in a storm",
}


def test_a_title_counts_in_the_main_text_so_that_one_word_of_it_does_not_decide():
    network = table(list(SHOWS), plot=list(SHOWS.values()))
    featured = network.with_features()
    assert [relation.column for relation in featured.relations] == ["plot"]
    assert featured.features.columns == (("Item", "title"), ("Item", "plot"))
    rarity = math.log(6 / 2) ** 2
    assert links(featured, "plot")[0] == pytest.approx(
        dict.fromkeys(["Bad", "chemistry", "drugs", "cartel"], rarity)
    )
    assert model(network).rank("Breaking Bad")["name"].tolist()[:2] == ["Desert Kitchen", "Bad Puppies"]
    assert list(links(network.with_features({"Item": ["title"]}), "title")[0]) == ["Bad"]
    assert "Bad" not in links(network.with_features({"Item": ["plot"]}), "plot")[0]


def test_a_title_keeps_its_own_relation_where_most_have_no_other_text():
    network = table(list(SHOWS), plot=[*list(SHOWS.values())[:2], "", "", "", ""]).with_features()
    assert [relation.column for relation in network.relations] == ["title", "plot"]


PAPERS = [
    "Ant Colony Systems for the Routing of Lorries",
    "An Ant Colony for the Timetables of Schools",
    "On the Routing of Ships by Tabu Search",
    "Timetables for All: Tabu Search or Ant Colonies?",
    "A Colony of Seals and One Ant",
    "Sorting Networks and How to Draw Them",
    "On the Gaps Between Prime Numbers",
    "Counting Prime Numbers with a Small Sieve",
    "The Rise and Fall of Random Graphs",
]


def test_the_phrases_that_titles_share_are_a_relation_of_their_own():
    network = table(PAPERS, type="Paper", year=[str(2000 + row) for row in range(9)]).with_features()
    (phrases,) = (each for each in network.relations if each.name == "Paper-title phrases")
    names = network.objects["Word"].names
    found = [{names[at]: row[at] for at in np.flatnonzero(row)} for row in phrases.weights.toarray()]
    ant, tabu, prime = (
        {"Ant Colony": math.log(9 / 3) ** 2},
        *({name: math.log(9 / 2) ** 2} for name in ("Tabu Search", "Prime Numbers")),
    )
    assert found == [pytest.approx(row) for row in (ant, ant, tabu, ant | tabu, {}, {}, prime, prime, {})]
    assert network.features.columns == (("Paper", "title"), ("Paper", "year"))

    weights, unknown = network.features.vocabulary.read("tabu searches, by ants. Colony", "Paper")
    assert {names[at] for at in np.flatnonzero(weights)} == {"Tabu Search", "Tabu", "Search", "Ant", "Colony"}
    assert not unknown
    ranking = smss.SMSS(network, "Paper", "scaled").rank("r6", reasons=5)
    assert [reason for reason in ranking["reasons"][0] if "Prime" in reason or "Numbers" in reason] == [
        "Prime Numbers"
    ]


@pytest.mark.parametrize(
    "titles",
    [
        [*PAPERS[4:], "The Seals of the North in Winter", "Graphs in the North of a Map"],
        [
            "Miso salmon ramen",
            "Soy salmon ramen",
            "Lamb stew",
            "Quick lamb stew",
            "Bean soup",
            "Hot bean soup",
        ],
    ],
)
def test_phrases_play_no_part_where_few_titles_share_one_or_they_are_short(titles):
    network = table(
        titles, type="Paper", year=[str(2000 + row) for row in range(len(titles))]
    ).with_features()
    assert [each.name for each in network.relations] == ["Paper-title", "Paper-year"]
    assert all(" " not in name for name in network.objects["Word"].names)


def tagged():
    titles = ["The World Is Not Enough", "Spice World", "Tomorrow Never Dies", "Up", "Heat", "Big", "Jaws"]
    films = Objects("Film", [f"r{row}" for row in range(7)], titles, {"year": map(str, range(1990, 1997))})
    keywords = Objects("Plot keyword", ["secret agent", "oil", "double agent", "secret base", "pop", "shark"])
    ends = [0, 0, 2, 2, 1, 6, 3, 4], [0, 1, 2, 3, 4, 5, 4, 5]
    return smss.Network([films, keywords], [Relation.from_positions(("Film", "Plot keyword"), *ends, (7, 6))])


def test_a_title_with_no_longer_text_is_read_with_its_keywords():
    network = tagged().with_features({"Film": ["title"]})
    words = [{"World", "secret", "agent"}, {"World", "pop"}, {"secret", "agent"}, {"pop"}, {"shark"}, set()]
    assert [set(row) for row in links(network, "title")] == [*words, {"shark"}]
    ranking = smss.SMSS(network, "Film", "scaled").rank("r0", reasons=3)
    assert ranking["name"][0] == "Tomorrow Never Dies"
    assert set(ranking["reasons"][0]) == {"secret", "agent"}


def test_a_shared_keyword_is_not_said_again_as_a_word():
    model = smss.SMSS(tagged().with_features({"Film": ["title"]}), "Film", "scaled")
    assert model.explain("r1", "r3").sentence == "They share pop (Plot keyword)."
    assert model.explain("r0", "r1").sentence == "They share World (Word)."


@pytest.mark.parametrize(
    "change",
    [
        lambda network: network.without("Plot keyword"),
        lambda network: network.without_link(("Film", "r2"), ("Plot keyword", "secret base")),
        lambda network: network.with_link(("Film", "r5"), ("Plot keyword", "oil")),
        lambda network: network.without_links(("Film", "Plot keyword"), np.array([6]), np.array([5])),
    ],
)
def test_words_follow_a_change_to_the_keywords_whichever_comes_first(change):
    featured = tagged().with_features().without("Film-year")
    later, earlier = change(featured), change(tagged()).with_features().without("Film-year")
    assert links(later, "title") == links(earlier, "title") != links(featured, "title")
    assert [each.name for each in later.relations] == [each.name for each in earlier.relations]
    assert later.counts == earlier.counts


def test_filler_is_no_reason_where_it_is_an_object_of_the_file():
    terms = ["of", "and", "the", "mining", "graphs", "streams"]
    rows, places = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2], [0, 1, 2, 3, 0, 1, 2, 3, 4, 5]
    relation = Relation.from_positions(("Paper", "Term"), rows, places, (3, 6))
    network = smss.Network([Objects("Paper", "abc"), Objects("Term", terms)], [relation])
    assert smss.SMSS(network, "Paper", match="open").rank("a", reasons=3)["reasons"][0] == ["mining"]


def test_filler_is_no_reason_on_dblp(dblp):
    papers = smss.SMSS(dblp, "paper", match="open")
    rankings = [papers.rank(key, reasons=3) for key in papers.objects.ids[::6000]]
    said = [name.lower() for ranking in rankings for names in ranking["reasons"] for name in names]
    assert len(said) > 50 and not set(said) & {"of", "and", "for", "the", "a", "in", "on", "with", *ENGLISH}


def test_a_column_that_cannot_be_used_gets_a_note_with_the_reason():
    network = table(
        size=["1", "5", "9", "20"],
        page=[f"https://example.org/{letter}" for letter in "abcd"],
        sound=["yes"] * 4,
        nothing=["", "N/A", "", ""],
        colour=["red", "green", "blue", "grey"],
        height=["tall", "3", "short", "3"],
        remark=["plain one", "plain two", "plain thing", "plain stuff"],
        kinds={"colour": "category", "height": "number"},
    ).with_features()
    assert [relation.column for relation in network.relations] == ["size"]
    assert network.notes == tuple(
        f'Column "{name}" of Item plays no part: {reason}.'
        for name, reason in {
            "page": "it holds ids, names or bookkeeping",
            "sound": "it has only one value",
            "nothing": "it is empty",
            "colour": "no two objects share a value",
            "height": "it has fewer than two different numbers",
            "remark": "its words are each in one object only, or in most",
        }.items()
    )


def test_a_papers_volume_and_pages_play_no_part_but_a_books_pages_do():
    cells = {name: ["12", "40", "7"] for name in ("Volume", "pages", "first_page", "cited")}
    paper = table(doi=["10.1000/a", "10.1000/b", "10.1000/c"], kinds={"pages": "number"}, **cells)
    assert [relation.column for relation in paper.with_features().relations] == ["pages", "cited"]
    assert len(table(**cells).with_features().relations) == 4


def test_an_unknown_column_is_an_error_that_lists_the_near_ones():
    network = table(budget=["1", "5", "9"], year=["1999", "2003", "2021"])
    with pytest.raises(UnknownNameError, match=r'Item has no column "budgt"\. Did you mean "budget"'):
        network.with_features({"Item": ["budgt"]})
    with pytest.raises(UnknownNameError, match="Item"):
        network.with_features({"Itme": ["budget"]})
    with pytest.raises(SettingError, match="Name the columns of each type"):
        network.with_features(["budget"])
    assert [relation.column for relation in network.with_features({"item": "YEAR"}).relations] == ["year"]


@pytest.mark.parametrize("type", ["Word", "value"])
def test_a_type_of_the_file_may_be_called_word_or_value(type):
    network = table(type=type, plot=list(SHOWS.values()), size=["1", "2", "30", "40", "500", "600"])
    featured = network.with_features()
    assert len({name.casefold() for name in featured.types}) == 3
    assert featured.objects[type] is network.objects[type]
    assert model(network, type).rank("r0")["id"][0] == "r1"
    assert featured.without_features().types == (type,)


@pytest.mark.parametrize(
    "lines",
    [
        ["height,weight", "1.5,50", "1.52,51.5", "1.7,70", "1.75,81", "1.9,95", "2.01,99"],
        ["title,plot", *(f"{title},{plot}" for title, plot in SHOWS.items())],
    ],
    ids=["numbers", "text"],
)
def test_a_table_with_no_links_ranks_with_features_and_else_says_how(lines, tmp_path):
    (path := tmp_path / "things.csv").write_text("\n".join(lines), encoding="utf-8")
    network = smss.load(path)
    ((type, objects),) = network.objects.items()
    assert not network.relations
    assert model(network, type).rank(objects.ids[0])["id"][0] == objects.ids[1]
    with pytest.raises(SettingError, match="with_features"):
        smss.SMSS(network, type, match="auto")


ODD = [
    *(
        "",
        " ",
        "\0",
        "nan",
        "inf",
        "-inf",
        "1e308",
        "-1.7e308",
        "1e999",
        "5e-324",
        "9" * 400,
        "0",
        "-0",
        "²",
        "٣",
    ),
    *(
        "\ud800",
        "a\udfffb c",
        "😀 😀",
        "<",
        "$",
        "1,",
        ",",
        "0000-00-00",
        "9999-12-31",
        "1/1/0001",
        "31.02.2020",
    ),
    *(
        "2020-01-01",
        "2020-05-05T00:00+99:99",
        "may 2020",
        "1999",
        "7 kg",
        "red fox",
        "word " * 5000,
        "字" * 20_000,
    ),
]


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from(ODD) | st.text(max_size=8), min_size=1, max_size=6),
    st.sampled_from([None, *KINDS]),
)
def test_odd_cells_never_crash(cells, kind):
    cells = [*cells, *cells[:2], "", ""]
    sizes = [str(3 * row) for row in range(len(cells))]
    network = table(odd=cells, size=sizes, kinds={"size": "number"} | ({"odd": kind} if kind else {}))
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        assert np.isfinite(
            np.concatenate([each.weights.data for each in network.with_features().relations])
        ).all()
        assert model(network).rank("r0", reasons=3)["score"].between(0, 1).all()


def test_the_papers_nearest_to_irace_are_about_configuring_algorithms(real_data):
    papers = smss.ModelSpec("Paper", features=None).build(smss.load(real_data / "iridia-bibtex"))
    names = papers.rank("The irace Package: Iterated Racing for Automatic Algorithm Configuration")["name"]
    assert len(names) == 10
    assert names.str.contains("irace|configuration|automatic design", case=False).all(), names.tolist()
