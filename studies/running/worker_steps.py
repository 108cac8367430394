"""The steps of a measurement, as they run inside the worker process."""

import contextlib
import dataclasses
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...algorithms import Objective, VerificationError, match
from ...graphs import Graph
from ..external.observed_files import Observer
from ..fingerprints import ChangedError, digest
from ..spec.configured_algorithms import Variant
from ..spec.instances import Instance, UsersGenerated
from .solver import Answer, Solver, plain

_WARM_UP_EDGES = 200


@dataclass(init=False)
class _Held:
    """What stays in the process between steps."""

    graph: Graph
    objective: Objective
    checksum: str
    solver: Solver
    answer: Answer


_held = _Held()
_observer = Observer()


def load(instance: Instance, fingerprint: str, objective: Objective) -> dict[str, Any]:
    """Make the instance the current graph, and describe it."""
    vars(_held).clear()
    if instance.fingerprint() != fingerprint:
        raise ChangedError(instance.name)
    _observer.follow(instance.code if isinstance(instance, UsersGenerated) else None)
    # Without labels, every algorithm answers in vertex numbers.
    graph = dataclasses.replace(instance.load(), labels=None)
    _held.graph, _held.objective = graph, objective
    _held.checksum = _checksum(graph, objective)
    return {
        "n": graph.n,
        "m": graph.m,
        "integer_weights": graph.has_integer_weights,
        "max_weight": plain(graph.weight.max(initial=0)),
        "notes": list(graph.notes),
        "checksum": _held.checksum,
        **observed(),
    }


def choose(variant: Variant, fingerprint: str) -> None:
    """Make the variant the current algorithm."""
    vars(_held).pop("solver", None)
    if variant.fingerprint() != fingerprint:
        raise ChangedError(f"the code of {variant.name}")
    _observer.follow(variant.function)
    _held.solver = Solver(variant, _held.objective)


def warm_up() -> None:
    """Solve a small part of the graph, for the imports and compilation of a first call."""
    graph, part = _held.graph, slice(_WARM_UP_EDGES)
    u, v = np.unique([graph.u[part], graph.v[part]], return_inverse=True)[1].reshape(2, -1)
    weight = graph.weight[part]
    if _held.objective == Objective.MIN_WEIGHT_PERFECT and graph.m:
        # A solver may count on there being a perfect matching.
        evens = np.arange(0, v.max() + 1, 2)
        u, v = np.append(u, evens), np.append(v, evens + 1)
        weight = np.append(weight, np.resize(weight, len(evens)))
    # Whatever goes wrong here goes wrong again in the run itself, which reports it.
    with contextlib.suppress(Exception):
        _held.solver.solve(Graph.from_edges(u, v, weight), seed=0)


def solve(seed: int, seconds: float, memory_gb: float) -> float:
    _held.answer = _held.solver.solve(_held.graph, seed, seconds, memory_gb)
    return _held.answer.seconds


def check(size: int | None) -> dict[str, Any]:
    """Verify the last answer, which must have `size` pairs if that is given, and describe it."""
    graph, solver = _held.graph, _held.solver
    if solver.variant.function and _checksum(graph, _held.objective) != _held.checksum:
        raise VerificationError("it changed the graph")
    return solver.verified(graph, vars(_held).pop("answer"), size)


def observed() -> dict[str, Any]:
    """The files beyond its key that the user's code was seen to depend on."""
    solver = getattr(_held, "solver", None)
    inputs = _observer.digests() | (solver.files_read() if solver else {})
    return {"inputs": inputs} if inputs else {}


def largest_size() -> int:
    graph = _held.graph
    units = np.ones(graph.m, np.int64)
    return match(Graph(graph.n, graph.u, graph.v, units, units), "exact").size


def vertex_bound(size: int | None) -> float:
    """A bound that needs no solver: each matched vertex brings at most half of its best edge."""
    graph, sign = _held.graph, -1 if _held.objective.minimises else 1
    gains = sign * _held.objective.weights(graph).astype(np.float64)
    best = np.full(graph.n, 0 if size is None else -np.inf, np.float64)
    for ends in (graph.u, graph.v):
        np.maximum.at(best, ends, gains)
    halves = (best if size is None else np.sort(best)[graph.n - 2 * size :]) / 2
    # The last term covers the rounding of the sum.
    return sign * float(halves.sum() + 1e-12 * np.abs(halves).sum())


def _checksum(graph: Graph, objective: Objective) -> str:
    weight = objective.weights(graph)
    if weight.dtype == object:
        weight = np.frombuffer(" ".join(map(hex, weight)).encode(), np.uint8)
    return digest(graph.n, [zlib.crc32(array.tobytes()) for array in (graph.u, graph.v, weight)])
