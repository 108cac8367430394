"""A user's program as an algorithm: its command filled in, run, and its answer read.

Writing the graph is not timed. The limits and the peak memory cover all of the program's processes,
which are killed when it ends. Output with no pair at all is an error where there are edges to
match. The two groups of a `progress_pattern` may be named `seconds` and `weight`, to come in either
order.
"""

import dataclasses
import math
import os
import re
import shlex
import string
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algorithms import Algorithm, NotApplicableError, Objective, Solution, VerificationError
from ...algorithms.primitives.sums import exact_sum
from ...algorithms.weighing import weights_of_pairs
from ...graphs import Graph, InputError
from ...graphs.text import quoted
from ..fingerprints import digest, files_digest
from ..ratios import is_close
from ..status import RunError, Status
from .dependencies import find_program
from .functions import as_seen_under, users_algorithm
from .process_tree import Usage, end_of, run_tree
from .program_files import graph_file, read_number, read_pairs, read_progress, scratch_file
from .reductions import Reduction, reduced, route_for

# The placeholders that we fill in. All others are the algorithm's options.
PROVIDED = ("graph", "output", "seed", "objective")
# C and C++ print six digits unless they are told otherwise.
_PRINTED_TOLERANCE = 1e-5
# So much of the end of each output is searched for progress, since a program may flood it.
_SEARCHED_BYTES = 50_000_000


@dataclass(frozen=True)
class Output:
    """`mate` is None if it printed only `weight`. `seconds` is by its own clock, if it has one."""

    mate: NDArray | None
    weight: int | float | None
    seconds: float
    usage: Usage
    counters: Mapping[str, int | float]


@dataclass(frozen=True)
class Program:
    """A command as a spec declares it.

    Attributes
    ----------
    files
        The program, its scripts, and what the spec watches.
    named_files
        Other files in the command. Only a run shows whether it reads or writes them.
    objectives
        All that it can solve. With none, it is taken to solve whatever it is asked.
    """

    command: tuple[str, ...]
    folder: Path
    format: str
    seconds_pattern: str | None = None
    weight_pattern: str | None = None
    files: tuple[Path, ...] = ()
    named_files: tuple[Path, ...] = ()
    objectives: tuple[Objective, ...] = ()
    counter_patterns: Mapping[str, str] = field(default_factory=dict)
    progress_pattern: str | None = None

    def fingerprint(self) -> str:
        declared = self.format, self.objectives, self._patterns, self.counter_patterns
        return digest(self.command, declared, files_digest(self.files))

    @property
    def _patterns(self) -> list[str | None]:
        counters = self.counter_patterns.values()
        return [self.seconds_pattern, self.weight_pattern, self.progress_pattern, *counters]

    def edge_order(self, options: Mapping[str, Any]) -> str:
        """An option of that name is the program's own if its command uses it."""
        return "sorted" if self.names("edge_order") else options.get("edge_order", "sorted")

    def reduction(self, graph: Graph, objective: Objective) -> Reduction | None:
        route = route_for(objective, self.objectives)
        return reduced(graph, route) if route else None

    def guarantee(self, claimed: float, objective: Objective) -> float:
        """A reduction keeps the optimum, but no ratio to it."""
        return 0.0 if claimed < 1 and route_for(objective, self.objectives) else claimed

    def names(self, placeholder: str) -> bool:
        return any(placeholder in placeholders(word) for word in self.command)

    def words(self, values: Mapping[str, Any]) -> list[str]:
        """The command, with what is not among `values` left empty."""
        texts = {key: str(v).lower() if isinstance(v, bool) else v for key, v in values.items()}
        return [word.format_map(dict.fromkeys(PROVIDED, "") | texts) for word in self.command]

    def run(
        self,
        graph: Graph,
        objective: Objective,
        options: Mapping[str, Any],
        seconds: float = math.inf,
        memory_gb: float = math.inf,
        on_progress: Callable[[list], None] = lambda points: None,
    ) -> Output:
        """The answer on `graph`, even if the program was given a reduction of it.

        Raises `RunError`, with the end of the standard error. Whatever becomes of the run,
        `on_progress` gets the seconds and weights that `progress_pattern` finds.
        """
        reduction = self.reduction(graph, objective)
        if reduction:
            graph, objective = reduction.graph, reduction.route.solves
        graph = as_seen_under(objective, graph)
        source = graph_file(graph, self.format, self.edge_order(options), options.get("seed", 0))
        written = stdout, stderr, output = [scratch_file(name) for name in ("out", "err", "pairs")]
        for path in written:
            path.unlink(missing_ok=True)
        words = self.words({**options, "graph": source, "output": output, "objective": objective})
        words[0] = str(find_program(words[0], self.folder) or words[0])
        stdin = Path(os.devnull) if self.names("graph") else source
        try:
            usage = run_tree(words, self.folder, [stdin, stdout, stderr], seconds, memory_gb)
        finally:
            if self.progress_pattern:
                on_progress(_progress(self.progress_pattern, written, reduction))
        try:
            if self.names("output") and not output.is_file():
                raise VerificationError("it wrote no file at {output}")
            sources = [output, stdout, stderr] if self.names("output") else [stdout, stderr]
            texts = [path.read_bytes().decode(errors="replace") for path in sources]
            answer = self._read(texts, graph, objective, usage)
            return _on_the_original(answer, reduction) if reduction else answer
        except VerificationError as error:
            raise RunError(Status.INVALID, str(error), end_of(stderr)) from None

    def _read(self, texts: list[str], graph: Graph, objective: Objective, usage: Usage) -> Output:
        """The first text holds the pairs."""
        seconds, weight = usage.seconds, None
        if self.seconds_pattern:
            seconds = float(read_number("seconds_pattern", self.seconds_pattern, texts))
            if seconds < 0:
                raise VerificationError(f"by its own clock it took {seconds:g} s")
        mate = read_pairs(texts[0], graph, self.format)
        if self.weight_pattern:
            weight = read_number("weight_pattern", self.weight_pattern, texts)
        elif mate is None:
            self._require_silence(texts[0], graph, objective)
            mate = np.full(graph.n, -1, np.int32)
        counters = {
            name: read_number(f"pattern of the counter {quoted(name)}", pattern, texts)
            for name, pattern in self.counter_patterns.items()
            if any(re.search(pattern, text, re.M) for text in texts)
        }
        return Output(mate, weight, seconds, usage, counters)

    def _require_silence(self, text: str, graph: Graph, objective: Objective) -> None:
        """Pairs in a form that we cannot read must not pass for an empty matching."""
        needs_pairs = (graph.weight > 0).any() if objective == Objective.MAX_WEIGHT else graph.m
        for line in filter(str.strip, text.splitlines() if needs_pairs else []):
            if not any(re.search(pattern, line) for pattern in filter(None, self._patterns)):
                raise VerificationError(
                    f"no line of its output is a pair of vertex numbers; it printed {quoted(line)}"
                )


def _progress(pattern: str, files: list[Path], reduction: Reduction | None) -> list:
    texts = [end_of(path, most=_SEARCHED_BYTES) for path in files]
    points = read_progress(pattern, texts)
    if reduction is None:
        return points
    converted = [(seconds, reduction.original_weight(weight)) for seconds, weight in points]
    return [point for point in converted if point[1] is not None]


def _on_the_original(output: Output, reduction: Reduction) -> Output:
    route = reduction.route
    if output.mate is None:
        assert output.weight is not None
        if (weight := reduction.original_weight(output.weight)) is None:
            raise NotApplicableError(
                f"it printed no pairs, and its weight for {route.solves} gives none for"
                f" {route.wanted}"
            )
        return dataclasses.replace(output, weight=weight)
    require_weight(
        output.weight, exact_sum(weights_of_pairs(reduction.graph, route.solves, output.mate))
    )
    return dataclasses.replace(output, mate=reduction.original_mate(output.mate), weight=None)


def program_algorithm(
    name: str, program: Program, options: Mapping[str, Any], guarantee: float, objective: Objective
) -> Algorithm:
    def solve(graph: Graph, /, **given: Any) -> Solution:
        try:
            output = program.run(graph, objective, given)
        except RunError as error:
            raise VerificationError(f"{name}: {error.detail}") from None
        if output.mate is None:
            raise InputError(f"{name} printed only its weight, {output.weight}, and no pairs")
        kept = program.guarantee(guarantee, objective)
        return Solution(output.mate, kept, output.counters, seconds=output.seconds)

    is_randomised = program.names("seed") or program.edge_order(options) == "random"
    parameters = ({"seed": 0} if is_randomised else {}) | dict(options)
    description = f"The program {shlex.join(program.command)}"
    return users_algorithm(name, description, guarantee, solve, parameters, objective)


def placeholders(word: str, allowed: Collection[str] | None = None) -> list[str]:
    advice = "write {{ and }} for plain braces"
    try:
        fields = [field[1:] for field in string.Formatter().parse(word) if field[1] is not None]
    except ValueError:
        raise InputError(f"{quoted(word)} has an unmatched brace; {advice}") from None
    for name, style, conversion in fields if allowed is not None else []:
        if (
            name not in (allowed or ())
            or style
            or conversion
            or re.search(r"^\d|[.\[]", name or "")
        ):
            known = ", ".join(f"{{{key}}}" for key in allowed or ())
            raise InputError(f"{quoted(word)} has an unknown placeholder; use {known}, or {advice}")
    return [name for name, *_ in fields if name]


def require_weight(printed: float | None, weight: float) -> None:
    if printed is not None and not prints_as(printed, weight):
        raise VerificationError(f"its pairs weigh {weight}, not {printed}")


def prints_as(printed: float, weight: float) -> bool:
    """Whether a program that found `weight` may have printed this for it."""
    return is_close(printed, weight, _PRINTED_TOLERANCE)
