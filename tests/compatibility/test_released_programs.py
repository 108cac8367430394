"""Programs written against a release keep working. Add one for a new release; never edit one."""

import pytest

import mwmlab
from tests.compatibility import program_for_0_1


@pytest.mark.parametrize("part", program_for_0_1.PARTS)
def test_a_program_for_release_0_1(part, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    part()


def test_the_readers_are_still_found_in_graphs():
    from mwmlab.graphs import as_graph, read_graph, write_graph

    assert (as_graph, read_graph) == (mwmlab.as_graph, mwmlab.read_graph)
    assert write_graph is mwmlab.write_graph
