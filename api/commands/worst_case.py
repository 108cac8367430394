"""`mwmlab worst-case`"""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def worst_case(
    algorithm: str,
    /,
    *,
    epsilon: float | None = None,
    vertices: int = 8,
    tries: int = 20_000,
    seconds: float = 30,
    seed: int = 0,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
) -> None:
    """Search small graphs for an algorithm's lowest ratio, and save the worst one.

    Exits with 1 if the algorithm breaks its guarantee or gives an invalid answer.

    Parameters
    ----------
    algorithm
        A name that `mwmlab algorithms` lists.
    epsilon
        The algorithm's ε, if it takes one.
    vertices
        The size of the graphs, at most 12.
    tries
        The most graphs to try.
    seconds
        The longest time to search.
    seed
        Seeds the search and the algorithm.
    output
        The file for the graph; by default worst-ALGORITHM.mtx.
    """
    from mwmlab.algorithms import VerificationError
    from mwmlab.algorithms.match import find_algorithm
    from mwmlab.graphs import write_graph
    from mwmlab.studies.searches.worst_case import find_worst_case

    chosen = find_algorithm(algorithm)
    path = output or Path(f"worst-{chosen.name}.mtx")
    worst = find_worst_case(
        chosen, vertices=vertices, tries=tries, seconds=seconds, seed=seed, epsilon=epsilon
    )
    mean = " in the mean over seeds" if chosen.in_expectation else ""
    print(f"ratio      {worst.ratio:.4f}{mean}: weight {worst.weight:g} of {worst.optimum}")
    print(f"guarantee  {worst.guarantee:.4f}")
    print(f"graph      {worst.graph.n} vertices, {worst.graph.m} edges; worst of {worst.tries:,}")
    write_graph(worst.graph, path)
    print(f"saved to   {path}")
    if worst.fault:
        raise VerificationError(f"{chosen.name} fails on {path}: {worst.fault}")
