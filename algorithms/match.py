"""`match`: choose an algorithm, check its options, run it and weigh its answer."""

import numbers
import time
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..graphs import InputError
from ..graphs.arguments import look_up, whole_number
from ..graphs.records import without_init
from ..inputs import as_graph
from ..inputs.objective_hint import hint_if_maximising
from ..kernels.threads import call_threads
from .errors import VerificationError
from .interface import Algorithm
from .objective import Objective, objective_named
from .precision.leading_bits import solve_on_leading_bits
from .primitives.sums import exact_sum
from .problem import Problem, checked_problem
from .registry import ALGORITHMS
from .result import Result
from .weighing import weights_of_pairs

_WHOLE = (int, np.integer, np.bool_)
_ONLY_INT = frozenset([int])


def match(
    graph: Any,
    algorithm: str | Algorithm | None = None,
    *,
    epsilon: float | None = None,
    objective: str | None = None,
    size: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    **options: Any,
) -> Result:
    """Find a matching of high weight.

    Parameters
    ----------
    graph
        A `Graph`, a NetworkX graph, a sparse or dense matrix, a DataFrame, `(u, v, weight)` tuples,
        a `{(u, v): weight}` mapping or a path: see `as_graph`. It is never changed.
    algorithm
        A name in `ALGORITHMS`, or an `Algorithm`. By default `exact`, or `certified` when `epsilon`
        is given. `mwmlab.match` also takes whatever a study does: a function, `module:function`,
        or a dict with the keys of an algorithm's table. Their answers are verified.
    epsilon
        The share of the optimum that may be given up, between 0 and 1.
    objective
        `max-weight`, which is the default, `max-weight-max-size`, `min-weight-max-size` or
        `min-weight-perfect`. Only exact algorithms take the last three.
    size
        The heaviest, or under a minimising objective the lightest, of the matchings with exactly
        this many pairs. Only `exact` takes it.
    seed, threads
        Accepted by every algorithm, and used by those that draw random numbers or run in
        parallel. The number of threads never changes the pairs.
    **options
        Further parameters of the algorithm, as `ALGORITHMS` lists them.

    Examples
    --------
    >>> match([("a", "b", 2), ("b", "c", 3), ("c", "d", 2)]).pairs
    [('a', 'b'), ('c', 'd')]
    >>> match([("a", "b", 2), ("b", "c", 3), ("c", "d", 2)], size=1).pairs
    [('b', 'c')]
    """
    if algorithm is None:
        algorithm = "exact" if epsilon is None else "certified"
    chosen = find_algorithm(algorithm) if isinstance(algorithm, str) else algorithm
    goal = Objective.MAX_WEIGHT if objective is None else objective_named(objective)
    if epsilon is not None:
        options["epsilon"] = epsilon
    if size is not None and "size" in chosen.parameters:  # the algorithm's own option
        options["size"], size = size, None
    chosen.require(goal, size)
    parameters = checked_parameters(chosen, options, seed, threads)
    outer_threads = call_threads.set(threads) if threads else None
    try:
        graph = as_graph(graph)
        if objective is None:
            hint_if_maximising(graph)
        return _run(chosen, checked_problem(graph, goal, size), parameters)
    finally:
        if outer_threads:
            call_threads.reset(outer_threads)


def _run(algorithm: Algorithm, problem: Problem, parameters: dict[str, Any]) -> Result:
    """Time the algorithm, and weigh its answer by the graph's own weights."""
    graph, arguments = problem.graph, parameters | algorithm.arguments(problem)
    reads_list = algorithm.prepare(graph)
    started = time.perf_counter()
    if reads_list and not algorithm.takes_wide_integers and graph.weight.dtype.hasobject:
        solution = solve_on_leading_bits(algorithm, graph, arguments)
    else:
        solution = algorithm.solve(graph, **arguments)
    seconds = time.perf_counter() - started

    mate = np.ascontiguousarray(solution.mate, np.int32)
    if mate.shape != (graph.n,):
        raise InputError(f"{algorithm.name} gave {mate.size} mates for {graph.n} vertices")
    try:
        pair_weights = weights_of_pairs(graph, problem.objective, mate)
    except VerificationError as error:
        raise VerificationError(f"{algorithm.name} gave no matching: {error}") from None
    fields = {
        "algorithm": algorithm.name,
        "objective": problem.objective,
        "parameters": parameters,
        "mate": mate,
        "pair_weights": pair_weights,
        "weight": exact_sum(pair_weights),
        "guarantee": solution.guarantee,
        "upper_bound": solution.upper_bound,
        "certificate": solution.certificate,
        "counters": _plain(solution.counters),
        "seconds": seconds if solution.seconds is None else solution.seconds,
        "labels": graph.labels,
        "required_size": problem.size,
    }
    return without_init(Result, fields)


def find_algorithm(name: str) -> Algorithm:
    """Look a name up in the registry, suggesting the nearest one when it is not there."""
    return look_up("algorithm", name, ALGORITHMS)


def checked_parameters(
    algorithm: Algorithm, options: dict[str, Any], seed: int = 0, threads: int | None = None
) -> dict[str, Any]:
    """The algorithm's defaults, overridden by the options, which must be ones that it takes."""
    for name in options:
        if name not in algorithm.parameters:
            taken = ", ".join(algorithm.parameters) or "none"
            raise InputError(f"{algorithm.name} takes no option {name!r}; its options: {taken}")
    parameters = {**algorithm.parameters}
    if "epsilon" in options:
        epsilon = options["epsilon"]
        if not isinstance(epsilon, numbers.Real) or not 0 < float(epsilon) < 1:
            raise InputError(f"epsilon must lie strictly between 0 and 1, not {epsilon!r}")
        options = options | {"epsilon": float(epsilon)}
    seed = whole_number("seed", seed, 0)
    if threads is not None:
        threads = whole_number("threads", threads, 1)
    if "seed" in parameters:
        parameters["seed"] = seed
    if "threads" in parameters:
        parameters["threads"] = threads
    return parameters | options


def _plain(counters: Mapping[str, Any]) -> dict[str, int | float]:
    """With Python's own numbers, which JSON can hold."""
    if _ONLY_INT.issuperset(map(type, counters.values())):
        return {**counters}
    return {
        name: int(count) if isinstance(count, _WHOLE) else float(count)
        for name, count in counters.items()
    }
