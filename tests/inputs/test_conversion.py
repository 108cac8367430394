from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mwmlab
from mwmlab import InputError, InputWarning, as_graph
from tests.graphs.edges import as_edges, edges_of

pytestmark = pytest.mark.filterwarnings("error::mwmlab.InputWarning")

MIXED = [(0, "", 2), ("", (1, 2), 3), ((1, 2), 2.5, 2), (2.5, frozenset("a"), -1)]
SQUARE = np.array([[9, 2, 0], [2, 9, 5], [0, 5, 9]])


def networkx_graph(edges, kind=nx.Graph):
    graph = kind()
    graph.add_weighted_edges_from(edges)
    return graph


@pytest.mark.parametrize(
    "wrap",
    [
        list,
        networkx_graph,
        lambda edges: networkx_graph(edges, nx.MultiGraph),
        lambda edges: networkx_graph(edges).edges(data=True),
        lambda edges: {(u, v): weight for u, v, weight in edges},
        pd.DataFrame,
        lambda edges: pd.DataFrame(edges, columns=["Source", "TARGET", "weight"]).iloc[:, ::-1],
    ],
)
def test_answers_come_in_the_callers_labels(wrap):
    source = wrap(MIXED)
    result = mwmlab.match(source)
    assert set(map(frozenset, result.pairs)) == {frozenset((0, "")), frozenset(((1, 2), 2.5))}
    assert (result.weight, result.unmatched) == (4, [frozenset("a")])
    assert {type(label) for pair in result.pairs for label in pair} == {int, str, tuple, float}
    mwmlab.verify(source, result)


def test_a_result_is_short_and_becomes_a_frame():
    result = mwmlab.match(iter([(1, None, 5), (2.5, "b", 7)]))
    assert repr(result) == "<Result of exact: 2 pairs, weight 12, proven ratio 1>"
    assert result.to_dataframe().to_numpy().tolist() == [[1, None, 5], [2.5, "b", 7]]
    assert list(mwmlab.match([]).to_dataframe()) == ["u", "v", "weight"]


def test_verify_minds_the_labels():
    with pytest.raises(mwmlab.VerificationError, match="labels"):
        mwmlab.verify([("x", "y", 1)], mwmlab.match([("a", "b", 1)]))


def test_dense_zeros_are_edges_and_sparse_gaps_are_not():
    assert edges_of(as_graph(SQUARE)) == as_edges([(0, 1, 2), (0, 2, 0), (1, 2, 5)])
    without = as_edges([(0, 1, 2), (1, 2, 5)])
    gaps = [np.where(SQUARE, SQUARE, gap) for gap in (np.inf, -np.inf, np.nan)]
    kinds = [sparse.csr_array, sparse.coo_matrix, sparse.lil_array, sparse.dok_array]
    for matrix in [*gaps, np.ma.masked_equal(SQUARE, 0), *(kind(SQUARE) for kind in kinds)]:
        assert edges_of(as_graph(matrix)) == without


def test_repeated_sparse_entries_add_up_without_overflow_or_change():
    matrix = sparse.coo_array((np.int8([100] * 4), ([0, 0, 1, 1], [1, 1, 0, 0])))
    assert mwmlab.match(matrix).weight == 200
    assert matrix.nnz == 4


@pytest.mark.parametrize(
    "source",
    [
        np.array([[0, 3], [8, 0]]),
        sparse.csr_array([[0, 3], [8, 0]]),
        networkx_graph([(0, 1, 3), (1, 0, 8)], nx.DiGraph),
    ],
)
def test_two_directions_merge_with_a_warning_at_the_call(source):
    with pytest.warns(InputWarning, match="the better of the two") as caught:
        weights = [
            mwmlab.match(source, objective=objective).weight
            for objective in ("max-weight", "min-weight-perfect")
        ]
    assert weights == [8, 3]
    assert caught[0].filename == __file__


def test_a_rectangular_matrix_has_two_sides():
    result = mwmlab.match(np.array([[1, 9, 1, 1], [1, 8, 1, 7]]))
    assert result.pairs == [(("row", 0), ("column", 1)), (("row", 1), ("column", 3))]
    with pytest.warns(InputWarning, match="if each row is an edge"):
        as_graph(np.ones((5, 3)))


def test_a_labelled_frame_is_a_matrix_in_any_column_order():
    frame = pd.DataFrame(SQUARE, index=list("abc"), columns=list("abc"))[list("cab")]
    assert edges_of(as_graph(frame)) == as_edges([("a", "b", 2), ("a", "c", 0), ("b", "c", 5)])
    assert mwmlab.match(as_graph(frame, bipartite=True)).weight == 27


@pytest.mark.parametrize(
    "labels",
    [
        np.array([-128, 127, 0], np.int8),
        np.array([2**64 - 1, 5, 0], np.uint64),
        np.array([10**15, -(10**15), 3]),
        np.array([7, 8, 9]),
        pd.Categorical(["x", "y", "z"]),
        pd.array([1, 2, 4], "Int64"),
        pd.date_range("2024-01-01", periods=3),
    ],
)
def test_columns_of_any_type_keep_their_labels(labels):
    frame = pd.DataFrame({"u": labels[:2], "v": labels[1:], "w": [1, 2]})
    assert edges_of(as_graph(frame)) == as_edges(frame.itertuples(index=False))


@pytest.mark.parametrize("odd_one", ["", "é\U0001f600", "name 1\0", 17, "\ud800"])
@pytest.mark.parametrize("stem", ["name", "14 to 18 long"])
def test_many_text_labels_are_numbered_like_few(stem, odd_one):
    ends = np.random.default_rng(0).integers(40_000, size=(60_000, 2)).tolist()
    edges = [(f"{stem} {u}", f"{stem} {v}", u + v) for u, v in ends if u != v]
    edges.append(("name 1", odd_one, 0))
    assert edges_of(as_graph(edges)) == as_edges(edges)


def test_other_kinds_of_number_become_floats():
    assert mwmlab.match([(0, 1, Fraction(1, 2)), (2, 3, Decimal("0.25"))]).weight == 0.75


def test_another_attribute_can_hold_the_weights():
    graph = nx.Graph([(0, 1, {"cost": 4})])
    assert as_graph(graph, weight="cost").weight.tolist() == [4]
    with pytest.raises(InputError, match="no edge has the attribute 'price'"):
        as_graph(graph, weight="price")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (5, "int is no graph"),
        ([("a", "b", None)], r"edge \('a', 'b'\): the weight None"),
        ([("a", "b", 1), ("b", "c")], "edge 1: .* has no weight"),
        (["ab", "cd"], "edge 0: 'ab' is neither"),
        ([([1], 2, 3)], "hashable"),
        ({"a": 1}, "is no pair"),
        (np.ones(4), "2 dimensions"),
        (np.eye(2) + 1j, r"entry \(0, 1\)"),
        (sparse.csr_array([[0, np.inf], [1, 0]]), r"entry \(0, 1\): the weight is inf"),
        (networkx_graph([("a", "b", np.nan)]), r"edge \('a', 'b'\)"),
        (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), "row 1: an end"),
        (pd.DataFrame({"u": [1], "v": [2], "w": pd.array([None], "Int64")}), "row 0: the weight"),
        (pd.DataFrame({"u": [1], "v": [2], "cost": [1], "score": [2]}), "could be the weight"),
        ([[7, 3, 9, 4], [2, 8, 6, 5], [6, 1, 7, 9], [5, 8, 2, 3]], "bipartite=True"),
    ],
)
def test_bad_sources_are_named(source, message):
    with pytest.raises(InputError, match=message):
        mwmlab.match(source)
