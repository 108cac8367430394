import csv
import io

import pytest

from mwmlab import InputError
from mwmlab.reports.analysis.results import load_results
from mwmlab.reports.publishing import sections_of
from mwmlab.reports.writers.csv_files import runs_as_csv
from tests.reports.synthetic import prose

MINE = """
import time
from mwmlab import match
from mwmlab.kernels.threads import Team
import dataclasses, mwmlab

def wrapper(graph):
    greedy = mwmlab.ALGORITHMS["greedy"]
    def solve(graph):
        return dataclasses.replace(greedy.solve(graph), counters={"team": Team().size})
    return match(graph, dataclasses.replace(greedy, solve=solve))

def hidden_threads(graph):
    "Charges the process three times its wall time, as three busy threads on free cores would."
    started, honest = time.perf_counter(), time.process_time
    time.sleep(0.1)
    extra = 2.9 * (time.perf_counter() - started)
    time.process_time = lambda: honest() + extra
    return []
"""


def test_each_run_has_one_thread_unless_its_name_says_otherwise(study, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    rows = study("""
        algorithms = [
            "suitor", "mine:wrapper", "mine:hidden_threads", "exact",
            { name = ["exact", "certified"], threads = 2 },
        ]
        instances = [{ generator = "random", m = 2000 }]
    """)
    stored = csv.DictReader(io.StringIO(runs_as_csv(rows)))
    assert [row["threads"] for row in stored] == list("113122")
    assert rows[1]["counters"] == {"team": 1}
    results = load_results(tmp_path / "out")
    assert results.runs["variant"].tolist() == [
        *("suitor", "mine:wrapper", "mine:hidden_threads (threads = 3)", "exact"),
        *("exact (threads = 2)", "certified (threads = 2)"),
    ]
    assert "one thread, unless its name gives the threads" in prose(sections_of(results)[0].blocks)


def test_a_sequential_algorithm_takes_no_threads(study):
    with pytest.raises(InputError, match="greedy takes no option 'threads'"):
        study('algorithms = [{ name = "greedy", threads = 2 }]\ninstances = ["networkx:karate"]')
