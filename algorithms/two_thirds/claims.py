"""Disjoint augmentations, chosen on threads: a proposal wins if it outranks all that it meets.

A component of the matching is a pair or a free vertex, and goes by the number of one of its
vertices, the leader. A proposal has at most one new edge at each vertex of a component, and claims
that component and those that the edges reach.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import choose, inlined, int64, kernel, prefetch_many, raise_to
from ..primitives.adjacency import Adjacency
from ..primitives.partners import no_partners, pair
from ..tuning.approximations import BLOCK_LOAD

NONE = -1
# How many turns ahead of a loop its memory is fetched.
_AHEAD = 24

# The gains of a vertex's two best arms, or 0, and the best one's new edge.
_ARMS = np.dtype(
    [("best", np.float64), ("second", np.float64), ("weight", np.float64), ("head", np.int64)]
)
# For the vertices a and b of a component: the new edge, and the component that it reaches.
_PROPOSAL = np.dtype(
    [("priority", np.int64), ("weight_a", np.float64), ("weight_b", np.float64)]
    + [(name, np.int32) for name in ("a", "head_a", "reached_a", "b", "head_b", "reached_b")]
)
# The vertices `first` to `end`, and the weight, gains and proposals of the components they lead.
_BLOCK = np.dtype(
    [(name, np.int64) for name in ("first", "end", "proposals")]
    + [("held", np.float64), ("gains", np.float64)]
)


class RoundState(NamedTuple):
    """A block's proposals begin at its `first`. `claims` has each component's top priority."""

    adjacency: Adjacency
    partners: NDArray
    blocks: NDArray
    arms: NDArray
    proposals: NDArray
    claims: NDArray[np.int64]


def no_proposals(adjacency: Adjacency) -> RoundState:
    n = len(adjacency.start) - 1
    load = adjacency.start + np.arange(n + 1)
    firsts = np.searchsorted(load, np.arange(0, load[-1], BLOCK_LOAD))
    blocks = np.zeros(len(firsts), _BLOCK)
    blocks["first"], blocks["end"] = firsts, np.append(firsts[1:], n)
    arms, proposals = np.empty(n, _ARMS), np.empty(n, _PROPOSAL)
    return RoundState(adjacency, no_partners(n), blocks, arms, proposals, np.empty(n, np.int64))


@inlined
def claim(state: RoundState, first: int, end: int) -> None:
    """Note the components that these proposals reach, and claim them."""
    partners, claims = state.partners, state.claims
    for place in range(first, end):
        soon = state.proposals[min(place + _AHEAD, end - 1)]
        prefetch_many(partners, soon.head_a)
        prefetch_many(partners, soon.head_b)
        proposal = state.proposals[place]
        own = _leader(proposal.a, proposal.b)
        head_a, head_b = proposal.head_a, proposal.head_b
        proposal.reached_a = own if head_a == NONE else leader_of(partners, head_a)
        proposal.reached_b = own if head_b == NONE else leader_of(partners, head_b)
        prefetch_many(claims, proposal.reached_a)
        prefetch_many(claims, proposal.reached_b)
    for place in range(first, end):
        proposal = state.proposals[place]
        for component in _claimed(proposal):
            if claims[component] < proposal.priority:
                raise_to(claims, component, proposal.priority)


@kernel
def apply_winners(state: RoundState, first_block: int, end_block: int) -> int:
    """Apply the proposals that hold all their claims, and return their number."""
    partners, proposals, winners = state.partners, state.proposals, 0
    for index in range(first_block, end_block):
        first = state.blocks[index].first
        end = _keep_winners(state, first, first + state.blocks[index].proposals)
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
def _keep_winners(state: RoundState, first: int, end: int) -> int:
    """Move the winners among these proposals to their front, and return where they end."""
    claims, proposals, kept = state.claims, state.proposals, first
    for place in range(first, end):
        soon = proposals[min(place + _AHEAD, end - 1)]
        prefetch_many(claims, soon.reached_a)
        prefetch_many(claims, soon.reached_b)
        own, reached_a, reached_b = _claimed(proposals[place])
        wins = max(claims[own], claims[reached_a], claims[reached_b]) == proposals[place].priority
        proposals[kept] = proposals[place]
        kept += wins
    return kept


@inlined
def _claimed(proposal: Any) -> tuple[int, int, int]:
    return _leader(proposal.a, proposal.b), int64(proposal.reached_a), int64(proposal.reached_b)


@inlined
def leader_of(partners: NDArray, vertex: int) -> int:
    return _leader(vertex, partners[vertex].mate)


@inlined
def _leader(vertex: int, mate: int) -> int:
    """The lower or the higher of a pair, by parity, so that all blocks have as much to do."""
    higher = (mate == NONE) | ((vertex ^ mate) & 1 == 1)
    return int64(choose(higher, max(vertex, mate), min(vertex, mate)))
