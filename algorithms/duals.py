"""A certificate as a person reads it: in the caller's labels and in the unit of the weights."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..graphs.text import counted
from .certificate import CapacityCertificate, Certificate

Exact = int | Fraction


@dataclass(frozen=True, repr=False)
class Duals:
    """The proof of a result's `upper_bound`, in exact numbers: ints and Fractions.

    Every edge is *covered*: y(u) + y(v) + Σ z(B) ≥ w(u, v), summed over the odd sets B that hold
    both ends. Each z ≥ 0, and each y ≥ `floor`. A matching of s pairs has at most ⌊|B|/2⌋ of them
    inside B, and leaves n − 2s vertices out. So it weighs at most

        Σ y + Σ z(B)·⌊|B|/2⌋ − floor·(n − 2s),

    and `upper_bound` is that, rounded so that it still holds.

    Under a minimising objective the formulas are the same, and each inequality is reversed:
    y(u) + y(v) + Σ z(B) ≤ w(u, v), z ≤ 0, y ≤ `floor`, and no s pairs weigh less than the bound.

    Attributes
    ----------
    vertices
        The y of each label.
    odd_sets
        The labels and the z of each odd set.
    floor
        It is 0 under `max-weight`, and the bound then holds for matchings of every size. With a
        `size`, or under another objective, the bound is for as many pairs as the result has.

    Examples
    --------
    >>> from mwmlab import match
    >>> duals = match([("a", "b", 4), ("b", "c", 4), ("a", "c", 4), ("c", "d", 1)]).duals
    >>> print(sum(duals.vertices.values()) + sum(z * (len(B) // 2) for B, z in duals.odd_sets))
    5
    """

    vertices: dict[Hashable, Exact]
    odd_sets: list[tuple[tuple[Hashable, ...], Exact]]
    floor: Exact

    def __repr__(self) -> str:
        vertices = counted(len(self.vertices), "vertex", "vertices")
        return f"<Duals of {vertices} and {counted(len(self.odd_sets), 'odd set')}>"


@dataclass(frozen=True, repr=False)
class DualsWithCapacities(Duals):
    """The same where each vertex is in l to b pairs. An edge is used once, so it may fall short.

    A set B holds the edges inside it and its `leaving_edges`. Its *places* are one for each of
    those leaving edges, l for each member that is `counted_at_minimum`, and b for each other
    member. With p = y − `floor`, no s pairs weigh more than the sum of:

    - for each edge, max(0, w − y(u) − y(v) − the z of the sets that hold it);
    - for each vertex, l·p + (b − l)·max(0, p + the z of the sets that count it at its minimum);
    - for each set, z·⌊places/2⌋;
    - 2·s·`floor`.

    Under a minimising objective each max is a min, z ≤ 0, and no s pairs weigh less than that.

    Attributes
    ----------
    leaving_edges, counted_at_minimum
        Each has an entry for each of the `odd_sets`: pairs of labels, and labels.
    """

    leaving_edges: list[tuple[tuple[Hashable, Hashable], ...]]
    counted_at_minimum: list[tuple[Hashable, ...]]


def duals_of(proof: Certificate, labels: Sequence[Hashable] | None, sign: int) -> Duals:
    """The certificate counts gains, which are the weights times `sign`."""
    names = range(len(proof.vertex_duals)) if labels is None else list(labels)

    def named(vertices: Iterable[int]) -> tuple:
        return tuple(names[vertex] for vertex in vertices)

    unit = sign * Fraction(2) ** proof.exponent / proof.denominator
    sets = _members(proof.vertex_parents, proof.set_parents)
    vertices = dict(zip(names, times(unit, proof.vertex_duals.tolist()), strict=True))
    odd_sets = list(zip(map(named, sets), times(unit, proof.set_duals.tolist()), strict=True))
    (floor,) = times(unit, [int(proof.floor)])
    if not isinstance(proof, CapacityCertificate):
        return Duals(vertices, odd_sets, floor)

    edges, leaving, at_minimum = proof.edges.T.tolist(), [], []
    by_end = [_members(proof.edge_parents[:, end], proof.set_parents) for end in (0, 1)]
    in_full = _members(proof.full_parents, proof.set_parents)
    for members, full, at_first, at_second in zip(map(set, sets), in_full, *by_end, strict=True):
        held = (edges[place] for place in sorted(at_first + at_second))
        leaving.append(tuple(named(edge) for edge in held if not members.issuperset(edge)))
        at_minimum.append(named(sorted(members.difference(full))))
    return DualsWithCapacities(vertices, odd_sets, floor, leaving, at_minimum)


def times(unit: Exact, counts: Iterable[int]) -> list[Exact]:
    """Each count of units as a number: an int where it is whole, since that reads better."""
    top, bottom = unit.as_integer_ratio()
    products = (count * top for count in counts)
    return [Fraction(one, bottom) if one % bottom else one // bottom for one in products]


def _members(homes: NDArray, parents: NDArray) -> list[list[int]]:
    """What each set holds, in rising order, given the smallest set around each thing by family."""
    sets: list[list[int]] = [[] for _ in parents]
    for family in np.atleast_2d(homes):
        for member in np.flatnonzero(family >= 0).tolist():
            sets[family[member]].append(member)
    for members, parent in zip(sets, parents.tolist(), strict=True):
        members.sort()
        if parent >= 0:  # A parent comes after its children.
            sets[parent] += members
    return sets
