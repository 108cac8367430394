"""The graphs and frames of other libraries, nested mappings, and special arrays."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import mwmlab
from mwmlab import InputWarning, as_graph
from tests.graphs.edges import as_edges, edges_of

pytestmark = pytest.mark.filterwarnings("error::mwmlab.InputWarning")

EDGES = [("a", "b", 4), ("b", "c", 2**62 + 1), ("c", "d", 5)]
COLUMNS = dict(zip(("u", "v", "weight"), map(list, zip(*EDGES, strict=True)), strict=True))
FRAME = pd.DataFrame(COLUMNS)
NETWORKX = nx.from_pandas_edgelist(FRAME, "u", "v", "weight")


@pytest.mark.parametrize(
    ("library", "make"),
    [
        ("polars", lambda polars: polars.DataFrame(COLUMNS)),
        ("polars", lambda polars: polars.LazyFrame(COLUMNS).cast({"weight": polars.Int128})),
        ("pyarrow", lambda arrow: arrow.table(COLUMNS)),
        ("pyarrow", lambda arrow: arrow.record_batch(COLUMNS)),
        ("igraph", lambda igraph: igraph.Graph.TupleList(EDGES, weights=True)),
        ("networkx", lambda networkx: networkx.to_dict_of_dicts(NETWORKX)),
        ("networkx", lambda _: NETWORKX.adj),
        ("networkx", lambda _: NETWORKX.edges),
        ("pandas", lambda _: {"a": {"b": 4}, "b": {"c": 2**62 + 1, "d": None}, "d": {"c": 5}}),
        ("pandas", lambda _: COLUMNS),
        ("pandas", lambda _: FRAME.to_dict()),
        ("pandas", lambda _: FRAME.to_dict("records")),
        ("pandas", lambda _: FRAME.itertuples()),
        ("pandas", lambda _: FRAME.iloc[:, ::-1].to_records(index=False)),
        ("pandas", lambda _: FRAME.to_numpy()),
        (
            "pandas",
            lambda _: FRAME.astype({"weight": object}).pivot(
                index="u", columns="v", values="weight"
            ),
        ),
        ("pandas", lambda _: [list(COLUMNS), *EDGES]),
    ],
)
def test_one_graph_in_many_objects(library, make):
    assert edges_of(as_graph(make(pytest.importorskip(library)))) == as_edges(EDGES)


def test_rustworkx_keeps_its_indices():
    source = pytest.importorskip("rustworkx").PyGraph()
    source.extend_from_weighted_edge_list([(0, 2, 4), (2, 3, {"weight": 6}), (1, 3, 9)])
    source.remove_node(1)
    assert edges_of(as_graph(source)) == as_edges([(0, 2, 4), (2, 3, 6)])


def test_a_condensed_vector_is_its_square_form():
    distances = pdist(np.random.default_rng(0).random((7, 2)))
    assert edges_of(as_graph(distances)) == edges_of(as_graph(squareform(distances)))


@pytest.mark.parametrize("wrap", [np.array, pd.DataFrame, sparse.csr_array, np.ndarray.tolist])
def test_false_is_no_edge(wrap):
    adjacent = nx.to_numpy_array(nx.path_graph(4), dtype=bool)
    assert edges_of(as_graph(wrap(adjacent))) == as_edges([(0, 1, 1), (1, 2, 1), (2, 3, 1)])


def test_an_attribute_that_is_not_used_gets_a_warning():
    with pytest.warns(InputWarning, match="numbers in distance; name one with weight="):
        assert as_graph(nx.Graph([(0, 1, {"distance": 4})])).weight.tolist() == [1]


def test_rounding_large_integers_gets_a_note():
    assert "rounded" in as_graph([(0, 1, 2**60 + 1), (1, 2, 0.5)]).notes[0]


def test_a_cost_that_is_maximised_by_default_gets_a_hint():
    costs = FRAME.rename(columns={"weight": "Travel cost (EUR)"})
    with pytest.warns(InputWarning, match="maximising the cost.*min-weight-max-size"):
        mwmlab.match(costs)
    assert mwmlab.match(costs, objective="max-weight").size == 1
