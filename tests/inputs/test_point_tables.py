"""Tables of points: their ids, their groups, their headers, and the Mahalanobis distance."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist, pdist

from mwmlab import InputError, InputWarning, Points, match

BODY = "a,0,0 / b,3,4 / c,10,0 / d,10,1"


@pytest.fixture
def subjects():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(40, 3)) @ rng.normal(size=(3, 3)) * [1, 1e4, 1e-3])
    return frame.set_axis(["age", "income", "dose"], axis=1)


def test_mahalanobis_distances_are_scipys(subjects):
    assert Points(subjects, metric="mahalanobis").weight == pytest.approx(
        pdist(subjects, "mahalanobis")
    )
    treated, controls = subjects[:12], subjects[12:]
    points = Points(treated, controls[["dose", "age", "income"]], metric="mahalanobis")
    assert points.weight == pytest.approx(cdist(treated, controls, "mahalanobis").ravel())


@pytest.mark.parametrize("values", [(1, 0), (True, False), ("treated", "control"), ("B", "A")])
@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_one_table_of_two_groups(solved, subjects, tmp_path, values, suffix):
    is_treated = np.arange(40) % 3 == 1
    distances = cdist(subjects[is_treated], subjects[~is_treated], "mahalanobis")
    table = subjects.assign(arm=np.where(is_treated, *values), name=[f"s{at}" for at in range(40)])
    getattr(table, f"to_{suffix.replace('xlsx', 'excel')}")(
        path := tmp_path / f"t.{suffix}", index=False
    )
    weight, warning, graph = solved(path, group="arm", metric="mahalanobis")
    assert (weight, warning) == (
        pytest.approx(distances[linear_sum_assignment(distances)].sum()),
        "",
    )
    assert graph.labels[0] == ("row", "s1")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda frame: frame.assign(site=0.1), "constant .* the column 'site'"),
        (
            lambda frame: frame.assign(x=2 * frame.age - frame.dose),
            "'age', 'dose', 'x' are collinear",
        ),
        (lambda frame: frame[:3], "at least 4 points"),
    ],
)
def test_a_covariance_without_an_inverse_is_explained(subjects, change, message):
    with pytest.raises(InputError, match=message):
        Points(change(subjects), metric="mahalanobis")


def test_groups_must_be_two(solved):
    with pytest.raises(InputError, match="two values, not 3: '1', '2', '3'"):
        solved("g,x / 1,0 / 2,1 / 3,5", group="g")
    with pytest.raises(InputError, match="line 3: the group is missing"):
        solved("g,x / 1,0 / ,1 / 0,5", group="g")


@pytest.mark.parametrize("name", ["patient_id", "PatientID", "Subject no", "id_person", "subject"])
def test_an_id_is_no_coordinate(solved, name):
    frame = pd.DataFrame({name: [900, 100, 901, 101], "x": [0, 3, 10, 10], "y": [0, 4, 0, 1]})
    with pytest.warns(InputWarning, match=name):
        result = match(Points(frame), objective="min-weight-perfect")
    assert (result.weight, result.pairs) == (6, [(900, 100), (901, 101)])
    weight, warning, _ = solved(frame.to_csv(index=False), points=True)
    assert (weight, warning.count(name)) == (6, 1)
    assert solved(frame.to_csv(index=False), points=True, columns="x,y")[:2] == (6, "")
    assert Points(frame.rename(columns={name: "lipid"}) / 2).dimensions == 3


def test_nanoseconds_keep_their_distances(solved):
    times = 1_700_000_000_000_000_000 + np.array([0, 1, 5, 7])
    for source in (times, times.tolist(), pd.DataFrame({"t": times, "x": 0.5}), times[:, None]):
        assert Points(source).weight.tolist() == [1, 5, 7, 4, 6, 2]
    assert Points(times[:1], times[1:]).weight.tolist() == [1, 5, 7]
    assert solved(" / ".join(map(str, times)), points=True)[:2] == (3, "")
    with pytest.warns(InputWarning, match="rounded"):
        Points([0, 1, *times])


@pytest.mark.parametrize(
    "table",
    [
        "Survey of 2024 / name,x,y / " + BODY,
        "Survey,, / ,, / name,x,y / " + BODY,
        "Survey / " + BODY,
        ",name,x,,y / ,a,0,,0 / ,b,3,,4 / ,c,10,,0 / ,d,10,,1",
        "name,x,y / ,m,m / " + BODY,
        ",place,place / name,x,y / " + BODY,
        '"x" "y" / "a" 0 0 / "b" 3 4 / "c" 10 0 / "d" 10 1',
        '"x" "y" / "1" 0 0 / "2" 3 4 / "3" 10 0 / "4" 10 1',
        ",0,1 / 0,0,0 / 1,3,4 / 2,10,0 / 3,10,1",
        "4 / 0 0 / 3 4 / 10 0 / 10 1",
    ],
)
def test_what_surrounds_the_points(solved, table):
    weight, warning, graph = solved(table, points=True)
    assert (weight, warning, graph.n, graph.dimensions) == (6, "", 4, 2)


def test_a_covariate_in_words_is_named_or_left_out(solved):
    table = "treat,age,sex,pay / 1,30,f,5 / 0,31,f,9 / 1,50,m,2 / 0,52,m,4"
    with pytest.raises(InputError, match=r"'sex' holds text .*columns= names the coordinates"):
        solved(table, group="treat")
    assert solved(table, group="treat", columns="age")[:2] == (3, "")
