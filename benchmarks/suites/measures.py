"""What a suite can measure. A suite inherits from these and lists its parameters.

Time is that of `match`, after one call that loads the kernels; a peer's includes converting the
graph. The gap is the percentage below the optimum, so that lower is better everywhere. Peak memory
is that of the whole process, Python and LLVM included. An algorithm that a commit lacks, or that is
too slow for a size, shows as `n/a`.
"""

import functools
import itertools
import pickle
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mwmlab import ALGORITHMS, Graph, Result, generate, match, verify
from mwmlab.generators import FAMILIES, known_optimum

# asv forks every benchmark from one process. Loading code there saves each of them the wait.
# The peer has no kernel of its own, so it gives none of ours a head start in memory.
match(generate("random", m=10), "networkx")

# asv calls `setup` before every sample.
_generate_once = functools.cache(generate)


def proven_optimum(graph: Graph) -> float:
    best = match(graph, "exact")
    verify(graph, best)
    return best.weight


class Suite(ABC):
    """Runs one algorithm on one graph. Both are named by `param_names` and `fixed` together."""

    # asv cannot see a change in the generators. Raise this when they give other graphs.
    version = "1"
    params: list[list]
    _first: tuple[tuple, Result] | None = None

    @property
    @abstractmethod
    def param_names(self) -> list[str]:
        """Some of algorithm, epsilon, capacity, objective, family, n and m."""

    @property
    def fixed(self) -> Mapping[str, Any]:
        """Those of them that do not vary."""
        return {}

    def setup(self, *values: Any) -> None:
        self.choose(values)
        entry = ALGORITHMS.get(self.algorithm)
        if entry is None or entry.missing():
            raise NotImplementedError(f"this commit or environment lacks {self.algorithm}")
        if self.options.get("objective", "max-weight") not in entry.objectives:
            raise NotImplementedError(f"at this commit, {self.algorithm} lacks that objective")
        if "capacity" in self.options and not getattr(entry, "takes_capacities", False):
            raise NotImplementedError(f"at this commit, {self.algorithm} takes no capacities")
        if self.instance["family"] not in FAMILIES:
            raise NotImplementedError(f"this commit lacks {self.instance['family']}")
        if entry.practical_edges and self.instance["m"] > entry.practical_edges:
            raise NotImplementedError(f"too large for {self.algorithm}")
        self.graph = self.load_graph()

    def choose(self, values: tuple) -> None:
        self._values = values
        self.instance = {**self.fixed, **dict(zip(self.param_names, values, strict=True))}
        self.algorithm = self.instance.pop("algorithm")
        # Only those that are given, since an older commit may not know them.
        given = [name for name in ("epsilon", "capacity", "objective") if name in self.instance]
        self.options = {name: self.instance.pop(name) for name in given}

    def load_graph(self) -> Graph:
        return _generate_once(**self.instance)

    def solve(self) -> Result:
        return match(self.graph, self.algorithm, **self.options)

    def first_result(self) -> Result:
        """One call serves as the warm-up of all samples, and for the figures that do not vary."""
        if self._first is None or self._first[0] != self._values:
            self._first = self._values, self.solve()
        return self._first[1]


class Time(Suite):
    rounds = 1
    number = 1
    warmup_time = 0
    # From 3 to 10 samples, as many as fit in 0.3 s.
    repeat = (3, 10, 0.3)

    def setup(self, *values: Any) -> None:
        """The first call loads or compiles the kernels. `--quick` would skip a warm-up of asv's."""
        super().setup(*values)
        self.first_result()

    def time_match(self, *values: Any) -> None:
        self.solve()


class Gap(Suite):
    def track_gap(self, *values: Any) -> float:
        """The gap, not the ratio, because asv takes lower for better."""
        result = self.first_result()
        verify(self.graph, result)
        optimum = known_optimum(**self.instance) or proven_optimum(self.graph)
        return round(100 * (1 - result.weight / optimum), 6)

    track_gap.unit = "% below the optimum"  # type: ignore[attr-defined]


class Work(Suite):
    def track_edge_scans(self, *values: Any) -> float:
        return self.first_result().counters.get("edge_scans", float("nan"))

    track_edge_scans.unit = "edge scans"  # type: ignore[attr-defined]


class PeakMemory(Suite):
    """The peak is that of the whole process, so another one generates and compiles."""

    def setup_cache(self) -> None:
        for values in itertools.product(*self.params):
            self.choose(values)
            if not self._graph_file().exists():
                self._graph_file().write_bytes(pickle.dumps(generate(**self.instance)))
        for name, entry in ALGORITHMS.items():
            if not entry.peer and "max-weight" in entry.objectives:
                match(generate("random", m=10_000), name)

    def load_graph(self) -> Graph:
        with self._graph_file().open("rb") as file:
            return pickle.load(file)

    def peakmem_match(self, *values: Any) -> None:
        self.solve()

    def _graph_file(self) -> Path:
        return Path("-".join(map(str, self.instance.values())) + ".pickle")
