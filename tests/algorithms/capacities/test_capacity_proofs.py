"""`verify` on results with capacities: whatever is broken, it confirms nothing false."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mwmlab
from mwmlab.algorithms.problem import Capacities
from mwmlab.algorithms.proofs.every_edge import proven_bound
from mwmlab.cli import main
from mwmlab.inputs.options import ReadOptions
from mwmlab.saved_result import SavedResult, to_json
from tests.algorithms.capacities.cases import clustered_graph, random_problem, solved

STORED = Path(__file__).parents[2] / "stored" / "v3" / "matchings"
PATH = mwmlab.as_graph([("a", "b", 2), ("b", "c", 5), ("c", "d", 2), ("b", "e", 1)])
ARRAYS = "vertex_duals", "set_duals", "vertex_parents", "set_parents"
ARRAYS += "edges", "edge_parents", "full_parents"


def results_with_sets(count, top=30):
    for seed in range(count):
        rng = np.random.default_rng(seed)
        graph = clustered_graph(rng, 16, lambda rng=rng: int(rng.integers(1, 30)) * top // 30 + 1)
        result = solved(graph, random_problem(rng, graph))
        if result and result.capacities and len(result.certificate.set_duals):
            yield rng, graph, result


def test_no_change_to_a_certificate_proves_less_than_the_optimum():
    refused = accepted = 0
    for rng, graph, result in results_with_sets(120):
        sign = result.objective.sign
        for _ in range(60):
            name = rng.choice(ARRAYS)
            array = getattr(result.certificate, name).copy()
            step = rng.choice([-1, 1]) * (2 ** rng.integers(16) if "duals" in name else 1)
            array.flat[rng.integers(array.size)] += step
            proof = replace(result.certificate, **{name: array})
            try:
                bound = proven_bound(graph, proof, sign, result.capacities, result.size)
            except mwmlab.VerificationError:
                refused += 1
                continue
            assert bound >= sign * result.weight
            accepted += 1
    assert min(refused, accepted) > 100


@pytest.mark.parametrize("kind", ["list", "matrix", "points"])
def test_an_edge_that_is_neither_covered_nor_listed_is_noticed(kind):
    points = mwmlab.Points(np.random.default_rng(0).random((60, 2)))
    matrix = mwmlab.as_graph(points.whole(True))
    graph = {"list": points.listed, "matrix": matrix, "points": points}[kind]
    result = solved(graph, {"objective": "min-weight-max-size", "capacity": 3})
    proof = result.certificate
    kept = np.arange(proof.edges.shape[1]) % 2 == 0
    fewer = replace(proof, edges=proof.edges[:, kept], edge_parents=proof.edge_parents[..., kept])
    with pytest.raises(mwmlab.VerificationError, match="do not cover"):
        mwmlab.verify(graph, replace(result, certificate=fewer))


def with_pairs(result, pairs, weights):
    chosen = tuple(np.array(pairs, np.int32).reshape(-1, 2).T)
    return replace(result, chosen=chosen, pair_weights=np.array(weights, int), weight=sum(weights))


def limits(most, least=0):
    return Capacities(np.full(5, most), np.full(5, least))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda r: with_pairs(r, [(1, 2), (1, 2)], [5, 5]), "not distinct"),
        (lambda r: with_pairs(r, [(0, 3)], [2]), "no edge"),
        (
            lambda r: with_pairs(r, [(0, 1), (1, 2), (1, 4)], [2, 5, 1]),
            "b is in 3 of the pairs, above",
        ),
        (lambda r: with_pairs(r, [(0, 1)], [3]), "weigh 2, not 3"),
        (
            lambda r: replace(r, capacities=limits(2, 1)),
            "e is in 0 of the pairs, below its minimum",
        ),
        (lambda r: replace(r, capacities=limits(3)), "more than 3 pairs"),
        (lambda r: replace(r, capacities=limits(2, 3)), "out of range"),
        (lambda r: replace(r, upper_bound=8), "does not prove the bound"),
        (lambda r: replace(r, certificate=replace(r.certificate, size_proof=None)), "3 pairs"),
        (lambda r: replace(r, certificate=mwmlab.match(PATH).certificate), "nothing proves"),
        (lambda r: replace(r, objective=type(r.objective)("max-weight")), "of one size"),
        (lambda r: replace(r, cutoff=3), "no edge"),
        (
            lambda r: replace(with_pairs(r, [(1, 2)], [5]), certificate=None, upper_bound=None),
            "could be paired too",
        ),
    ],
)
def test_a_false_claim_is_refused(change, words):
    result = solved(PATH, {"objective": "max-weight-max-size", "capacity": 2})
    with pytest.raises(mwmlab.VerificationError, match=words):
        mwmlab.verify(PATH, change(result))


def test_a_worse_choice_is_not_confirmed_as_optimal():
    worse = with_pairs(solved(PATH, {"capacity": 2}), [(1, 2), (1, 4), (2, 3)], [5, 1, 2])
    assert worse.unchecked == ["the guarantee of 1"]
    with pytest.raises(mwmlab.VerificationError, match="does not prove"):
        mwmlab.verify(PATH, replace(worse, upper_bound=8))


def reopened(graph, document, folder):
    (folder / "r.json").write_text(json.dumps(document))
    result = SavedResult(folder / "r.json").result_on(graph)
    mwmlab.verify(graph, result)
    return result


def saved(graph, result):
    return json.loads(to_json(result, graph, ReadOptions()))


@pytest.mark.parametrize("top", [30, 7**60])
def test_a_saved_result_comes_back_whole(top, tmp_path):
    results = [(graph, result) for _, graph, result in results_with_sets(40, top)]
    for options in ({"capacity": np.inf}, {"cutoff": 2}, {"capacity": 2, "cutoff": np.inf}):
        results.append((PATH, mwmlab.match(PATH, **options)))
    for graph, result in results:
        document = saved(graph, result)
        again = reopened(graph, document, tmp_path)
        assert (document["version"], again.unchecked) == (3, [])
        assert saved(graph, again) == document


@pytest.mark.parametrize(
    "change",
    [
        {"capacity": [2, 2]},
        {"capacity": [2.5] * 5},
        {"capacity": None},
        {"capacity": [3] * 5},
        {"minimum": [-1] * 5},
        {"cutoff": "near"},
        {"edges": [[0], [9]]},
        {"edges": [[[0]], [[1]]]},
        {"edges": []},
        {"edges": [[0], [2**70]]},
        {"edge_parents": [[[0], [0]]]},
        {"full_parents": None},
        {"vertex_parents": [-1] * 5},
        {"vertex_parents": [[[-1] * 5]]},
    ],
    ids=str,
)
def test_a_damaged_document_gets_an_error_of_ours(change, tmp_path):
    document = saved(PATH, mwmlab.match(PATH, capacity=2))
    (document if change.keys() <= document.keys() else document["certificate"]).update(change)
    with pytest.raises((mwmlab.InputError, mwmlab.VerificationError)):
        reopened(PATH, document, tmp_path)


@pytest.mark.parametrize(("name", "words"), [("sets", "of weight 30"), ("cutoff", "of weight 27")])
def test_stored_results_of_version_3_are_still_proven(name, words, capsys):
    assert main(["verify", str(STORED / "graph.csv"), str(STORED / f"{name}.json")]) == 0
    said = capsys.readouterr().out
    assert words in said
    assert ": optimal" in said
