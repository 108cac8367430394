import json
import os
import re
import signal
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from mwmlab import InputError, InputWarning, VerificationError, as_graph, match, verify
from mwmlab.cli import main

dd = pytest.importorskip("dask.dataframe")


def random_frame(n=300, m=20_000, seed=0):
    rng = np.random.default_rng(seed)
    u, v = rng.integers(0, n, (2, m))
    worth = rng.integers(0, 1000, n)
    return pd.DataFrame({"u": u, "v": v, "weight": worth[u] + worth[v] + rng.integers(0, 300, m)})


@pytest.mark.parametrize(
    "names",
    [
        lambda ends: ends * 10**12 - 5,
        lambda ends: "v" + ends.astype(str),
        lambda ends: ends.astype("category"),
    ],
    ids=["sparse-numbers", "text", "categories"],
)
def test_the_pairs_carry_the_frames_labels_however_it_is_partitioned(names):
    frame = random_frame(40, 600)
    frame = frame.assign(u=names(frame.u), v=names(frame.v), note="x")[["note", "weight", "u", "v"]]
    one, many = (match(dd.from_pandas(frame, count)) for count in (1, 7))
    assert one.pairs == many.pairs
    assert one.weight == match(frame).weight
    assert {frozenset(pair) for pair in one.pairs} <= set(map(frozenset, frame[["u", "v"]].values))


def test_options_and_empty_partitions():
    frame = dd.from_pandas(
        pd.DataFrame({"a": [1, 1, 2, 9], "b": [1, 2, 1, 9], "w": [4, -1, 3, 0]}), 4
    )
    frame = frame[frame.a < 9]
    assert match(as_graph(frame, bipartite=True, no_edge=4)).pairs == [(("row", 2), ("column", 1))]
    assert match(frame, objective="min-weight-perfect").weight == -1
    assert match(frame[["a", "b"]]).weight == 1
    assert match(frame[frame.a < 0]).pairs == []
    assert match(frame, "greedy").weight == 3


@pytest.mark.parametrize(
    ("column", "message"),
    [("weight", "partition 1, row 2: the weight is nan"), ("v", "partition 1, row 2: an end")],
)
def test_a_bad_row_is_named(column, message):
    frame = random_frame(5, 10).astype(float)
    frame.loc[7, column] = np.nan
    with pytest.raises(InputError, match=message):
        match(dd.from_pandas(frame, 2))


def permuted(column):
    return lambda frame, rng: frame.assign(**{column: rng.permutation(frame[column].to_numpy())})


def one_swap(frame, rng):
    """Only the last pass or so differs, and only in two rows."""
    rows = np.arange(len(frame))
    rows[:2] = (1, 0) if rng.calls > 2 else (0, 1)
    return frame.assign(v=frame.v.to_numpy()[rows])


CHANGES = {
    "heads": permuted("v"),
    "weights": permuted("weight"),
    "sample": lambda frame, rng: frame.assign(weight=1).sample(150, random_state=rng.calls),
    "one-swap": one_swap,
    "negated": lambda frame, rng: frame.assign(weight=frame.weight * (-1.0) ** rng.calls),
}


def drawn_anew(frame, change):
    """A frame of one partition, which `change` makes in each pass."""
    rng = SimpleNamespace(calls=0, permutation=np.random.default_rng(0).permutation)

    def draw(_):
        rng.calls += 1
        return change(frame, rng)

    return dd.from_map(draw, [0], meta=frame[:0], enforce_metadata=False)


@pytest.mark.parametrize("prefix", [None, "name"])
@pytest.mark.parametrize("change", CHANGES)
def test_a_frame_that_changes_between_passes_is_refused(change, prefix):
    frame = random_frame(30, 200)
    if prefix:
        frame = frame.assign(u=prefix + frame.u.astype(str), v=prefix + frame.v.astype(str))
    with pytest.raises(InputError, match="partition 0 is not what it was"):
        match(drawn_anew(frame, CHANGES[change]))


def test_the_same_rows_in_another_order_are_no_change():
    frame = random_frame(30, 200)
    shuffled = drawn_anew(frame, lambda frame, rng: frame.sample(frac=1, random_state=rng.calls))
    assert match(shuffled).weight == match(frame).weight


def test_verify_sees_an_edge_in_the_last_partition():
    frame = random_frame()
    result = match(frame)
    verify(dd.from_pandas(frame, 3), result)
    frame.loc[len(frame)] = [0, 1, 10**4]
    assert result.mate[0] != 1
    with pytest.raises(VerificationError, match="0 and 1"):
        verify(dd.from_pandas(frame, 3), result)


@pytest.mark.parametrize("objective", ["max-weight", "max-weight-max-size"])
def test_a_core_that_outgrows_its_room_stops_with_what_is_proven(monkeypatch, objective):
    frame = random_frame()
    optimum = match(frame, objective=objective).weight
    monkeypatch.setenv("MWMLAB_MAX_EDGES", "5000")
    parts = dd.from_pandas(frame, 3)
    with pytest.warns(InputWarning, match="stopped with a proven ratio of") as warned:
        result = match(parts, objective=objective)
    said = float(re.search(r"ratio of ([\d.]+)", str(warned[0].message))[1])
    assert 0 < said <= result.guarantee < said + 1e-5
    verify(parts, result)
    assert result.counters["core_edges"] <= 2500
    assert result.weight <= optimum <= result.upper_bound
    assert result.guarantee <= result.certified_ratio < result.guarantee + 0.01
    assert not result.unchecked
    assert replace(result, guarantee=1.0).unchecked


def test_epsilon_saves_passes():
    graph = as_graph(dd.from_pandas(random_frame(), 2))
    exact, rough = match(graph), match(graph, epsilon=0.05)
    assert rough.counters["pricing_passes"] < exact.counters["pricing_passes"]
    assert rough.certified_ratio >= rough.guarantee == 0.95


@pytest.fixture
def folder(tmp_path):
    dd.from_pandas(random_frame(), 5).to_parquet(tmp_path / "edges")
    (tmp_path / "edges" / "_SUCCESS").touch()
    return tmp_path / "edges"


def test_a_folder_from_the_command_line(folder, capsys):
    saved = folder.with_name("result.json")
    assert main(["solve", str(folder), "-o", str(saved)]) == 0
    progress = capsys.readouterr().err
    assert "round 1: a core of" in progress
    assert "holds for all edges" in progress
    assert json.loads(saved.read_text())["weight"] == match(random_frame()).weight
    assert main(["verify", str(folder), str(saved)]) == 0

    part = folder / "part.3.parquet"
    part.write_bytes(part.read_bytes()[:-99])
    assert main(["solve", str(folder)]) == 2
    assert "damaged" in capsys.readouterr().err


def test_a_cluster_gives_the_same_pairs_and_survives_a_lost_worker(folder, capsys):
    distributed = pytest.importorskip("distributed")
    counter = folder.with_name("reads")

    def read(counter, path):
        """The worker that makes the eighth read, in the second pass, dies there."""
        with open(counter, "a") as file:
            file.write(f"{os.getpid()}\n")
        if len(Path(counter).read_text().split()) >= 8:
            try:
                Path(f"{counter}.killed").touch(exist_ok=False)
                os.kill(os.getpid(), signal.SIGKILL)
            except FileExistsError:
                pass
        return pd.read_parquet(path)

    alone = match(random_frame().pipe(dd.from_pandas, 1))
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as local:
        command = [sys.executable, "-m", "dask", "worker", local.scheduler_address, "--no-nanny"]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [subprocess.Popen([*command, "--nthreads", "1"]) for _ in range(2)]
        try:
            local.wait_for_workers(2, timeout=120)
            paths = sorted(folder.glob("*.parquet"))
            frame = dd.from_map(partial(read, counter), paths, meta=random_frame(m=0))
            with distributed.Client(local):
                result = match(frame)
            assert [worker.poll() for worker in workers].count(-signal.SIGKILL) == 1
            assert (result.pairs, result.counters) == (alone.pairs, alone.counters)
            assert (
                main(["solve", str(folder), "--json", "--scheduler", local.scheduler_address]) == 0
            )
            assert json.loads(capsys.readouterr().out)["weight"] == alone.weight
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_frame_of_loops_with_real_weights_has_the_empty_matching():
    frame = dd.from_pandas(pd.DataFrame({"u": [1], "v": [1], "w": [0.5]}), 1)
    result = match(frame, objective="min-weight-max-size")
    verify(frame, result)
    assert result.size == 0
