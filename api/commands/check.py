"""`mwmlab check`"""

import itertools
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

if TYPE_CHECKING:
    from mwmlab.studies.searches.check import Failure, Tally

_TIMEOUT = 5.0
_MOST_VERTICES = 1000
_LOG_LINES = 12


def check(
    algorithm: str,
    /,
    *,
    spec: Path | None = None,
    seconds: float = 30,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
    guarantee: float | None = None,
    objective: str | None = None,
    epsilon: float | None = None,
    option: Annotated[list[str] | None, Parameter(negative=())] = None,
    weights: str | None = None,
    vertices: int = 40,
    timeout: float | None = None,
    tries: int = 10**6,
    seed: int = 0,
    graph: Path | None = None,
) -> None:
    """Look for a crash, a hang, an invalid matching or a broken guarantee on many small graphs.

    The first failure is shrunk and saved, and the exit code is 1.

    Parameters
    ----------
    algorithm
        A name that `mwmlab algorithms` lists, MODULE:FUNCTION, or one that --spec declares.
    spec
        A study's spec. Every setting and objective that it gives the algorithm is checked.
    seconds
        How long to look.
    output
        The file for a failing graph; by default failure-ALGORITHM.dimacs.
    guarantee
        The ratio that your own algorithm claims: 1 if it is exact.
    objective
        By default the spec's, or max-weight.
    epsilon
        The algorithm's ε, if it takes one.
    option
        A further option of the algorithm, as NAME=VALUE. May be repeated.
    weights
        Some of positive, signed, real and large, with commas. By default all, but for a program
        only the first two, which are integers of 32 bits.
    vertices
        The size of the largest graphs.
    timeout
        The seconds on one graph that count as a hang: 5, or the spec's limit if that is less.
    tries
        The most graphs to try.
    seed
        Seeds the graphs and the algorithm.
    graph
        Check only the graph in this file, as when a failure is repeated.
    """
    from mwmlab.algorithms import VerificationError
    from mwmlab.graphs.text import counted
    from mwmlab.studies.searches import check as search
    from mwmlab.studies.searches import command_line
    from mwmlab.studies.searches.subject import Subject
    from mwmlab.studies.spec.named_algorithm import find_choices
    from mwmlab.studies.workers.supervisor import Worker

    _check_budget(seconds, timeout, vertices, tries, seed)
    path = output or Path(f"failure-{command_line.file_stem(algorithm)}.dimacs")
    command_line.check_output(path)
    options = command_line.parsed_options(option or [], epsilon=epsilon, guarantee=guarantee)
    tally = search.Tally()
    with Worker() as worker:
        choices = find_choices(algorithm, spec, options, objective, worker.call)
        subjects = [Subject(c, worker, timeout or min(_TIMEOUT, c.limits.seconds)) for c in choices]
        kinds = _kinds_of_weights(weights, choices[0].variant.program is not None)
        if graph is not None:
            given = search.load(graph)
            failures = (search.repeated(subject, given, seed, tally) for subject in subjects)
            failure = next(filter(None, failures), None)
        else:
            cases = itertools.islice(search.trials(subjects, vertices, kinds, seed), tries)
            failure = search.first_failure(cases, seconds, tally)
        if failure is None:
            graphs = counted(tally.answered, "graph")
            many = f"{graphs} of up to {tally.most_vertices} vertices; weights: {', '.join(kinds)}"
            _print_pass(algorithm, tally, graph or many)
            return
        if graph is not None:
            _print_failure(failure)
            raise VerificationError(f"{algorithm} fails on {graph}: {failure.verdict.fault}")
        _say("found", f"{failure.verdict.fault} on graph {tally.answered + tally.declined + 1:,}")
        _say("shrinking", _size(failure))
        evidence = search.saved(failure, search.shrunk(failure, tally.longest_seconds), path)
    failure, path = evidence or (failure, path)
    _print_failure(failure)
    _say("saved to", path)
    flags = {"graph": path, "seed": failure.seed, "guarantee": guarantee, "timeout": timeout}
    if evidence:
        _say(
            "repeat",
            command_line.command_for("check", failure.subject.choice, spec, flags, option or []),
        )
    else:
        _say(
            "note", "it did not fail on this graph again: it may depend on chance or earlier calls"
        )
    raise VerificationError(f"{algorithm} fails on {path}: {failure.verdict.fault}")


def _check_budget(
    seconds: float, timeout: float | None, vertices: int, tries: int, seed: int
) -> None:
    from mwmlab.graphs import InputError
    from mwmlab.graphs.arguments import whole_number

    whole_number("tries", tries, least=1)
    whole_number("seed", seed, least=0)
    if not 2 <= vertices <= _MOST_VERTICES:
        raise InputError(f"vertices must be from 2 to {_MOST_VERTICES:,}, not {vertices}")
    for name, value in {"seconds": seconds, "timeout": timeout}.items():
        if value is not None and not value > 0:
            raise InputError(f"{name} must be more than 0, not {value}")


def _kinds_of_weights(given: str | None, is_program: bool) -> list[str]:
    from mwmlab.graphs.arguments import look_up
    from mwmlab.studies.searches.small_graphs import WEIGHTS

    if given is None:
        return ["positive", "signed"] if is_program else list(WEIGHTS)
    kinds = [kind.strip() for kind in given.split(",")]
    for kind in kinds:
        look_up("kind of weights", kind, WEIGHTS)
    return kinds


def _print_pass(name: str, tally: "Tally", graphs: object) -> None:
    from mwmlab.graphs import InputError

    if not tally.answered:
        raise InputError(f"nothing was checked, since {name} took no graph: {tally.excuse}")
    _say("passed", graphs)
    least = min(tally.guarantees)
    claim = f"guarantee {least:.4f}" if least else "no guarantee was claimed; --guarantee gives one"
    _say("ratio", f"at least {tally.lowest_ratio:.4f} in one run; {claim}")
    if tally.declined:
        _say("declined", f"{tally.declined:,} more: {tally.excuse}")
    if tally.unverified:
        _say("unverified", f"{tally.unverified:,} answers were a weight without pairs")


def _print_failure(failure: "Failure") -> None:
    choice, verdict, graph = failure.subject.choice, failure.verdict, failure.graph
    _say("failure", f"{verdict.fault}: {verdict.detail}")
    _say("setting", f"{choice.variant.label}; {choice.objective}; seed {failure.seed}")
    _say("graph", _size(failure))
    for number, line in enumerate(verdict.log.splitlines()[-_LOG_LINES:]):
        _say("" if number else "log", line)
    if graph.m and not (
        graph.has_integer_weights and 0 < graph.weight.min() <= graph.weight.max() < 2**31
    ):
        _say("note", "if such weights are not meant for it, use --weights positive")


def _size(failure: "Failure") -> str:
    from mwmlab.graphs.text import counted

    return f"{counted(failure.graph.n, 'vertex', 'vertices')}, {counted(failure.graph.m, 'edge')}"


def _say(heading: str, text: object) -> None:
    from mwmlab.graphs.text import terminal_safe

    print(f"{heading:11}{terminal_safe(text)}")
    sys.stdout.flush()
