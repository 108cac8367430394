"""What each kind of step claims, checked from the steps alone and in exact numbers."""

import itertools
from fractions import Fraction

from mwmlab.algorithms.steps.wording import number

MAY_CHANGE = {
    "start": {"y", "z", "blossoms", "matching", "labels"},
    "keep": {"y", "z", "blossoms", "matching", "labels"},
    "finish": {"y", "z", "blossoms", "matching"},
    "plant": {"labels"},
    "grow": {"labels"},
    "shrink": {"blossoms", "labels"},
    "augment": {"matching", "blossoms", "labels"},
    "pass": {"matching", "blossoms", "labels"},
    "rest": {"matching", "blossoms", "labels"},
    "adjust": {"y", "z"},
    "dissolve": {"blossoms", "labels"},
    "release": {"blossoms", "labels"},
    "bid": {"y", "matching"},
}
FACETS = {
    "y": lambda step: step.y,
    "z": lambda step: {one.vertices: one.z for one in step.blossoms if one.z},
    "blossoms": lambda step: {one.vertices for one in step.blossoms},
    "matching": lambda step: set(step.matching),
    "labels": lambda step: (set(step.outer), set(step.inner), set(step.trees)),
}


def yz(step, edge):
    around = (one.z for one in step.blossoms if set(edge) <= set(one.vertices))
    return step.y[edge[0]] + step.y[edge[1]] + sum(around)


def blossom_edges(step):
    return {edge for blossom in step.blossoms for edge in blossom.cycle}


def roots(step):
    sets = [set(one.vertices) for one in step.blossoms]
    return [one for one in step.blossoms if not any(set(one.vertices) < other for other in sets)]


def free(step):
    return set(step.y) - set(itertools.chain(*step.matching))


def check_story(explanation):
    steps, result = explanation.steps, explanation.result
    assert steps[-1].kind == "end"
    assert steps[-1].matching == result.pairs
    assert len(steps) == 1 or steps[-2].matching == result.pairs
    for before, step in itertools.pairwise(steps):
        changed = {name for name, facet in FACETS.items() if facet(before) != facet(step)}
        assert changed <= MAY_CHANGE.get(step.kind, set()), step
        assert step.text.endswith(".")
        ends = list(itertools.chain(*step.matching))
        assert len(set(ends)) == len(ends)
        assert set(step.trees) <= set(step.eligible) <= set(step.weights)
        for blossom in step.blossoms:
            inside = [pair for pair in step.matching if set(pair) <= set(blossom.vertices)]
            assert 2 * len(inside) + 1 == len(blossom.vertices)
            assert len(blossom.cycle) % 2
        if check := CHECKS.get(step.kind):
            check(before, step)


def _focus_was_eligible(before, step):
    assert step.focus
    assert set(step.focus) <= set(before.eligible)


def _plant(before, step):
    assert step.focus
    assert {vertex for vertex, _ in step.focus} == free(step) & set(step.outer) - set(before.outer)


def _shrink(before, step):
    _focus_was_eligible(before, step)
    (new,) = [one for one in step.blossoms if one not in before.blossoms]
    assert new.z == 0
    assert set(step.focus) <= set(new.cycle) <= set(before.eligible)
    assert set(new.vertices) <= set(step.outer)
    side = before.outer if "two outer" in step.text else before.inner
    assert set(step.focus[0]) <= set(side)


def _path(before, step):
    _focus_was_eligible(before, step)
    is_matched = [edge in step.matching for edge in step.focus]
    assert is_matched == [False, True] * (len(is_matched) // 2) + [False]
    assert free(step) & set(step.focus[0])
    assert free(step) & set(step.focus[-1])


def _augment(before, step):
    assert set(step.focus) == set(before.matching) ^ set(step.matching)
    if step.y:
        _focus_was_eligible(before, step)
        assert len(step.matching) > len(before.matching)
    elif "heavier" in step.text:
        assert step.weights[step.focus[0]] == max(map(step.weights.get, before.eligible))
    else:
        gain = sum(step.weights[e] * (1 if e in step.matching else -1) for e in step.focus)
        assert gain > 0
        assert f"a gain of {number(gain)};" in step.text
        assert set(step.focus) - set(before.matching) <= set(before.eligible)


def _rest(before, step):
    *path, (vertex, _) = step.focus
    assert set(path) == set(before.matching) ^ set(step.matching) <= set(before.eligible)
    assert vertex in free(step)
    assert step.y[vertex] == min(step.y.values())


def _adjust(before, step):
    outer, inner = set(before.outer), set(before.inner)
    for edge in before.eligible:  # None takes the search further.
        if not any(set(edge) <= set(one.vertices) for one in before.blossoms):
            near, far = (inner, outer) if edge in before.matching else (outer, inner)
            assert not near & set(edge) or far & set(edge), (edge, step)
    change = before.y[before.outer[0]] - step.y[before.outer[0]]
    assert change > 0
    assert f"falls by {number(change)}" in step.text
    rate = {vertex: (vertex in inner) - (vertex in outer) for vertex in step.y}
    assert step.y == {vertex: y + rate[vertex] * change for vertex, y in before.y.items()}
    for old, new in zip(before.blossoms, step.blossoms, strict=True):
        assert new.z == old.z - 2 * change * rate[old.vertices[0]] * (old in roots(before))


def _dissolve(before, step):
    gone = [one for one in before.blossoms if one not in step.blossoms]
    assert all(one.z == 0 for one in gone)
    assert {vertex for vertex, _ in step.focus} <= set(before.inner)
    assert tuple(vertex for vertex, _ in step.focus) in [one.vertices for one in gone]


def _bid(before, step):
    (ends,) = step.focus
    (bidder,) = {
        one for one in ends if step.text.startswith((f"{one} b", f"No neighbour offers {one} "))
    }
    assert bidder in free(before)
    offers = {edge: w for edge, w in step.weights.items() if bidder in edge}
    profits = {edge: w - before.y[edge[edge[0] == bidder]] for edge, w in offers.items()}
    best = profits.pop(ends, step.y[bidder])
    assert all(best >= step.y[bidder] >= profit for profit in profits.values())


CHECKS = {
    "plant": _plant,
    "grow": _focus_was_eligible,
    "shrink": _shrink,
    "path": _path,
    "augment": _augment,
    "rest": _rest,
    "adjust": _adjust,
    "dissolve": _dissolve,
    "bid": _bid,
}


def check_property_1(steps, weights, k):
    """And Definition 1 of eligible edges. `weights` are the caller's, by edge."""
    slack = Fraction(1, k)
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        held, covers = blossom_edges(step), {edge: yz(step, edge) for edge in weights}
        assert all(one.z >= 0 for one in step.blossoms)
        # As in the paper, z = 0 lasts from a shrinking to the adjustment, or until it dissolves.
        ends_iteration = step.kind in ("adjust", "dissolve") and following.kind != "dissolve"
        if ends_iteration or not step.outer:
            assert all(one.z > 0 for one in roots(step))
        assert all(covers[edge] >= weight - slack for edge, weight in weights.items())
        assert all(covers[edge] <= weights[edge] for edge in {*step.matching, *held})
        assert {step.y[vertex] for vertex in free(step)} <= {min(step.y.values())}
        wanted = {e: w if e in step.matching else w - slack for e, w in weights.items()}
        assert set(step.eligible) == held | {e for e in weights if covers[e] == wanted[e]}
    assert all(steps[-1].y[vertex] == 0 for vertex in free(steps[-1]))


def check_complementary_slackness(steps):
    for step in steps:
        slacks = {edge: yz(step, edge) - weight for edge, weight in step.weights.items()}
        assert all(slack >= 0 for slack in slacks.values())
        assert set(step.eligible) == {edge for edge, slack in slacks.items() if slack == 0}
        assert {*step.matching, *blossom_edges(step)} <= set(step.eligible)
