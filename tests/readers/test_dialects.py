"""One small network, as each program writes it."""

import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import io as matlab
from scipy import sparse

import smss_core as smss

WANTED = {"author:Ana ~ paper:First", "author:Ben ~ paper:First", "author:Ben ~ paper:Second"}
NODES = [
    ("a1", "Ana", "Author"),
    ("a2", "Ben", "Author"),
    ("p1", "First", "Paper"),
    ("p2", "Second", "Paper"),
]
EDGES = [("a1", "p1"), ("a2", "p1"), ("a2", "p2")]
PAIRS = [("Ana", "First"), ("Ben", "First"), ("Ben", "Second")]
NUMBERS = [(1, 1), (2, 1), (2, 2)]


def rows(header, pattern, values):
    return "".join(
        f"{line}\n" for line in [*filter(None, [header]), *(pattern.format(*row) for row in values)]
    )


def graph(kind=nx.Graph, type="type", name="name"):
    result = kind()
    result.add_nodes_from((key, {name: label, type: own}) for key, label, own in NODES)
    result.add_edges_from(EDGES)
    return result


HNE = {
    "node.dat": "0\tAna\t0\n1\tBen\t0\t0.5,0.1\n2\tFirst\t1\n3\tSecond\t1\n",
    "link.dat": "0\t2\t0\t1.0\n1\t2\t0\t1.0\n1\t3\t0\t1.0\n",
    "link.dat.test": "0\t3\t0\t1.0\n",
    "label.dat": "0\tAna\t0\t1\n",
}
HGB_INFO = {
    "node.dat": {"node type": {"0": "author", "1": "paper"}, "Attribute Dimension": {"0": "2"}},
    "link.dat": {"link type": {"0": {"start": "0", "end": "1", "meaning": "writes"}}},
    "label.dat": {"node type": {"0": {"0": "Database", "1": "Data mining"}}},
}
DIALECTS = {
    "link table": {"a.csv": rows("source_type,source,target_type,target", "Author,{},Paper,{}", PAIRS)},
    "link table with no header": {"a.txt": rows("", "Author\t{}\tPaper\t{}", PAIRS)},
    "link table with ids": {
        "a.csv": "relation,x_id,x_type,x_name,y_id,y_type,y_name\n"
        "wrote,1,author,Ana,1,paper,First\nwrote,2,author,Ben,1,paper,First\nwrote,2,author,Ben,2,paper,Second"
    },
    "triples": {
        "a.tsv": rows("head\thead_type\trelation\ttail\ttail_type", "{}\tAuthor\twrote\t{}\tPaper", PAIRS)
    },
    "two named columns": {"a.csv": rows("Author,Paper", "{},{}", PAIRS)},
    "Gephi": {
        "lab [Nodes].csv": rows("Id,Label,timeset,category", "{},{},,{}", NODES),
        "lab [Edges].csv": rows("Source,Target,Type,Id,Label,timeset,Weight", "{},{},Directed,0,,,1", EDGES),
    },
    "igraph": {
        "x.csv": rows('"name","kind"', '"{1}","{2}"', NODES),
        "y.csv": rows('"from","to"', '"{}","{}"', PAIRS),
    },
    "Cytoscape tables": {
        "net default node.csv": rows("SUID,name,selected,shared name,type", "{0},{1},false,{1},{2}", NODES),
        "net default edge.csv": rows("SUID,interaction,name,selected", "9,wrote,{} (wrote) {},false", PAIRS),
    },
    "Neo4j admin": {
        "n.csv": rows("key:ID,name:string,:LABEL", "{},{},Thing;{}", NODES),
        "r.csv": rows(":START_ID,year:int,:END_ID,:TYPE", "{},2001,{},WROTE", EDGES),
    },
    "Neo4j id spaces and header files": {
        "people_header.csv": "personId:ID(People),name,:LABEL\n",
        "people.csv": "1,Ana,Author\n2,Ben,Author\n",
        "works-header.csv": ":ID(Paper),title\n",
        "works-part1.csv": "1,First\n",
        "works-part2.csv": "2,Second\n",
        "wrote.csv": rows(":START_ID(People),:END_ID(Paper),:TYPE", "{},{},WROTE", NUMBERS),
    },
    "APOC": {
        "all.csv": '"_id","_labels","name","title","_start","_end","_type"\n'
        '"1",":Author","Ana","",,,\n"2",":Author:Editor","Ben","",,,\n"3",":Paper","","First",,,\n'
        '"4",":Paper","","Second",,,\n,,,,"1","3","WROTE"\n,,,,"2","3","WROTE"\n,,,,"2","4","WROTE"\n'
    },
    "APOC JSON": {
        "all.json": rows(
            "", '{{"type":"node","id":"{0}","labels":["{2}"],"properties":{{"name":"{1}"}}}}', NODES
        )
        + rows(
            "", '{{"type":"relationship","label":"WROTE","start":{{"id":"{}"}},"end":{{"id":"{}"}}}}', EDGES
        )
    },
    "Neptune": {
        "v.csv": rows("~id,name:String,~label", "{},{},{}", NODES),
        "e.csv": rows("~id,~from,~to,~label,weight:Double", "e{0}{1},{0},{1},wrote,0.5", EDGES),
    },
    "Hetionet": {
        "n.tsv": rows("id\tname\tkind", "{2}::{0}\t{1}\t{2}", NODES),
        "e.sif": rows("source\tmetaedge\ttarget", "Author::{}\tAwP\tPaper::{}", EDGES),
    },
    "types in the ids": {"e.tsv": rows("", "Author::{}\twrote\tPaper::{}", PAIRS)},
    "a file for each type": {
        "authors.txt": "1\tAna\n2\tBen\n",
        "papers.txt": "3\tFirst\n4\tSecond\n",
        "pairs.txt": "1 3\n2 3\n2 4\n",
    },
    "a file for each relation": {
        "author_paper.txt": rows("", "{} {}", NUMBERS),
        "author.txt": "1\tAna\n2\tBen\n",
        "paper_name.txt": "1\tFirst\n2\tSecond\n",
        "author_label.txt": "1\t0\n2\t1\n",
        "README.txt": "Four objects, three links\n",
    },
    "a relation of names": {"author_paper.csv": rows("", "{},{}", PAIRS)},
    "a relation with a header": {"author_paper.csv": rows("src,dst", "{},{}", PAIRS)},
    "unknown headings over listed ids": {
        "people.csv": rows("id,name,type", "{},{},{}", NODES),
        "work.csv": rows("who,what", "{},{}", EDGES),
    },
    "text ids in one link file": {
        "author.txt": "a1\tAna\na2\tBen\n",
        "paper.txt": "p1\tFirst\np2\tSecond\n",
        "data.txt": rows("", "{}\t{}", EDGES),
    },
    "KGX": {
        "n.tsv": rows("id\tname\tcategory", "{}\t{}\t{}", NODES),
        "e.tsv": rows("id\tsubject\tpredicate\tobject", "e\t{}\twrote\t{}", EDGES),
    },
    "folders": {
        "nodes/author.csv": "id,name\n1,Ana\n2,Ben\n",
        "nodes/paper.csv": "id,name\n1,First\n2,Second\n",
        "relations/author_paper.csv": rows("src,dst", "{},{}", NUMBERS),
    },
    "folders with no headers": {
        "nodes/A.txt": "1\tAna\n2\tBen\n",
        "nodes/author.txt": "1\tAna\n2\tBen\n",
        "nodes/paper.txt": "1\tFirst\n2\tSecond\n",
        "relations/author-writes-paper.txt": rows("", "{}\t{}", NUMBERS),
    },
    "database tables": {
        "authors.csv": "author_id,name,type\n1,Ana,staff\n2,Ben,guest\n",
        "papers.csv": "paper_id,title\n1,First\n2,Second\n",
        "authorship.csv": rows("author_id,paper_id,position", "{},{},1", NUMBERS),
    },
    "HNE": HNE | {"info.dat": "node.dat\n\nTYPE\tMEANING\n0\t\tAUTHOR\n1\t\tPAPER\n"},
    "HGB": HNE | {"info.dat": json.dumps(HGB_INFO)},
    "SIF": {"a.sif": "a1 wrote p1\na2 wrote p1 p2\n", "kinds.csv": rows("id,name,type", "{},{},{}", NODES)},
    "GraphML": {"a.xml": "\n".join(nx.generate_graphml(graph(nx.MultiDiGraph)))},
    "TinkerPop": {"a.graphml": "\n".join(nx.generate_graphml(graph(type="labelV")))},
    "GEXF": {"a.gexf": "\n".join(nx.generate_gexf(graph(name="label")))},
    "node-link": {"a.json": json.dumps(nx.node_link_data(graph(), edges="links"))},
    "node-link with edges": {"a.json": json.dumps(nx.node_link_data(graph(type="label"), edges="edges"))},
    "adjacency": {"a.json": json.dumps(nx.adjacency_data(graph()))},
    "Cytoscape JSON": {"a.cyjs": json.dumps(nx.cytoscape_data(graph()))},
    "Cytoscape list": {
        "a.json": json.dumps(
            [
                {"group": "nodes", "data": {"id": key, "label": name, "type": type}}
                for key, name, type in NODES
            ]
            + [{"group": "edges", "data": {"source": source, "target": target}} for source, target in EDGES]
        )
    },
    "D3": {
        "a.json": json.dumps(
            {
                "nodes": [{"name": name, "group": type} for _, name, type in NODES],
                "links": [{"source": source - 1, "target": target + 1} for source, target in NUMBERS],
            }
        )
    },
    "records": {
        "papers.json": '[{"title": "First", "authors": ["Ana", "Ben"]}, '
        '{"title": "Second", "authors": ["Ben"]}]'
    },
    "Python lists": {"a.csv": "paper,authors\nFirst,\"['Ana', 'Ben']\"\nSecond,['Ben']\n"},
    "numbered columns": {"a.csv": "Paper,Author 1,Author 2\nFirst,Ana,Ben\nSecond,Ben,\n"},
}


@pytest.mark.parametrize("name", DIALECTS)
def test_each_dialect_gives_the_same_links(name, read, links):
    network = read(DIALECTS[name])
    assert links(network) == WANTED
    assert sorted(network.counts.values()) == [2, 2]


@pytest.mark.parametrize("name", DIALECTS)
def test_a_guessed_recipe_can_be_saved_and_used_again(name, read, contents):
    recipe = smss.guess_recipe([smss.File(file, text.encode()) for file, text in DIALECTS[name].items()])
    assert contents(read(DIALECTS[name] | {"recipe.toml": recipe.text()})) == contents(read(DIALECTS[name]))


@pytest.mark.parametrize(
    ("name", "relation"),
    [("Gephi", "Author-Paper"), ("APOC", "WROTE"), ("Neptune", "wrote"), ("HGB", "writes"), ("SIF", "wrote")],
)
def test_relations_keep_their_names(name, relation, read):
    assert [one.name for one in read(DIALECTS[name]).relations] == [relation]


@pytest.mark.parametrize(
    ("name", "classes"), [("a file for each relation", ("0", "1")), ("HGB", ("Data mining", ""))]
)
def test_label_files_become_attributes(name, classes, read):
    assert read(DIALECTS[name]).objects["author"].attributes == {"class": classes}


def test_sheets_of_a_workbook(read, links):
    book = openpyxl.Workbook()
    book.active.append(["Collected in spring"])
    numbered = [(number, name, type) for number, (_, name, type) in enumerate(NODES, 1)]
    sheets = {
        "People": [("Id", "Label", "Type"), *numbered],
        "Ties": [(), ("Source", "Target"), (1, 3), (2, 3), (2, 4.0)],
    }
    for title, values in sheets.items():
        sheet = book.create_sheet(title)
        for row in values:
            sheet.append(row)
    book.save(data := io.BytesIO())
    network = read({"lab.xlsx": data.getvalue()})
    assert links(network) == WANTED
    assert 'not used: "lab.xlsx/Sheet"' in network.notes[-1]


def test_matlab_matrices_and_names(read, links):
    variables = {
        "PvsA": sparse.csc_array([[1, 2], [0, 1]]),
        "PvsV": np.array([[1], [0]]),
        "A": np.array(["Ana", "Ben"], dtype=object),
        "features": np.ones((2, 3)),
    }
    matlab.savemat(data := io.BytesIO(), variables, do_compression=True)
    network = read({"acm.mat": data.getvalue()})
    assert links(network) == {"a:Ana ~ p:1", "a:Ben ~ p:1", "a:Ben ~ p:2", "p:1 ~ v:1"}
    assert network.relations[0].weights.toarray().tolist() == [[1, 2], [0, 1]]
    assert '"features"' in str(network.notes)


def test_python_objects(links):
    nodes, edges = (
        pd.DataFrame(NODES, columns=["id", "name", "type"]),
        pd.DataFrame(EDGES, columns=["source", "target"]),
    )
    wide = pd.DataFrame(
        {"authors": [["Ana", "Ben"], ["Ben"]]}, index=pd.Index(["First", "Second"], name="paper")
    )
    for source in (
        graph(),
        graph(nx.MultiDiGraph),
        [nodes, edges],
        {"n": nodes.set_index("id"), "e": edges},
        wide,
    ):
        assert links(smss.load(source)) == WANTED


def test_a_missing_number_does_not_turn_ids_into_floats():
    frame = pd.DataFrame({"source_type": "A", "source": [1, 2], "target_type": "B", "target": [7, None]})
    assert smss.load(frame).objects["B"].ids == ("7",)


def test_matrices_by_pair_of_types(links):
    matrices = {
        ("P", "A"): sparse.csr_array([[1, 0, 0], [1, 1, 0]]),
        ("P", "cites", "P"): np.array([[0, 1], [0, 0]]),
    }
    network = smss.load(matrices)
    assert network.counts == {"P": 2, "A": 3}
    assert links(network) == {"a:0 ~ p:0", "a:0 ~ p:1", "a:1 ~ p:1", "p:0 ~ p:1"}
    with pytest.raises(smss.SMSSError, match='5 objects of type "P", and another has 2'):
        smss.load(matrices | {("P", "V"): np.ones((5, 1))})


def test_communities_are_not_taken_for_types():
    network = smss.load(nx.karate_club_graph())
    assert (network.counts, network.link_count) == ({"Node": 34}, 78)
    assert set(network.objects["Node"].attributes["club"]) == {"Mr. Hi", "Officer"}


def test_the_sides_of_a_bipartite_graph_are_its_types():
    assert sorted(smss.load(nx.davis_southern_women_graph()).counts.values()) == [14, 18]


def test_graph_files_keep_their_ids_to_themselves(read):
    other = nx.relabel_nodes(graph(), {"a1": "p1", "p1": "a1"})
    network = read(
        {"a.graphml": "\n".join(nx.generate_graphml(graph())), "b.gexf": "\n".join(nx.generate_gexf(other))}
    )
    assert network.counts == {"Author": 3, "Paper": 3}


def test_graphml_defaults_and_drawn_labels(read, links):
    text = """<graphml xmlns:y="y"><key id="t" for="node" attr.name="type"><default>Author</default></key>
    <key id="g" for="node"/><graph><node id="1">
    <data key="g"><y:Shape><y:NodeLabel>Ana</y:NodeLabel></y:Shape></data>
    </node><node id="2"><data key="t">Paper</data></node><edge source="1" target="2"/></graph></graphml>"""
    assert links(read({"a.graphml": text})) == {"author:Ana ~ paper:2"}
