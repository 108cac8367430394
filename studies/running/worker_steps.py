"""The steps of a measurement, as they run inside the worker process."""

import contextlib
import gc
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...algorithms import InfeasibleError, Objective, VerificationError, match
from ...algorithms.peers.child import child_added_bytes
from ...algorithms.posing import posed_problem
from ...algorithms.problem import Capacities
from ...graphs import Graph
from ...graphs.implicit.implicit_graph import MatrixGraph
from ..external import reductions
from ..external.observed_files import Observer
from ..fingerprints import ChangedError
from ..held_graphs import checksum, graph_bytes, listed, prepare_edges, sample, without_labels
from ..spec.configured_algorithms import Variant
from ..spec.instances import Instance, UsersGenerated
from .curves import Clock, FirstOnly, Tracer
from .memory import MemoryGauge
from .solver import Answer, Solver, as_arguments, plain


@dataclass(frozen=True)
class Readings:
    """What the instruments showed of one call.

    Attributes
    ----------
    peak_bytes
        What it added, or all that a program held. None where the system does not tell.
    graph_bytes
        The graph that it was given in memory, which a program is not.
    delay
        About how many of its `seconds` are due to the instruments.
    """

    seconds: float
    peak_bytes: int | None
    graph_bytes: int = 0
    delay: float = 0.0


@dataclass(init=False)
class _Held:
    """What stays in the process between steps."""

    graph: Graph
    objective: Objective
    capacities: Capacities | None
    edges_checksum: str
    solver: Solver
    answer: Answer
    gauge: MemoryGauge | None


_held = _Held()
_observer = Observer()


def load(
    instance: Instance, fingerprint: str, objective: Objective, counts: Mapping[str, Any]
) -> dict[str, Any]:
    """Make the instance the current graph, with the capacities of `counts`, and describe it."""
    vars(_held).clear()
    reductions.reduced.cache_clear()
    if instance.fingerprint() != fingerprint:
        raise ChangedError(instance.name)
    _observer.follow(instance.code if isinstance(instance, UsersGenerated) else None)
    graph = instance.load()
    problem = posed_problem(
        graph, objective, None, counts.get("capacity"), counts.get("minimum"), None
    )
    # Without labels, every algorithm answers in vertex numbers.
    graph = without_labels(problem.graph)
    _held.graph, _held.objective, _held.capacities = graph, objective, problem.capacities
    return {
        "n": graph.n,
        "m": graph.m,
        "integer_weights": graph.has_integer_weights,
        "has_capacities": problem.capacities is not None,
        **_particulars(graph),
        "notes": list(graph.notes),
        "checksum": checksum(graph, objective),
        **observed(),
    }


def choose(variant: Variant, fingerprint: str, memory_gb: float) -> dict[str, Any]:
    """Make the variant the current algorithm, and give the graph the form that it reads.

    Returns what the run's record says of that form.
    """
    vars(_held).pop("solver", None)
    if variant.fingerprint() != fingerprint:
        raise ChangedError(f"the code of {variant.name}")
    _observer.follow(variant.function)
    _held.solver = Solver(variant, _held.objective, _held.capacities)
    prepare_edges(_held.graph, _held.solver.algorithm, memory_gb)
    if variant.function:
        _held.edges_checksum = checksum(listed(_held.graph), _held.objective)
    reduction = variant.program and variant.program.reduction(_held.graph, _held.objective)
    return {"reduction": reduction.describe()} if reduction else {}


def warm_up() -> None:
    """Solve a small part of the graph, for the imports and compilation of a first call."""
    # Whatever goes wrong here goes wrong again in the run itself, which reports it.
    with contextlib.suppress(Exception):
        part = sample(_held.graph, _held.objective)
        listener = FirstOnly if _held.solver.variant.function else Tracer
        solver = _held.solver
        if _held.capacities is not None:
            two = Capacities(np.full(part.n, 2), np.zeros(part.n, np.int64))
            solver = Solver(solver.variant, solver.objective, two)
        solver.solve(part, seed=0, clock=listener(math.inf, part, _held.objective, None, None))
    # What it has imported stays for good. Set aside, it does not slow the gauge's collections.
    gc.collect()
    gc.freeze()


def start_gauge() -> bool:
    """Returns whether this system has one."""
    vars(_held).pop("answer", None)
    _held.gauge = None
    with contextlib.suppress(OSError):
        _held.gauge = MemoryGauge()
    return _held.gauge is not None


def solve_with_instruments(
    seed: int, seconds: float, memory_gb: float, size: int | None
) -> Readings:
    """Solve, trace the quality over time, and read the gauge, which a program does not need."""
    graph, gauge = _held.graph, vars(_held).pop("gauge", None)
    child_added_bytes.set(None)
    tracer = Tracer(seconds, graph, _held.objective, size, gauge)
    answer = _held.answer = _held.solver.solve(graph, seed, seconds, memory_gb, tracer)
    if answer.output:
        return Readings(answer.seconds, answer.output.usage.peak_bytes)
    if _held.solver.algorithm.peer and (in_child := child_added_bytes.get()) is not None:
        # As with its time, the sending of the graph to its process does not count.
        return Readings(answer.seconds, in_child, graph_bytes(graph))
    added, delay = (gauge.added_bytes(), gauge.delay()) if gauge else (None, 0.0)
    return Readings(answer.seconds, added, graph_bytes(graph), delay + tracer.delay)


def solve(seed: int, seconds: float, memory_gb: float) -> float:
    # Only a function that yields has anything to keep off the clock.
    clock = Clock(seconds) if _held.solver.variant.function else None
    _held.answer = _held.solver.solve(_held.graph, seed, seconds, memory_gb, clock)
    return _held.answer.seconds


def check(size: int | None) -> dict[str, Any]:
    """Verify the last answer, which must have `size` pairs if that is given, and describe it."""
    graph, solver = _held.graph, _held.solver
    if solver.variant.function and checksum(listed(graph), _held.objective) != _held.edges_checksum:
        raise VerificationError("it changed the graph")
    return solver.verified(graph, vars(_held).pop("answer"), size)


def observed() -> dict[str, Any]:
    """The files beyond its key that the user's code was seen to depend on."""
    solver = getattr(_held, "solver", None)
    inputs = _observer.digests() | (solver.files_read() if solver else {})
    return {"inputs": inputs} if inputs else {}


def largest_size() -> int | None:
    """None if no matching meets the minimums."""
    graph = _held.graph
    if _held.capacities is not None:
        try:
            return match(graph, objective=Objective.MAX_SIZE, **as_arguments(_held.capacities)).size
        except InfeasibleError:
            return None
    if isinstance(graph, MatrixGraph):
        if graph.is_complete:
            return min(graph.shape) if graph.has_two_sides else graph.n // 2
        return match(graph, objective=Objective.MAX_WEIGHT_MAX_SIZE).size
    return reductions.largest_size(graph)


def vertex_bound(size: int | None) -> float:
    """A bound that needs no solver: each matched vertex brings at most half of its best edge."""
    graph, sign = _held.graph, _held.objective.sign
    gains = sign * _held.objective.weights(graph).astype(np.float64)
    best = np.full(graph.n, 0 if size is None else -np.inf, np.float64)
    for ends in (graph.u, graph.v):
        np.maximum.at(best, ends, gains)
    halves = (best if size is None else np.sort(best)[graph.n - 2 * size :]) / 2
    # The last term covers the rounding of the sum.
    return sign * float(halves.sum() + 1e-12 * np.abs(halves).sum())


def _particulars(graph: Graph) -> dict[str, Any]:
    if not isinstance(graph, MatrixGraph):
        return {"max_weight": plain(graph.weight.max(initial=0))}
    sides = "{:,} × {:,}".format(*graph.shape)
    return {"shape": sides if graph.has_two_sides else f"n = {graph.n:,}"}
