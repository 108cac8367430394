import dataclasses

import numpy as np
import pytest

import mwmlab
from benchmarks.runner import Bench, OwnTime, require_same, run
from benchmarks.speed.__main__ import main
from benchmarks.speed.goals import FasterThan, FitsIn, SlowsDown
from benchmarks.speed.small_calls import BACKEND, SmallCalls
from benchmarks.speed.stopwatch import Generated, GraphBench, Solver, Timing

EASY, HARD = Generated("random", 200), Generated("grid", 200)
OURS, PEER = Solver("greedy"), Solver("networkx")


class KnownTimes(GraphBench):
    """Ours is 8 times faster than the peer on EASY, and 2 times on HARD."""

    def _measure(self, solver, instance):
        seconds = 8 if solver == PEER else 1 if instance == EASY else 4
        return Timing(seconds, weight=1, guarantee=1)


@pytest.mark.parametrize(
    ("goal", "figures", "status"),
    [
        (FasterThan(OURS, PEER, [EASY, HARD], mean=3.9, each=2), [8, 2, 4], 0),
        (FasterThan(OURS, PEER, [EASY, HARD], mean=4.1), [8, 2, 4], 1),
        (FasterThan(OURS, PEER, [EASY, HARD], mean=3, each=3), [8, 2, 4], 1),
        (SlowsDown(OURS, HARD, EASY, at_most=4), [4], 0),
        (SlowsDown(OURS, HARD, EASY, at_most=3), [4], 1),
    ],
)
def test_goals_are_met_and_missed(goal, figures, status, capsys):
    assert [row.figure for row in goal(KnownTimes())] == pytest.approx(figures)
    assert run({"goal": goal}, [], bench=KnownTimes()) == status
    assert capsys.readouterr().out.count("**missed**") == status


def test_tasks_take_turns_and_the_warm_up_does_not_count():
    clock = iter([100, 200, 1, 20, 3, 2])
    tasks = [lambda: OwnTime(next(clock))] * 2
    assert [timing.seconds for timing in Bench().in_turns(*tasks)] == [2, 20]


@pytest.mark.parametrize(("ours", "theirs"), [(2**60, 2**60 + 1), (1.0, 1.00001), (np.nan, 1.0)])
def test_another_weight_is_refused(ours, theirs):
    with pytest.raises(mwmlab.VerificationError):
        require_same(ours, theirs, "work")


def test_memory_counts_the_whole_child_and_not_the_parent():
    ballast = np.ones(2**30, np.uint8)
    [row] = FitsIn(OURS, Generated("random", 10_000), 160)(GraphBench())
    assert row.is_missed
    assert 20e6 < row.figure * 10_000 < ballast.nbytes


def test_a_fast_but_poor_answer_is_not_timed(monkeypatch):
    def idle(graph):
        return mwmlab.Solution(np.full(graph.n, -1), guarantee=0.5)

    cheat = dataclasses.replace(mwmlab.ALGORITHMS["greedy"], solve=idle)
    monkeypatch.setitem(mwmlab.ALGORITHMS, "greedy", cheat)
    with pytest.raises(mwmlab.VerificationError, match="disagree"):
        list(FasterThan(OURS, PEER, [EASY], each=1)(GraphBench()))


def test_small_calls_are_timed_only_if_both_sides_agree():
    bench = Bench(repeats=1, shrink=20)
    assert [row.is_missed for row in SmallCalls(BACKEND, [4, 6], each=1e6)(bench)] == [True, True]
    with pytest.raises(mwmlab.VerificationError, match="another optimum"):
        list(SmallCalls(BACKEND._replace(ours=lambda graph: []), [4], each=0)(bench))


def test_the_command_prints_the_chosen_rows_and_times_the_peer_once(capsys, monkeypatch):
    if advice := mwmlab.ALGORITHMS["lemon"].missing():
        pytest.skip(advice)
    monkeypatch.delenv("MWMLAB_CORPUS", raising=False)
    assert main(["greedy", "preis", "exact/real", "--shrink", "500"]) == 0
    printed = capsys.readouterr()
    real, greedy, preis = printed.out.split("\n\n")[0].splitlines()[2:]
    assert real.endswith("| not measured |")
    assert greedy.startswith("| greedy | `greedy` on random, m = ")
    assert preis.endswith("| trial only |")
    assert len({row.split("`lemon`")[1].split("|")[0] for row in (greedy, preis)}) == 1


def test_an_unknown_target_is_named(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["gredy"])
    assert "no benchmark 'gredy'" in capsys.readouterr().err
