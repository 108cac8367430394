import pytest

from mwmlab.algorithms.blossom import state
from mwmlab.algorithms.duan_pettie import linear_scaling
from mwmlab.algorithms.tuning import blossom as tuning


@pytest.fixture
def crowded_steps(monkeypatch):
    """Hands every step that augments to the depth-first pass, however small the graph."""
    for module in (state, linear_scaling):
        monkeypatch.setattr(module, "step_share", lambda adjacency: 0)
    monkeypatch.setattr(tuning, "TINY_VERTICES", -1)
    monkeypatch.setattr(tuning, "AUCTION_ROUNDS", 0)
    monkeypatch.setattr(tuning, "TREE_BUDGETS", ())
