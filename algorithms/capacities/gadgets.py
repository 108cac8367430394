"""Solves some edges as a plain matching (Tutte 1954), and reads its duals in the caller's graph.

A vertex becomes a copy for each place that the other edges leave it. An open edge becomes two
*ports*, joined to each other and each to all copies of one end. The edge is chosen when its ports
are matched with copies. A bonus has every port matched, and a smaller one each copy that stands
for a place of the minimum. The search starts from the relaxation, so it has little to do.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..blossom.completion import settle
from ..blossom.readout import read_out
from ..blossom.state import new_search
from ..blossom.tolerance import Tolerance
from ..certificate import Certificate
from ..primitives.adjacency import build_adjacency
from ..problem import Capacities
from .network import PENALTY

_PORT_BONUS = 3 * PENALTY


class OpenOptimum(NamedTuple):
    """`duals` is over the caller's vertices. The parents are those of a `CapacityCertificate`."""

    chosen: NDArray[np.bool_]
    duals: Certificate
    edge_parents: NDArray[np.int32]
    full_parents: NDArray[np.int32]


def solve_open_edges(
    ends: NDArray, gains: NDArray, chosen: NDArray, y: NDArray, left: Capacities, counters: Counter
) -> OpenOptimum:
    """The best choice among the edges `ends[0]`, `ends[1]`, within the places that are `left`.

    The duals y must suit the edges, and no vertex may have more of the chosen ones than places.
    """
    count, owners = len(gains), ends.ravel()
    degrees = np.bincount(owners, minlength=len(y))
    # Two free copies act as any greater number would: neither can lie in a blossom.
    copies = np.where(degrees > 0, np.minimum(left.most, degrees + 2), 0)
    first = np.cumsum(copies) - copies
    vertex_of = np.repeat(np.arange(len(y)), copies)
    is_needed = _ranks(copies) < left.least[vertex_of]
    bonus = is_needed * PENALTY

    # Port p belongs to the end `owners[p]`, and the copies come after the ports.
    port_gains = np.append(gains, np.zeros(count, np.int64)) + _PORT_BONUS
    ports = np.repeat(np.arange(2 * count, dtype=np.int32), copies[owners])
    copy = first[owners][ports] + _ranks(copies[owners])
    pairs = np.arange(count, dtype=np.int32)
    adjacency = build_adjacency(
        2 * count + len(vertex_of),
        np.append(pairs, ports),
        np.append(pairs + count, (copy + 2 * count).astype(np.int32)),
        np.append(np.full(count, 2 * _PORT_BONUS), port_gains[ports] + bonus[copy]),
    )
    port_duals = port_gains - y[owners]
    port_duals[count:] = np.where(chosen, port_duals[count:], 2 * _PORT_BONUS - port_duals[:count])
    duals = np.append(port_duals, np.maximum(y[vertex_of] + bonus, 0))
    mate = np.full(len(duals), -1, np.int32)
    mate[:count], mate[count : 2 * count] = pairs + count, pairs
    taken = np.flatnonzero(np.tile(chosen, 2))
    taken = taken[np.argsort(owners[taken], kind="stable")]
    seats = 2 * count + first[owners[taken]] + _ranks(np.bincount(owners[taken]))
    mate[taken], mate[seats] = seats, taken

    search = new_search(adjacency, duals, mate)
    settle(search, 0, Tolerance(), is_local=True)
    found = read_out(search)
    counters.update(found.counters)
    proof, n = found.certificate, len(y)
    copy_duals, copy_homes = (
        proof.vertex_duals[2 * count :] - bonus,
        proof.vertex_parents[2 * count :],
    )
    # The copies of a vertex lie in one chain of sets, and the innermost has the least dual.
    y, homes = y.copy(), np.full(n, -1, np.int32)
    innermost = _least_of_each(vertex_of, copy_duals, n)
    y[vertex_of[innermost]] = copy_duals[innermost]
    homes[vertex_of[innermost]] = copy_homes[innermost]
    spare, full = np.flatnonzero(~is_needed), homes.copy()
    innermost = spare[_least_of_each(vertex_of[spare], copy_duals[spare], n)]
    full[vertex_of[innermost]] = copy_homes[innermost]
    return OpenOptimum(
        found.mate[:count] >= 2 * count,
        Certificate(y, proof.set_duals, homes, proof.set_parents),
        proof.vertex_parents[: 2 * count].reshape(2, count),
        full,
    )


def _ranks(lengths: NDArray) -> NDArray[np.int64]:
    """0, 1, ... within each of the runs of these lengths."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def _least_of_each(groups: NDArray, values: NDArray, count: int) -> NDArray:
    """The places of the least values of each group."""
    least = np.full(count, np.iinfo(np.int64).max)
    np.minimum.at(least, groups, values)
    return np.flatnonzero(values == least[groups])
