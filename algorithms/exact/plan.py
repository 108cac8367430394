"""Which route `exact` and `certified` take for a problem, and why.

Every route ends with the same weight and a proof for the whole input, so the plan decides only
the time and the memory. `routes.py` carries it out, and `tuning/` explains each threshold.

Two things can happen around any plan for a matrix, points or partitions:

- If one huge cost marks the forbidden pairs of a full matrix, the matrix is planned and solved
  without them, and whoever is left is paired at that cost (`assignment/last_resort.py`).
- If the weights need more than 64 bits, they are solved in rounds (`precision/`). Each round is
  planned anew, on the weights that are left to solve.
"""

from enum import Enum, auto
from typing import NamedTuple

from ...graphs import Graph
from ...graphs.implicit.implicit_graph import ImplicitGraph, MatrixGraph
from ...graphs.implicit.points import Points
from ..assignment.gains import is_roomy
from ..assignment.reduced_matrix import ReducedMatrix, fits_in_memory
from ..objective import Objective
from ..precision.reduction import Reduction
from ..pricing.near_points import tree_beats_rows
from ..problem import Problem
from ..tuning import assignment, pricing
from .favourites import rivals_share_favourites


class Route(Enum):
    # The blossom solver on a list of all edges: `sparse/`. It begins with an auction, in regions on
    # a mesh. A search that spends its budget starts again from duals that are fitted to the
    # weights, and then goes scale by scale (`blossom/optimisation.py`).
    LIST = auto()
    # All rows against all columns: `assignment/`. A greedy pass and shortest augmenting paths, and
    # an auction if those get long.
    ASSIGNMENT = auto()
    # The blossom solver on a core of promising edges, which grows until its duals cover every
    # edge: `pricing/`. The first core has the best edges of each vertex.
    PRICING = auto()
    # The same for near pairs of points, with a k-d tree that rules most edges out unseen.
    PRICING_BY_TREE = auto()
    # The same, with edges chosen by the duals of the fractional matching, which is an assignment
    # of the vertices to themselves.
    PRICING_FROM_FRACTIONAL = auto()
    # A transportation solver, then the blossom solver around any odd cycles: `capacities/`.
    CAPACITIES = auto()
    # A few phases of shortest augmenting paths, which need no weights: `cardinality/`.
    PHASES = auto()


class Plan(NamedTuple):
    """`takeover` goes on if the first route's budget is spent. Without one, it has no budget."""

    first: Route
    reason: str
    takeover: Route | None = None


def plan(problem: Problem, reduction: Reduction | None = None) -> Plan:
    """The first rule that applies decides. A `reduction` gives the weights of a later round.

    Examples
    --------
    >>> import numpy as np
    >>> from mwmlab import as_graph
    >>> plan(Problem(as_graph(np.ones((100, 200))))).reason
    'the matrix is too small or too thin for a core to save anything'
    """
    graph = problem.graph
    if problem.capacities is not None:
        return Plan(Route.CAPACITIES, "vertices have capacities or minimums")
    if problem.objective == Objective.MAX_SIZE and problem.size is None:
        return Plan(Route.PHASES, "only the number of pairs counts", Route.LIST)
    if not needs_no_list(graph):
        return Plan(Route.LIST, "the edges are listed, or are few enough to list")
    if not isinstance(graph, MatrixGraph):
        return Plan(Route.PRICING, "partitions can only be read in passes")
    dense = _dense_route(graph, is_first_round=reduction is None)
    if _tree_prunes(problem):
        takeover = dense if graph.has_two_sides else None
        return Plan(Route.PRICING_BY_TREE, "the points are many for their dimensions", takeover)
    if dense and graph.has_two_sides:
        if _is_small_or_thin(graph):
            return Plan(dense, "the matrix is too small or too thin for a core to save anything")
        weights = ReducedMatrix(graph, reduction, is_kept=False) if reduction else graph
        if rivals_share_favourites(weights, problem.objective):
            return Plan(dense, "rows like the same columns, so a core of their best is useless")
    return Plan(Route.PRICING, "few of the many edges are likely to matter", dense)


def needs_no_list(graph: Graph) -> bool:
    """Whether the graph holds no list of its edges, and is better solved without one."""
    if not isinstance(graph, ImplicitGraph) or not graph.m:
        return False
    if not isinstance(graph, MatrixGraph) or graph.too_large_to_list():
        return True
    entries = graph.shape[0] * graph.shape[1]
    sparse = min(pricing.LISTED_EDGES_PER_VERTEX * graph.n, pricing.LISTED_SHARE * entries)
    return graph.m > max(pricing.ALWAYS_LISTED_EDGES, sparse)


def _tree_prunes(problem: Problem) -> bool:
    """A tree finds only near pairs. In many dimensions, a trial shows if it is fast."""
    points = problem.graph
    if not isinstance(points, Points) or not problem.objective.minimises:
        return False
    bits = points.positions.shape[1] + pricing.TREE_BITS_BEYOND_DIMENSIONS
    if max(points.shape) >= 2**bits:
        return True
    return points.n >= pricing.POINTS_FOR_TREE_TRIAL and tree_beats_rows(points)


def _dense_route(graph: MatrixGraph, is_first_round: bool) -> Route | None:
    """The route for where a vertex's best edges say little until the others have prices."""
    needs_no_copy = isinstance(graph, Points) and is_first_round
    if needs_no_copy or fits_in_memory(graph):
        return Route.ASSIGNMENT if graph.has_two_sides else Route.PRICING_FROM_FRACTIONAL
    return None


def _is_small_or_thin(graph: MatrixGraph) -> bool:
    thin = assignment.THIN_BESIDE_ROOMY_SIDE if is_roomy(graph) else assignment.THIN_SIDE
    return graph.m <= assignment.SMALL_ENTRIES or min(graph.shape) <= thin
