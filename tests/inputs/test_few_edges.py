"""The short cuts for plain lists and small graphs give what the general way gives."""

import random
import sys

import numpy as np
import pytest

from mwmlab import Graph, InputError, as_graph
from mwmlab.graphs import graph
from mwmlab.inputs import conversion
from mwmlab.inputs.objects.edge_tuples import read_plain_tuples

pytestmark = pytest.mark.filterwarnings("ignore::mwmlab.InputWarning")

LABELS = {
    "numbers": range(12),
    "sparse numbers": [-5, 3, 10**30, 7, 2**40, 0, -1],
    "texts": "abcdefghijk",
    "mixed": [1, "1", 2, "b", 3.5, (1, 2), True, None],
    "numerals": [str(number) for number in range(9)],
}
WEIGHTS = {
    "whole": [-1, 0, 1, 2, 7, 99, 2**62],
    "wide": [1, 2, 2**63, -(2**70)],
    "real": [0.5, -0.0, 2.0, 1e300, 3.25],
    "not finite": [0.5, 1.5, 2.5, float("nan"), float("inf")],
    "mixed": [1, 2.5, 3, True],
    "small": [0, 1],
}


def described(convert):
    try:
        made = convert()
    except InputError as error:
        return str(error)
    arrays = [(a.dtype, a.tolist()) for a in (made.u, made.v, made.weight, made.lightest)]
    return made.n, arrays, made.labels and list(made.labels), made.notes


def both(convert, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(conversion, "read_plain_tuples", lambda edges: None)
        patch.setattr(graph, "sort_few_edges", lambda *_: None)
        general = described(convert)
    return described(convert), general


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_lists_of_tuples(labels, weights, monkeypatch):
    draw = random.Random(0)
    for _ in range(40):
        edges = [
            (*draw.choices(LABELS[labels], k=2), draw.choice(WEIGHTS[weights]))
            for _ in range(draw.randrange(1, 9))
        ]
        quick, general = both(lambda edges=edges: as_graph(edges), monkeypatch)
        assert quick == general, edges


@pytest.mark.parametrize("dtype", [np.int8, np.uint32, np.int64, np.float32, np.float64])
def test_arrays(dtype, monkeypatch):
    rng = np.random.default_rng(0)
    for m in range(30):
        u, v, weights = rng.integers(0, 25, (3, m))
        columns = u.astype(np.uint16), v, weights.astype(dtype)
        quick, general = both(lambda columns=columns: Graph.from_edges(*columns), monkeypatch)
        assert quick == general


def test_no_reference_is_lost_or_kept():
    label, weight = "".join(["la", "bel"]), 10**9 + len(LABELS)
    edges = [(label, other, weight) for other in range(1000, 1500)]
    watched = (label, weight, edges[0], edges[-1][1])
    assert read_plain_tuples(edges)
    before = list(map(sys.getrefcount, watched))
    assert read_plain_tuples(edges)
    assert read_plain_tuples([*edges, (label, 2.5, weight)]) is None
    assert list(map(sys.getrefcount, watched)) == before
