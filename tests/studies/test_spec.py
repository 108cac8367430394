import re
from pathlib import Path

import pytest

from mwmlab import ALGORITHMS, InputError
from mwmlab.studies.running.plan import plan
from mwmlab.studies.spec.study_spec import load_spec, parse_spec

GRID = 'instances = [{ generator = "grid", m = 50 }]\n'


def instance(keys):
    return f"instances = [{{ {keys} }}]"


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("", "instances: there are none"),
        (GRID + "version = 2", "version: this mwmlab reads"),
        (GRID + "seed = 1", "seed: there is no such key; did you mean 'seeds'?"),
        (GRID + "seeds = [0, -1]", "seeds[1]: expected a whole number"),
        (GRID + "seeds = []", "seeds: the list is empty"),
        (GRID + "repeats = true", "repeats: expected a whole number"),
        (GRID + "limits = 5", "limits: expected a table"),
        (GRID + "limits.seconds = nan", "limits.seconds: expected a number above 0"),
        (GRID + "limits.memory = 1", "limits.memory: there is no such key"),
        (GRID + 'algorithms = ["exact", "gredy"]', "algorithms[1]: there is no algorithm 'gredy'"),
        (GRID + "algorithms = [{ epsilon = 0.1 }]", "algorithms[0].name: the algorithm's name"),
        (GRID + 'algorithms = [{ name = "greedy", epsilon = 0.1 }]', "algorithms[0].epsilon: gre"),
        (GRID + 'algorithms = [{ name = "scaling", epsilon = [0.1, 2] }]', "algorithms[0].epsilon"),
        (GRID + 'algorithms = [{ name = "scaling", x = 0 }]', "algorithms[0].x: x must be"),
        (GRID + 'algorithms = [{ name = "roma", seed = 1 }]', "algorithms[0].seed: an algorithm"),
        (GRID + 'algorithms = ["absent:solve"]', "algorithms[0]: cannot import absent:solve"),
        (instance("m = 5"), "instances[0]: an instance needs"),
        (instance('generator = "grid"'), "instances[0]: a generator needs a size"),
        (instance('generator = "gird", m = 5'), "instances[0].generator: there is no family"),
        (instance('generator = "grid", m = [5, 1.5]'), "instances[0].m[1]: expected a whole"),
        (instance('generator = "grid", m = 5, k = 2'), "instances[0].k: grid takes no 'k'"),
        (instance('generator = "grid", m = 5, weights = "x"'), "instances[0].weights: there is"),
        (instance('generator = "gnm", m = 1e6, n = 1000'), "instances[0].m: 1,000 vertices cannot"),
        (instance('file = "absent.mtx"'), "instances[0].file: there is no file or folder"),
        (instance('file = "a", m = 5'), "instances[0].m: there is no such key"),
        (instance('file = "a", options.colums = "1"'), "instances[0].options.colums: there is"),
        (instance('file = "suitesparse:../x"'), "instances[0].file: write a SuiteSparse matrix"),
    ],
)
def test_a_mistake_is_reported_with_its_key(spec, message, tmp_path):
    with pytest.raises(InputError, match="^" + re.escape(message)):
        parse_spec(spec, tmp_path)


def test_broken_toml_names_the_file_and_the_line(tmp_path):
    (tmp_path / "s.toml").write_text("seeds = [1]\nrepeats = = 2\n")
    with pytest.raises(InputError, match=r"s\.toml: .*line 2"):
        load_spec(str(tmp_path / "s.toml"))


def test_lists_are_swept_and_a_run_asked_for_twice_is_planned_once():
    spec = """
        seeds = [3, 4]
        algorithms = ["certified", { name = "certified", epsilon = [0.01, 0.5] }]
        instances = [
            { generator = ["grid", "gnm"], m = [50, 1e2] },
            { generator = "grid", m = 50, seeds = 3, algorithms = "greedy" },
            { file = "networkx:karate", algorithms = ["greedy", "two-thirds"] },
        ]
    """
    jobs = plan(parse_spec(spec, Path()))
    assert len(jobs) == 2 * 2 * 2 + 1
    labels = [run.variant.label for run in jobs[0].runs]
    assert labels == ["certified epsilon=0.01", "certified epsilon=0.5", "greedy"]
    seeds = [(run.variant.name, run.seed) for run in jobs[-1].runs]
    assert seeds == [("greedy", 3), ("two-thirds", 3), ("two-thirds", 4)]


def test_graphs_alone_get_every_algorithm_and_join_a_named_spec(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "g.edges").write_text("0 1 5\n")
    graphs = [str(tmp_path / "a"), str(tmp_path / "b" / "g.edges")]
    jobs = plan(load_spec(None, graphs))
    assert len({job.instance.name for job in jobs}) == 2
    installed = {name for name, algorithm in ALGORITHMS.items() if not algorithm.missing()}
    assert {run.variant.name for run in jobs[0].runs} == installed - {"scipy", "cardinality"}

    sizes = [job.instance.size for job in plan(load_spec("full", graphs))]
    assert max(sizes) == 10**7
    assert sizes.count(0) == 2 + 2


def test_the_default_study_has_the_graphs_that_networkx_ships():
    names = {entry.instance.name for entry in load_spec().entries}
    assert {"networkx:karate", "networkx:les-miserables"} <= names


@pytest.mark.parametrize(("usable", "limit"), [(16.3e9, 12), (0.4e9, 0.3)])
def test_the_default_memory_limit_follows_what_may_be_used(usable, limit, monkeypatch, tmp_path):
    monkeypatch.setattr("mwmlab.studies.spec.study_spec.memory_bytes", lambda: usable)
    [entry] = parse_spec('instances = "networkx:karate"', tmp_path).entries
    assert entry.settings.limits.memory_gb == pytest.approx(limit)
