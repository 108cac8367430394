"""The best gain of each component, and a proposal that brings nearly as much.

An arm is a new edge with the matched edge that it displaces. Apart from the claims, neither step
reads what another block writes during that step.
"""

import math
from typing import Any, NamedTuple

from ...kernels import choose, inlined, int64, kernel, prefetch_many, unsigned
from ..primitives.hashes import shuffled
from .claims import NONE, RoundState, claim, leader_of

_VERTICES_AHEAD, _ARCS_AHEAD = 48, 80
# A smaller gain, as a share of the pair's weight, could be an error of rounding.
_NOISE = 2.0**-48
# Makes the exponent of every positive float positive.
_EXPONENT_SHIFT = 1075


class TieRules(NamedTuple):
    """`salt` seeds the hash that breaks ties. Gains that agree in `precision` bits are tied."""

    salt: int
    precision: int


class BestArms(NamedTuple):
    a: int
    b: int
    gain_a: float
    gain_b: float


@kernel
def find_arms(state: RoundState, first_block: int, end_block: int) -> int:
    """Note the best arms of each vertex, and clear the claims. Return the number of arcs read."""
    (start, arcs), partners = state.adjacency, state.partners
    first, end = state.blocks[first_block].first, state.blocks[end_block - 1].end
    last = unsigned(len(arcs) - 1)
    for vertex in range(first, end):
        best, second, best_arc = 0.0, 0.0, unsigned(0)
        for place in range(unsigned(start[vertex]), unsigned(start[vertex + 1])):
            prefetch_many(partners, arcs[min(place + unsigned(_ARCS_AHEAD), last)].head)
            # The vertex's own matched edge gains exactly 0, so it is no arm.
            gain = arcs[place].weight - partners[unsigned(arcs[place].head)].weight
            best_arc = choose(gain > best, place, best_arc)
            best, second = max(best, gain), max(second, min(best, gain))
        arms = state.arms[vertex]
        arms.best, arms.second, arms.head = best, second, NONE
        if best > 0:
            arms.head, arms.weight = arcs[best_arc].head, arcs[best_arc].weight
        state.claims[vertex] = 0
    return start[end] - start[first]


@kernel
def propose(state: RoundState, rules: TieRules, first_block: int, end_block: int) -> int:
    """Sum the best gains, and propose wherever there is one. Return the number of arcs read."""
    partners, scans = state.partners, 0
    for index in range(first_block, end_block):
        block = state.blocks[index]
        held, gains, end = 0.0, 0.0, block.first
        for leader in range(block.first, block.end):
            soon = min(leader + _VERTICES_AHEAD, len(partners) - 1)
            prefetch_many(state.arms, partners[soon].mate * (leader_of(partners, soon) == soon))
            if leader_of(partners, leader) == leader:
                arms, weight = _best_arms(state, leader), partners[leader].weight
                gain = arms.gain_a + arms.gain_b - weight
                held += weight
                if gain > weight * _NOISE:
                    gains += gain
                    scans += _fill_in(state, rules, state.proposals[end], arms, gain)
                    end += 1
        block.held, block.gains, block.proposals = held, gains, end - block.first
        claim(state, block.first, end)
    return scans


@inlined
def _fill_in(state: RoundState, rules: TieRules, proposal: Any, arms: BestArms, gain: float) -> int:
    """Propose two arms that are nearly the best, and so bring at least half of `gain`."""
    a, b, slack = arms.a, arms.b, gain / (4 << rules.precision)
    taken = NONE if b == NONE else state.arms[b].head
    head_a, proposal.weight_a, read_a = _pick_arm(state, rules, a, arms.gain_a - slack, taken)
    head_b, proposal.weight_b, read_b = _pick_arm(state, rules, b, arms.gain_b - slack, head_a)
    proposal.a, proposal.head_a, proposal.b, proposal.head_b = a, head_a, b, head_b
    proposal.priority = _priority(gain, a, rules)
    return read_a + read_b


@inlined
def _best_arms(state: RoundState, leader: int) -> BestArms:
    """Where both vertices want the same far end, `a` is the one that gives way."""
    mate, own = int64(state.partners[leader].mate), state.arms[leader]
    if mate == NONE:
        return BestArms(leader, mate, own.best, 0.0)
    other = state.arms[mate]
    if own.head != other.head:
        return BestArms(leader, mate, own.best, other.best)
    if own.second + other.best >= other.second + own.best:
        return BestArms(leader, mate, own.second, other.best)
    return BestArms(mate, leader, other.second, own.best)


@inlined
def _pick_arm(
    state: RoundState, rules: TieRules, anchor: int, least: float, taken: int
) -> tuple[int, float, int]:
    """By the hash, an arm that gains `least` and avoids `taken`: its edge, and the arcs read."""
    if least <= 0:
        return NONE, 0.0, 0
    if state.arms[anchor].second < least:
        return state.arms[anchor].head, state.arms[anchor].weight, 0
    start, arcs = state.adjacency
    salt, picked, highest = shuffled(anchor, rules.salt), NONE, NONE
    for place in range(start[anchor], start[anchor + 1]):
        head = arcs[place].head
        fits = (arcs[place].weight - state.partners[head].weight >= least) & (head != taken)
        draw = choose(fits, shuffled(head, salt), NONE)
        picked, highest = choose(draw > highest, place, picked), max(draw, highest)
    return int64(arcs[picked].head), arcs[picked].weight, start[anchor + 1] - start[anchor]


@inlined
def _priority(gain: float, vertex: int, rules: TieRules) -> int:
    """The gain's class, and then a hash that no two vertices share."""
    fraction, exponent = math.frexp(gain)
    leading_bits = int(fraction * (2 << rules.precision))
    rank = ((exponent + _EXPONENT_SHIFT) << rules.precision) + leading_bits
    return rank << 31 | shuffled(vertex, rules.salt)
