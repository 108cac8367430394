import pickle

import networkx as nx
import numpy as np
import pytest

from mwmlab import Graph, InfeasibleError, as_graph, match
from tests.oracles import brute_force
from tests.sample_graphs import random_graphs


def refusal(graph):
    with pytest.raises(InfeasibleError, match="no perfect matching") as caught:
        match(graph, objective="min-weight-perfect")
    return caught.value


def named(text):
    """Edges such as "Ann-Bo", and lone vertices."""
    graph = nx.Graph()
    for word in text.split():
        nx.add_path(graph, word.split("-"))
    return graph


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        ("Ann-Di Bo-Di Cy-Di Ed-Flo", "Ann, Bo and Cy can be paired only with Di"),
        ("Ann-Bo Cy Di", "Cy and Di have no edge"),
        ("Ann-Bo-Cy-Ann", "the number of vertices, 3, is odd"),
        ("Ann-Bo Cy", "the number of vertices, 3, is odd; Cy has no edge"),
        (
            "a-b-c-a d",
            "d has no edge; a, b and c are an odd number, and can be paired only with each other",
        ),
        (
            "a-b-c-a-hub-d hub-e",
            "the odd groups [a, b and c], [d] and [e] each need a partner from outside,"
            " and have only hub",
        ),
        ("a,b \x1b[2J", r"'a,b' and '\x1b[2J' have no edge"),
    ],
)
def test_the_cause_is_named(edges, cause):
    assert f": {cause}. So at most" in str(refusal(named(edges)))


def test_a_rectangular_matrix():
    message = str(refusal(as_graph(np.ones((1, 3)), bipartite=True)))
    assert "with 1 row and 3 columns" in message
    assert "column 0, column 1 and column 2 can be paired only with row 0" in message


def test_the_message_stays_short_and_the_error_holds_the_rest():
    leaves = np.arange(100, 100_000)
    error = pickle.loads(pickle.dumps(refusal(Graph.from_edges(leaves % 50, leaves))))
    assert "at most 100 of the 100,000" in str(error)
    assert "50, 51, 52, 53, 54, 55 and 44 more have no edge" in str(error)
    assert "and 47 more such cases" in str(error)
    assert len(str(error)) < 600
    assert (error.barrier, len(error.odd_groups)) == (list(range(50)), 99_950)


def test_the_groups_are_those_who_can_be_left_out():
    def most(graph, without=-1):
        kept = (graph.u != without) & (graph.v != without)
        rest = Graph.from_edges(graph.u[kept], graph.v[kept], n=graph.n)
        return brute_force(rest)[1]

    graphs = [graph for graph in random_graphs("ties", 200) if 2 * most(graph) < graph.n]
    assert len(graphs) > 100
    for graph in graphs:
        error, size = refusal(graph), most(graph)
        spare = [vertex for vertex in range(graph.n) if most(graph, vertex) == size]
        assert sorted(vertex for group in error.odd_groups for vertex in group) == spare
        assert len(error.odd_groups) - len(error.barrier) == graph.n - 2 * size
        rest = nx.empty_graph(graph.n)
        rest.add_edges_from(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
        rest.remove_nodes_from(error.barrier)
        odd = [sorted(part) for part in nx.connected_components(rest) if len(part) % 2]
        assert sorted(odd) == sorted(error.odd_groups)
