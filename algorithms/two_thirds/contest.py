"""Disjoint augmentations, chosen on threads: a proposal wins if it outranks all that it meets.

A party is a matched pair or a free vertex, and goes by the number of its leader. A proposal has at
most one new edge at each vertex of a party, and claims that party and those that the edges reach.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import choose, inlined, int64, kernel, prefetch_many, raise_to
from ..primitives.adjacency import Adjacency
from ..primitives.partners import no_partners, pair

NONE = -1
# How many turns ahead of a loop its memory is fetched.
_AHEAD = 24

# Arcs and vertices in a block. Sums go block by block, so the threads cannot change them.
_BLOCK_LOAD = 2**14

# The gains of a vertex's two best arms, or 0, and the best one's new edge.
_ARMS = np.dtype(
    [("best", np.float64), ("second", np.float64), ("weight", np.float64), ("head", np.int64)]
)
# For the vertices a and b of a party: the new edge, and the party that it reaches, or their own.
_PROPOSAL = np.dtype(
    [("priority", np.int64), ("weight_a", np.float64), ("weight_b", np.float64)]
    + [(name, np.int32) for name in ("a", "head_a", "party_a", "b", "head_b", "party_b")]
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


def no_proposals(adjacency: Adjacency) -> Contest:
    n = len(adjacency.start) - 1
    load = adjacency.start + np.arange(n + 1)
    firsts = np.searchsorted(load, np.arange(0, load[-1], _BLOCK_LOAD))
    blocks = np.zeros(len(firsts), _BLOCK)
    blocks["first"], blocks["end"] = firsts, np.append(firsts[1:], n)
    arms, proposals = np.empty(n, _ARMS), np.empty(n, _PROPOSAL)
    return Contest(adjacency, no_partners(n), blocks, arms, proposals, np.empty(n, np.int64))


@inlined
def claim(contest: Contest, first: int, end: int) -> None:
    """Note the parties that these proposals reach, and claim them."""
    partners, claims = contest.partners, contest.claims
    for place in range(first, end):
        soon = contest.proposals[min(place + _AHEAD, end - 1)]
        prefetch_many(partners, soon.head_a)
        prefetch_many(partners, soon.head_b)
        proposal = contest.proposals[place]
        own = _leader(proposal.a, proposal.b)
        proposal.party_a = own if proposal.head_a == NONE else party_of(partners, proposal.head_a)
        proposal.party_b = own if proposal.head_b == NONE else party_of(partners, proposal.head_b)
        prefetch_many(claims, proposal.party_a)
        prefetch_many(claims, proposal.party_b)
    for place in range(first, end):
        proposal = contest.proposals[place]
        for party in _claimed(proposal):
            if claims[party] < proposal.priority:
                raise_to(claims, party, proposal.priority)


@kernel
def apply_winners(contest: Contest, first_block: int, end_block: int) -> int:
    """Apply the proposals that hold all their claims, and return their number."""
    partners, proposals, winners = contest.partners, contest.proposals, 0
    for index in range(first_block, end_block):
        first = contest.blocks[index].first
        end = _keep_winners(contest, first, first + contest.blocks[index].proposals)
        for place in range(first, end):
            far = proposals[min(place + _AHEAD, end - 1)]
            near = proposals[min(place + _AHEAD // 2, end - 1)]
            for vertex in (far.a, far.b, far.head_a, far.head_b):
                prefetch_many(partners, vertex)
            for head in (near.head_a, near.head_b):
                prefetch_many(partners, partners[near.a if head == NONE else head].mate)
            winner = proposals[place]
            if winner.head_a != NONE:
                pair(partners, winner.a, winner.head_a, winner.weight_a)
            if winner.head_b != NONE:
                pair(partners, winner.b, winner.head_b, winner.weight_b)
        winners += end - first
    return winners


@inlined
def _keep_winners(contest: Contest, first: int, end: int) -> int:
    """Move the winners among these proposals to their front, and return where they end."""
    claims, proposals, kept = contest.claims, contest.proposals, first
    for place in range(first, end):
        soon = proposals[min(place + _AHEAD, end - 1)]
        prefetch_many(claims, soon.party_a)
        prefetch_many(claims, soon.party_b)
        own, party_a, party_b = _claimed(proposals[place])
        wins = max(claims[own], claims[party_a], claims[party_b]) == proposals[place].priority
        proposals[kept] = proposals[place]
        kept += wins
    return kept


@inlined
def _claimed(proposal: Any) -> tuple[int, int, int]:
    return _leader(proposal.a, proposal.b), int64(proposal.party_a), int64(proposal.party_b)


@inlined
def party_of(partners: NDArray, vertex: int) -> int:
    return _leader(vertex, partners[vertex].mate)


@inlined
def _leader(vertex: int, mate: int) -> int:
    """The lower or the higher of a pair, by parity, so that all blocks have as much to do."""
    higher = (mate == NONE) | ((vertex ^ mate) & 1 == 1)
    return int64(choose(higher, max(vertex, mate), min(vertex, mate)))
