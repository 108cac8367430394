"""`generate`: check a request, build the structure and draw its weights."""

import inspect
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..graphs import Graph, InputError
from ..graphs.arguments import look_up, whole_number
from ..graphs.limits import EDGES, VERTICES
from .families import FAMILIES
from .family import Family
from .skeleton import Skeleton
from .weights import WEIGHT_MODELS, WeightModel

# Up to this many bits a float holds every whole number, so that rounding a real weight is exact.
_WHOLE_BITS = 53


def generate(
    family: str,
    *,
    weights: str | None = None,
    scale: float | None = None,
    seed: int = 0,
    **size: float,
) -> Graph:
    """Make a graph. The same arguments give the same graph.

    Parameters
    ----------
    family
        A name in `FAMILIES`.
    weights
        A name in `WEIGHT_MODELS`; by default the family's own. It never changes the edges.
    scale
        The size of the weights: for `uniform`, the largest.
    seed
        Seeds both the structure and the weights.
    **size
        `n` vertices or `m` edges. `gnm`, `bipartite` and `power-law` take both. `knn`, `rmat`
        and some traps also take `k`.

    Returns
    -------
    Graph
        Its vertices are 0 to n − 1. A family of matrices or points gives one with no list of edges.

    Raises
    ------
    InputError
        A name is unknown, or a size is missing, not the family's, or beyond the limits.

    Examples
    --------
    >>> generate("gnm", n=200, m=1000, weights="uniform", seed=0)
    <Graph: 200 vertices, 1,000 edges, integer weights>
    """
    chosen = look_up("family", family, FAMILIES)
    model = _weight_model(chosen, weights, scale)
    structure_rng, weight_rng = np.random.default_rng(whole_number("seed", seed, 0)).spawn(2)
    skeleton = chosen.build(structure_rng, **_checked_size(chosen, size))
    if isinstance(skeleton, Graph):
        if model is None:
            return skeleton
        skeleton = Skeleton(
            skeleton.n, skeleton.u, skeleton.v, getattr(skeleton, "positions", None)
        )
    weight = skeleton.weight if model is None else model.draw(weight_rng, skeleton, model.scale)
    assert weight is not None
    return Graph(skeleton.n, skeleton.u, skeleton.v, weight, weight)


def known_optimum(
    family: str,
    *,
    weights: str | None = None,
    scale: float | None = None,
    seed: int = 0,
    **size: float,
) -> int | None:
    """The maximum weight in the graph that `generate` makes, where a formula gives it, or None.

    >>> known_optimum("rising-path", m=5)
    9
    """
    chosen = look_up("family", family, FAMILIES)
    if _weight_model(chosen, weights, scale) is not None or not chosen.is_adversarial:
        return None
    skeleton = chosen.build(np.random.default_rng(seed), **_checked_size(chosen, size))
    return skeleton.optimum if isinstance(skeleton, Skeleton) else None


def _weight_model(family: Family, name: str | None, scale: float | None) -> WeightModel | None:
    """The model to draw from, at the scale to use, or None for the family's own weights."""
    if name is None:
        name = family.weights
    if name is None:
        if scale is not None:
            raise InputError(f"{family.name} has fixed weights; scale needs a weight model")
        return None
    model = look_up("weight model", name, WEIGHT_MODELS)
    if scale is None and name == family.weights:
        scale = family.scale
    return (
        model
        if scale is None
        else replace(model, scale=whole_number("scale", scale, 1, _WHOLE_BITS))
    )


def _checked_size(family: Family, size: Mapping[str, Any]) -> dict[str, int]:
    taken = [name for name in inspect.signature(family.build).parameters if name != "rng"]
    for name in size:
        if name not in taken:
            raise InputError(f"{family.name} takes no {name!r}; its sizes: {', '.join(taken)}")
    given = {name: value for name, value in size.items() if value is not None}
    if "n" not in given and "m" not in given:
        raise InputError(f"{family.name} needs a size: n vertices or m edges")
    checked = {
        name: whole_number(name, value, 1 if name == "k" else 0, _WHOLE_BITS)
        for name, value in given.items()
    }
    VERTICES.check(checked.get("n", 0))
    if family.kind != "dense":
        EDGES.check(checked.get("m", 0))
    return checked
