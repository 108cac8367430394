"""An auction that brings the duals close to the optimal ones (Bertsekas 1986; Goldberg and Tarjan).

A vertex that is d partners out of balance flips the d edges of least slack, and moves its dual
until the next one has a slack of −ε. No slack falls below that, and each bid moves a dual by ε at
least, so close calls are not fought out. Exact searches then finish the work: nothing that they
prove depends on this file.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, choose, inlined, int64, kernel, prefetch, unsigned
from .network import FAR, PENALTY, Network, flip, imbalance
from .responses import new_room, nth_greatest

_STATUS = np.dtype([(name, np.int64) for name in ("first", "end", "work", "bids")])


class Auction(NamedTuple):
    """The bidders wait in a ring, from `first` to before `end`."""

    network: Network
    ring: NDArray[np.int32]
    room: NDArray[np.int64]
    status: NDArray


def new_auction(network: Network) -> Auction:
    ring = np.zeros(1 << len(network.vertices).bit_length(), np.int32)
    return Auction(network, ring, new_room(network), np.zeros(1, _STATUS))


def run_bids(auction: Auction, direction: int, epsilon: int, most_work: int) -> int:
    """Bid in one direction for about that much work. Returns how many vertices still wait."""
    status = auction.status[0]
    until = status["work"] + most_work
    _call_bidders(auction, direction)
    while status["first"] < status["end"] and status["work"] < until:
        _bid_in_turn(auction, direction, epsilon, min(until, status["work"] + SLICE))
    return int(status["end"] - status["first"])


@kernel
def _call_bidders(auction: Auction, direction: int) -> None:
    status, vertices = auction.status[0], auction.network.vertices
    status.first = status.end = 0
    for number in range(len(vertices)):
        auction.ring[unsigned(status.end)] = number
        sign = _sign_of(auction.network, number, direction)
        status.end += imbalance(auction.network, number, sign) > 0


@kernel
def _bid_in_turn(auction: Auction, direction: int, epsilon: int, until: int) -> None:
    status, ring, network = auction.status[0], auction.ring, auction.network
    last = len(ring) - 1
    while status.first < status.end and status.work < until:
        prefetch(network.vertices, ring[unsigned(status.first + 12 & last)])
        _prefetch_arcs(network, ring[unsigned(status.first + 8 & last)], direction)
        _prefetch_heads(network, ring[unsigned(status.first + 4 & last)], direction)
        number = int64(ring[unsigned(status.first & last)])
        status.first += 1
        sign = _sign_of(network, number, direction)
        while imbalance(network, number, sign) > 0:
            _bid(auction, number, sign, epsilon)


@inlined
def _sign_of(network: Network, number: int, direction: int) -> int:
    """With a direction of 0, whichever sign mends the vertex's imbalance."""
    if direction:
        return direction * network.vertices[unsigned(number)].side
    return choose(imbalance(network, number, 1) > 0, 1, -1)


@inlined
def _prefetch_arcs(network: Network, number: int, direction: int) -> None:
    vertex = network.vertices[unsigned(number)]
    far = choose(_sign_of(network, number, direction) > 0, vertex.end - 1, vertex.first)
    prefetch(network.arcs, vertex.split)
    prefetch(network.arcs, (int64(vertex.split) + far) >> 1)
    prefetch(network.arcs, far)


@inlined
def _prefetch_heads(network: Network, number: int, direction: int) -> None:
    vertex = network.vertices[unsigned(number)]
    first = choose(_sign_of(network, number, direction) > 0, vertex.split, vertex.first)
    end = choose(_sign_of(network, number, direction) > 0, vertex.end, vertex.split)
    for place in range(first, min(end, first + 16)):
        prefetch(network.y, network.arcs[unsigned(place)].head)


@inlined
def _bid(auction: Auction, number: int, sign: int, epsilon: int) -> None:
    """A profit is the negative of an arc's slack. The dual stops where its bounds change."""
    network, profits = auction.network, auction.room[0]
    vertex, y = network.vertices[unsigned(number)], network.y[unsigned(number)]
    wanted = imbalance(network, number, sign)
    border = int64(vertex.split - (sign < 0))
    count = int64(vertex.end - vertex.split if sign > 0 else vertex.split - vertex.first)
    best, second, best_step = -FAR, -FAR, 0
    for step in range(count):
        arc = network.arcs[unsigned(border + sign * step)]
        profit = sign * (arc.gain - y - network.y[unsigned(arc.head)])
        profits[step] = profit
        second = max(second, min(best, profit))
        best_step = choose(profit > best, step, best_step)
        best = max(best, profit)
    if wanted > 1:
        second = (
            nth_greatest(profits, count, wanted + 1, auction.room[1]) if wanted < count else -FAR
        )
    reach = sign * y if sign * y > 0 else y + PENALTY if sign > 0 else FAR
    if sign < 0 and wanted == count:
        reach = min(reach, epsilon - nth_greatest(profits, count, count, auction.room[1]))
    move = min(epsilon - second, reach)
    network.y[unsigned(number)] -= sign * move
    auction.status[0].work += count + 8
    auction.status[0].bids += 1
    if wanted == 1:
        if best + move > 0:
            _flip_and_call(auction, number, border + sign * best_step, sign)
        return
    # An edge at the second best profit is needed only if the better ones are too few.
    ties = wanted
    for step in range(count):
        ties -= profits[step] > second
    for step in range(count):
        is_tie = profits[step] == second and ties > 0
        if (profits[step] > second or is_tie) and profits[step] + move > 0:
            ties -= is_tie
            _flip_and_call(auction, number, border + sign * step, sign)


@inlined
def _flip_and_call(auction: Auction, number: int, place: int, sign: int) -> None:
    network, status = auction.network, auction.status[0]
    head = network.arcs[unsigned(place)].head
    flip(network, number, place)
    auction.ring[unsigned(status.end & len(auction.ring) - 1)] = head
    status.end += imbalance(network, int64(head), -sign) == 1
