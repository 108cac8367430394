"""The goal of beating an earlier commit, which runs in turns with the working tree."""

import dataclasses
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..gate.history import NoUsableBase
from ..gate.reference import the_base, the_reference
from ..gate.versions import Timer, check_out, lay_out, save, started
from ..runner import NotMeasurableError, OwnTime, Row, speed_up
from .goals import with_mean
from .stopwatch import WARM_UP_SHRINK, Generated, GraphBench, Solver

_ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class FasterThanRelease:
    """So many times its speed: in the geometric `mean` over the graphs, and on `each`.

    The commit is the gate's reference, unless `--base` names another.
    """

    solver: Solver
    instances: Sequence[Generated]
    mean: float | None = None
    each: float | None = None

    def __call__(self, bench: GraphBench) -> Iterator[Row]:
        try:
            rival = the_base(_ROOT, bench.base) if bench.base else the_reference(_ROOT, True)
        except NoUsableBase as obstacle:
            raise NotMeasurableError(str(obstacle)) from None
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            here, there = lay_out(_ROOT, folder / "ours"), check_out(_ROOT, rival.commit, folder)
            with started(here) as ours, started(there) as theirs:
                compare = partial(self._compare, bench, (ours, theirs), folder, rival.commit[:7])
                yield from with_mean(map(compare, self.instances), self.mean)

    def _compare(
        self, bench: GraphBench, timers: Sequence[Timer], folder: Path, rival: str, one: Generated
    ) -> Row:
        def solve(timer: Timer, path: Path) -> OwnTime:
            if (seconds := timer.seconds(path, **dataclasses.asdict(self.solver))) is None:
                raise NotMeasurableError(f"{rival} has no {self.solver}")
            return OwnTime(seconds)

        small, large = (folder / f"{one}-{one.size}-{size}.npz" for size in ("small", "large"))
        save(one.make(bench.shrink * WARM_UP_SHRINK), small)
        save(bench.graph(one), large)
        for timer in timers:
            solve(timer, small)
        ours, theirs = bench.in_turns(*(partial(solve, timer, large) for timer in timers))
        work = bench.describe(self.solver, one)
        return speed_up(work, ours.seconds, rival, theirs.seconds, self.each)
