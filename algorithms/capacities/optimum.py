"""The choice of the greatest gain within the capacities, for gains that fit a machine word.

Every objective comes down to this, with a bonus for each pair: see `sizes.py`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...graphs.implicit.implicit_graph import Edges
from ..certificate import CapacityCertificate
from ..primitives.vertex_duals import without_sets
from ..problem import Capacities
from ..tuning import capacities as tuning
from .core import Core, Scale
from .network import PENALTY, ROW, link, new_vertices
from .odd_cycles.search import Settled, settle
from .relaxation import Relaxation

# A dual that covers every edge. It costs nothing at a vertex of capacity 0.
_COVERS_ALL = 4 * PENALTY


class Optimum(NamedTuple):
    """`listed_weights` are those of the proof's edges.

    If it `is_short`, the pairs miss a minimum that would cost more than `PENALTY` to meet.
    """

    pairs: Edges
    proof: CapacityCertificate
    listed_weights: NDArray
    is_short: bool = False

    @property
    def size(self) -> int:
        return len(self.pairs[0])


def optimum(
    core: Core, capacities: Capacities, scale: Scale, bonus: int, start: Edges | None = None
) -> Optimum:
    """The core grows until the duals cover the whole graph. `start` is a good guess, from it."""
    relaxation = Relaxation(core.sides, capacities, _among(core, start))
    is_rough = False
    while True:
        u, v, gains = core.u, core.v, scale.gains(core.weights) + bonus
        y = relaxation.solve(u, v, gains, is_rough, core.counters)
        chosen = relaxation.rounded(u, v)
        found = _without_sets(core, capacities, scale, bonus, chosen, y)
        places = core.grow(found.proof, scale.sign)
        if is_rough and places is None:
            is_rough = False
            continue
        needed = np.where(y > 0, capacities.most, capacities.least)
        roots = np.flatnonzero(degrees_of(found) < needed)
        if places is None and len(roots) and not relaxation.is_short():
            vertices = new_vertices(np.full(core.n, ROW), capacities.least, capacities.most)
            settled = settle(link(vertices, y, u, v, gains, chosen), roots, u, v, core.counters)
            found = _with_sets(core, capacities, scale, bonus, settled)
            places = core.grow(found.proof, scale.sign)
        if places is None:
            return found._replace(is_short=bool((degrees_of(found) < capacities.least).any()))
        relaxation.insert_edges(places)
        is_rough = len(places) > tuning.ROUGH_SHARE * found.size


def degrees_of(found: Optimum) -> NDArray[np.int64]:
    n = len(found.proof.vertex_duals)
    return np.bincount(found.pairs[0], minlength=n) + np.bincount(found.pairs[1], minlength=n)


def _among(core: Core, edges: Edges | None) -> NDArray[np.bool_]:
    chosen = np.zeros(len(core.u), np.bool_)
    if edges is not None:
        held, keys = (u.astype(np.int64) * core.n + v for u, v in ((core.u, core.v), edges[:2]))
        chosen[np.searchsorted(held, keys)] = True
    return chosen


def _without_sets(
    core: Core, capacities: Capacities, scale: Scale, bonus: int, chosen: NDArray, y: NDArray
) -> Optimum:
    listed, no_sets = np.flatnonzero(chosen), np.empty(0, np.int32)
    settled = Settled(chosen, without_sets(y), listed, no_sets, no_sets)
    return _with_sets(core, capacities, scale, bonus, settled)


def _with_sets(
    core: Core, capacities: Capacities, scale: Scale, bonus: int, settled: Settled
) -> Optimum:
    """The certificate takes the bonus off the duals, and states it as its floor."""
    chosen, duals, listed, edge_parents, full_parents = settled
    families, pairs = int(len(duals.set_duals) > 0), np.flatnonzero(chosen)

    def by_family(parents: NDArray, *shape: int) -> NDArray[np.int32]:
        return parents[None] if families else np.empty((0, *shape), np.int32)

    proof = CapacityCertificate(
        np.where(capacities.most > 0, duals.vertex_duals, _COVERS_ALL) - bonus // 2,
        duals.set_duals,
        by_family(duals.vertex_parents, core.n),
        duals.set_parents,
        scale.exponent,
        floor=-bonus // 2,
        edges=np.stack([core.u[listed], core.v[listed]]),
        edge_parents=by_family(edge_parents, 2, len(listed)),
        full_parents=by_family(full_parents, core.n),
    )
    return Optimum((core.u[pairs], core.v[pairs], core.weights[pairs]), proof, core.weights[listed])
