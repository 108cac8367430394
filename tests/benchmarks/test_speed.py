import dataclasses

import numpy as np
import pytest

import mwmlab
from benchmarks.speed.__main__ import main
from benchmarks.speed.goals import FasterThan, FitsIn, SlowsDown
from benchmarks.speed.small_calls import BACKEND, SmallCalls
from benchmarks.speed.stopwatch import Bench, Generated, Solver, Timing

EASY, HARD = Generated("random", 200), Generated("grid", 200)
OURS, PEER = Solver("greedy"), Solver("networkx")


class KnownTimes(Bench):
    """Ours is 8 times faster than the peer on EASY, and 2 times on HARD."""

    def _measure(self, solver, instance):
        seconds = 8 if solver == PEER else 1 if instance == EASY else 4
        return Timing(seconds, weight=1, guarantee=1)


@pytest.mark.parametrize(
    ("goal", "figure", "met"),
    [
        (FasterThan(PEER, [EASY, HARD], mean=3.9, each=2), "4.00×, least 2.00×", True),
        (FasterThan(PEER, [EASY, HARD], mean=4.1), "4.00×, least 2.00×", False),
        (FasterThan(PEER, [EASY, HARD], mean=3, each=3), "4.00×, least 2.00×", False),
        (SlowsDown(HARD, EASY, at_most=4), "4.00×", True),
        (SlowsDown(HARD, EASY, at_most=3), "4.00×", False),
    ],
)
def test_goals_are_met_and_missed(goal, figure, met):
    assert goal.judge(KnownTimes(1, 1, None), OURS)[:2] == (figure, met)


def test_memory_counts_the_whole_child_and_not_the_parent():
    ballast = np.ones(2**30, np.uint8)
    verdict = FitsIn(Generated("random", 10_000), 160).judge(Bench(1, 1, None), OURS)
    assert not verdict.met
    assert 20e6 < int(verdict.figure.split()[0]) * 10_000 < ballast.nbytes


def test_a_fast_but_poor_answer_is_not_timed(monkeypatch):
    def idle(graph):
        return mwmlab.Solution(np.full(graph.n, -1), guarantee=0.5)

    cheat = dataclasses.replace(mwmlab.ALGORITHMS["greedy"], solve=idle)
    monkeypatch.setitem(mwmlab.ALGORITHMS, "greedy", cheat)
    with pytest.raises(mwmlab.VerificationError, match="disagree"):
        FasterThan(PEER, [EASY], each=1).judge(Bench(1, 1, None), OURS)


def test_small_calls_are_timed_only_if_both_sides_agree():
    bench = Bench(1, 20, None)
    verdict = SmallCalls(BACKEND, [4, 6], each=1e6).judge(bench, OURS)
    assert not verdict.met
    assert [row.edges for row in verdict.comparisons] == [6, 15]
    with pytest.raises(mwmlab.VerificationError, match="another optimum"):
        SmallCalls(BACKEND._replace(ours=lambda graph: []), [4], each=0).judge(bench, OURS)


def test_the_command_prints_the_chosen_rows_and_times_the_peer_once(capsys, monkeypatch):
    if advice := mwmlab.ALGORITHMS["lemon"].missing():
        pytest.skip(advice)
    monkeypatch.delenv("MWMLAB_CORPUS", raising=False)
    assert main(["greedy", "preis", "exact/real", "--shrink", "500"]) == 0
    printed = capsys.readouterr()
    real, greedy, preis = printed.out.split("\n\n")[0].splitlines()[2:]
    assert real.endswith("| not measured |")
    assert greedy.startswith("| `greedy` | random, m = 10⁶ | 15× `lemon` |")
    assert preis.endswith("| trial only |")
    assert printed.err.count("`lemon` on random") == 1


def test_an_unknown_target_is_named(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["gredy"])
    assert "no target 'gredy'" in capsys.readouterr().err
