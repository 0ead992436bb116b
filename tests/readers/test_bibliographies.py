import json

import pytest

WANTED = {
    "author:Lee K. ~ paper:First",
    "author:Roy B. ~ paper:First",
    "author:Roy B. ~ paper:Second",
    "paper:First ~ venue:KDD",
    "paper:Second ~ venue:KDD",
    "keyword:graphs ~ paper:First",
    "keyword:link analysis ~ paper:First",
}
SCOPUS = "Authors,Author(s) ID,Title,Year,Source title,Author Keywords,Index Keywords,Source,EID\n"
WORK = {
    "primary_location": {"source": {"id": "S1", "display_name": "KDD"}},
    "abstract_inverted_index": {"a": [0]},
}
LEE, ROY = (
    {"author": {"id": key, "display_name": name}} for key, name in (("A1", "Lee K."), ("A2", "Roy B."))
)
KEYWORDS = [{"display_name": "graphs"}, {"display_name": "link analysis"}]
ENDNOTE = (
    "<record><ref-type>17</ref-type><contributors><authors>{}<author>Roy B.</author></authors></contributors>"
    "<titles><title><style>{}</style></title><secondary-title>KDD</secondary-title></titles>"
    "<keywords>{}</keywords></record>"
)
EXPORTS = {
    "Scopus": SCOPUS + '"Lee K.; Roy B.",11; 12,First,2001,KDD,graphs,Graphs; link analysis,Scopus,2-s2.0-1\n'
    "Roy B.,12,Second,2002,KDD,,,Scopus,2-s2.0-2\n",
    "older Scopus": SCOPUS + '"Lee K., Roy B.",11;12;,First,2001,KDD,graphs; link analysis,,Scopus,1\n'
    "Roy B.,12;,Second,2002,KDD,,,Scopus,2\n"
    "[No author name available],[No author id available],Third,,,,,Scopus,3",
    "Web of Science": "PT\tAU\tTI\tSO\tDE\tID\tAB\tUT\n"
    'J\tLee K.; Roy B.\tFirst\tKDD\tgraphs\tlink analysis\t"Big data\tWOS:1\t\n'
    'J\tRoy B.\tSecond\tKDD\t\t\tOn 3.5"\tWOS:2\t\n',
    "Web of Science sheet": "Authors,Article Title,Source Title,Author Keywords,UT (Unique WOS ID)\n"
    "Lee K.; Roy B.,First,KDD,graphs; link analysis,WOS:1\nRoy B.,Second,KDD,,WOS:2\n",
    "Web of Science text": "FN Clarivate\nVR 1.0\nPT J\nAU Lee K.\n   Roy B.\n"
    "TI First\nSO KDD\nDE graphs; link\n"
    "   analysis\nUT WOS:1\nER\n\nPT J\nAU Roy B.\nTI Second\nSO KDD\nUT WOS:2\nER\n\nEF",
    "RIS": "TY  - JOUR\nAU  - Lee K.\nAU  - Roy B.\nTI  - First\nJO  - KDD\n"
    "KW  - graphs\nKW  - link analysis\nER  - \n"
    "TY  - JOUR\nAU  - Roy B.\nT1  - Second\nT2  - KDD\nER  - \n",
    "RIS with text between its records": "Record #1 of 2\nProvider: Us\n\nTY  -  JOUR\nAU  -  Lee K.\n"
    "AU  -  Roy B.\nTI  -  First\nJA  -  KDD\nKW  -  graphs\nKW  -  link analysis\nER  -\n\n"
    "Record #2 of 2\nProvider: Us\n\nTY  -  JOUR\nAU  -  Roy B.\nTI  -  Second\nJA  -  KDD\nER  -\n",
    "RefWorks": "RT Journal Article\nA1 Lee K.\nA1 Roy B.\nT1 First\nJF KDD\nK1 graphs\nK1 link analysis\n\n"
    "RT Journal Article\nA1 Roy B.\nT1 Second\nJF KDD\n",
    "EndNote": "%0 Journal Article\n%A Lee K.\n%A Roy B.\n%T First\n%J KDD\n%K graphs\nlink analysis\n\n"
    "%0 Journal Article\n%A Roy B.\n%T Second\n%J KDD\n",
    "EndNote XML": "<xml><records>"
    + ENDNOTE.format(
        "<author>Lee K.</author>", "First", "<keyword>graphs</keyword><keyword>link analysis</keyword>"
    )
    + ENDNOTE.format("", "Second", "")
    + "</records></xml>",
    "OpenAlex": "id,display_name,authorships.author.id,authorships.author.display_name,"
    "primary_location.source.display_name,keywords.display_name\n"
    "W1,First,A1|A2,Lee K.|Roy B.,KDD,graphs|link analysis\nW2,Second,A2,Roy B.,KDD,\n",
    "OpenAlex JSON": json.dumps(
        {
            "meta": {"count": 2},
            "results": [
                WORK | {"id": "W1", "display_name": "First", "authorships": [LEE, ROY], "keywords": KEYWORDS},
                WORK | {"id": "W2", "display_name": "Second", "authorships": [ROY], "keywords": []},
            ],
        }
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_exports_open_with_no_question(name, read, links):
    assert links(read({"export.txt": EXPORTS[name]})) == WANTED


def test_an_export_in_several_parts_is_one_network(read):
    network = read(
        {"a.csv": EXPORTS["Scopus"], "b.csv": SCOPUS + "Lee K.,99,Third,2003,KDD,Graphs,,Scopus,3"}
    )
    assert network.counts == {"Paper": 3, "Author": 3, "Venue": 1, "Keyword": 2}


def test_bibtex_macros_accents_and_cross_references(read, links):
    library = r"""
    % My library
    @Article{one, title = {On {SMSS} \& "graphs"}, author = zoe # and # {Mart{\'\i}n, Jos\'e and others},
      journal = TODS, keywords = {graphs, Ranking}, month = jan}
    @inproceedings{two, TITLE = "Second", Author = {Zo{\"e} van Dam and {Data and Sons}}, crossref = {KDD01}}
    @proceedings{kdd01, title = {KDD 2001}}
    @article{broken, title = {Never closed
    @misc{three, title = {Third}, author = nobody}
    """
    macros = r'@string{zoe = "van Dam, Zo\"{e}"} @STRING{and = " and "} @string{tods = {ACM } # "TODS"}'
    network = read({"library.bib": library, "macros.bib": macros})
    assert links(network) == {
        'author:Zoë van Dam ~ paper:On SMSS & "graphs"',
        'author:José Martín ~ paper:On SMSS & "graphs"',
        'paper:On SMSS & "graphs" ~ venue:ACM TODS',
        'keyword:graphs ~ paper:On SMSS & "graphs"',
        'keyword:Ranking ~ paper:On SMSS & "graphs"',
        "author:Zoë van Dam ~ paper:Second",
        "author:Data and Sons ~ paper:Second",
        "paper:Second ~ venue:KDD 2001",
        "author:nobody ~ paper:Third",
    }
    assert "broken BibTeX (line 7)" in str(network.notes)
    assert 'not defined, and stand for themselves: "nobody"' in str(network.notes)


def test_older_pubmed_keeps_authors_in_a_description(read, links):
    text = 'Title,Description,ShortDetails,EntrezUID\nFirst,"Lee K, Roy B.",J Sort.  2015,1\n'
    assert links(read({"a.csv": text})) == {
        "author:Lee K ~ paper:First",
        "author:Roy B ~ paper:First",
        "paper:First ~ venue:J Sort",
    }
