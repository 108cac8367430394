"""The three steps of a parallel round. Within a step, no block reads what another one writes.

A party is a matched pair or a free vertex, and goes by the number of its leader. An arm is a new
edge with the matched edge that it displaces. A party proposes at most one arm at each of its
vertices, and claims itself and the parties that the arms reach.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import choose, inlined, int64, kernel, prefetch, raise_to, unsigned
from ..primitives.adjacency import Adjacency
from ..primitives.partners import no_partners, pair

# Arcs and vertices in a block. Sums go block by block, so the threads cannot change them.
BLOCK = 2**14

_NONE = -1
_LOOKAHEAD = 16
# A smaller gain, as a share of the pair's weight, could be an error of rounding.
_NOISE = 2.0**-48
# Makes the exponent of every positive float positive.
_EXPONENT_SHIFT = 1075

# The gains of a vertex's two best arms, or 0, and the best one's arc and far end.
_ARMS = np.dtype(
    [("best", np.float64), ("second", np.float64), ("arc", np.int32), ("head", np.int32)]
)
# For each vertex of a party: the arc of its arm, and the party that this reaches, or its own.
_PROPOSAL = np.dtype(
    [("priority", np.int64)]
    + [(name, np.int32) for name in ("a", "arc_a", "party_a", "b", "arc_b", "party_b")]
)
# The vertices `first` to `end`, and the weight, best gains and proposals of the parties they lead.
_BLOCK = np.dtype(
    [(name, np.int64) for name in ("first", "end", "proposals")]
    + [("held", np.float64), ("gains", np.float64)]
)


class Contest(NamedTuple):
    """A block's proposals begin at its `first`. `claims` has the top priority on each party."""

    adjacency: Adjacency
    partners: NDArray
    blocks: NDArray
    arms: NDArray
    proposals: NDArray
    claims: NDArray[np.int64]


class Round(NamedTuple):
    """`salt` seeds the hash that breaks ties. Gains that agree in `precision` bits are tied."""

    salt: int
    precision: int


def no_proposals(adjacency: Adjacency) -> Contest:
    n = len(adjacency.start) - 1
    load = adjacency.start + np.arange(n + 1)
    firsts = np.searchsorted(load, np.arange(0, load[-1], BLOCK))
    blocks = np.zeros(len(firsts), _BLOCK)
    blocks["first"], blocks["end"] = firsts, np.append(firsts[1:], n)
    arms, proposals = np.empty(n, _ARMS), np.empty(n, _PROPOSAL)
    return Contest(adjacency, no_partners(n), blocks, arms, proposals, np.empty(n, np.int64))


@kernel
def find_arms(contest: Contest, first_block: int, end_block: int) -> int:
    """Note the best arms of each vertex, and clear the claims. Return the number of arcs read."""
    (start, arcs), partners = contest.adjacency, contest.partners
    first, end = contest.blocks[first_block].first, contest.blocks[end_block - 1].end
    last = unsigned(len(arcs) - 1)
    for vertex in range(first, end):
        best, second, best_arc = 0.0, 0.0, _NONE
        for place in range(unsigned(start[vertex]), unsigned(start[vertex + 1])):
            prefetch(partners, arcs[min(place + unsigned(2 * _LOOKAHEAD), last)].head)
            # The vertex's own matched edge gains exactly 0, so it is no arm.
            gain = arcs[place].weight - partners[unsigned(arcs[place].head)].weight
            best_arc = choose(gain > best, int64(place), best_arc)
            best, second = max(best, gain), max(second, min(best, gain))
        arms = contest.arms[vertex]
        arms.best, arms.second, arms.arc = best, second, best_arc
        arms.head = _head(arcs, best_arc)
        contest.claims[vertex] = 0
    return start[end] - start[first]


@kernel
def propose(contest: Contest, terms: Round, first_block: int, end_block: int) -> int:
    """Sum the best gains, and propose wherever there is one. Return the number of arcs read."""
    partners, scans = contest.partners, 0
    for index in range(first_block, end_block):
        block = contest.blocks[index]
        held, gains, place = 0.0, 0.0, block.first
        for leader in range(block.first, block.end):
            prefetch(contest.arms, partners[min(leader + _LOOKAHEAD, len(partners) - 1)].mate)
            if _party(partners, leader) != leader:
                continue
            a, b, gain_a, gain_b = _best_arms(contest, leader)
            weight = partners[leader].weight
            gain = gain_a + gain_b - weight
            held += weight
            if gain > weight * _NOISE:
                gains += gain
                # Each arm may fall short by so much, which leaves at least half of the gain.
                slack = gain / (4 << terms.precision)
                head_b = _NONE if b == _NONE else contest.arms[b].head
                arc_a, read_a = _pick_arm(contest, terms, a, gain_a - slack, head_b)
                head_a = _head(contest.adjacency.arcs, arc_a)
                arc_b, read_b = _pick_arm(contest, terms, b, gain_b - slack, head_a)
                proposal = contest.proposals[place]
                proposal.a, proposal.arc_a, proposal.party_a = a, arc_a, head_a
                proposal.b, proposal.arc_b = b, arc_b
                proposal.party_b = _head(contest.adjacency.arcs, arc_b)
                proposal.priority = _priority(gain, leader, terms)
                place += 1
                scans += read_a + read_b
        block.held, block.gains, block.proposals = held, gains, place - block.first
        _claim(contest, block.first, place)
    return scans


@kernel
def apply_winners(contest: Contest, first_block: int, end_block: int) -> int:
    """Apply the proposals that hold all their claims, and return their number."""
    claims, arcs, winners = contest.claims, contest.adjacency.arcs, 0
    for index in range(first_block, end_block):
        block = contest.blocks[index]
        end = block.first + block.proposals
        for place in range(block.first, end):
            soon = contest.proposals[min(place + _LOOKAHEAD, end - 1)]
            prefetch(claims, soon.party_a)
            prefetch(claims, soon.party_b)
            proposal = contest.proposals[place]
            own = _leader(proposal.a, proposal.b)
            highest = max(claims[own], claims[proposal.party_a], claims[proposal.party_b])
            if highest == proposal.priority:
                winners += 1
                for anchor, arc in ((proposal.a, proposal.arc_a), (proposal.b, proposal.arc_b)):
                    if arc != _NONE:
                        pair(contest.partners, anchor, arcs[arc].head, arcs[arc].weight)
    return winners


@inlined
def _best_arms(contest: Contest, leader: int) -> tuple[int, int, float, float]:
    """The party's vertices and their gains. Where both want one far end, the first gives way."""
    mate, own = int64(contest.partners[leader].mate), contest.arms[leader]
    if mate == _NONE:
        return leader, mate, own.best, 0.0
    other = contest.arms[mate]
    if own.head != other.head:
        return leader, mate, own.best, other.best
    if own.second + other.best >= other.second + own.best:
        return leader, mate, own.second, other.best
    return mate, leader, other.second, own.best


@inlined
def _pick_arm(
    contest: Contest, terms: Round, anchor: int, least: float, taken: int
) -> tuple[int, int]:
    """By the hash, one of the arms that gain `least` and avoid `taken`; and the arcs read."""
    if least <= 0:
        return _NONE, 0
    if contest.arms[anchor].second < least:
        return int64(contest.arms[anchor].arc), 0
    start, arcs = contest.adjacency
    salt, picked, highest = _hash(anchor, terms.salt), _NONE, _NONE
    for place in range(start[anchor], start[anchor + 1]):
        head = arcs[place].head
        fits = (arcs[place].weight - contest.partners[head].weight >= least) & (head != taken)
        lot = choose(fits, _hash(head, salt), _NONE)
        picked, highest = choose(lot > highest, place, picked), max(lot, highest)
    return picked, start[anchor + 1] - start[anchor]


@inlined
def _claim(contest: Contest, first: int, end: int) -> None:
    """Replace the far ends in these proposals by their parties, and claim those."""
    partners, claims = contest.partners, contest.claims
    for place in range(first, end):
        soon = contest.proposals[min(place + _LOOKAHEAD, end - 1)]
        prefetch(partners, soon.party_a)
        prefetch(partners, soon.party_b)
        proposal = contest.proposals[place]
        head_a, head_b = proposal.party_a, proposal.party_b
        proposal.party_a = _party(partners, proposal.a if head_a == _NONE else head_a)
        proposal.party_b = _party(partners, proposal.a if head_b == _NONE else head_b)
    for place in range(first, end):
        soon = contest.proposals[min(place + _LOOKAHEAD, end - 1)]
        prefetch(claims, soon.party_a)
        prefetch(claims, soon.party_b)
        proposal = contest.proposals[place]
        for party in (
            _leader(proposal.a, proposal.b),
            int64(proposal.party_a),
            int64(proposal.party_b),
        ):
            if claims[party] < proposal.priority:
                raise_to(claims, party, proposal.priority)


@inlined
def _party(partners: NDArray, vertex: int) -> int:
    return _leader(vertex, partners[vertex].mate)


@inlined
def _leader(vertex: int, mate: int) -> int:
    """The lower or the higher of a pair, by parity, so that all blocks have as much to do."""
    higher = (mate == _NONE) | ((vertex ^ mate) & 1 == 1)
    return int64(choose(higher, max(vertex, mate), min(vertex, mate)))


@inlined
def _head(arcs: NDArray, arc: int) -> int:
    return _NONE if arc == _NONE else arcs[arc].head


@inlined
def _priority(gain: float, leader: int, terms: Round) -> int:
    """The gain's class, and then a hash that no two leaders share."""
    fraction, exponent = math.frexp(gain)
    rank = ((exponent + _EXPONENT_SHIFT) << terms.precision) + int(
        fraction * (2 << terms.precision)
    )
    return rank << 31 | _hash(leader, terms.salt)


@inlined
def _hash(value: int, salt: int) -> int:
    """For each salt, a permutation of the numbers of 31 bits."""
    mixed = (int64(value) ^ salt) * 0x2C1B3C6D & 0x7FFFFFFF
    mixed = (mixed ^ mixed >> 15) * 0x297A2D39 & 0x7FFFFFFF
    return mixed ^ mixed >> 15
