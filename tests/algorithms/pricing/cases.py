"""Seeded small inputs of every source, and their check against solvers that see all the edges.

`python -m tests.algorithms.pricing.cases 3000` runs that many of each kind.
"""

import contextlib
import sys
from collections import Counter
from unittest import mock

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from mwmlab import ALGORITHMS, Graph, InfeasibleError, match, verify
from mwmlab.algorithms import Objective
from mwmlab.algorithms.assignment import gains
from mwmlab.algorithms.exact import plan
from mwmlab.algorithms.peers.lemon_peer import solve_batch
from mwmlab.algorithms.pricing import row_blocks
from mwmlab.algorithms.pricing.source import Source
from mwmlab.algorithms.tuning import assignment
from mwmlab.algorithms.tuning import blossom as blossom_tuning
from mwmlab.algorithms.tuning import pricing as tuning
from mwmlab.graphs.implicit.dense import DenseGraph
from mwmlab.graphs.implicit.points import Points
from mwmlab.graphs.labels import Sides


def random_entries(rng, rows, columns):
    shape, across, down = (rows, columns), rng.random(columns), rng.random((rows, 1))
    kinds = [
        lambda: rng.random(shape),
        lambda: rng.normal(size=shape) * 10.0 ** rng.integers(-200, 200),
        lambda: rng.integers(-3, 4, shape),
        lambda: rng.integers(0, 10**6, shape),
        lambda: np.full(shape, rng.choice([0, -2.5, 7])),
        lambda: across * down,
        lambda: across + down,
        lambda: abs(across - down),
        lambda: np.round(abs(across - down), 1),
        lambda: np.outer(np.arange(rows), np.arange(columns)),
        lambda: np.exp(rng.random(shape) * 60),
        lambda: np.where(rng.random(shape) < 0.7, rng.choice([1e9, 1e18, -1e300]), across * down),
        lambda: np.where(rng.random(shape) < 0.5, 2**63 - 1, rng.integers(0, 99, shape)),
        lambda: rng.integers(-(2**60), 2**60, shape),
    ]
    return kinds[rng.integers(len(kinds))]()


def matrix_case(rng):
    """The graph, and the same edges listed by other means."""
    rows = columns = int(rng.integers(1, 40))
    two_sides = rng.random() < 0.6
    if two_sides and rng.random() < 0.6:
        columns = int(rng.integers(1, 150))
        rows, columns = rng.permutation([rows, columns])
    entries = random_entries(rng, rows, columns)
    mask = rng.random((rows, columns)) < rng.choice([0, 0, 0.3, 0.9])
    if rng.random() < 0.2:
        mask[: rows // 2, columns // 4 :] = True
    if not two_sides and rng.random() < 0.7:
        entries, mask = np.maximum(entries, entries.T), mask | mask.T
    labels = Sides(range(rows), range(columns)) if two_sides else range(rows)
    u, v = np.nonzero(~mask)
    listed = Graph.from_edges(u, v + rows * two_sides, entries[u, v], len(labels))
    return DenseGraph(np.ma.masked_array(entries, mask), labels), listed


def random_positions(rng, count, dimensions):
    shape, centres = (count, dimensions), rng.random((rng.integers(1, 12), dimensions))
    kinds = [
        lambda: rng.random(shape),
        lambda: rng.integers(0, 4, shape) / 4,
        lambda: rng.choice(centres, count),
        lambda: rng.choice(centres, count) + rng.normal(size=shape) * 10.0 ** -rng.integers(2, 9),
        lambda: rng.random((count, 1)) * centres[0],
        lambda: 0.5 ** rng.integers(0, 40, shape),
    ]
    return kinds[rng.integers(len(kinds))]()


def points_case(rng):
    metrics = [
        "euclidean",
        "sqeuclidean",
        "manhattan",
        "haversine",
        "EUC_2D",
        "CEIL_2D",
        "ATT",
        "GEO",
    ]
    metric = metrics[rng.integers(len(metrics))]
    dimensions = int(rng.choice([1, 2, 2, 3, 7])) if metric in metrics[:3] else 2
    counts = rng.integers(2, 90, 1 + (rng.random() < 0.35))
    sets = [random_positions(rng, count, dimensions) * 80 for count in counts]
    points = Points(*sets, metric=metric)
    return points, Points(*sets, metric=metric).listed


def partitions_case(rng):
    import dask.dataframe as dd
    import pandas as pd

    from mwmlab.graphs.implicit.partitions import PartitionedGraph

    n, bipartite = int(rng.integers(2, 40)), rng.random() < 0.3
    u, v = (rng.random((2, rng.integers(1, 12 * n))) ** rng.choice([1, 3]) * n).astype(int)
    entries = random_entries(rng, n, n)
    weights = entries[u, rng.integers(n, size=len(v)) if rng.random() < 0.3 else v]
    frame = dd.from_pandas(pd.DataFrame({"u": u, "v": v, "w": weights}), int(rng.integers(1, 4)))
    ends, numbers = np.unique([u, v + n * bipartite], return_inverse=True)
    return PartitionedGraph(frame, bipartite), Graph.from_edges(*numbers, weights, len(ends))


CASES = {"matrix": matrix_case, "points": points_case, "partitions": partitions_case}


_DIRECT = "PASSES_WITH_ROOM", "PASSES_WITHOUT_ROOM"


@contextlib.contextmanager
def small_thresholds(rng):
    """Makes small inputs take the paths of large ones: thin cores, trees, and each fallback."""
    uses_tree, skips_direct = rng.random(2) < 0.7
    settings = [
        (tuning, "ALWAYS_LISTED_EDGES", 0),
        (tuning, "LISTED_EDGES_PER_VERTEX", 0),
        (tuning, "TREE_BITS_BEYOND_DIMENSIONS", -99 if uses_tree else 99),
        (tuning, "FIRST_EDGES", int(rng.choice([1, 2, 8]))),
        (Source, "later_length", int(rng.choice([1, 4, 8]))),
        (blossom_tuning, "MOST_REPAIRED_SHARE", rng.choice([0.1, 1, 1])),
        (tuning, "MOST_EDGES_AT_FAILING_POINT", int(rng.choice([0, 200]))),
        (assignment, "THIN_SIDE", int(rng.choice([8, 8, 10**6]))),
        (assignment, "SMALL_ENTRIES", 0),
        *[(assignment, name, -(10**6)) for name in _DIRECT if skips_direct],
        (assignment, "FIRST_PASSES_OF_PATHS", rng.choice([0, 2])),
        (assignment, "LATER_PASSES_OF_PATHS", rng.choice([0, 4])),
        (assignment, "PRICE_WAR_PASSES", rng.choice([0, 4])),
        (assignment, "PASSES_OF_BIDS_PER_ROW", rng.choice([-1, 0.25])),
        (assignment, "BLOCK_COLUMNS", int(rng.choice([3, 8, 64]))),
        (assignment, "UNSTORED_DIMENSIONS", rng.choice([0, 8])),
        (tuning, "ENTRIES_PER_TREE_STEP", rng.choice([0, 0, 1])),
    ]
    if rng.random() < 0.4:
        settings += [
            (user, "fits_in_memory", lambda _: False) for user in (plan, row_blocks, gains)
        ]
    with contextlib.ExitStack() as stack:
        for setting in settings:
            stack.enter_context(mock.patch.object(*setting))
        yield


def outcome(graph, **question):
    try:
        return match(graph, **question)
    except InfeasibleError as error:
        return error


def assert_same_weight(found, expected):
    assert found == (
        expected if isinstance(found, int) else pytest.approx(expected, rel=3e-9, abs=0)
    )


def check_case(kind, seed):
    """Returns the listed graph, the question and the result."""
    rng = np.random.default_rng([seed, len(kind)])
    graph, listed = CASES[kind](rng)
    question = {"objective": list(Objective)[rng.choice([0, 1, 2, 2, 2, 3])]}
    if question["objective"] != Objective.MIN_WEIGHT_PERFECT and rng.random() < 0.2:
        question["size"] = int(rng.integers(0, graph.n // 2 + 1))
    elif question["objective"] == Objective.MAX_WEIGHT and rng.random() < 0.4:
        question["epsilon"] = float(rng.choice([0.3, 0.01]))
    with small_thresholds(rng):
        result = outcome(graph, **question)
    expected = outcome(listed, **{key: question[key] for key in question.keys() - {"epsilon"}})
    assert type(result) is type(expected)
    if isinstance(result, InfeasibleError):
        assert len(result.odd_groups) == len(expected.odd_groups)
        assert len(result.barrier) == len(expected.barrier)
        return listed, question, result
    verify(graph, result)
    verify(listed, type(result)(**vars(result) | {"labels": None}))
    assert not result.unchecked
    if "epsilon" in question:
        assert result.guarantee == 1 - question["epsilon"]
        assert result.weight >= result.guarantee * expected.weight
    else:
        assert_same_weight(result.weight, expected.weight)
        assert result.guarantee == 1
    return listed, question, result


def check_against_scipy(listed, question, result):
    """Returns whether scipy can answer the question."""
    if not isinstance(result.labels, Sides) or len(question) > 1:
        return False
    objective, rows = question["objective"], len(result.labels.rows)
    costs = np.full((rows, listed.n - rows), 0.0 if objective == "max-weight" else np.inf)
    costs[listed.u, listed.v - rows] = (
        listed.lightest if objective.minimises else -1.0 * listed.weight
    )
    if objective == "max-weight":
        costs = np.minimum(costs, 0)
    elif result.size < min(costs.shape):
        return False
    chosen = costs[linear_sum_assignment(costs)]
    noise = 1e-9 * np.abs(chosen).sum()
    assert abs(chosen.sum() - (result.weight if objective.minimises else -result.weight)) <= noise
    return True


def check_against_lemon(answers):
    """Returns how many of the questions LEMON can answer."""
    count = 0
    for objective in ("max-weight", "min-weight-perfect"):
        asked = [
            (listed, result)
            for listed, question, result in answers
            if len(question) == 1
            and (
                question["objective"] == objective
                or (
                    objective != "max-weight"
                    and result.objective.minimises
                    and 2 * result.size == listed.n
                )
            )
            and np.abs([listed.weight, listed.lightest]).max(initial=0) < 1e10
        ]
        solutions = solve_batch([listed for listed, _ in asked], objective)
        for (listed, result), solution in zip(asked, solutions, strict=True):
            weights = Objective(objective).weights(listed)
            total = weights[solution.mate[listed.u] == listed.v].sum()
            assert abs(total - result.weight) <= 1e-8 * np.abs(weights).max(
                initial=0
            ) * listed.n * (not listed.has_integer_weights)
        count += len(asked)
    return count


def check_cases(kind, seeds):
    """Returns how many were compared with each solver, and how many took several rounds."""
    counts, answers = Counter(), []
    for seed in seeds:
        try:
            listed, question, result = check_case(kind, seed)
            counts["exact"] += 1
            if not isinstance(result, InfeasibleError):
                answers.append((listed, question, result))
                counts["scipy"] += check_against_scipy(listed, question, result)
                counts["several rounds"] += result.counters.get("rounds", 0) > 1
        except Exception as error:
            error.add_note(f"{kind}, seed {seed}")
            raise
    if ALGORITHMS["lemon"].missing() is None:
        counts["lemon"] = check_against_lemon(answers)
    return counts


if __name__ == "__main__":
    for name in sys.argv[2:] or CASES:
        print(name, dict(check_cases(name, range(int(sys.argv[1])))), flush=True)
