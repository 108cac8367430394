"""What Python asks of a search: plant trees, run them in slices, and release them.

One kernel serves every request, because each kernel compiles its own copy of the search.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...kernels import inlined, int64, kernel, prefetch
from .disjoint_paths import augment_disjoint_paths
from .events import clear_events
from .search import CROWDED, FINISHED, grant_step_share, run
from .state import DUAL_LIMIT, NONE, OUTER, UNLABELLED, Search
from .trees import plant, release

_PLANT, _RUN, _RELEASE, _RUN_ALONE = range(4)
_NO_ROOTS = np.empty(0, np.int64)


def free_vertices(search: Search) -> NDArray[np.int64]:
    """The free bases."""
    nodes = search.nodes
    search.status["work"] += len(nodes)
    unmatched = np.flatnonzero(nodes["mate"] == NONE)
    return unmatched[nodes["base"][search.vertices["group"][unmatched]] == unmatched]


def still_free(search: Search, roots: NDArray[np.int64]) -> NDArray[np.int64]:
    """Those of the roots that are still free bases, and have not come to rest at the floor."""
    free = np.empty_like(roots)
    return free[: _list_free(search, roots, free)[0]]


def free_duals(search: Search, roots: NDArray[np.int64]) -> float:
    """The sum of their present duals."""
    return _list_free(search, roots, np.empty_like(roots))[1]


@kernel
def _list_free(search: Search, roots: NDArray, free: NDArray) -> tuple[int, float]:
    status, count, duals = search.status[0], 0, 0.0
    status.work += len(roots)
    for root in roots:
        vertex = search.vertices[root]
        is_free = (search.nodes[vertex.group].base == root) & (search.nodes[root].mate == NONE)
        is_free &= vertex.dual > status.floor
        free[count] = root
        count += is_free
        duals += is_free * (vertex.dual + vertex.label * status.now)
    return count, duals


def plant_trees(search: Search, roots: NDArray[np.int64]) -> None:
    """Start a tree at each free vertex given. All trees' duals must have one parity."""
    _serve(search, _PLANT, roots, 0, 0)


def run_steps(
    search: Search,
    until: int = DUAL_LIMIT,
    trees_left: int = 0,
    enough: Callable[[], bool] = lambda: False,
) -> None:
    """Run until that time, until that few trees are left, or until `enough` says so."""
    while (stop := _serve(search, _RUN, _NO_ROOTS, until, trees_left)) != FINISHED:
        if stop == CROWDED:
            _augment_in_one_pass(search, trees_left)
        if enough():
            return


def _augment_in_one_pass(search: Search, trees_left: int) -> None:
    """Take the trees down, augment along a maximal set of disjoint paths, and plant them again.

    Under a relaxed slack, those paths are all that the step has. Without one there may be more.
    """
    now, vertices = search.status["now"][0], search.vertices
    roots = free_vertices(search)
    roots = roots[vertices["label"][roots] == OUTER]
    release_trees(search, roots)
    search.status["now"] = now
    # A path ends two trees at most, and none may be ended beyond those asked for.
    most = (len(roots) - trees_left + 1) // 2 if trees_left else len(roots)
    augment_disjoint_paths(search, roots, most)
    plant_trees(search, still_free(search, roots))


def release_trees(search: Search, roots: NDArray[np.int64]) -> None:
    """Release what is left of the trees planted at these roots, and set the clock back.

    The duals are then stored at their true values, and can be read or edited. It costs O(n) at
    most.
    """
    _serve(search, _RELEASE, roots, 0, 0)


def run_alone(search: Search, roots: NDArray[np.int64], budget: int) -> int:
    """Search from one root after another for one slice, and return how many were dealt with.

    A tree that takes more work than `budget` is given up, which leaves its root free. Once the
    trees have cost a few steps' shares, the rest are left free too, so the whole is linear.
    """
    return _serve(search, _RUN_ALONE, roots, budget, 0)


@inlined
def _release_all(search: Search, roots: NDArray) -> None:
    status = search.status[0]
    status.alone = True
    status.overflowed |= status.now >= DUAL_LIMIT
    status.work += len(roots)
    for root in roots:
        if search.vertices[root].label != UNLABELLED:
            release(search, root)
    status.trees = status.alone = 0
    clear_events(search)


@inlined
def _run_alone(search: Search, roots: NDArray, budget: int) -> int:
    status = search.status[0]
    work_limit = status.work + status.slice
    for done in range(len(roots)):
        if status.work > work_limit or status.overflowed:
            return done
        if status.lone_cost > 4 * status.step_share:
            break
        root, coming = roots[done], roots[min(done + 1, len(roots) - 1)]
        status.work += 1
        prefetch(search.nodes, coming)
        prefetch(search.looks, coming)
        prefetch(search.arcs, search.start[coming])
        if search.nodes[search.nodes[search.vertices[root].group].base].mate == NONE:
            before = status.work
            plant(search, root)
            status.alone, status.trees_at_step = True, 0
            # Without the casts, Numba would compile the search again for these constants.
            stop = run(search, int64(DUAL_LIMIT), int64(0), before + budget)
            _release_all(search, roots[done : done + 1])
            status.lone_cost += (status.work - before) * (1 if stop == FINISHED else 4)
    return len(roots)


@kernel
def _serve(search: Search, request: int, roots: NDArray, limit: int, trees_left: int) -> int:
    if request == _RUN:
        return run(search, limit, trees_left, search.status[0].work + search.status[0].slice)
    if request == _RUN_ALONE:
        return _run_alone(search, roots, limit)
    if request == _PLANT:
        for root in roots:
            plant(search, root)
        grant_step_share(search)
    else:
        _release_all(search, roots)
    return FINISHED
