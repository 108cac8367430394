"""The goal of beating the last release, which runs in turns with the working tree."""

import contextlib
import dataclasses
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..gate.history import NoUsableBase
from ..gate.reference import the_reference
from ..gate.versions import Timer, check_out, lay_out, save, started
from .goals import Comparison, NotMeasurableError, Verdict, judge_lead, lead_in_words
from .stopwatch import WARM_UP_SHRINK, Bench, Generated, Solver

_ROOT = Path(__file__).parents[2]
_RIVAL = "the last release"


@dataclass(frozen=True)
class FasterThanRelease:
    """So many times its speed: in the geometric `mean` over the graphs, and on `each`."""

    instances: Sequence[Generated]
    mean: float = 0
    each: float = 0

    def __str__(self) -> str:
        return lead_in_words(_RIVAL, self.mean, self.each)

    def judge(self, bench: Bench, solver: Solver) -> Verdict:
        with tempfile.TemporaryDirectory() as name, _both_versions(Path(name)) as timers:
            comparisons = [
                _compare(bench, solver, instance, timers, Path(name)) for instance in self.instances
            ]
        return judge_lead(comparisons, self.mean, self.each)


@contextlib.contextmanager
def _both_versions(folder: Path) -> Iterator[tuple[Timer, Timer]]:
    try:
        commit = the_reference(_ROOT, was_asked_for=True).commit
    except NoUsableBase as obstacle:
        raise NotMeasurableError(str(obstacle)) from None
    sites = lay_out(_ROOT, folder / "ours"), check_out(_ROOT, commit, folder / "theirs")
    with started(sites[0]) as ours, started(sites[1]) as theirs:
        yield ours, theirs


def _compare(
    bench: Bench, solver: Solver, instance: Generated, timers: Sequence[Timer], folder: Path
) -> Comparison:
    def take_turns(path: Path) -> list[float | None]:
        return [timer.seconds(path, **dataclasses.asdict(solver)) for timer in timers]

    graph = bench.graph(instance)
    small, large = (folder / f"{instance.family}-{size}.npz" for size in ("small", "large"))
    save(instance.make(bench.shrink * WARM_UP_SHRINK), small)
    save(graph, large)
    take_turns(small)
    rounds = [take_turns(large) for _ in range(bench.repeats)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    return Comparison(str(instance), graph.m, ours, _RIVAL, theirs, theirs / ours)
