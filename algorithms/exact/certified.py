"""`certified`: the routes of `exact`, stopped as soon as 1 − ε is proven."""

from ...graphs import Graph
from ..interface import Algorithm, Solution
from ..problem import Problem
from . import routes
from .plan import needs_no_list


def solve(graph: Graph, epsilon: float) -> Solution:
    return routes.solve(Problem(graph), epsilon)


ALGORITHM = Algorithm(
    name="certified",
    description="The fastest way to a proven 1 − ε: an auction with a premium, then a search",
    guarantee="1 − ε, proven for each result",
    time_bound="O((m log 1/ε + n log(n/ε))/ε), up to the union-find, for ε ≥ 0.0001",
    source="mwmlab",
    solve=solve,
    takes_threads=True,
    needs_no_list=needs_no_list,
    parameters={"epsilon": 0.01},
)
