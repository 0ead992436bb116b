from itertools import combinations

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import smss_core as smss
from tests.support.networks import network_of, random_network


def linked_types(pairs):
    return network_of({name: 1 for pair in pairs for name in pair}, dict.fromkeys(pairs, ([0], [0])))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Author,Venue,Author", 'Step 1, from Author to Venue, does not join.*use "Paper"'),
        ("Author,Paper,Term,Venue,Paper", "Step 3, from Term to Venue"),
        ("Author,(Paper,Venue),Author", "Step 1.*no relation links Venue to Author"),
        ("Author,Papr,Author", 'no type "Papr". Did you mean "Paper"'),
        ("Author,Paper,(Term,Venue", "not closed"),
        ("Author,Paper),Author", "cannot be read at layer 2"),
        ("Author,,Author", "cannot be read at layer 2"),
        ("Author,Paper,", "cannot be read"),
        ("Author,((Paper)),Author", "cannot be read"),
        ("Author,Paper,(Term,Venue)", "ends at one type"),
        ("Author,(Paper,Paper),Author", "twice"),
        ("Author", "at least two layers"),
        ("", "at least two layers"),
        ("Author,Paper," * 30 + "Author", "at most 41 layers"),
    ],
)
def test_a_bad_structure_is_explained(toy, text, message):
    with pytest.raises(smss.SMSSError, match=message):
        smss.BSCSE(toy, text)


def test_each_measure_says_what_it_takes(toy):
    with pytest.raises(smss.SMSSError, match="same from both ends"):
        smss.PathSim(toy, "Author,Paper,Venue")
    with pytest.raises(smss.SMSSError, match="Use BSCSE"):
        smss.BPCRW(toy, "Author,Paper,(Term,Venue),Paper,Author")


def test_odd_type_names_need_no_quotes():
    network = linked_types([("Drug, approved", "Gene (human)"), ("Drug, approved", "(GO) term")])
    structure = smss.MetaStructure.parse(network, "drug, approved,((GO) term, Gene (human)),Drug, approved")
    assert structure.layers == (("Drug, approved",), ("(GO) term", "Gene (human)"), ("Drug, approved",))


@given(st.lists(st.text('ab,()" ', min_size=1, max_size=4), min_size=3, max_size=3, unique=True))
@example(["b)", "a", "b"])
def test_the_text_of_a_structure_reads_back(names):
    network = linked_types([(names[0], names[1]), (names[0], names[2])])
    offered = smss.symmetric_structures(network, names[0])
    assert len(offered) == 3
    assert [smss.MetaStructure.parse(network, str(each)) for each in offered] == offered


@given(st.text('AP,()" ', max_size=12))
def test_any_text_gives_a_structure_or_a_message(text):
    try:
        assert len(smss.MetaStructure.parse(linked_types([("A", "P")]), text).layers) >= 2
    except smss.SMSSError as error:
        assert str(error).endswith((".", "?"))


def test_the_biological_schema_offers_the_papers_structures():
    network = linked_types([("G", "T"), ("G", "GO"), ("G", "CC"), ("CC", "Si"), ("CC", "Sub")])
    assert [str(each) for each in smss.symmetric_structures(network, "g")] == [
        *("G,CC,G", "G,GO,G", "G,T,G"),
        *("G,(CC,GO),G", "G,(CC,T),G", "G,(GO,T),G", "G,(CC,GO,T),G"),
        *("G,CC,Si,CC,G", "G,CC,Sub,CC,G", "G,CC,(Si,Sub),CC,G"),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_everything_offered_is_distinct_symmetric_and_joins(seed):
    network = random_network(seed)
    offered = smss.symmetric_structures(network, "A")
    assert len(set(offered)) == len(offered) > 0
    assert all(smss.PathSim(network, str(each)).structure == each for each in offered)


def test_a_dense_schema_is_cut_short():
    network = linked_types(list(combinations([f"T{number}" for number in range(60)], 2)))
    assert len(smss.symmetric_structures(network, "T0", depth=9, most=80)) == 80


@pytest.mark.parametrize(
    "structure", [5, None, {"Author", "Paper"}, {"Author": 1, "Paper": 2}, ["Author", 5]]
)
def test_what_is_no_structure_is_refused(toy, structure):
    with pytest.raises(smss.SMSSError, match=r"text or a list of layers|no type"):
        smss.BPCRW(toy, structure)


def test_a_structure_made_by_hand_is_not_split_into_letters():
    assert str(smss.MetaStructure(["Author", ("Paper",)])) == "Author,Paper"
    with pytest.raises(smss.SMSSError, match="parse"):
        smss.MetaStructure("Author,Paper")


@pytest.mark.parametrize(
    "call",
    [
        lambda toy: smss.PathSim("toy", "Author,Paper,Author"),
        lambda toy: smss.PathSim(toy, "Author,Paper,Author", 0.5),
        lambda toy: smss.BPCRW(toy, "Author,Paper,Author").matrix(0.5),
        lambda toy: smss.symmetric_structures("toy", "Author"),
        lambda toy: smss.symmetric_structures(toy, "Author", depth=1.5),
        lambda toy: smss.symmetric_structures(toy, "Author", most=-1),
    ],
)
def test_an_argument_of_the_wrong_kind_is_explained(toy, call):
    with pytest.raises(smss.SMSSError, match=r"network is needed|Limits|whole number|no Author"):
        call(toy)
