"""A user's program as an algorithm: its command filled in, run, and its answer read."""

import math
import os
import re
import shlex
import string
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algorithms import Algorithm, Objective, Solution, VerificationError
from ...graphs import Graph, InputError
from ...graphs.text import quoted
from ..fingerprints import digest, files_digest
from ..status import RunError, Status
from .dependencies import find_program
from .functions import as_seen_under, users_algorithm
from .process_tree import Usage, end_of, run_tree
from .program_files import graph_file, read_number, read_pairs, scratch_file

# The placeholders that we fill in. All others are the algorithm's options.
PROVIDED = ("graph", "output", "seed", "objective")
# C and C++ print six digits unless they are told otherwise.
_PRINTED_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Output:
    """`mate` is None if it printed only `weight`. `seconds` is by its own clock, if it has one."""

    mate: NDArray | None
    weight: int | float | None
    seconds: float
    usage: Usage


@dataclass(frozen=True)
class Program:
    """A command as a spec declares it.

    Attributes
    ----------
    files
        The program, its scripts, and what the spec watches.
    named_files
        Other files in the command. Only a run shows whether it reads or writes them.
    """

    command: tuple[str, ...]
    folder: Path
    format: str
    seconds_pattern: str | None = None
    weight_pattern: str | None = None
    files: tuple[Path, ...] = ()
    named_files: tuple[Path, ...] = ()

    def fingerprint(self) -> str:
        patterns = self.seconds_pattern, self.weight_pattern
        return digest(self.command, self.format, patterns, files_digest(self.files))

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
    ) -> Output:
        """Raises `RunError`, with the end of the standard error."""
        graph = as_seen_under(objective, graph)
        source = graph_file(graph, self.format)
        written = stdout, stderr, output = [scratch_file(name) for name in ("out", "err", "pairs")]
        for path in written:
            path.unlink(missing_ok=True)
        words = self.words({**options, "graph": source, "output": output, "objective": objective})
        words[0] = str(find_program(words[0], self.folder) or words[0])
        stdin = Path(os.devnull) if self.names("graph") else source
        usage = run_tree(words, self.folder, [stdin, stdout, stderr], seconds, memory_gb)
        try:
            if self.names("output") and not output.is_file():
                raise VerificationError("it wrote no file at {output}")
            sources = [output, stdout, stderr] if self.names("output") else [stdout, stderr]
            texts = [path.read_bytes().decode(errors="replace") for path in sources]
            return self._read(texts, graph, objective, usage)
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
        return Output(mate, weight, seconds, usage)

    def _require_silence(self, text: str, graph: Graph, objective: Objective) -> None:
        """Pairs in a form that we cannot read must not pass for an empty matching."""
        needs_pairs = (graph.weight > 0).any() if objective == Objective.MAX_WEIGHT else graph.m
        for line in filter(str.strip, text.splitlines() if needs_pairs else []):
            if not (self.seconds_pattern and re.search(self.seconds_pattern, line)):
                raise VerificationError(
                    f"no line of its output is a pair of vertex numbers; it printed {quoted(line)}"
                )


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
        return Solution(output.mate, guarantee, seconds=output.seconds)

    parameters = ({"seed": 0} if program.names("seed") else {}) | dict(options)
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


def prints_as(printed: float, weight: float) -> bool:
    """Whether a program that found `weight` may have printed this for it."""
    if isinstance(printed, int) and isinstance(weight, int):
        return printed == weight
    return math.isclose(printed, weight, rel_tol=_PRINTED_TOLERANCE)
