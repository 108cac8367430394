"""Formats as their own tools write them, formats that we refuse, and files that are cut short."""

import io
import json
import pickle
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import squareform

import mwmlab
from mwmlab import Graph, InputError, InputWarning
from tests.graphs.edges import as_edges, edges_of

pytestmark = pytest.mark.filterwarnings("error::mwmlab.InputWarning")

NAMED = [("Ann Lee", "Bo", 2.5), ("Bo", "Cy", 1e-05), ("Cy", "Di", 2e06)]
PATH = [(1, 2, 5), (2, 3, 7)]
D = squareform([1, 2, 9, 7, 3, 8])
PAIRS = [(u, v) for u in range(4) for v in range(u + 1, 4)]
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="all" attr.name="weight" attr.type="int"><default>5</default></key>
<graph edgedefault="undirected"><node id="a"/><node id="g"><graph><node id="b"/><node id="c"/>
<edge source="b" target="c"><data key="w">7</data></edge></graph></node>
<edge source="a" target="b"/></graph></graphml>"""
TEXTS = {
    "a.net": "% x\n*Network n\n*Vertices 3\n*Edges\n1 2 5 c Blue\n*Edges :2\n2: 2 3 7\n",
    "matrix.net": "*Vertices 3\n*Matrix\n0 5 0\n5 0 7\n0 7 0\n",
    "a.stp": "33D32945 STP File\nSECTION Comment\nName x\nEND\nSECTION Graph\nNodes 3\nEdges 2\n"
    "E 1 2 5\nE 2 3 7\nEND\nSECTION Terminals\nTerminals 1\nT 1\nEND\nEOF\n",
    "pace.gr": "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 7\nEND\nEOF\n",
    "a.asn": "c x\np asn 3 2\nn 2\na 2 1 5\na 2 3 7\n",
    "counts.txt": "3 2\n1 2 5\n2 3 7\n",
    "u.mtx": "%%MatrixMarket matrix coordinate unsigned-integer symmetric\n3 3 2\n2 1 5\n3 2 7\n",
    "d3.json": '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": '
    '[{"source": 1, "target": 2, "value": 5}, {"source": 2, "target": 3, "value": 7}]}',
    "a.gexf": '<gexf><graph><edges><edge source="1" target="2" weight="5"/></edges></graph></gexf>',
    "a.phy": "3\nA\nB 5\nC 6 7\n",
    "a.tsp": "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    "EDGE_WEIGHT_SECTION\n5 6\n7\nEOF\n",
}


def saved(write, *arguments, **options):
    write(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


def zipped(member):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(member, "1,2,3")
    return stream.getvalue()


def named_graph(attribute="weight", number=float):
    graph = nx.Graph()
    graph.add_edges_from((u, v, {attribute: number(weight)}) for u, v, weight in NAMED)
    return graph


@pytest.mark.parametrize("name", list(TEXTS)[:8])
def test_formats_are_known_by_their_content(read, name):
    assert edges_of(read(TEXTS[name], "no suffix")) == as_edges(PATH)
    assert edges_of(read(TEXTS[name], name, no_edge=7)) == as_edges(PATH[:1])


@pytest.mark.parametrize(
    "write",
    [
        nx.write_gexf,
        nx.write_pajek,
        nx.write_gml,
        nx.write_graphml,
        lambda graph, path: nx.write_edgelist(graph, path, delimiter="\t"),
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph), indent=1)),
        lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
        lambda graph, path: path.write_text(json.dumps(nx.to_dict_of_dicts(graph))),
        lambda graph, path: nx.to_pandas_edgelist(graph).to_json(
            path, orient="records", lines=True
        ),
    ],
)
def test_what_networkx_writes(tmp_path, write):
    write(named_graph(), path := tmp_path / "graph")
    assert edges_of(mwmlab.read_graph(path)) == as_edges(NAMED)


@pytest.mark.parametrize("form", ["pajek", "gml", "graphml"])
def test_what_igraph_writes(tmp_path, form):
    source = pytest.importorskip("igraph").Graph.TupleList(NAMED, weights=True)
    source.write(str(path := tmp_path / "graph"), form)
    assert mwmlab.read_graph(path).weight.tolist() == [2.5, 1e-05, 2e06]


@pytest.mark.parametrize("number", [float, np.float64])
def test_an_edge_list_of_networkx_with_another_attribute(read, number):
    def lines(attribute):
        graph = nx.convert_node_labels_to_integers(named_graph(attribute, number))
        return "\n".join(nx.generate_edgelist(graph))

    assert read(lines("cost")).weight.tolist() == [2.5, 1e-05, 2e06]
    assert read(lines("year"), weight="year").weight.tolist() == [2.5, 1e-05, 2e06]
    with pytest.warns(InputWarning, match="weight= names one of year"):
        assert read(lines("year")).weight.tolist() == [1, 1, 1]


def test_gml_keeps_exponents_in_names(read):
    text = 'graph [ node [ id 1 label "2e5" ] node [ id 2 label "b" ] '
    assert edges_of(read(text + "edge [ source 1 target 2 weight 2e+06 ] ]")) == as_edges(
        [("2e5", "b", 2e6)]
    )


def test_graphml_is_read_whole(read):
    assert edges_of(read(GRAPHML)) == as_edges([("a", "b", 5), ("b", "c", 7)])


def test_a_dynamic_konect_file_is_replayed_in_the_order_of_time(read):
    events = "% sym dynamic\n1 2 +1 10\n2 1 -1 20\n3 4 +1 50\n3 4 -1 40\n3 4 +1 30\n2 3 1 5\n"
    assert edges_of(read(events)) == as_edges([(3, 4, 1), (2, 3, 1)])


def test_a_line_of_counts_keeps_the_vertices_without_edges(read):
    assert read("6 2\n0 1 5\n2 3 7\n").n == 6
    assert read("12 8\n" + "".join(f"{v} {v + 1}\n" for v in range(8))).n == 12
    assert read("5 2\n1 2\n3 5\n", format="counts").labels == range(1, 6)


@pytest.mark.parametrize(
    "columns", [lambda r: range(4), range, lambda r: range(r + 1, 4), lambda r: range(r + 1)]
)
@pytest.mark.parametrize("gap", [" ", "\n "])
@pytest.mark.parametrize("names", [list("abcd"), ["Homo sap", "Chimpanzee", "Mouse 2", "Rat"]])
def test_phylip(read, columns, gap, names):
    strict = len(names[0]) > 1
    rows = [
        name.ljust(10 if strict else 2) + gap.join(f"{D[row, at]:.3f}" for at in columns(row))
        for row, name in enumerate(names)
    ]
    graph = read("    4\n" + "\n".join(rows))
    assert edges_of(graph) == as_edges((names[u], names[v], D[u, v]) for u, v in PAIRS)


@pytest.mark.parametrize("side", ["UPPER", "LOWER", "UPPER_DIAG", "LOWER_DIAG"])
@pytest.mark.parametrize("order", ["ROW", "COL"])
def test_tsplib_triangles(read, side, order):
    cells = [(a, b) if order == "ROW" else (b, a) for a in range(4) for b in range(4)]
    listed = [
        (r, c)
        for r, c in cells
        if (r == c and "DIAG" in side) or (r != c and (r < c) == ("UP" in side))
    ]
    text = f"DIMENSION : 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : {side}_{order}\n"
    text += f"EDGE_WEIGHT_SECTION\n{' '.join(str(D[cell]) for cell in listed)}\n"
    graph = read(text + "DISPLAY_DATA_SECTION\n1 0 0\nEOF")
    assert edges_of(graph) == as_edges((u + 1, v + 1, D[u, v]) for u, v in PAIRS)


@pytest.mark.parametrize("name", ["gr48", "brazil58", "swiss42", "att48", "ulysses22", "berlin52"])
def test_tsplib_gives_the_known_optima(corpus, name):
    folder = corpus.parent / "tsplib"
    optimum = pd.read_csv(folder / "optima.csv", index_col=0).loc[f"{name}.tsp"].iloc[0]
    graph = mwmlab.read_graph(folder / f"{name}.tsp")
    assert mwmlab.match(graph, objective="min-weight-max-size").weight == optimum


@pytest.mark.parametrize(
    "content",
    [
        saved(np.save, D),
        saved(np.save, np.asfortranarray(np.triu(D), ">f4")),
        saved(np.save, squareform(D)),
        saved(np.savez_compressed, distances=D, names=list("abcd")),
        saved(np.savez, u=np.array(PAIRS)[:, 0], v=np.array(PAIRS)[:, 1], weight=squareform(D)),
        *(
            saved(sparse.save_npz, sparse.coo_array(D).asformat(kind))
            for kind in ("csr", "coo", "bsr")
        ),
    ],
    ids=len,
)
def test_numpy_files(read, content):
    assert edges_of(read(content)) == as_edges((u, v, D[u, v]) for u, v in PAIRS)


def test_parquet(read, monkeypatch):
    pytest.importorskip("pyarrow")
    content = pd.DataFrame(NAMED, columns=["x", "y", "fit"]).to_parquet()
    assert edges_of(read(content)) == as_edges(NAMED)
    with pytest.raises(InputError, match="cut short"):
        read(content[:-9])
    with pytest.raises(InputError, match="decompression bomb"):
        read(pd.DataFrame(np.zeros((2**21, 3), np.int8)).to_parquet())
    monkeypatch.setitem(__import__("sys").modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"pip install 'mwmlab\[parquet\]'"):
        read(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# a\nb 1\nc 2\n# b\nc 5\n", "LGL"),
        ("# 0\n1 4\n2 2\n# 1\n2 5\n", "LGL"),
        ("strict graph G {\n a -- b\n}", "Graphviz"),
        ("@nodes\nlabel\n1\n", "LEMON"),
        ("dl n=3\nformat=edgelist1\ndata:\n1 2 3\n", "UCINET"),
        ("1 a\n2 b\n#\n1 2\n", "TGF"),
        ("<!DOCTYPE html><table>", "HTML"),
        ("<?xml version='1.0'?><Workbook/>", "root 'Workbook'"),
        ("p max 3 2\na 1 2 5\na 2 3 5\n", "DIMACS .* not 'max'"),
        (saved(lambda file: nx.write_adjlist(nx.path_graph(4), file)), "adjacency list"),
        (pickle.dumps(PATH), "pickle"),
        (saved(np.save, np.array(PATH, object)), "pickled"),
        (saved(np.savez, a=np.array(PATH, object)), "pickled"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "xls"),
        (zipped("content.xml"), "OpenDocument"),
        (zipped("edges.csv"), "zip archive"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]><gexf/>', "entities"),
        (GRAPHML.replace("</graphml>", "<graph/></graphml>"), "holds 2 graphs"),
        (GRAPHML.replace('<edge source="a" target="b"/>', "<hyperedge/>"), "hyperedges"),
        (TEXTS["a.net"] * 2, "second network"),
        (TEXTS["a.net"].replace("2 3 7", "2 4 7"), "line 7: '4' is no vertex"),
        ('*Vertices 3\n1 "a"\n', "cut short"),
        (TEXTS["matrix.net"][:-3], "cut short"),
        (TEXTS["a.stp"].partition("E 2 3")[0], "cut short"),
        (TEXTS["d3.json"][:-3], "cut short"),
        (TEXTS["a.gexf"][:-9], "cut short"),
        (TEXTS["a.tsp"].partition("7")[0], "found 2 of the 3 weights"),
        ("4\na 0 1 2 9\nb 1 0 9 2\nc 2 9 0 8\n", "cut short"),
        ("4\na\nb 1\nc 2 9\n", "cut short"),
        (saved(np.save, D)[:-8], "cut short"),
        (saved(np.savez, D)[:-8], "cut short"),
        (
            saved(np.savez, data=[1], indices=[9], indptr=[0, 1], shape=[1, 2], format="csr"),
            "damaged",
        ),
        ("*Vertices 1000000000000\n*Edges\n", "vertices exceed"),
        ("1000000000000 1\n1 2 3\n", "vertices exceed"),
        (TEXTS["a.stp"].replace("Nodes 3", f"Nodes {10**12}"), "vertices exceed"),
        (TEXTS["a.tsp"].replace(": 3", ": 9000000"), "edges exceed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_format_or_the_fault(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("name", TEXTS)
def test_the_limits_hold_for_every_format(read, monkeypatch, name):
    monkeypatch.setenv("MWMLAB_MAX_VERTICES", "1")
    with pytest.raises(InputError, match="MWMLAB_MAX_VERTICES raises it"):
        read(TEXTS[name], name)


def test_metis_files_hold_whole_numbers_as_integers(tmp_path):
    mwmlab.write_graph(Graph.from_edges([0], [1], [2.0]), path := tmp_path / "a.graph")
    assert path.read_text() == "2 1 001\n2 2\n1 2\n"
    for weight, fault in {2.5: "real", 0: "zero", -1: "negative"}.items():
        with pytest.warns(InputWarning, match=f"has {fault} weights"):
            mwmlab.write_graph(Graph.from_edges([0], [1], [weight]), path)
