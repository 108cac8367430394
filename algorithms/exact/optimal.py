"""`exact`: the optimum with its proof, for every objective, size and weight."""

from ...graphs import Graph
from ..interface import Algorithm, Solution
from ..objective import Objective
from ..problem import Capacities, Problem
from . import routes
from .plan import needs_no_list


def solve(
    graph: Graph,
    objective: Objective = Objective.MAX_WEIGHT,
    size: int | None = None,
    capacities: Capacities | None = None,
) -> Solution:
    return routes.solve(Problem(graph, objective, size, capacities))


ALGORITHM = Algorithm(
    name="exact",
    description="The optimum, with a proof: an auction, then a primal-dual search",
    guarantee="1",
    time_bound="O(n²m log n) at worst, without capacities",
    source="mwmlab, after Edmonds 1965 and Bertsekas 1979",
    solve=solve,
    objectives=tuple(Objective),
    takes_threads=True,
    needs_no_list=needs_no_list,
    takes_size=True,
    takes_capacities=True,
    takes_minimums=True,
    takes_wide_integers=True,
)
