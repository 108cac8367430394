import json
from pathlib import Path

import pytest

import mwmlab
from mwmlab.cli import main
from mwmlab.inputs.options import ReadOptions
from mwmlab.saved_result import SavedResult, to_json

STORED = Path(__file__).parents[1] / "stored" / "v2" / "matchings"
PATH = mwmlab.as_graph([("a", "b", 2), ("b", "c", 5), ("c", "d", 2)])


def saved(graph, **options):
    return json.loads(to_json(mwmlab.match(graph, **options), graph, ReadOptions()))


@pytest.fixture
def reopened(tmp_path):
    def reopen(graph, document):
        (tmp_path / "r.json").write_text(json.dumps(document))
        result = SavedResult(tmp_path / "r.json").result_on(graph)
        mwmlab.verify(graph, result)
        return result

    return reopen


@pytest.mark.parametrize("top", [2**60, 2**120, 10**4299, 10**4300], ids=int.bit_length)
@pytest.mark.parametrize("options", [{}, {"objective": "min-weight-max-size"}, {"epsilon": 0.1}])
def test_long_integers_come_back_whole(reopened, top, options):
    ends = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5), (5, 6)]
    graph = mwmlab.as_graph([(u, v, top + u * v) for u, v in ends])
    result, document = mwmlab.match(graph, **options), saved(graph, **options)
    assert document["weight"] == (result.weight if top < 10**4300 else hex(result.weight))
    again = reopened(graph, document)
    assert (again.weight, again.upper_bound) == (result.weight, result.upper_bound)
    assert again.unchecked == []


def test_a_size_is_part_of_the_claim(reopened):
    assert saved(PATH)["version"] == 1
    document = saved(PATH, size=2)
    assert (document["version"], reopened(PATH, document).required_size) == (2, 2)
    for size in (None, 1):
        with pytest.raises(mwmlab.VerificationError):
            reopened(PATH, document | {"required_size": size})


@pytest.mark.parametrize(
    "change",
    [
        {"vertex_parents": [[-1] * 4, [-1]]},
        {"vertex_parents": [[-1] * 4, -1]},
        {"vertex_parents": [2**70] * 4},
        {"vertex_duals": ["0x", 0, 0, 0]},
        {"vertex_duals": [True, 9, 9, 9]},
        {"set_duals": None},
        {"exponent": 2**70},
        {"floor": "-0x1"},
    ],
    ids=str,
)
def test_a_damaged_certificate_gets_an_error_of_ours(reopened, change):
    document = saved(PATH)
    document["certificate"] |= change
    with pytest.raises((mwmlab.InputError, mwmlab.VerificationError), match="certificate"):
        reopened(PATH, document)


@pytest.fixture
def verified(tmp_path, capsys):
    (tmp_path / "g.csv").write_text("u,v,weight\na,b,-5\nb,c,5\nc,d,-5\n")
    graph = mwmlab.read_graph(tmp_path / "g.csv")

    def run(change, **options):
        (tmp_path / "r.json").write_text(json.dumps(saved(graph, **options) | change))
        code = main(["verify", str(tmp_path / "g.csv"), str(tmp_path / "r.json")])
        return code, "".join(capsys.readouterr())

    return run


NO_PROOF = {"certificate": None, "upper_bound": None, "certified_ratio": None}
NEGATIVE = {"pairs": [["a", "b"]], "pair_weights": [-5], "weight": -5, "unmatched": ["c", "d"]}
EMPTY = {"pairs": [], "pair_weights": [], "weight": 0, "size": 0, "unmatched": list("abcd")}


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        (NEGATIVE, 1, "gives 1.0 for 'certified_ratio', not 0.0"),
        (NEGATIVE | {"certified_ratio": 0}, 1, "the guarantee 1.0 is false"),
        (EMPTY | NO_PROOF | {"objective": "max-weight-max-size"}, 1, "not a largest one"),
        ({"guarantee": 7}, 1, "guarantee 7"),
        (NO_PROOF, 0, "Unchecked: the guarantee of 1\n"),
        (NO_PROOF | {"objective": "max-weight-max-size"}, 0, "Unchecked: that no matching has"),
        ({"version": 4}, 2, "has version 4"),
    ],
)
def test_the_command_refutes_a_claim_or_names_it(verified, change, code, words):
    status, said = verified(change)
    assert status == code
    assert words in said


def test_the_command_says_which_size_is_proven(verified):
    status, said = verified({}, size=2)
    assert status == 0
    assert "Proven for max-weight with exactly 2 pairs: optimal" in said
    assert "Unchecked" not in said


@pytest.mark.parametrize(
    ("name", "words"),
    [("size", "1 pair of weight 1\n"), ("crossing", "7975367974709495242034528380109455363")],
)
def test_stored_results_of_version_2_are_still_proven(name, words, capsys):
    assert main(["verify", str(STORED / f"{name}.csv"), str(STORED / f"{name}.json")]) == 0
    said = capsys.readouterr().out
    assert words in said
    assert ": optimal" in said


def test_a_stored_result_in_hexadecimal_is_still_proven(reopened):
    document = json.loads((STORED / "long.json").read_text())
    assert reopened(mwmlab.as_graph([("a", "b", 10**4300)]), document).upper_bound == 10**4300
