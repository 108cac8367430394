import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from mwmlab import InputError
from mwmlab.reports.analysis.results import load_results
from mwmlab.reports.publishing import publish
from tests.reports.synthetic import Solver, crash_on, store

GREEDY, MINE = Solver("greedy", 0.002), Solver("my:f", 0.02, 5, code="first")
STORED = Path(__file__).parents[1] / "stored"


@pytest.fixture
def merged(tmp_path):
    """Each keyword is a folder, with its solvers and what else differs from the usual."""

    def load(**folders):
        for draw, (name, (solvers, design)) in enumerate(folders.items()):
            store(tmp_path / name, solvers, draw=draw, **design)
        return load_results(*(tmp_path / name for name in folders))

    return load


def counts(results):
    return results.runs["variant"].value_counts().to_dict()


def test_two_algorithms_meet_on_the_graphs_that_their_folders_share(merged):
    results = merged(a=([GREEDY], {}), b=([MINE], {}))
    assert results.runs.groupby("graph")["variant"].agg(list).tolist() == [["greedy", "my:f"]] * 3
    assert (results.notices, len(results.machines)) == ([], 1)


def test_one_algorithm_keeps_its_name_over_the_graphs_of_two_folders(merged):
    results = merged(a=([MINE], {}), b=([MINE], {"families": ["grid"]}))
    assert (counts(results), results.notices) == ({"my:f": 6}, [])
    assert results.runs["study"].tolist() == [*"aaabbb"]


def test_the_times_of_two_machines_are_kept_apart_and_the_reader_is_told(merged):
    slow = [replace(MINE, time=2)], {"processor": "6502"}
    results = merged(a=([GREEDY, MINE], {}), b=slow, c=([MINE], {"families": ["grid"]}))
    assert counts(results) == {"greedy [a]": 3, "my:f [a+c]": 6, "my:f [b]": 3}
    assert (results.runs.groupby("variant")["computer"].nunique() == 1).all()
    [notice] = results.notices
    assert "different machines: a+c on Z80 (2 cores, 8 GB, Linux); b on 6502" in notice


def test_one_folder_from_two_machines_says_so(tmp_path):
    machine = store(tmp_path, [GREEDY]).machines[0] | {"key": "other", "processor": "6502"}
    *lines, last = (tmp_path / "records.jsonl").read_text().splitlines()
    lines += [json.dumps(machine), json.dumps(json.loads(last) | {"machine": "other"})]
    (tmp_path / "records.jsonl").write_text("\n".join(lines))
    assert "different machines: 6502" in load_results(tmp_path).notices[0]


def test_a_run_in_two_folders_counts_once_and_no_fault_is_hidden(merged):
    flaky = replace(MINE, outcome=crash_on(0))
    unfinished = replace(MINE, time=2, outcome=lambda graph: None if graph["seed"] == 2 else {})
    results = merged(a=([flaky], {}), b=([unfinished], {}))
    assert results.runs[["status", "study"]].to_numpy().tolist() == [
        ["crash", "a"],
        ["ok", "b"],
        ["ok", "a"],
    ]
    assert results.notices[0].startswith("2 runs stood in more than one folder")


@pytest.mark.parametrize("has_fingerprints", [True, False])
def test_two_programs_under_one_label_are_named_apart(merged, tmp_path, has_fingerprints):
    merged(a=([GREEDY, MINE], {}), b=([GREEDY, replace(MINE, code="second")], {}))
    plan = tmp_path / "a/study.json"
    if not has_fingerprints:
        plan.write_text(plan.read_text().replace(', "code": "first"', ""))
    results = load_results(tmp_path / "a", tmp_path / "b")
    assert counts(results) == {"greedy": 3, "my:f [a]": 3, "my:f [b]": 3}
    assert results.notices[0].endswith("named with its folder: my:f.")


def test_a_changed_program_is_named_apart_though_the_folders_share_no_graph(merged):
    results = merged(a=([MINE], {}), b=([replace(MINE, code="second")], {"families": ["grid"]}))
    assert counts(results) == {"my:f [a]": 3, "my:f [b]": 3}


def test_two_graphs_of_one_name_are_not_taken_for_one(merged):
    results = merged(a=([GREEDY], {}), b=([MINE], {"objectives": [("max-weight", 500)]}))
    assert set(results.runs["instance"]) == {"random m=10,000 [a]", "random m=10,000 [b]"}
    assert (len(results.graphs), results.runs["gap"].max() < 10) == (6, True)


def test_an_optimum_found_in_one_folder_serves_the_other(merged, tmp_path):
    merged(a=([GREEDY], {}), b=([MINE], {}))
    records = tmp_path / "a/records.jsonl"
    known, unknown = '"optimum": 1000000, "bound": 1000000', '"optimum": null, "bound": 2000000'
    records.write_text(records.read_text().replace(known, unknown))
    assert load_results(tmp_path / "a").runs["bounded"].all()
    assert load_results(tmp_path / "a", tmp_path / "b").runs["gap"].max() < 10


def test_the_stores_of_both_released_versions_merge_whole(tmp_path):
    folders = [STORED / "v1/study", STORED / "v2/study"]
    copy = shutil.copytree(folders[1], tmp_path / "copy")
    results = load_results(*folders, copy, folders[0])
    assert len(results.runs) == sum(len(load_results(folder).runs) for folder in folders)
    assert set(results.runs["study"]) == set(map(str, folders))
    assert all(path.stat().st_size for path in publish(results, tmp_path / "report"))


def test_a_folder_without_a_study_is_named(tmp_path):
    with pytest.raises(InputError, match="nothing holds no study"):
        load_results(STORED / "v1/study", tmp_path / "nothing")
