"""Small cases for every algorithm and reader. As a program, it prints their answers."""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import mwmlab
from mwmlab.graphs.construction.text_labels import number_texts

GRAPHS = [("random", 120), ("ties", 120), ("log-uniform", 60), ("nested-blossoms", 40)]


def solved(name):
    algorithm = mwmlab.ALGORITHMS[name]
    graphs = [mwmlab.generate(family, m=m) for family, m in GRAPHS]
    graphs.append(mwmlab.generate("gnm", n=12, m=40, weights="uniform-real"))
    found = []
    for graph in graphs:
        for objective in algorithm.objectives:
            try:
                result = mwmlab.match(graph, name, objective=objective, threads=1)
            except (mwmlab.NotApplicableError, mwmlab.InfeasibleError) as error:
                found.append(str(error))
            else:
                mwmlab.verify(graph, result)
                found.append((result.mate.tolist(), result.upper_bound, result.counters))
    assert any(isinstance(outcome, tuple) for outcome in found)
    return found


def read(suffix, weights):
    graph = mwmlab.generate("gnm", m=60, weights=weights, scale=2**53)
    with tempfile.TemporaryDirectory() as folder:
        mwmlab.write_graph(graph, path := Path(folder, f"graph.{suffix}"))
        graph = mwmlab.read_graph(path)
    return graph.u.tolist(), graph.v.tolist(), graph.weight.tolist()


def labelled():
    texts = [f"{'a long label, ' * (number % 2)}é{number % 31}" for number in range(100)]
    numbers, labels = number_texts([texts, texts[::-1]])
    return np.array(numbers).tolist(), labels, number_texts([["a", 1]])


BUILT_IN = [name for name, entry in mwmlab.ALGORITHMS.items() if not entry.peer]
CASES = {name: partial(solved, name) for name in BUILT_IN} | {"labels": labelled}
CASES |= {suffix: partial(read, suffix, "uniform") for suffix in ("mtx", "graph", "dimacs", "csv")}
CASES |= {f"real {suffix}": partial(read, suffix, "uniform-real") for suffix in ("mtx", "csv")}


def file_of_traced_kernel():
    files = {}
    sys.settrace(lambda frame, *_: files.update({frame.f_code.co_name: frame.f_code.co_filename}))
    mwmlab.match([(0, 1, 1)], "greedy")
    sys.settrace(None)
    return files["_take_free_edges"]


if __name__ == "__main__":
    found = {name: repr(case()) for name, case in CASES.items()}
    found["traced"] = file_of_traced_kernel()
    found["loaded the compiler"] = "llvmlite" in sys.modules
    print(json.dumps(found))
