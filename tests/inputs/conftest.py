import warnings
from pathlib import Path
from typing import NamedTuple

import pytest

import mwmlab


@pytest.fixture(params=["copied", "mapped"])
def read(request, tmp_path, monkeypatch):
    """Read a graph from the given text or bytes, as a small file is read and as a large one."""
    if request.param == "mapped":
        monkeypatch.setattr("mwmlab.inputs.formats.source._WORTH_MAPPING", 0)

    def read_content(content, name="graph.txt", **options):
        path = tmp_path / name
        path.unlink(missing_ok=True)  # an earlier error may still hold it mapped
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return mwmlab.read_graph(path, **options)

    return read_content


class Outcome(NamedTuple):
    weight: int | float
    warning: str
    graph: mwmlab.Graph


@pytest.fixture
def solved(tmp_path):
    """The optimum of a source, and all warnings on the way. In a text, " / " parts the lines."""

    def solve(source, objective="min-weight-max-size", name="table.csv", **options):
        convert = mwmlab.as_graph
        if isinstance(source, str):
            (tmp_path / name).write_text(source.replace(" / ", "\n") + "\n", "utf-8")
            source = tmp_path / name
        if isinstance(source, Path):
            convert = mwmlab.read_graph
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", mwmlab.InputWarning)
            graph = convert(source, **options)
            result = mwmlab.match(graph, objective=objective)
        said = [str(one.message) for one in caught]
        return Outcome(result.weight, "; ".join(dict.fromkeys(said)), graph)

    return solve
