"""`mwmlab generate`"""

import sys
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter


def generate(
    family: str | None = None,
    /,
    *,
    n: Annotated[float | None, Parameter(name=["--n", "-n"])] = None,
    m: Annotated[float | None, Parameter(name=["--m", "-m"])] = None,
    k: Annotated[int | None, Parameter(name=["--k", "-k"])] = None,
    weights: str | None = None,
    scale: float | None = None,
    seed: int = 0,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
) -> None:
    """Write a generated graph to a file. With no arguments, list the families and weights.

    Parameters
    ----------
    family
        The structure, a reference graph or an adversarial family.
    n
        The number of vertices.
    m
        The number of edges, such as 1e6.
    k
        For knn, the number of neighbours; for epsilon-trap, 1/ε.
    weights
        The weight model; by default the family's own.
    scale
        The size of the weights: for uniform, the largest.
    seed
        The same seed gives the same graph.
    output
        The file. Its ending chooses the format: .mtx, .graph, .dimacs or .csv, and .gz compresses.
    """
    from mwmlab import generators
    from mwmlab.graphs import InputError
    from mwmlab.inputs import write_graph

    size = {name: value for name, value in {"n": n, "m": m, "k": k}.items() if value is not None}
    if family is None:
        if size or output:
            raise InputError("name a family; `mwmlab generate` alone lists them")
        return _list_choices()
    if output is None:
        raise InputError("name the file to write with -o, such as -o graph.mtx")
    graph = generators.generate(family, weights=weights, scale=scale, seed=seed, **size)
    write_graph(graph, output)
    optimum = generators.known_optimum(family, weights=weights, seed=seed, **size)
    known = "" if optimum is None else f", optimum {optimum}"
    print(f"wrote {output}: {graph.n:,} vertices, {graph.m:,} edges{known}", file=sys.stderr)


def _list_choices() -> None:
    from mwmlab.generators import FAMILIES, WEIGHT_MODELS

    titles = {
        "structure": "Structures",
        "reference": "Reference graphs",
        "dense": "Matrices and points",
        "quality": "Adversarial for quality",
        "time": "Adversarial for time",
    }
    for kind, title in titles.items():
        print(title)
        for family in FAMILIES.values():
            if family.kind == kind:
                print(f"  {family.name:23}{family.description}")
    print("Weight models")
    for model in WEIGHT_MODELS.values():
        print(f"  {model.name:23}{model.description}; scale {model.scale:,}")
