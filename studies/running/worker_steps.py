"""The steps of a measurement, as they run inside the worker process."""

import contextlib
import dataclasses
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...algorithms import Algorithm, Result, VerificationError, match, verify
from ...graphs import Graph
from ..fingerprints import ChangedError
from ..spec.configured_algorithms import Variant
from ..spec.instances import Instance

_WARM_UP_EDGES = 200


@dataclass(init=False)
class _Bench:
    """What stays in the process between steps."""

    graph: Graph
    checksum: int
    algorithm: Algorithm
    variant: Variant
    result: Result


_bench = _Bench()


def load(instance: Instance, fingerprint: str) -> dict[str, Any]:
    """Make the instance the current graph, and describe it."""
    vars(_bench).clear()
    try:
        unchanged = instance.fingerprint() == fingerprint
    except OSError:
        unchanged = False
    if not unchanged:
        raise ChangedError(instance.name)
    # Without labels, every algorithm answers in vertex numbers.
    graph = _bench.graph = dataclasses.replace(instance.load(), labels=None)
    _bench.checksum = _checksum(graph)
    return {
        "n": graph.n,
        "m": graph.m,
        "integer_weights": graph.has_integer_weights,
        "max_weight": graph.weight.max(initial=0).item(),
        "notes": list(graph.notes),
    }


def choose(variant: Variant, fingerprint: str) -> None:
    """Make the variant the current algorithm."""
    if variant.fingerprint() != fingerprint:
        raise ChangedError(f"the code of {variant.name}")
    _bench.variant, _bench.algorithm = variant, variant.algorithm()


def warm_up() -> None:
    """Solve a small part of the graph, for the imports and compilation of a first call."""
    graph, part = _bench.graph, slice(_WARM_UP_EDGES)
    ends = np.unique([graph.u[part], graph.v[part]], return_inverse=True)[1].reshape(2, -1)
    # Whatever goes wrong here goes wrong again in the run itself, which reports it.
    with contextlib.suppress(Exception):
        _match(Graph.from_edges(ends[0], ends[1], graph.weight[part]), seed=0)


def solve(seed: int) -> float:
    _bench.result = _match(_bench.graph, seed)
    return _bench.result.seconds


def check() -> dict[str, Any]:
    """Verify the last result, and describe it."""
    result = vars(_bench).pop("result")
    if _bench.variant.root is not None and _checksum(_bench.graph) != _bench.checksum:
        raise VerificationError("it changed the graph")
    verify(_bench.graph, result)
    return {
        "weight": result.weight,
        "size": result.size,
        "guarantee": float(result.guarantee),
        "upper_bound": None if result.certificate is None else _plain(result.upper_bound),
        "counters": dict(result.counters),
    }


def vertex_bound() -> float:
    """A bound that needs no solver: give every vertex half of its heaviest edge."""
    graph = _bench.graph
    heaviest = np.zeros(graph.n)
    for ends in (graph.u, graph.v):
        np.maximum.at(heaviest, ends, graph.weight.astype(np.float64))
    # The last factor covers the rounding of the sum.
    return float((heaviest / 2).sum()) * (1 + 1e-12)


def _match(graph: Graph, seed: int) -> Result:
    return match(graph, _bench.algorithm, seed=seed, **_bench.variant.parameters)


def _checksum(graph: Graph) -> int:
    return hash(tuple(zlib.crc32(array.tobytes()) for array in (graph.u, graph.v, graph.weight)))


def _plain(number: Any) -> Any:
    return number.item() if isinstance(number, np.generic) else number
