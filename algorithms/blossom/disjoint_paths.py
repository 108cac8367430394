"""One depth-first pass that augments along a maximal set of disjoint eligible paths.

This is the search of Gabow and Tarjan (1991, section 8), on the graph whose vertices are the
groups. It starts when no tree stands. No mark is ever cleared, so each arc is read once. The
blossoms that it meets exist only in a union-find of its own, and are gone when it ends.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, kernel, unsigned
from .eligibility import matched_edge_time
from .forest import group_of, set_mate
from .state import NONE, Search

# The stamp of a group that no search has reached, and of one that was reached as inner. Groups
# that are reached as outer get rising stamps above these.
_UNREACHED = 0
_REACHED_INNER = 1

_VISIT = np.dtype(
    [
        ("stamp", np.int32),
        ("towards_base", np.int32),  # the union-find of the pass's blossoms
        ("tail", np.int32),  # the unmatched edge that made the group outer: the one into its
        ("head", np.int32),  # mate, or for an inner group the one that closed its blossom
        ("member", np.int32),  # how far the group has been scanned
        ("arc", np.int32),
    ]
)

_PROGRESS = np.dtype([(name, np.int64) for name in ("next_root", "height", "stamps", "paths_left")])


class _Walk(NamedTuple):
    roots: NDArray
    visits: NDArray
    stack: NDArray
    progress: NDArray


def augment_disjoint_paths(search: Search, roots: NDArray[np.int64], most: int) -> None:
    """Augment from these free bases until no disjoint path is left, or `most` have been found.

    Only the mates and bases change. It costs O(m), up to the union-find.
    """
    n = len(search.nodes)
    walk = _Walk(roots, np.zeros(n, _VISIT), np.empty(n, np.int32), np.zeros(1, _PROGRESS))
    walk.progress["stamps"], walk.progress["paths_left"] = _REACHED_INNER, most
    search.status["work"] += n
    search.status["passes"] += 1
    while not _walk_a_slice(search, walk):
        pass


@kernel
def _walk_a_slice(search: Search, walk: _Walk) -> bool:
    """Returns whether the pass is over."""
    status, progress = search.status[0], walk.progress[0]
    work_limit = status.work + SLICE
    while progress.paths_left > 0:
        if status.work > work_limit:
            return False
        status.work += 1
        if progress.height:
            _advance(search, walk)
        elif progress.next_root == len(walk.roots):
            break
        else:
            root = group_of(search, walk.roots[progress.next_root])
            progress.next_root += 1
            if walk.visits[root].stamp == _UNREACHED:
                _reach_outer(search, walk, root, NONE, NONE)
    return True


@inlined
def _advance(search: Search, walk: _Walk) -> None:
    """Take the next eligible edge of the deepest outer group, or move on to its next member."""
    status, progress = search.status[0], walk.progress[0]
    group = walk.stack[progress.height - 1]
    visit = walk.visits[group]
    member = visit.member
    dual = search.vertices[member].dual
    if dual == status.floor:
        _augment(search, walk, member, NONE)
        return
    while visit.arc < search.start[member + 1]:
        arc = search.arcs[unsigned(visit.arc)]
        visit.arc += 1
        status.edge_scans += 1
        status.work += 1
        other = search.vertices[unsigned(arc.head)]
        if dual + other.dual == arc.weight and other.group != group:
            _use_edge(search, walk, member, arc.head)
            return
    visit.member = search.nodes[member].next_member
    if visit.member == NONE:
        progress.height -= 1
    else:
        visit.arc = search.start[visit.member]


@inlined
def _use_edge(search: Search, walk: _Walk, outer: int, other: int) -> None:
    group = group_of(search, other)
    visit = walk.visits[group]
    if visit.stamp != _UNREACHED:
        _shrink_if_below(search, walk, outer, other)
        return
    base = search.nodes[group].base
    mate = search.nodes[base].mate
    visit.stamp, visit.towards_base = _REACHED_INNER, group
    if mate == NONE:
        _augment(search, walk, outer, other)
        set_mate(search, other, outer)
        search.status[0].augmentations += 1
    elif matched_edge_time(search, base, mate) == search.status[0].now:
        _reach_outer(search, walk, group_of(search, mate), outer, other)


@inlined
def _reach_outer(search: Search, walk: _Walk, group: int, tail: int, head: int) -> None:
    visit, progress = walk.visits[group], walk.progress[0]
    progress.stamps += 1
    visit.stamp, visit.towards_base = progress.stamps, group
    _descend(search, walk, group, tail, head)


@inlined
def _descend(search: Search, walk: _Walk, group: int, tail: int, head: int) -> None:
    visit, progress = walk.visits[group], walk.progress[0]
    visit.tail, visit.head, visit.member, visit.arc = tail, head, group, search.start[group]
    walk.stack[progress.height] = group
    progress.height += 1


@inlined
def _blossom_base(search: Search, walk: _Walk, vertex: int) -> int:
    visits, group = walk.visits, group_of(search, vertex)
    while visits[group].towards_base != group:
        visits[group].towards_base = visits[visits[group].towards_base].towards_base
        group = visits[group].towards_base
        search.status[0].work += 1
    return group


@inlined
def _outside_mate(search: Search, group: int) -> int:
    """The group that this one is matched to, or NONE."""
    mate = search.nodes[search.nodes[group].base].mate
    return NONE if mate == NONE else group_of(search, mate)


@inlined
def _shrink_if_below(search: Search, walk: _Walk, outer: int, other: int) -> None:
    """A blossom that became outer later hangs below this one: merge all that lies between.

    The inner groups between them become outer, and the highest is searched first.
    """
    visits = walk.visits
    top, below = _blossom_base(search, walk, outer), _blossom_base(search, walk, other)
    while visits[below].stamp > visits[top].stamp:
        inner = _outside_mate(search, below)
        visits[below].towards_base = visits[inner].towards_base = top
        _descend(search, walk, inner, outer, other)
        below = _blossom_base(search, walk, visits[below].tail)


@inlined
def _augment(search: Search, walk: _Walk, outer: int, partner: int) -> None:
    """Match an outer vertex anew and flip its path to the root, by Gabow's labels (1976).

    That ends the root's search.
    """
    pending, height = search.stack, 2
    pending[0], pending[1] = outer, partner
    while height:
        height -= 2
        vertex, mate = pending[height], pending[height + 1]
        group = group_of(search, vertex)
        former = _outside_mate(search, group)
        set_mate(search, vertex, mate)
        search.status[0].work += 1
        if former == NONE or _outside_mate(search, former) != group:
            continue
        visit = walk.visits[group]
        if visit.stamp == _REACHED_INNER:
            pending[height], pending[height + 1] = visit.head, visit.tail
            height += 2
        else:
            set_mate(search, visit.head, visit.tail)
        pending[height], pending[height + 1] = visit.tail, visit.head
        height += 2
    walk.progress[0].height = 0
    walk.progress[0].paths_left -= 1
