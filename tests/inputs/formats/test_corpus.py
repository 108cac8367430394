import csv

import pytest

import mwmlab


def test_every_file_gives_its_optimum(corpus):
    with open(corpus / "optima.csv") as table:
        optima = {row["file"]: float(row["optimum"]) for row in csv.DictReader(table)}
    found = {name: mwmlab.match(mwmlab.read_graph(corpus / name)).weight for name in optima}
    assert found == pytest.approx(optima, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "message", "way_out"),
    [
        ("Si2.mtx", "banner is missing.*skip_lines=1", {"format": "edges", "skip_lines": 1}),
        ("USairport500.txt", "line 1: .* is no edge.*skip_lines=1", {"skip_lines": 1}),
        ("lagraph_skew_fp64.mtx", "line 4: .* infinite.*remove or replace", None),
    ],
)
def test_ambiguous_files_name_the_cause_and_a_way_out(corpus, name, message, way_out):
    with pytest.raises(mwmlab.InputError, match=message):
        mwmlab.read_graph(corpus / "ambiguous" / name)
    if way_out:
        assert mwmlab.read_graph(corpus / "ambiguous" / name, **way_out).m > 1000
