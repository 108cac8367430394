import pytest

from mwmlab.algorithms.blossom import auction, completion, state, tiny
from mwmlab.algorithms.duan_pettie import linear_scaling


@pytest.fixture
def crowded_steps(monkeypatch):
    """Hands every step that augments to the depth-first pass, however small the graph."""
    for module in (state, linear_scaling):
        monkeypatch.setattr(module, "step_share", lambda adjacency: 0)
    monkeypatch.setattr(tiny, "MOST_VERTICES", -1)
    monkeypatch.setattr(auction, "_ROUNDS", 0)
    monkeypatch.setattr(completion, "_PATIENCES", ())
