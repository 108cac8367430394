"""From the optimum of rounded weights to the true one, in Python ints, on a list of edges.

By the duals, a choice gains their bound less a loss: what its edges miss of their surplus or pay of
their shortfall, and the dual of each vertex or set for each place that it leaves. No better choice
than the present one loses more than that does. So capping each term just above its loss changes no
optimum, and leaves small gains with room for more bits. What the caps cut off the duals is
*settled*: added to the duals of the small problem, it gives those of the whole.
"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...graphs import Graph
from ..certificate import CapacityCertificate
from ..primitives.units import as_integers
from ..proofs.capacity_check import HeldEdges
from ..proofs.set_forest import SetForest


def split_duals(
    graph: Graph, gains: NDArray, proof: CapacityCertificate, loss: Fraction
) -> tuple[CapacityCertificate, NDArray]:
    """The settled duals, and the gains of the small problem in their unit."""
    whole, exponent = as_integers(gains)
    proof = _in_unit(proof, min(exponent, proof.exponent))
    whole = whole << (exponent - proof.exponent)
    cap = 1 << math.ceil(loss / Fraction(2) ** proof.exponent).bit_length()
    sets, u, v = SetForest(proof), graph.u, graph.v
    held, listed = HeldEdges(proof, sets), places_in(graph, proof.edges)
    inner = [sets.smallest_around(homes[u], homes[v]) for homes in sets.homes]

    def cover(y: NDArray, sums: NDArray) -> NDArray:
        z = sum((sums[around] for around in inner), np.zeros(graph.m, object))
        z[listed] = held.z_of_listed(sums)
        return y[u] + y[v] + z

    y, z = proof.vertex_duals, proof.set_duals
    small_z = np.minimum(z, cap)
    sums, small_sums = sets.summed_upwards(z), sets.summed_upwards(small_z)
    prices = y - proof.floor + held.z_at_minimum(sums)
    small_y = np.clip(prices, -cap, cap) - held.z_at_minimum(small_sums)
    small = np.clip(whole - cover(y, sums), -cap, cap) + cover(small_y, small_sums)
    return replace(proof, vertex_duals=y - small_y, set_duals=z - small_z), small


def summed(settled: CapacityCertificate, last: CapacityCertificate) -> CapacityCertificate:
    """`last` counts in the unit of `settled`. Their sets may cross, so each keeps its families."""
    last = replace(last, exponent=last.exponent + settled.exponent)
    exponent = min(settled.exponent, last.exponent)
    settled, last = _in_unit(settled, exponent), _in_unit(last, exponent)
    n, before = len(last.vertex_duals), len(settled.set_duals)
    old_keys, new_keys = (u.astype(np.int64) * n + v for u, v in (settled.edges, last.edges))
    keys = np.union1d(old_keys, new_keys)
    families = len(settled.vertex_parents)
    edge_parents = np.full((families + len(last.vertex_parents), 2, len(keys)), -1, np.int32)

    def moved(parents: NDArray) -> NDArray:
        return np.where(parents < 0, parents, parents + before)

    edge_parents[:families, :, np.searchsorted(keys, old_keys)] = settled.edge_parents
    edge_parents[families:, :, np.searchsorted(keys, new_keys)] = moved(last.edge_parents)
    return CapacityCertificate(
        settled.vertex_duals + last.vertex_duals,
        np.append(settled.set_duals, last.set_duals),
        np.concatenate([settled.vertex_parents, moved(last.vertex_parents)]),
        np.append(settled.set_parents, moved(last.set_parents)),
        exponent,
        floor=settled.floor + last.floor,
        edges=np.stack(np.divmod(keys, n)).astype(np.int32),
        edge_parents=edge_parents,
        full_parents=np.concatenate([settled.full_parents, moved(last.full_parents)]),
    )


def cover_lost(first: CapacityCertificate, last: CapacityCertificate) -> float:
    """No edge is covered by more than this many of the first units less than it was at first."""
    shift, first = first.exponent - last.exponent, _in_unit(first, last.exponent)
    fallen_z = first.set_duals - last.set_duals[: len(first.set_duals)]
    fallen = 2 * max(first.vertex_duals - last.vertex_duals)
    return float((max(fallen + max(SetForest(first).summed_upwards(fallen_z)), 0) >> shift) + 2)


def places_in(graph: Graph, ends: NDArray | tuple[NDArray, ...]) -> NDArray:
    """Where these edges stand in the graph's list."""
    keys = graph.u.astype(np.int64) * graph.n + graph.v
    return np.searchsorted(keys, ends[0].astype(np.int64) * graph.n + ends[1])


def _in_unit(proof: CapacityCertificate, exponent: int) -> CapacityCertificate:
    shift = proof.exponent - exponent
    return replace(
        proof,
        vertex_duals=proof.vertex_duals.astype(object) << shift,
        set_duals=proof.set_duals.astype(object) << shift,
        floor=proof.floor << shift,
        exponent=exponent,
    )
