"""The public `match`: the solvers' own, which here also takes whatever a study takes."""

import functools
from typing import Any

from mwmlab.algorithms import Algorithm, Result, verify
from mwmlab.algorithms import match as solve
from mwmlab.algorithms.reading import take_reading_options
from mwmlab.inputs import as_graph


@functools.wraps(solve, assigned=["__doc__"])
def match(graph: Any, algorithm: Any = None, **arguments: Any) -> Result:
    is_a_name = isinstance(algorithm, str) and ":" not in algorithm
    if algorithm is None or is_a_name or isinstance(algorithm, Algorithm):
        return solve(graph, algorithm, **arguments)
    from mwmlab.studies.spec.given_algorithm import given_algorithm

    algorithm, arguments = given_algorithm(algorithm, arguments)
    graph = as_graph(graph, **take_reading_options(arguments, algorithm.parameters))
    result = solve(graph, algorithm, **arguments)
    verify(graph, result)
    return result
