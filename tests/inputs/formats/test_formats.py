import bz2
import gzip
import io
import lzma

import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

import mwmlab
from mwmlab import Graph, InputError
from tests.graphs.edges import as_edges, edges_of

REAL = "%%MatrixMarket matrix coordinate real general\n"
INTEGER = REAL.replace("real", "integer")
PATH = [(1, 2, 5), (2, 3, 7)]
FILES = {
    "a.mtx": INTEGER + "3 3 3\n1 2 -2\n1 2 -3\n3 2 7 ",
    "a.graph": "% sizes and weights\n3 2 111 2\n1 9 9 2 5\n1 9 9 1 5 3 7\n% x\n1 9 9 2 7\n\n",
    "a.dimacs": "c x\np edge 3 2\nn 1 40\ne 1 2 5\nc y\ne 2 3 7\n",
    "a.gr": "p sp 3 3\na 1 2 5\na 2 1 4\na 2 3 7\n",
    "a.gml": "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 value 5 ]"
    " edge [ source 2 target 3 value 7 ] edge [ source 2 target 3 value 1 ] ]",
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_formats_are_known_by_name_or_content(read, monkeypatch, name, pack):
    content = pack(FILES[name].encode())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert edges_of(read(content, name)) == edges_of(mwmlab.read_graph("-")) == as_edges(PATH)


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("layout", [np.asarray, sparse.coo_array])
def test_matrix_market_agrees_with_scipy(tmp_path, symmetry, layout):
    real, imaginary = np.random.default_rng(0).normal(size=(2, 6, 6))
    matrix = real + 1j * imaginary if symmetry == "hermitian" else real
    mirror = {"general": 0, "skew-symmetric": -1}.get(symmetry, 1)
    matrix = matrix + mirror * matrix.T.conj()
    scipy.io.mmwrite(path := tmp_path / "a.mtx", layout(matrix), symmetry=symmetry)
    sides = mwmlab.read_graph(path, bipartite=True)
    found = sparse.coo_array((sides.weight, (sides.u, sides.v - 6)), shape=(6, 6))
    assert np.array_equal(found.toarray(), abs(matrix))
    signed = symmetry != "hermitian"
    values = matrix if signed else abs(matrix)
    graph = mwmlab.read_graph(path, signed=signed)
    assert np.array_equal(graph.weight, np.maximum(values, values.T)[np.triu_indices(6, 1)])


def test_reals_are_rounded_exactly_as_python_does(read):
    random = np.random.default_rng(0)
    values = (random.normal(size=12_000) * 10.0 ** random.integers(-320, 300, 12_000)).tolist()
    values += random.random(12_000).tolist()
    words = [form % value for value in values for form in ("%r", "%.18e", "%.3G", "%.25e", "%.9f")]
    words += [f"{2**53 + 2 * step + 1}{end}" for step in range(50) for end in (".0", ".0000001")]
    words += ["1" + "0" * 30, "+.5", "5.", "-0.0", "1e-400", "0e999", "0." + "0" * 40 + "1"]
    lines = "".join(f"1 {column} {word}\n" for column, word in enumerate(words, 1))
    graph = read(f"{REAL}1 {len(words)} {len(words)}\n{lines}", signed=True)
    assert graph.weight.tolist() == [float(word) for word in words]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.mtx", "3 3 1\n1 2 5\n", "line 1: the Matrix Market banner is missing"),
        ("a.mtx", REAL, "line 1: the file ends before its size line"),
        ("a.mtx", REAL + "3 3 2\n1 2 5\n", "line 3: the file ends after 1 of the 2 entries"),
        ("a.mtx", REAL + "3 3 1\n1 2 5\n\n2 3 5\n", "line 5: the header states 1 entries"),
        ("a.mtx", REAL + "3 3 2\n1 2 5\n2 3", "line 4: found 2 fields"),
        ("a.mtx", REAL + "3 3 1\n1 4 5\n", "line 3: '4' is no whole number from 1 to 3"),
        ("a.mtx", REAL + "3 3 1\n0 1 5\n", "line 3: '0' is no whole number"),
        ("a.mtx", REAL + "3 3 1\n1 2 1,5\n", "line 3: the weight '1,5' is not a number"),
        ("a.mtx", REAL + "3 3 1\n1 2 1e\n", "line 3: the weight '1e' is not a number"),
        ("a.mtx", REAL + "3 3 1\n1 2 nan\n", "line 3: .* NaN"),
        ("a.mtx", REAL + "3 3 2\n1 2 1e308\n1 2 1e308\n", "add up to more"),
        ("a.mtx", INTEGER + "3 3 1\n1 2 1.5\n", "line 3: '1.5' is no integer"),
        ("a.graph", "3 2\n2\n1 3\n", "line 3: the file ends after 2 of the 3 vertices"),
        ("a.graph", "2 1\n2\n1\n1\n", "line 4: the header states 2 vertices"),
        ("a.graph", "3 3\n2\n1 3\n2\n", "line 1: the header states 3 edges"),
        ("a.graph", "3 1\n2\n\n1\n", "line 2: vertex 1 lists 2, but 2 does not list 1"),
        ("a.graph", "2 1 1\n2 5\n1\n", "line 3: found 1 field"),
        ("a.dimacs", "e 1 2 5\n", "line 1: expected the DIMACS problem line"),
        ("a.dimacs", "p edge 3 2\ne 1 2\n", "line 2: the file ends after 1 of the 2 edges"),
        ("a.dimacs", "p edge 3 1\nx 1 2\n", "line 2: 'x' stands where 'e' is expected"),
        ("a.gml", FILES["a.gml"][:-9], "cut short.* line 2"),
        ("a.gml", FILES["a.gml"].replace("value 5", "value 5 age 3"), "choose with weight="),
        ("a.graphml", "<graphml>\n<graph>", "cut short.* line 2"),
        ("a.csv.gz", gzip.compress(b"1,2,3\n" * 5)[:-5], "line 6: the compressed file is cut"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_faults_are_named_with_their_line(read, name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(content, name)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sheet": "x"}, "sheet= does not apply to the format dimacs"),
        ({"format": "dot"}, "no format 'dot'"),
        ({"encoding": "runes"}, "no encoding 'runes'"),
        ({"colour": 1}, "no option 'colour'"),
    ],
)
def test_options_that_do_not_fit_are_errors(read, options, message):
    with pytest.raises(InputError, match=message):
        read(FILES["a.dimacs"], **options)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_markup_keeps_names_and_lone_vertices(tmp_path, write):
    source = nx.DiGraph([("Zoë", "007", {"weight": 2.5, "age": 9}), ("007", "b", {"age": 1})])
    source.add_node("alone")
    write(source, path := tmp_path / "graph")
    graph = mwmlab.read_graph(path)
    assert edges_of(graph) == as_edges([("Zoë", "007", 2.5), ("007", "b", 1)])
    assert "alone" in graph.labels
    assert mwmlab.read_graph(path, weight="age").weight.tolist() == [9, 1]


@pytest.mark.parametrize("name", ["a.mtx", "a.graph.gz", "a.dimacs.xz", "a.CSV.bz2"])
@pytest.mark.parametrize(
    "weights",
    [[], [-3, 0, 2**63 - 1], [0.1, -1e-300, 2.0], [-(7**6000), 5, 2**63], [1.0, 2.0, 3.0]],
    ids=len,
)
@pytest.mark.filterwarnings("ignore:.*METIS takes")
def test_what_is_written_reads_back(tmp_path, name, weights):
    size = len(weights)
    graph = Graph.from_edges([1, 1, 5][:size], [2, 5, 6][:size], weights, labels=range(1, 10))
    mwmlab.write_graph(graph, tmp_path / name)
    again = mwmlab.read_graph(tmp_path / name)
    assert edges_of(again) == edges_of(graph)
    assert again.weight.dtype == graph.weight.dtype or (name, weights) == ("a.graph.gz", [1, 2, 3])
    assert again.n == 9 or "CSV" in name


def test_csv_keeps_awkward_labels_as_text(tmp_path):
    labels = ["=1+1", "'=2", "#1", 'a,"b";\nc', "-5", "NA"]
    graph = Graph.from_edges(range(5), range(1, 6), labels=labels)
    mwmlab.write_graph(graph, path := tmp_path / "a.csv")
    assert "\n'=1+1," in path.read_text()
    assert edges_of(mwmlab.read_graph(path)) == edges_of(graph)
    with pytest.raises(InputError, match="same as another"):
        mwmlab.write_graph(mwmlab.as_graph([(1, "1")]), path)


def test_a_file_of_many_chunks_reads_back_and_names_its_last_line(tmp_path):
    graph = mwmlab.generate("random", m=300_000)
    mwmlab.write_graph(graph, path := tmp_path / "large.dimacs")
    text = path.read_text()
    path.write_text(text.rstrip() + ".5")
    again = mwmlab.read_graph(path)
    assert np.array_equal([again.u, again.v], [graph.u, graph.v])
    assert np.array_equal(again.weight, [*graph.weight[:-1], graph.weight[-1] + 0.5])
    path.write_text(text.rstrip() + "x")
    with pytest.raises(InputError, match=f"line {graph.m + 1}: "):
        mwmlab.read_graph(path)


def test_integers_of_every_length_are_read_exactly(read):
    weights = [
        int(digits[:length])
        for digits in ("9" * 18, "1" + "0" * 18, "9223372036854775807", "1234567890987654321")
        for length in range(1, len(digits) + 1)
    ]
    lines = "".join(f"a 1 {leaf} {weight}\n" for leaf, weight in enumerate(weights, 2))
    graph = read(f"p sp {len(weights) + 1} {len(weights)}\n{lines}", "star.gr")
    assert graph.weight.tolist() == weights


@pytest.mark.parametrize("stray", "/:°µ")
@pytest.mark.parametrize("place", range(1, 10))
def test_a_byte_that_is_nearly_a_digit_is_not_one(read, place, stray):
    with pytest.raises(InputError, match=r"line 2: .* is not a number"):
        read(f"p sp 2 1\na 1 2 {'1' * place}{stray}11111111\n", "edge.gr")
