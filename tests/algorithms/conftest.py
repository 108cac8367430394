import pytest

from mwmlab.algorithms.tuning import blossom as tuning


@pytest.fixture(params=["as-tiny", "as-large"])
def both_ways(request, monkeypatch):
    """Graphs that brute force can solve would otherwise never meet the auction."""
    if request.param == "as-large":
        monkeypatch.setattr(tuning, "TINY_VERTICES", -1)
