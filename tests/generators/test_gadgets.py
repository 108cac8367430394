import pytest

from mwmlab import InputError, generate
from mwmlab.generators import Gadget, replicate


def edges_of(graph):
    return set(zip(graph.u.tolist(), graph.v.tolist(), graph.weight.tolist(), strict=True))


def test_hubs_are_shared_and_copies_are_chained():
    graph = replicate(Gadget(2, 2, [(0, 1, 9), (0, 2, 5), (2, 3, 6), (4, 3, 7)]), 2)
    assert (graph.n, graph.notes) == (6, ())
    assert edges_of(graph) == {(0, 1, 9), (0, 2, 5), (0, 4, 5), (2, 3, 6), (4, 5, 6), (3, 4, 7)}


def test_no_copies_leave_the_hubs_and_no_edges_leave_the_vertices():
    assert edges_of(replicate(Gadget(2, 1, [(0, 1, 0.5), (1, 2, 3)]), 0)) == {(0, 1, 0.5)}
    bare = replicate(Gadget(1, 2, []), 3)
    assert (bare.n, bare.m) == (7, 0)


def test_bad_gadgets_and_sizes_are_refused():
    with pytest.raises(ValueError, match=r"\(0, 5\) leaves"):
        Gadget(1, 2, [(0, 5, 1)])
    with pytest.raises(InputError, match="exceed the limit"):
        replicate(Gadget(1, 2, [(0, 1, 1)]), 10**12)


@pytest.mark.parametrize("family", ["windmill", "light-windmill", "two-hubs", "unit-two-hubs"])
def test_a_hub_family_has_five_edges_a_copy_and_one_between_the_hubs(family):
    assert generate(family, m=1000).m == 1001
