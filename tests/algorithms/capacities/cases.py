"""Random problems with capacities, and two oracles that share nothing with the solver."""

import itertools
from fractions import Fraction

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

import mwmlab
from mwmlab.algorithms import Objective

OBJECTIVES = ["max-weight", "max-weight-max-size", "min-weight-max-size", "min-weight-perfect"]
UNLIMITED = 2**31 - 1


def random_graph(rng, n, m, draw):
    """One in three is bipartite, with its sides mixed."""
    u, v = rng.integers(n, size=(2, m))
    if rng.random() < 1 / 3:
        sides = rng.random(n) < 0.5
        u, v = u[sides[u] != sides[v]], v[sides[u] != sides[v]]
    return mwmlab.Graph.from_edges(u, v, [draw() for _ in u], n=n)


def clustered_graph(rng, n, draw):
    """Small cliques with a few edges between them, which makes many odd sets."""
    groups = np.sort(rng.integers(n // 4 + 1, size=n))
    u, v = np.triu_indices(n, 1)
    inside = groups[u] == groups[v]
    kept = inside | (rng.random(len(u)) < 1.5 / n)
    weights = [draw() * (3 if is_inside else 1) for is_inside in inside[kept]]
    return mwmlab.Graph.from_edges(u[kept], v[kept], weights, n=n)


def random_problem(rng, graph, largest=3):
    """The options of `match`. The bounds mostly lie around the degrees of some subgraph."""
    objective, n = OBJECTIVES[rng.integers(4)], graph.n
    some = rng.random(graph.m) < min(rng.random() * largest * n / (2 * graph.m + 1), 0.8)
    degrees = np.bincount(np.append(graph.u[some], graph.v[some]), minlength=n)
    most = degrees + (rng.random(n) < rng.choice([0.05, 0.5]))
    if objective == "min-weight-perfect":
        return {"objective": objective, "capacity": most if rng.random() < 0.3 else degrees}
    if rng.random() < 0.4:
        most = rng.integers(rng.integers(2), largest + 1, size=n)
    most[rng.random(n) < 0.03] = UNLIMITED
    least = np.minimum(degrees + (rng.random(n) < 0.05), most)
    least *= rng.random(n) < rng.choice([0, 0.3, 0.9])
    options = {"objective": objective, "capacity": most, "minimum": least}
    if rng.random() < 0.3:
        options["size"] = max(int(some.sum() + rng.integers(-2, 3)), 0)
    return options


def _terms(graph, options):
    objective, most = Objective(options["objective"]), options["capacity"]
    least = most if objective == "min-weight-perfect" else options["minimum"]
    return objective, objective.weights(graph), least, most, options.get("size")


def by_brute_force(graph, options):
    """The best weight as an exact number, or None if no choice is allowed."""
    objective, weights, least, most, size = _terms(graph, options)
    weights, best = [Fraction(weight) for weight in weights.tolist()], None
    choices = np.array(list(itertools.product([0, 1], repeat=graph.m)), int)
    identity = np.eye(graph.n, dtype=int)
    degrees = choices @ (identity[graph.u] + identity[graph.v])
    for choice in choices[((degrees >= least) & (degrees <= most)).all(axis=1)]:
        if size in (None, choice.sum()):
            gain = objective.sign * sum(itertools.compress(weights, choice))
            rank = choice.sum() * objective.puts_size_first, gain
            best = max(best or rank, rank)
    return best and objective.sign * best[1]


def by_milp(graph, options):
    objective, weights, least, most, size = _terms(graph, options)
    ends, edges = np.append(graph.u, graph.v), np.tile(np.arange(graph.m), 2)
    incidence = coo_array((np.ones(len(ends)), (ends, edges)), shape=(graph.n, graph.m))
    constraints = [LinearConstraint(incidence, least, most)]

    def best(gains):
        found = milp(
            -gains,
            constraints=constraints,
            integrality=np.ones(graph.m),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        return None if found.x is None else found.x > 0.5

    if size is None and objective.puts_size_first:
        if (largest := best(np.ones(graph.m))) is None:
            return None
        size = largest.sum()
    if size is not None:
        constraints.append(LinearConstraint(np.ones((1, graph.m)), size, size))
    chosen = best(objective.sign * weights.astype(float))
    return None if chosen is None else sum(weights[chosen].tolist())


def solved(graph, options):
    """The verified result, whose proof is tight, or None if `match` finds that there is none."""
    try:
        result = mwmlab.match(graph, **options)
    except mwmlab.InfeasibleError:
        return None
    mwmlab.verify(graph, result)
    assert result.unchecked == []
    assert result.upper_bound == result.weight or not graph.has_integer_weights
    return result
