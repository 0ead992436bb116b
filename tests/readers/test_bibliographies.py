import json
import re

import bibtexparser
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import smss_core as smss
from smss_core.export.bibliography import bibtex, is_bibliography, ris
from smss_core.readers import File
from smss_core.readers.inputs import Inputs
from smss_core.readers.loading import attempt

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


ABSTRACT = "Tides move salt."
WITH_FIELDS = {
    "BibTeX": "@article{a, title={First}, author={Lee, K.}, year=2001, volume=7, pages={10--12},"
    " doi={10.1000/Ab}, abstract={Tides move \\emph{salt}.}, shelf={B2}}",
    "RIS": "TY  - JOUR\nAU  - Lee, K.\nTI  - First\nPY  - 2001\nVL  - 7\nSP  - 10\nEP  - 12\n"
    "DO  - 10.1000/Ab\nN2  - Tides move\nsalt.\nM3  - B2\nER  - \n",
    "Web of Science": "PT J\nAU Lee, K.\nTI First\nSP B2\nAB Tides move\n   salt.\nPY 2001\nVL 7\nBP 10\n"
    "EP 12\nDI 10.1000/Ab\nER\n",
    "MEDLINE": "PMID- 1\nIS  - B2\nVI  - 7\nIP  - 2\nDP  - 2001 May\nTI  - First\nPG  - 10–12\n"
    "LID - 10.1000/Ab [doi]\nAB  - Tides move\n      salt.\nFAU - Lee, K.\n",
    "EndNote": "%0 Journal Article\n%A Lee, K.\n%T First\n%D 2001\n%V 7\n%P   10–12\n%R 10.1000/Ab\n"
    "%X Tides move salt.\n%L B2\n",
    "Scopus": "Authors,Title,Year,Source title,Volume,Page start,Page end,DOI,Abstract,Funding Details,EID\n"
    "Lee K.,First,2001,KDD,7,10,12,10.1000/Ab,Tides move salt.,B2,1\n",
    "Crossref": json.dumps(
        [
            {
                "title": ["First"],
                "author": [{"given": "K.", "family": "Lee"}],
                "issued": {"date-parts": [[2001]]},
                "abstract": "<jats:title>Abstract</jats:title><jats:p>Tides move salt.</jats:p>",
            }
            | {"volume": "7", "page": "10–12", "DOI": "10.1000/Ab", "prefix": "B2"}
        ]
    ),
    "OpenAlex": json.dumps(
        [
            {
                "display_name": "First",
                "authorships": [LEE],
                "abstract_inverted_index": {"salt.": [2], "Tides": [0], "move": [1]},
                "biblio": {"volume": "7", "first_page": "10", "last_page": "12"},
            }
            | {"publication_year": 2001, "doi": "https://doi.org/10.1000/Ab", "mag": "B2"}
        ]
    ),
    "PubMed XML": "<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>1</PMID><Article><Journal>"
    "<ISSN>B2</ISSN><JournalIssue><Volume>7</Volume><PubDate><Year>2001</Year></PubDate></JournalIssue>"
    "</Journal><ArticleTitle>First</ArticleTitle><Pagination><MedlinePgn>10–12</MedlinePgn></Pagination><Abstract>"
    "<AbstractText>Tides move</AbstractText><AbstractText>salt.</AbstractText></Abstract><AuthorList><Author>"
    "<LastName>Lee</LastName></Author></AuthorList></Article></MedlineCitation><PubmedData><ArticleIdList>"
    '<ArticleId IdType="doi">10.1000/Ab</ArticleId></ArticleIdList></PubmedData>'
    "</PubmedArticle></PubmedArticleSet>",
}


def fields(network, row=0):
    return {name: cells[row] for name, cells in network.objects["Paper"].attributes.items() if cells[row]}


@pytest.mark.parametrize("name", WITH_FIELDS)
def test_every_field_is_kept_and_only_the_abstract_and_year_are_more_than_ids(name, read):
    network = read({"export.txt": WITH_FIELDS[name]})
    wanted = {"year": "2001", "abstract": ABSTRACT, "volume": "7", "pages": "10–12", "doi": "10.1000/Ab"}
    assert wanted.items() <= fields(network).items()
    assert "B2" in fields(network).values()
    kinds = network.objects["Paper"].kinds
    assert {name for name, kind in kinds.items() if kind != "id"} == {"abstract", "year"}
    assert kinds["abstract"] == "text"
    assert "not used" not in " ".join(network.notes)


def test_bibtex_fields_pass_from_a_volume_and_from_shared_data(read):
    network = read(
        {
            "a.bib": r"""
            @xdata{slate, publisher = {Slate \& Sons}}
            @proceedings{kdd, title = {KDD}, editor = {Roy, B.}, year = 2001,
              abstract = {All}, doi = {10.1000/a}}
            @inproceedings{one, title = {First}, author = {K. Lee}, crossref = {kdd}, xdata = {slate},
              month = may, url = {http://example.org/~lee/a\_b--c}, % note = {Left out, too},
              key = {sorted}}
            """
        }
    )
    assert fields(network) == {
        "year": "2001",
        "authors": "K. Lee",
        "type": "inproceedings",
        "publisher": "Slate & Sons",
        "url": "http://example.org/~lee/a_b--c",
        "editor": "Roy, B.",
        "month": "May",
        "key field": "sorted",
    }


def test_slips_between_bibtex_fields_lose_none(read, links):
    text = (
        '@misc{a,\n title = "First"\n author = {Lee\xa0and\xa0Roy}\n year = 2001, see journal = {KDD}}\n:-{'
    )
    network = read({"a.bib": text})
    assert links(network) == {
        "author:Lee ~ paper:First",
        "author:Roy ~ paper:First",
        "paper:First ~ venue:KDD",
    }
    assert (fields(network)["year"], network.doubts) == ("2001", ())


@pytest.mark.parametrize(
    ("latex", "text", "unknown"),
    [
        (r"p {\textless} 1 \textgreater{} q", "p < 1 > q", None),
        (r"See \href{http://example.org/a}{the site}", "See the site", None),
        (r"TNF-{\textalpha} and \textDelta{}, 5\,$\mu$m", "TNF-α and Δ, 5 μm", None),
        (r"{\noopsort{a}}{\em Fog} in \ours", "Fog in Tidal Ltd", None),
        ("95\n% of 10\\% is \\{left\\}", "95 % of 10% is {left}", None),
        (r"Code from \cite{Lee20}, v2", "Code from Lee20, v2", None),
        (r"The \Tool{} method", "The Tool method", r"\Tool"),
        (r"The \pkg{irace} package", "The irace package", r"\pkg"),
        (r"Fa\c cade and \emph{na\"ive} " * 200, " ".join(["Façade and naïve"] * 200), None),
    ],
    ids=range(9),
)
def test_latex_loses_no_text(latex, text, unknown, read):
    preamble = r'@preamble{"\providecommand{\ours}{Tidal {Ltd}}"}'
    network = read({"a.bib": f"{preamble}\n@misc{{a, author = {{Lee}}, title = {{{latex}}}}}"})
    assert network.objects["Paper"].names == (text,)
    noted = [note for note in network.notes if "LaTeX commands" in note]
    assert [f'"{unknown}"' in note for note in noted] == ([True] if unknown else [])


TWICE = """
@inproceedings{talk, title = {Lanterns}, author = {Ada Quill}, booktitle = {Piers}, year = 2019}
@article{paper, title = {Lanterns}, author = {A. Quill and Bram Osk}, journal = {Harbours}, year = 2019}
@article{paper, title = {Lanterns}, author = {A. Quill and Bram Osk}, journal = {Harbours}, year = 2019}
@article{fog, title = {Fog}, author = {Bram Osk}, doi = {10.1000/FOG}}
@article{mist, title = {Fog, revised}, author = {Bram Osk}, doi = {10.1000/fog}}
"""


def test_a_title_merges_no_records_of_one_file_until_the_doubt_is_answered(links):
    inputs = Inputs([File("a.bib", TWICE.encode())])
    apart = attempt(inputs)
    assert apart.network.objects["Paper"].ids == ("talk", "paper", "fog")
    assert "author:A. Quill ~ paper:Lanterns" in links(apart.network)
    (doubt,) = apart.doubts
    assert '1 title: "Lanterns"' in doubt.text
    merged = attempt(inputs, doubt.recipe)
    assert (merged.network.objects["Paper"].ids, merged.doubts) == (("talk", "fog"), ())
    assert attempt(inputs, apart.recipe).network.counts == apart.network.counts


def test_an_earlier_recipe_still_merges_by_title(read, links):
    recipe = smss.Recipe.from_text("""
        version = 1
        objects = [{ table = "a.bib", type = "Paper", id = "paper: id", name = "paper: title" }]
        [[links]]
        table = "a.bib"
        source = { type = "Paper", id = "paper: id" }
        target = { type = "Author", id = "paper: authors", split = ";", ignore_case = true }
    """)
    assert links(read({"a.bib": TWICE}, recipe=recipe)) == {
        "author:Ada Quill ~ paper:Lanterns",
        "author:Bram Osk ~ paper:Fog",
    }


def test_a_title_still_merges_records_of_two_files_and_a_record_may_come_twice(read):
    record = "TY  - JOUR\nAU  - Quill, Ada\nTI  - Lanterns\nPY  - 2019\nAB  - Counted.\nER  - \n"
    network = read({"a.bib": TWICE, "b.ris": record * 2})
    assert network.objects["Paper"].attributes["abstract"] == ("Counted.", "", "")
    assert not read({"b.ris": record * 2}).doubts


LIBRARY = r"""
@inproceedings{quill19, title = {{DNA} on a Pier}, booktitle = {Piers \& Tides}, year = 2019,
  author = {Zo\"e van Osk and Quill Renn, Ada and {Fog and Sons}}, editor = {Lee, K.},
  pages = {10--12}, keywords = {salt, coarse; tides}, abstract = {50\% of it}, doi = {10.1000/a_b},
  url = {http://example.org/~a}, publisher = {Slate}, volume = 7}
@phdthesis{osk20, title = {Clocks}, author = {Quill Renn, Ada and Zo\"e van Osk}, school = {Arvik},
  year = 2020}
"""


@pytest.mark.parametrize("write", [bibtex, ris])
def test_a_list_of_papers_reads_back_whole(write, read, links):
    network = read({"a.bib": LIBRARY})
    back = read({"list.txt": write(network, "Paper", ["osk20", "quill19"])})
    assert back.objects["Paper"].ids == ("osk20", "quill19")
    assert not back.doubts
    if write is bibtex:
        assert (links(back), fields(back, 1)) == (links(network), fields(network))
    else:
        turned = {re.sub(r"author:(.*), (\w+)", r"author:\2 \1", link) for link in links(back)}
        assert turned == links(network)
        authors = "van Osk, Zoë; Quill Renn, Ada; Fog and Sons"
        assert fields(back, 1) == fields(network) | {"type": "CPAPER", "authors": authors}


def test_bibtexparser_reads_the_list_with_its_authors_in_order(read):
    library = bibtexparser.parse_string(bibtex(read({"a.bib": LIBRARY}), "Paper", ["osk20", "quill19"]))
    thesis, talk = library.entries
    assert not library.failed_blocks
    assert (thesis.entry_type, thesis["school"]) == ("phdthesis", "Arvik")
    assert thesis["author"] == "Quill Renn, Ada and Zoë van Osk"
    assert talk["author"] == "Zoë van Osk and Quill Renn, Ada and {Fog and Sons}"
    assert (talk["title"], talk["booktitle"], talk["pages"]) == (
        "{DNA} on a Pier",
        r"Piers \& Tides",
        "10--12",
    )


def test_papers_of_a_database_get_keys_and_names_that_bibtex_can_use(read):
    rows = "Lee K.; Roy B.,11; 12,First,2001,KDD,,,Scopus,\nLee K.,11,Second part,2001,KDD,,,Scopus,\n"
    network = read({"a.csv": SCOPUS + rows.replace("First", "First part")})
    entries = bibtexparser.parse_string(bibtex(network, "Paper", network.objects["Paper"].ids)).entries
    assert [(entry.key, entry["author"]) for entry in entries] == [
        ("lee2001", "Lee, K. and Roy, B."),
        ("lee2001-2", "Lee, K."),
    ]


@settings(max_examples=60)
@given(some.lists(some.sampled_from([*"{}\\$%&#_^~-`'\"@=,é aB", "\\alpha", "http://a"]), max_size=8))
def test_any_title_survives_bibtex(signs):
    title = " ".join(f"On {''.join(signs)} fog".split())
    record = f"TY  - JOUR\nAU  - Lee\nTI  - {title}\nER  - \n"
    network = smss.load(record.encode())
    text = bibtex(network, "Paper", network.objects["Paper"].ids)
    assert smss.load(text.encode()).objects["Paper"].names == (title,)


def test_only_papers_are_written_as_a_bibliography(toy):
    assert not is_bibliography(toy, "Author")
    with pytest.raises(smss.SMSSError, match="Save its list as CSV"):
        ris(toy, "Author", [])
