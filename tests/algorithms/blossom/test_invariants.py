"""The invariants of the two papers, after every single step."""

from collections import Counter

import pytest

from mwmlab.algorithms.duan_pettie import linear_scaling, small_weight
from tests.algorithms.blossom.snapshot import clustered_graph, snapshots, weighted_edges

DELTA = 2  # 1/k and δᵢ, in the solvers' units


@pytest.fixture(autouse=True, params=["kept trees", "depth-first pass"])
def search_method(request):
    if request.param == "depth-first pass":
        request.getfixturevalue("crowded_steps")


def nested_roots(snapshot):
    return {b.members: b.base for b in snapshot.blossoms if b.is_root and b.is_nested}


def count_events(seen, before, after):
    """What happened to the nested blossoms in one step."""
    every_set = {blossom.members for blossom in after.blossoms}
    earlier, later = nested_roots(before), nested_roots(after)
    seen["formed"] += len(later.keys() - {blossom.members for blossom in before.blossoms})
    seen["dissolved"] += len(earlier.keys() - every_set)
    # Only an augmentation moves the base of a blossom.
    seen["augmented through"] += sum(later.get(s, base) != base for s, base in earlier.items())


def test_property_1_holds_after_every_step():
    seen = Counter()
    for seed in range(2000):
        k = 1 + seed % 3
        graph = clustered_graph(seed, heaviest=2 + seed % 11)
        edges = weighted_edges(graph)
        search, steps = small_weight.initialise(graph.n, graph.u, graph.v, graph.weight, k)
        before = None
        for step, now in snapshots(search, steps):
            now.check_z_and_free_duals(steps - step)
            assert all(now.yz(*e) >= 2 * k * weight - DELTA for e, weight in edges.items())
            assert all(now.yz(*e) <= 2 * k * edges[e] for e in now.matched | now.blossom_edges)
            if before:
                count_events(seen, before, now)
            before = now
    assert all(seen[event] >= 20 for event in ("formed", "augmented through", "dissolved")), seen


def test_linear_scaling_keeps_its_invariants_after_every_step():
    seen = Counter()
    for seed in range(600):
        g = 2 + seed % 2
        graph = clustered_graph(seed, heaviest=8 + seed % 57)
        edges = weighted_edges(graph)
        last = max(max(edges.values(), default=0) - 1, 0).bit_length()
        own_scale = {e: scale_of(weight, last, g) for e, weight in edges.items()}
        taken_in = {}
        for i, (search, steps) in enumerate(linear_scaling.scales(graph, graph.weight, g)):
            rounded = {e: DELTA * (weight * 2**g >> last - i) for e, weight in edges.items()}
            end_dual = 2 ** (g - 1) - 1 if i < last else 0
            for step, now in snapshots(search, steps):
                now.check_z_and_free_duals(end_dual + steps - step)
                taken_in = {e: taken_in.get(e, i) for e in now.matched | now.blossom_edges}
                for e, weight in rounded.items():
                    if own_scale[e] >= i - g:
                        assert now.yz(*e) >= weight - DELTA
                    else:
                        seen["expired"] += 1
                        assert now.yz(*e) >= (1 - 2 / 2**g) * weight
                for e, j in taken_in.items():
                    if own_scale[e] >= i - g:
                        assert now.yz(*e) <= rounded[e] + 2 * DELTA * (2 ** (i - j) - 1)
                    else:
                        assert now.yz(*e) <= (1 + 6 / 2**g) * rounded[e]
                seen["nested"] += bool(nested_roots(now))
        assert i == last
    assert min(seen["expired"], seen["nested"]) >= 20, seen


def scale_of(weight, last, g):
    reaches = (i for i in range(last) if weight >= 2 ** (last - i - 1) + 2 ** (last - i - g))
    return next(reaches, last)
