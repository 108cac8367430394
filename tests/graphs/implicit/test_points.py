import dataclasses
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist, pdist

from mwmlab import Graph, InputError, InputWarning, Points, match

RNG = np.random.default_rng(0)


@pytest.mark.parametrize(
    ("metric", "theirs"),
    [("euclidean", "euclidean"), ("sqeuclidean", "sqeuclidean"), ("manhattan", "cityblock")],
)
def test_distances_are_scipys(metric, theirs):
    first, second = RNG.normal(size=(600, 5)), RNG.normal(size=(7, 5))
    np.testing.assert_allclose(Points(first, metric=metric).weight, pdist(first, theirs), 1e-14)
    across = Points(first, second, metric)
    np.testing.assert_allclose(across.weight, cdist(first, second, theirs).ravel(), 1e-14)
    assert across.weight.tolist() == across.pair_weights(across.u, across.v, True)[0].tolist()


def test_haversine_gives_kilometres():
    places = Points([[0, 0], [0, 90], [90, 33], [0, -180], [0, 1e-6]], metric="haversine")
    quarter = math.pi / 2 * 6371.0088
    assert places.weight[:4] == pytest.approx([quarter, quarter, 2 * quarter, quarter / 9e7])


def _geo(first, second):
    angles = [3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in (*first, *second)]
    q1, q2 = math.cos(angles[1] - angles[3]), math.cos(angles[0] - angles[2])
    q3 = math.cos(angles[0] + angles[2])
    return int(6378.388 * math.acos(0.5 * ((1 + q1) * q2 - (1 - q1) * q3)) + 1)


def _att(first, second):
    exact = math.sqrt(((first[0] - second[0]) ** 2 + (first[1] - second[1]) ** 2) / 10)
    return int(exact + 0.5) + (int(exact + 0.5) < exact)


SPECIFIED = {
    "EUC_2D": lambda *ends: int(math.dist(*ends) + 0.5),
    "CEIL_2D": lambda *ends: math.ceil(math.dist(*ends)),
    "ATT": _att,
    "GEO": _geo,
}


@pytest.mark.parametrize("metric", SPECIFIED)
def test_tsplib_distances_follow_the_specification(metric):
    places = (
        RNG.integers(-8000, 8000, (80, 2)) / 100 if metric == "GEO" else np.arange(160) % 37 / 2
    )
    places = places.reshape(-1, 2)
    points = Points(places, metric=metric)
    pairs = zip(points.u, points.v, strict=True)
    assert points.weight.tolist() == [SPECIFIED[metric](places[u], places[v]) for u, v in pairs]
    assert points.has_integer_weights


def test_frames_give_labels_and_are_aligned_by_their_columns():
    first = pd.DataFrame({"x": [0, 10], "y": [0, 1]}, ["a", "b"])
    second = pd.DataFrame({"id": [7, 8], "y": [1, 0], "x": [10, 3]})
    result = match(Points(first, second), objective="min-weight-perfect")
    assert result.pairs == [(("row", "a"), ("column", 8)), (("row", "b"), ("column", 7))]
    assert result.weight == 3


@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_the_latitude_is_found_by_its_name(library):
    module = pytest.importorskip(library)
    columns = {"city": ["Paris", "London"], "lon": [2.35, -0.12], "lat": [48.85, 51.5]}
    make = module.table if library == "pyarrow" else module.DataFrame
    points = Points(make(columns | {"people": [2, 9]}), metric="haversine")
    assert points.labels == ("Paris", "London")
    assert points.weight[0] == pytest.approx(343.1, abs=0.1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"coordinates": [[1, 2], [3]]}, "row 1 has 1 coordinate, but the first has 2"),
        ({"coordinates": [[1, 2], [3, np.nan]]}, "row 1: a coordinate is nan"),
        ({"coordinates": [[1, 2]], "others": [[1, 2], [np.inf, 0]]}, "row 1 of others"),
        ({"coordinates": [[1, 2], [3, "x"]]}, "row 1: the coordinate 'x' is not a number"),
        ({"coordinates": pd.DataFrame({"x": [1, None]}, ["a", "b"])}, r"row 1 \('b'\)"),
        ({"coordinates": np.ma.masked_equal([[1, 2], [0, 3]], 0)}, "row 1"),
        ({"coordinates": [[1, 2]], "others": [[1, 2, 3]]}, "2 coordinates, and the others 3"),
        ({"coordinates": [[120, 40]], "metric": "haversine"}, "latitude comes first"),
        ({"coordinates": [[1, 2, 3]], "metric": "haversine"}, "a latitude and a longitude"),
        ({"coordinates": [1], "metric": "euclidian"}, "did you mean 'euclidean'"),
        ({"coordinates": [1, 2], "labels": "a"}, "1 label for 2 points"),
        ({"coordinates": [1, 2], "labels": "aa"}, "rows 0 and 1 have the same label"),
        ({"coordinates": [-1e200, 1e200]}, "too far apart"),
        ({"coordinates": np.zeros((2, 2, 2))}, "3 dimensions"),
        (
            {"coordinates": pd.DataFrame({"name": ["a"], "sex": ["f"], "x": [1]})},
            "'sex' holds text",
        ),
    ],
)
def test_bad_points_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        Points(**arguments)


@pytest.mark.parametrize("sets", [([],), ([[1, 2]],), ([], [[1, 2]]), ([[1, 2]], [])])
def test_too_few_points_give_no_pairs(sets):
    assert match(Points(*sets), objective="min-weight-max-size").pairs == []


def test_points_are_a_graph_that_keeps_its_own_copy():
    given = np.array([[0.0], [1.0], [5.0]])
    points = Points(given, labels="abc")
    given[:] = 0
    assert pickle.loads(pickle.dumps(points)).weight.tolist() == [1, 5, 4]
    assert type(dataclasses.replace(points, labels=None)) is type(Graph.from_edges([], []))
    assert match(points, "greedy", objective="max-weight").pairs == [("a", "c")]
    with pytest.warns(InputWarning, match="maximising the distance"):
        match(points)
