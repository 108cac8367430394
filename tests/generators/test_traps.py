import pytest

from mwmlab import generate, match
from mwmlab.generators import FAMILIES, known_optimum

ADVERSARIAL = [name for name, family in FAMILIES.items() if family.kind in ("quality", "time")]


@pytest.mark.parametrize("family", ADVERSARIAL)
def test_the_known_optimum_is_that_of_networkx(family):
    for n in [*range(16), 45, 100]:
        assert known_optimum(family, n=n) == match(generate(family, n=n), "networkx").weight


@pytest.mark.parametrize("family", ADVERSARIAL)
def test_the_known_optimum_holds_at_a_larger_size(family):
    assert known_optimum(family, m=3000) == match(generate(family, m=3000)).weight


def test_no_optimum_is_claimed_for_drawn_weights():
    assert known_optimum("gnm", m=100) is None
    assert known_optimum("half-trap", m=100, weights="uniform") is None


def forced_ratio(family, algorithm, k=None, **options):
    size = {"m": 5000} if k is None else {"m": 5000, "k": k}
    weight = match(generate(family, **size), algorithm, **options).weight
    return weight / known_optimum(family, **size)


HELD = [
    (name, algorithm)
    for name, family in FAMILIES.items()
    for algorithm in family.aims_at
    if family.local_optimum and algorithm != "two-thirds"
]


@pytest.mark.parametrize(("family", "algorithm"), HELD)
def test_the_algorithm_is_held_at_the_local_optimum(family, algorithm):
    limit = FAMILIES[family].local_optimum
    assert limit <= forced_ratio(family, algorithm) < limit + 0.002


def test_more_baits_hold_two_thirds_near_its_guarantee():
    def ratio(k):
        size = {"n": 3000, "k": k}
        weight = match(generate("dense-two-thirds-trap", **size), "two-thirds").weight
        return weight / known_optimum("dense-two-thirds-trap", **size)

    assert 2 / 3 - 0.01 < ratio(64) < 0.68 < ratio(16) < 0.7


@pytest.mark.parametrize("k", [4, 10, 100])
def test_rounding_costs_scaling_nearly_half_of_epsilon(k):
    loss = 1 - forced_ratio("rounding-trap", "scaling", k, epsilon=1 / k)
    assert loss == pytest.approx(1 / (2 * k + 1), rel=0.01)


@pytest.mark.parametrize("x", [256, 10**4, 10**6])
def test_scaling_loses_in_proportion_to_the_root_of_its_levels(x):
    assert 0.6 < (1 - forced_ratio("scale-trap", "scaling", x, x=x)) * x**0.5 < 0.75


@pytest.mark.parametrize("family", ["dense-two-thirds-trap", "rounding-trap", "scale-trap"])
def test_the_optimum_holds_for_any_k(family):
    for k in (1, 2, 3, 7, 1000):
        size = {"n": 30, "k": k}
        assert known_optimum(family, **size) == match(generate(family, **size), "networkx").weight


def test_two_thirds_escapes_on_some_paths_and_is_held_on_the_others():
    assert 0.7 < forced_ratio("two-thirds-trap", "two-thirds") < 0.9


@pytest.mark.parametrize("k", [4, 10, 50])
def test_small_weight_loses_a_fifth_of_epsilon_on_long_paths(k):
    assert 0.2 / k < 1 - forced_ratio("epsilon-trap", "small-weight", k, epsilon=1 / k) <= 1 / k


@pytest.mark.parametrize("epsilon", [0.3, 0.1, 0.01])
@pytest.mark.parametrize("algorithm", ["certified", "linear-scaling"])
def test_near_ties_cost_a_twentieth_of_epsilon(algorithm, epsilon):
    assert epsilon / 20 < 1 - forced_ratio("near-tie-trap", algorithm, epsilon=epsilon) <= epsilon


def test_scaling_escapes_near_ties_with_the_proven_x_but_not_with_a_small_one():
    assert forced_ratio("near-tie-trap", "scaling") > 0.9999
    assert forced_ratio("near-tie-trap", "scaling", x=16) < 0.95


def test_nested_blossoms_shrinks_every_rung():
    graph = generate("nested-blossoms", n=402)
    result = match(graph, "exact")
    assert result.counters["blossoms"] >= 200
    assert result.weight == known_optimum("nested-blossoms", n=402)


@pytest.mark.parametrize(
    ("family", "file", "n"),
    [("alternating-path", "chain_n1000", 1000), ("triangle-chain", "triangles_n1002", 1002)],
)
def test_the_family_is_the_published_one(corpus, family, file, n):
    lines = (corpus / "hard" / f"{file}.edge").read_text().splitlines()
    rows = [map(int, line.split()[1:]) for line in lines if line.startswith("e")]
    published = {(min(u, v) - 1, max(u, v) - 1, weight) for u, v, weight in rows}
    graph = generate(family, n=n)
    assert set(zip(graph.u, graph.v, graph.weight, strict=True)) == published


@pytest.mark.parametrize("k", [3, 4, 10])
def test_cardinality_loses_nearly_all_of_epsilon(k):
    loss = 1 - forced_ratio("size-trap", "cardinality", k, epsilon=1 / k, objective="max-size")
    assert 0.9 / k < loss <= 1 / k
