"""What Python asks of a search: plant trees, run them in slices, and release them.

One kernel serves every request, because each kernel compiles its own copy of the search.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...kernels import SLICE, inlined, int64, kernel, prefetch
from .events import clear_events
from .search import run
from .state import DUAL_LIMIT, NONE, UNLABELLED, Search
from .trees import plant, release

_PLANT, _RUN, _RELEASE, _RUN_ALONE = range(4)
_NO_ROOTS = np.empty(0, np.int64)


def free_vertices(search: Search) -> NDArray[np.int64]:
    """The free vertices, while there are no trees."""
    nodes = search.nodes
    unmatched = np.flatnonzero(nodes["mate"] == NONE)
    return unmatched[nodes["base"][search.vertices["group"][unmatched]] == unmatched]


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
    while not _serve(search, _RUN, _NO_ROOTS, until, trees_left) and not enough():
        pass


def release_trees(search: Search, roots: NDArray[np.int64]) -> None:
    """Release what is left of the trees planted at these roots, and set the clock back."""
    _serve(search, _RELEASE, roots, 0, 0)


def run_alone(search: Search, roots: NDArray[np.int64], patience: int) -> int:
    """Search from one root after another for one slice, and return how many were dealt with.

    A tree that takes more work than `patience` is given up, which leaves its root free.
    """
    return _serve(search, _RUN_ALONE, roots, patience, 0)


@inlined
def _release_all(search: Search, roots: NDArray) -> None:
    status = search.status[0]
    status.alone = True
    status.overflowed |= status.now >= DUAL_LIMIT
    for root in roots:
        if search.vertices[root].label != UNLABELLED:
            release(search, root)
    status.trees = status.alone = 0
    clear_events(search)


@inlined
def _run_alone(search: Search, roots: NDArray, patience: int) -> int:
    status = search.status[0]
    work_limit = status.work + SLICE
    for done in range(len(roots)):
        if status.work > work_limit or status.overflowed:
            return done
        root, coming = roots[done], roots[min(done + 1, len(roots) - 1)]
        prefetch(search.nodes, coming)
        prefetch(search.arcs, search.start[coming])
        if search.nodes[search.nodes[search.vertices[root].group].base].mate == NONE:
            plant(search, root)
            status.alone = True
            # Without the casts, Numba would compile the search again for these constants.
            run(search, int64(DUAL_LIMIT), int64(0), status.work + patience)
            _release_all(search, roots[done : done + 1])
    return len(roots)


@kernel
def _serve(search: Search, request: int, roots: NDArray, limit: int, trees_left: int) -> int:
    if request == _RUN:
        return run(search, limit, trees_left, search.status[0].work + SLICE)
    if request == _RUN_ALONE:
        return _run_alone(search, roots, limit)
    if request == _PLANT:
        for root in roots:
            plant(search, root)
    else:
        _release_all(search, roots)
    return True
