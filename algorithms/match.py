"""`match`: choose an algorithm, check its options, run it and weigh its answer."""

import numbers
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..graphs import InputError
from ..graphs.arguments import look_up, whole_number
from ..graphs.records import without_init
from ..inputs import as_graph
from ..inputs.audit import warn_of_answer
from ..inputs.objective_hint import default_objective
from ..kernels.threads import call_threads
from .errors import VerificationError
from .interface import Algorithm
from .objective import Objective, objective_named
from .posing import posed_problem
from .precision.leading_bits import solve_on_leading_bits
from .primitives.sums import exact_sum
from .problem import Problem
from .reading import columns_named, read_without, take_reading_options, with_columns
from .registry import ALGORITHMS
from .result import Result
from .result_with_capacities import ResultWithCapacities
from .weighing import weighed_pairs

_WHOLE = (int, np.integer, np.bool_)
_ONLY_INT = frozenset([int])


def match(
    graph: Any,
    algorithm: str | Algorithm | None = None,
    *,
    epsilon: float | None = None,
    objective: str | None = None,
    size: int | None = None,
    capacity: Any = None,
    minimum: Any = None,
    cutoff: float | None = None,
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
        is given (`cardinality` under `max-size`). `mwmlab.match` also takes whatever a study does:
        a function, `module:function`, or a dict with the keys of an algorithm's table. Their
        answers are verified.
    epsilon
        The share of the optimum that may be given up, between 0 and 1.
    objective
        `max-weight`, which is the default, `max-weight-max-size`, `min-weight-max-size`,
        `min-weight-perfect`, or `max-size`, under which every edge weighs 1. `exact` takes all.
    size
        The heaviest, or under a minimising objective the lightest, of the matchings with exactly
        this many pairs. Only `exact` takes it.
    capacity, minimum
        The most and the least pairs that a vertex is in; by default 1 and 0. Each is a number, an
        array, a mapping or Series by label, or the name of a column of the input. For rows
        against columns it may be a pair of those. `math.inf` is no limit. `exact` takes both, and
        `b-suitor` and `greedy` take capacities.
    cutoff
        No pair may cost more than this or, under a maximising objective, weigh less.
    seed, threads
        Accepted by every algorithm, and used by those that draw random numbers or run in
        parallel. The number of threads never changes the pairs.
    **options
        Further parameters of the algorithm, as `ALGORITHMS` lists them, and the options of
        `as_graph`. An algorithm that has a parameter of any of these names gets it instead.

    Returns
    -------
    Result
        The pairs in the caller's labels, their weight, and what is proven about it.

    Raises
    ------
    InputError
        The graph or an option cannot be used. It is a `NotApplicableError` if another algorithm
        may take them.
    InfeasibleError
        No matching is perfect, has that size, or meets the minimums.
    VerificationError
        The algorithm's answer is no matching of the graph.

    Examples
    --------
    >>> match([("a", "b", 2), ("b", "c", 3), ("c", "d", 2)]).pairs
    [('a', 'b'), ('c', 'd')]
    >>> match([("a", "b", 2), ("b", "c", 3), ("c", "d", 2)], size=1).pairs
    [('b', 'c')]
    """
    if algorithm is None and epsilon is not None:
        algorithm = "cardinality" if objective == Objective.MAX_SIZE else "certified"
    elif algorithm is None:
        algorithm = "exact"
    chosen = find_algorithm(algorithm) if isinstance(algorithm, str) else algorithm
    if objective is None and chosen.ignores_weights:
        objective = Objective.MAX_SIZE
    goal = Objective.MAX_WEIGHT if objective is None else objective_named(objective)
    if epsilon is not None:
        options["epsilon"] = epsilon
    asked: dict[str, Any] = {"size": size, "capacity": capacity, "minimum": minimum}
    asked["cutoff"] = cutoff
    for name in chosen.parameters:  # A user's algorithm may have had such a name before we did.
        if asked.get(name) is not None:
            options[name], asked[name] = asked[name], None
    reading = take_reading_options(options, chosen.parameters) if options else {}
    chosen.require(goal, asked["size"])
    parameters = checked_parameters(chosen, options, seed, threads)
    outer_threads = call_threads.set(threads) if threads else None
    try:
        has_counts = capacity is not None or minimum is not None
        if columns := columns_named(asked["capacity"], asked["minimum"]) if has_counts else ():
            graph, sizes = read_without(graph, columns, reading)
            asked |= {name: with_columns(asked[name], sizes) for name in ("capacity", "minimum")}
        else:
            graph = as_graph(graph, **reading)
        if objective is None and (usual := default_objective(graph)) != goal:
            chosen.require(goal := objective_named(usual), asked["size"])
        result = _run(chosen, posed_problem(graph, goal, **asked), parameters)
        warn_of_answer(graph, result.pair_weights)
        return replace(result, size_columns=columns) if columns else result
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

    if problem.capacities is None and np.shape(solution.mate) != (graph.n,):
        count = np.size(solution.mate)
        raise InputError(f"{algorithm.name} gave {count} mates for {graph.n} vertices")
    try:
        fields = weighed_pairs(problem, solution)
    except VerificationError as error:
        raise VerificationError(f"{algorithm.name} gave no matching: {error}") from None
    fields |= {
        "algorithm": algorithm.name,
        "objective": problem.objective,
        "parameters": parameters,
        "weight": exact_sum(fields["pair_weights"]),
        "guarantee": solution.guarantee,
        "upper_bound": solution.upper_bound,
        "certificate": solution.certificate,
        "counters": _plain(solution.counters),
        "seconds": seconds if solution.seconds is None else solution.seconds,
        "labels": graph.labels,
        "required_size": problem.size,
        "cutoff": problem.cutoff,
    }
    return without_init(Result if problem.capacities is None else ResultWithCapacities, fields)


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
