"""Pairs that count by the sum of their arcs, or only in both directions."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

from mwmlab import InputError, InputWarning, Points, as_graph, match

ARCS = "1, 2, 1.0 / 2,1,2.0 / 2,3,9.0 / 3,4,1.0 / 4,3,1.0"
NEW_WMD = (
    "# FILE NAME: x / # DATA TYPE: wmd / # NUMBER ALTERNATIVES: 5 / # NUMBER EDGES: 5 / " + ARCS
)
OLD_WMD = (
    "5,5 / 1,Pair 1 / 2,Pair 2 / 3,Pair 3 / 4,Pair 4 / 5,Alturist 5 / "
    "0,1,1 / 1,0,2 / 1,2,9 / 2,3,1 / 3,2,1"
)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("rule", ["sum", "mutual"])
def test_every_container_gives_the_sums(seed, rule, tmp_path):
    draw = random.Random(seed)
    network = nx.gnm_random_graph(7, 20, seed, directed=True)
    arcs = {ends: draw.randint(1, 9) for ends in network.edges}
    nx.set_edge_attributes(network, arcs, "weight")
    expected = {
        frozenset((u, v)): weight + arcs.get((v, u), 0)
        for (u, v), weight in arcs.items()
        if rule == "sum" or (v, u) in arcs
    }
    rows = [(*ends, weight) for ends, weight in arcs.items()]
    matrix = nx.to_numpy_array(network, dtype=int)
    io.mmwrite(tmp_path / "a.mtx", sparse.coo_array(matrix))
    frame = pd.DataFrame(rows, columns=["from", "to", "weight"])
    for source in (
        network,
        arcs,
        rows,
        frame,
        sparse.csr_array(matrix),
        np.ma.masked_equal(matrix, 0),
    ):
        graph = as_graph(source, arcs=rule)
        labels = graph.labels or range(graph.n)
        found = zip(graph.u, graph.v, graph.weight, strict=True)
        assert {frozenset((labels[u], labels[v])): weight for u, v, weight in found} == expected
    with pytest.warns(InputWarning, match="added up"):
        assert as_graph(tmp_path / "a.mtx", arcs=rule).weight.sum() == sum(expected.values())


def test_sums_of_integers_stay_exact():
    assert match([(0, 1, 2**62), (1, 0, 2**62 + 1)], arcs="mutual").weight == 2**63 + 1


@pytest.mark.parametrize("content", [NEW_WMD, OLD_WMD])
@pytest.mark.parametrize("name", ["pool.wmd", "pool.txt"])
def test_kidney_exchanges_of_preflib(solved, content, name):
    weight, warning, graph = solved(content, "max-weight", name)
    assert (weight, graph.labels) == (9, range(1, 6))
    assert 'arcs="mutual"' in warning
    assert solved(content, "max-weight", name, arcs="mutual")[:2] == (5, "")
    with pytest.raises(InputError, match="4 of the 5 arcs"):
        solved(content.rpartition(" / ")[0], name=name)


def test_a_rule_that_cannot_be_meant_is_refused_or_doubted(solved):
    assert "undirected" in solved(nx.path_graph(3), arcs="mutual").warning
    assert "no_edge=0" in solved(np.array([[0, 1, 1], [1, 0, 0], [0, 0, 0]]), arcs="mutual").warning
    assert solved(nx.DiGraph([(0, 1)]), arcs="best").warning == ""
    with pytest.raises(InputError, match="arcs= takes best, sum or mutual"):
        as_graph([(0, 1)], arcs="both")
    with pytest.raises(InputError, match="arcs= does not apply"):
        as_graph(Points([0, 1]), arcs="sum")
