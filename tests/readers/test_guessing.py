"""Synthetic tables, each of a kind that people share, and how it should be read."""

import csv
import io
import random
from pathlib import Path

import pytest

import smss_core as smss
from smss_core.readers.table import Table

PEOPLE = [f"{given} {family}" for given in ("Ana", "Ben", "Cy", "Dee") for family in ("Lee", "Roy", "Fox")]
TITLES = [f"{first} {second}" for first in ("Salt", "Late", "Cold", "Tin", "Ash") for second in "VWXYZQ"]
GENRES = ["Drama", "Comedy", "Crime", "War", "Music", "Sport", "Western"]


def text(header, rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in [header.split(), *rows] if row)


def pairs(first, second, count):
    return random.Random(0).sample([(one, other) for one in first for other in second], count)


def counts(network):
    return {type.lower(): count for type, count in network.counts.items()}


def test_columns_of_yes_and_no_name_objects(read, links):
    rows = [
        (title, PEOPLE[row % 5], 90.5 + row, 1990 + row, *(int(row % 7 == at) for at in range(7)))
        for row, title in enumerate(TITLES)
    ]
    files = {"films.csv": text("title director minutes year " + " ".join(GENRES), rows)}
    network = read(files)
    assert counts(network) == {"film": 30, "director": 5, "feature": 7}
    assert {"feature:Drama ~ film:Salt V", "feature:Comedy ~ film:Salt W"} <= links(network)
    assert network.link_count == 60
    recipe = smss.guess_recipe(smss.File("films.csv", files["films.csv"].encode()))
    assert links(read(files | {"r.toml": recipe.text()})) == links(network)


def test_a_heading_that_is_also_a_value_keeps_the_header(read):
    rows = [
        (name, 100 + row, 1960 + row, ("Full", "Honorary", "Trial")[row % 3])
        for row, name in enumerate(PEOPLE)
    ]
    network = read({"heroes.txt": text("Alias Seen Joined Honorary", rows, "\t")})
    assert sorted(network.counts.values()) == [3, 12]


def test_years_can_be_headings():
    rows = [(name, "north", 5 + row, 7, 9) for row, name in enumerate(PEOPLE)]
    assert list(smss.read_table(text("Who Where 1980 1981 1982", rows).encode())) == [
        "Who",
        "Where",
        "1980",
        "1981",
        "1982",
    ]


def test_na_among_codes_is_a_code_unless_other_columns_have_it(read):
    rows = [(title, ("EU", "AF", "NA", "AS")[row % 4], row + 0.5) for row, title in enumerate(TITLES)]
    assert "NA" in read({"a.csv": text("country continent area", rows)}).objects["Continent"].names
    rows.append(("Nowhere", "NA", "NA"))
    assert "NA" not in read({"a.csv": text("country continent area", rows)}).objects["Continent"].names


def test_a_type_of_subject_is_no_subject(read):
    rows = [(title, PEOPLE[row % 12], GENRES[row % 7]) for row, title in enumerate(TITLES)]
    assert sorted(read({"a.csv": text("title subject type_of_subject", rows)}).counts.values()) == [7, 12, 30]


def test_winners_and_losers_are_one_type(read):
    games = [(one, other) for one, other in pairs(range(12), range(12), 70) if one != other]
    rows = [(900 + 7 * one, PEOPLE[one], 900 + 7 * other, PEOPLE[other]) for one, other in games]
    network = read({"matches.csv": text("winner_id winner_name loser_id loser_name", rows)})
    assert (network.counts, network.link_count) == ({"Competitor": 12}, len(set(map(frozenset, games))))


def test_a_manager_who_has_no_row_is_a_type_of_its_own(read):
    rows = [(row, title, GENRES[row % 7], PEOPLE[row % 4]) for row, title in enumerate(TITLES)]
    network = read({"staff.csv": text("employee_id name department manager", rows)})
    assert network.counts == {"Employee": 30, "Department": 7, "Manager": 4}


def test_a_cast_list_raises_no_doubt(read):
    rows = [
        (title, name, ("lead", "minor", "voice")[row % 3])
        for row, (title, name) in enumerate(pairs(TITLES, PEOPLE, 120))
    ]
    network = read({"cast.csv": text("movie actor billing", rows)})
    assert {"Movie": 30, "Actor": 12}.items() <= network.counts.items()
    assert not network.doubts


def test_one_heading_with_other_values_in_another_table_is_another_type(read):
    drugs = [(f"D{row}", title, GENRES[row % 7]) for row, title in enumerate(TITLES)]
    genes = [(f"G{row}", name, ("enzyme", "carrier", "target")[row % 3]) for row, name in enumerate(PEOPLE)]
    files = {
        "drugs.csv": text("drug_id name category", drugs),
        "genes.csv": text("gene_id name category", genes),
        "binds.csv": text("drug_id gene_id", pairs([row[0] for row in drugs], [row[0] for row in genes], 90)),
    }
    assert sorted(read(files).counts.values()) == [3, 7, 12, 30]


def test_namesakes_with_no_id_stay_apart_and_given_names_join_surnames(read):
    rows = [(*name.split(), GENRES[row % 3]) for row, name in enumerate([*PEOPLE, PEOPLE[0]])]
    network = read({"players.csv": text("first_name last_name team", rows)})
    assert network.objects["Player"].names == (*PEOPLE, PEOPLE[0])


def test_another_table_may_refer_to_a_second_key(read, links):
    airports = [
        (row, title, f"A{chr(65 + row // 26)}{chr(65 + row % 26)}") for row, title in enumerate(TITLES)
    ]
    visits = pairs(PEOPLE, [row[2] for row in airports], 90)
    network = read(
        {"airports.csv": text("id name iata", airports), "visits.csv": text("person iata", visits)}
    )
    names = {code: title for _, title, code in airports}
    assert links(network) == {f"airport:{names[code]} ~ person:{person}" for person, code in visits}


RATED = [
    (*pair, 1 + row % 5, 881_250_000 + row) for row, pair in enumerate(pairs(range(1, 13), range(1, 31), 200))
]


def test_two_ids_a_mark_and_a_time_are_ratings(read):
    users = [(user, 20 + user, "MF"[user % 2], GENRES[user % 4], 10_000 + user) for user in range(1, 13)]
    files = {"u.data": text("", RATED, "\t")}
    assert counts(read(files)) == {"user": 12, "item": 30}
    files |= {"u.user": text("", users, "|"), "u.item": text("", enumerate(TITLES, 1), "|")}
    network = read(files)
    assert (counts(network), network.objects["item"].names) == ({"user": 12, "item": 30}, tuple(TITLES))
    assert network.relations[0].link_weights().sum() == sum(row[2] for row in RATED)


def test_a_list_of_users_is_one_type_though_most_numbers_of_items_are_in_it(read):
    rated = [
        (*pair, 1 + at % 5, 881_250_000 + at)
        for at, pair in enumerate(pairs(range(1, 21), range(1, 31), 300))
    ]
    files = {
        "u.data": text("", rated, "\t"),
        "u.user": text(
            "", [(user, 20 + user, "MF"[user % 2], GENRES[user % 4]) for user in range(1, 21)], "|"
        ),
        "u.item": text("", enumerate(TITLES, 1), "|"),
    }
    assert counts(read(files)) == {"user": 20, "item": 30}


def test_labels_that_name_no_type_go_to_the_one_that_has_their_ids(read):
    files = {
        "user_item.txt": text("", [row[:2] for row in RATED], " "),
        "labels.txt": text("", [(item, GENRES[item % 3]) for item in range(1, 31)], " "),
    }
    network = read(files)
    items = network.objects["item"]
    assert items.attributes["class"] == tuple(GENRES[int(item) % 3] for item in items.ids)
    assert not network.objects["user"].attributes and 'labels of the type "item"' in " ".join(network.notes)


@pytest.mark.parametrize(
    ("third", "weighted"), [(1, True), (0.5, True), (1990, False), (10**9, False), (0, False)]
)
def test_a_third_column_with_no_heading_weighs_unless_it_is_a_time_or_a_code(third, weighted, read):
    rows = [(*row[:2], third + row[2] - 1) for row in RATED]
    assert read({"user_item.txt": text("", rows, " ")}).weighted == weighted


@pytest.mark.parametrize(
    ("comment", "objects"), [("% bip unweighted", [12, 30]), ("% asym unweighted", [30])]
)
def test_a_first_comment_says_whether_there_are_two_kinds(comment, objects, read):
    network = read({"out.sample": f"{comment}\n" + text("", [row[:2] for row in RATED], " ")})
    assert (sorted(network.counts.values()), network.doubts) == (objects, ())


def test_a_networks_name_gives_no_types(read):
    files = {
        "political-books-nodes.csv": text("Id Label", enumerate(TITLES)),
        "political-books-edges.csv": text("Source Target", pairs(range(30), range(30), 90)),
    }
    assert list(read(files).counts.values()) == [30]


def test_one_known_word_in_several_file_names_gives_the_types(read):
    files = {
        f"user_{kind}.dat": text("", [(user, 1 + user % size) for user in range(9, 49)], "\t")
        for kind, size in (("age", 4), ("occupation", 6))
    }
    assert read(files).counts == {"user": 40, "age": 4, "occupation": 6}


def test_remarks_on_links_are_no_relations(read):
    rows = [(*pair, f"met at dinner {row}") for row, pair in enumerate(pairs(PEOPLE, PEOPLE, 40))]
    assert len(read({"a.csv": text("Source Target Relationship", rows)}).relations) == 1


def test_a_cars_weight_weighs_no_link(read):
    rows = [(TITLES[row % 20], GENRES[row % 20 % 7], 900 + row, 70 + row) for row in range(30)]
    assert not read({"a.csv": text("name origin weight horsepower", rows)}).weighted


def test_nodes_with_serial_ids_are_named_by_their_words(read):
    nodes = [(row, "airport", 3.5, title) for row, title in enumerate(TITLES)]
    edges = [(99 + row, *pair) for row, pair in enumerate(pairs(range(30), range(30), 90))]
    network = read(
        {"n.csv": text("~id ~label lat:double desc:string", nodes), "e.csv": text("~id ~from ~to", edges)}
    )
    assert network.objects["airport"].names == tuple(TITLES)


def test_rows_of_any_length_are_baskets(read):
    generator = random.Random(0)
    rows = [generator.sample(GENRES, generator.choice([1, 2, 3, 3, 5])) for _ in range(60)]
    network = read({"baskets.txt": text("", rows)})
    assert (network.counts, network.link_count) == ({"Row": 60, "Item": 7}, sum(map(len, rows)))


def test_two_tables_that_both_count_from_one_are_two_types(read, links):
    ids = [*range(1, 29), 10_001, 10_002]
    monsters = [(id, title.lower()) for id, title in zip(ids, TITLES, strict=True)]
    kinds = [(id, genre.lower()) for id, genre in zip([1, 2, 3, 4, 5, 6, 10_001], GENRES, strict=True)]
    files = {
        "monsters.csv": text("id identifier", monsters),
        "kinds.csv": text("id identifier", kinds),
        "monster_kinds.csv": text("monster_id kind_id", [(id, 1 + id % 6) for id in ids]),
    }
    assert counts(read(files)) == {"monster": 30, "kind": 7}
    assert "kind:comedy ~ monster:salt v" in links(read(files))


def test_a_code_that_leads_a_wide_table_is_its_object(read):
    rows = [(f"N{row}X", 1990 + row, GENRES[row % 7], PEOPLE[row % 4], 2, 50 + row, 0.5) for row in range(30)]
    network = read({"planes.csv": text("tailnum year maker model engines seats load", rows)})
    assert sorted(network.counts.values()) == [4, 7, 30]


def test_cells_of_many_lines_do_not_hide_the_separator(read):
    rows = [(PEOPLE[row % 3], title, '"' + "la la\n" * 40 + '"') for row, title in enumerate(TITLES)]
    assert counts(read({"a.csv": text("Artist Song Lyrics", rows)})) == {"artist": 3, "song": 30}


def test_numbered_triples_have_one_type(read):
    rows = [(row, ("wrote", "likes")[row % 2], 30 + row % 9) for row in range(30)]
    assert read({"kg.txt": text("", rows, "\t")}).counts == {"Node": 39}


def test_a_movie_id_finds_the_table_of_titles_whatever_its_name(read):
    files = {
        "catalogue.csv": text("id title", enumerate(TITLES, 1)),
        "seen.csv": text("user_id movie_id", [row[:2] for row in RATED]),
    }
    assert {group.names for group in read(files).objects.values() if len(group) == 30} == {tuple(TITLES)}


def test_a_column_of_many_names_beside_a_pair_is_linked(read, links):
    teams = {title: GENRES[row % 7] for row, title in enumerate(TITLES)}
    rows = [
        (*((teams[name], rival) if row % 2 else (rival, teams[name])), teams[name], name)
        for row, (name, rival) in enumerate(pairs(TITLES, GENRES, 200))
        if rival != teams[name]
    ]
    found = links(read({"goals.csv": text("home_team away_team team scorer", rows)}))
    assert {link for link in found if "scorer" in link} == {
        f"scorer:{name} ~ team:{team}" for name, team in teams.items()
    }


def test_minus_one_is_no_id(read):
    files = {
        "styles.csv": text("id name", enumerate(GENRES, 1)),
        "beers.csv": text(
            "id name style_id", [(row, title, row % 8 or -1) for row, title in enumerate(TITLES)]
        ),
    }
    assert counts(read(files)) == {"style": 7, "beer": 30}


@pytest.mark.parametrize("heading", ["speakers_name", "film", "venue_name"])
def test_a_few_bars_make_a_list(heading, read):
    rows = [(f"{title} {row}", PEOPLE[row % 12]) for row, title in enumerate(TITLES * 2)]
    rows += [("Last talk", "Eve Ash|Fay Elm"), ("Closing", "Gus Oak|Hal Yew")]
    network = read({"talks.csv": text(f"title {heading}", rows)})
    assert sorted(network.counts.values()) == [16, 62]


def test_baskets_may_have_a_header(read):
    generator = random.Random(0)
    rows = [generator.sample(GENRES, generator.choice([1, 2, 3, 3, 5])) for _ in range(60)]
    network = read({"baskets.csv": text("column1 column2 column3 columnA columnB", rows)})
    assert (network.counts, network.link_count) == ({"Row": 60, "Item": 7}, sum(map(len, rows)))


def test_what_goes_with_one_end_of_a_pair_is_linked_to_that_end(read, links):
    rows = [(track, name, GENRES[PEOPLE.index(name) // 2]) for track, name in pairs(TITLES, PEOPLE, 200)]
    found = links(read({"results.csv": text("track driver team", rows)}))
    assert {link for link in found if "team" in link} == {f"driver:{row[1]} ~ team:{row[2]}" for row in rows}


def test_names_repeated_beside_a_reference_make_no_new_people(read):
    squads = [
        (key, f"T-{team}", f"P-{player}", *PEOPLE[player].split())
        for key, (team, player) in enumerate(pairs(range(7), range(12), 50), 1)
    ]
    players = [(f"P-{at}", *name.split()) for at, name in enumerate(PEOPLE)]
    files = {
        "players.csv": text("player_id given_name family_name", players),
        "squads.csv": text("key_id team_id player_id given_name family_name", squads),
    }
    assert counts(read(files)) == {"player": 12, "team": 7}


def test_a_product_that_continues_on_further_rows_is_one_object(read):
    rows = [
        (
            title.lower().replace(" ", "-"),
            *((title, PEOPLE[at % 4], "true", "active") if size == "S" else [""] * 4),
            size,
            10 + at,
        )
        for at, title in enumerate(TITLES)
        for size in "SML"[: 1 + at % 3]
    ]
    network = read({"export.csv": text("Handle Title Vendor Published Status Size Price", rows)})
    assert next(iter(network.objects.values())).names == tuple(TITLES)
    assert sorted(network.counts.values()) == [3, 4, 30]


def test_questions_on_one_scale_stay_attributes(read):
    generator, scale = random.Random(0), ["Agree", "Disagree", "Unsure"]
    rows = [
        (f"2031/03/{1 + at} 9:10:05 PM GMT+5:30", GENRES[at % 7], *generator.choices(scale, k=3))
        for at in range(30)
    ]
    header = "Timestamp,Which films do you like?,Is it too long?,Is it too cold?,Is it too loud?\n"
    network = read({"form.csv": header + text("", rows)})
    assert network.counts == {"Response": 30, "Which films do you like?": 7}
    assert len(network.objects["Response"].attributes) == 4


def test_an_issue_has_one_of_its_two_ids_and_its_repeated_columns_one_type(read):
    rows = [
        (f"Mend {title}", f"AB-{at}", 100 + at, GENRES[at % 3], GENRES[3 + at % 4], f"0|i{at}:")
        for at, title in enumerate(TITLES)
    ]
    network = read({"a.csv": "Summary,Issue key,Issue id,Labels,Labels,Rank\n" + text("", rows)})
    assert (network.counts, network.objects["Issue"].names[0]) == ({"Issue": 30, "Label": 7}, "Mend Salt V")


def test_the_same_names_in_another_order_are_no_second_type(read):
    rows = [
        (title, '"{1}, {0}"'.format(*PEOPLE[at % 12].split()), PEOPLE[at % 12])
        for at, title in enumerate(TITLES[:14])
    ]
    assert read({"a.csv": text("title author_sort authors", rows)}).counts == {"Item": 14, "Author": 12}


def test_tagging_a_play_adds_nothing_to_its_rating():
    folder = Path(__file__).parents[1] / "inputs" / "exports" / "three-ids-in-a-row"
    (rated,) = (relation for relation in smss.load(folder).relations if relation.weights is not None)
    rows = csv.DictReader((folder / "ratings.csv").read_text("utf-8").splitlines())
    assert rated.link_weights().sum() == sum(float(row["rating"]) for row in rows)


def test_the_numbered_rows_of_two_tables_stay_apart(read):
    rows = [(GENRES[at % 7], PEOPLE[at % 4], at + 0.5, 2 * at + 0.5, 3 * at + 0.5) for at in range(30)]
    files = {f"{year}.csv": text("genre hall width depth mass", rows[year:]) for year in (1, 2)}
    assert sorted(read(files).counts.values()) == [4, 7, 28, 29]


def test_commas_in_amounts_and_the_and_of_a_band_part_nothing(read):
    incomes, bands = (
        ['"Above 800,000"', '"400,001 - 800,000"', '"Below 400,000"'],
        ["Ana Lee and the Larks", "Ben Roy"],
    )
    rows = [(title, incomes[at % 3], bands[at % 2]) for at, title in enumerate(TITLES[:12])]
    assert sorted(read({"a.csv": text("name earnings artist", rows)}).counts.values()) == [2, 3, 12]


def test_the_relation_of_a_triple_may_come_first(read):
    rows = [(GENRES[at % 7], *pair) for at, pair in enumerate(pairs(PEOPLE, PEOPLE, 100))]
    network = read({"train.txt": text("", rows, "\t")})
    assert network.counts == {"Node": 12}
    assert sorted(relation.name for relation in network.relations) == sorted(GENRES)


def test_ratings_and_trust_name_links_and_no_types(read):
    files = {
        "ft_ratings.txt": text("", [row[:3] for row in RATED], " "),
        "ft_trust.txt": text("", pairs(range(1, 13), range(1, 13), 40), " "),
    }
    network = read(files)
    assert network.counts == {"User": 12, "Item": 30}
    assert [relation.types for relation in network.relations] == [("User", "Item"), ("User", "User")]


def test_a_rating_named_beside_a_known_type_is_a_type(read):
    rows = [(title, ("G", "PG", "R")[at % 3]) for at, title in enumerate(TITLES)]
    assert read({"movie_rating.txt": text("", rows, "\t")}).counts == {"movie": 30, "rating": 3}


def test_folders_named_after_a_relation_give_its_types(read):
    network = read({"gadget___fits___widget/edge.csv": text("", [row[:2] for row in RATED])})
    assert (network.counts, network.relations[0].name) == ({"gadget": 12, "widget": 30}, "fits")


@pytest.mark.parametrize("in_both", [0, 2])
def test_exports_with_the_same_headings_share_their_types(in_both, read):
    rows = [(f"7x{at}Qk", title, GENRES[at % 3 + 3 * (at > 15)]) for at, title in enumerate(TITLES)]
    lists = {"morning.csv": rows[:16], "evening.csv": rows[16 - in_both :]}
    files = {name: text("track_id track_name genre", own) for name, own in lists.items()}
    network = read(files)
    assert (network.counts, network.doubts) == ({"Track": 30, "Genre": 6}, ())


def test_a_winners_number_is_found_in_the_table_of_players(read, links):
    games = [(100 + one, 100 + other) for one, other in pairs(range(12), range(12), 70) if one != other]
    files = {
        "players.csv": text("player_id name", enumerate(PEOPLE + TITLES, 100)),
        "matches.csv": text("winner_id loser_id", games),
    }
    wanted = {" ~ ".join(sorted(f"player:{PEOPLE[id - 100]}" for id in game)) for game in games}
    assert links(read(files)) == wanted


def test_a_key_headed_after_its_role_finds_its_table(read, links):
    orders = [(500 + at, 1 + at % 3, f"{at}.5") for at in range(30)]
    files = {
        "shippers.csv": text("shipperID companyName", enumerate(TITLES[:3], 1)),
        "orders.csv": text("orderID shipVia freight", orders),
    }
    assert links(read(files)) == {f"order:{id} ~ shipper:{TITLES[via - 1]}" for id, via, _ in orders}


def test_two_products_with_one_handle_do_not_make_the_price_their_key(read):
    rows = [
        (
            f"thing-{'abcdefghij'[max(at, 1) // 10]}{'abcdefghij'[max(at, 1) % 10]}",
            *((f"{TITLES[at % 30]} {at}", PEOPLE[at % 4], "true", "active") if size == "S" else [""] * 4),
            size,
            f"{10 + at}.95",
        )
        for at in range(60)
        for size in "SML"
    ]
    network = read({"export.csv": text("Handle Title Vendor Published Status Size Price", rows)})
    assert next(iter(network.objects.values())).ids == tuple(dict.fromkeys(row[0] for row in rows))


@pytest.mark.parametrize("heading", ["แบรนด์", "श्रेणी", "வகை"])
def test_a_type_keeps_the_vowel_signs_of_its_heading(heading, read):
    rows = [(title, GENRES[at % 7]) for at, title in enumerate(TITLES)]
    assert read({"a.csv": text(f"title {heading}", rows)}).counts == {"Item": 30, heading: 7}


def test_headings_that_differ_in_a_vowel_sign_are_two_columns():
    table = Table.from_records("a", [{"कला": "art", "काल": "time"}])
    assert (table["काल "].tolist(), table["कला "].tolist()) == (["time"], ["art"])


@pytest.mark.parametrize(
    ("heading", "cells", "items"),
    [
        ("Tags", ["verb n5", "noun n5", "n4 verb", "n5 noun"], {"verb", "noun", "n4", "n5"}),
        ("Notes on", ["#sea #sky", "#sky #fog", "#fog #sea"], {"#sea", "#sky", "#fog"}),
        ("Author", ['"Lee, K."', '"Roy, B."', '"Van Fox, A. C."'], {"Lee, K.", "Roy, B.", "Van Fox, A. C."}),
    ],
)
def test_spaces_part_tags_and_a_comma_before_initials_parts_nothing(heading, cells, items, read):
    rows = [(title, cells[at % len(cells)]) for at, title in enumerate(TITLES)]
    network = read({"a.csv": f"Title,{heading}\n" + text("", rows)})
    assert [set(group.names) for group in network.objects.values()] == [set(TITLES), items]


# In these the values settle the reading. Which of two columns of numbers is a rating, say, they do not.
SETTLED = [
    "authors-cut-short",
    "city-and-state",
    "codes-parted-by-commas",
    "commas-inside-options",
    "double-bracket-links",
    "escaped-commas",
    "lists-parted-by-full-stops",
    "numbered-questions",
    "one-semicolon-among-commas",
    "plural-type-names",
    "row-number-as-the-only-key",
    "tick-boxes-hold-their-words",
    "unfamiliar-headings",
    "yes-and-no-as-letters",
]


@pytest.mark.parametrize("change", ["headings", "order"])
@pytest.mark.parametrize("name", SETTLED)
def test_nonsense_headings_or_another_order_leave_the_counts_alone(name, change, read):
    path = Path(__file__).parents[1] / "inputs" / "exports" / f"{name}.csv"
    network = smss.load(path)
    for seed in range(3):
        generator = random.Random(seed)
        header, *rows = csv.reader(path.read_text("utf-8").splitlines())
        order = list(range(len(header)))
        if change == "headings":
            header = ["".join(generator.choices("jklmnopq", k=7)) for _ in header]
        else:
            generator.shuffle(rows)
            generator.shuffle(order)
        csv.writer(saved := io.StringIO()).writerows([row[at] for at in order] for row in (header, *rows))
        other = read({"a.csv": saved.getvalue()})
        assert sorted(other.counts.values()) == sorted(network.counts.values()), seed
        assert other.link_count == network.link_count
