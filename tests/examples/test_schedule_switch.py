import runpy
from pathlib import Path

import pytest

SWITCH = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "schedule_switch.py"))


def test_one_iteration_of_pim_saturates_at_64_percent():
    """Anderson et al. 1993: an input gets no grant with the chance (1 − 1/N)^N."""
    delivered, _ = SWITCH["simulate"]("PIM", "uniform", load=1)
    assert delivered == pytest.approx(1 - (15 / 16) ** 16, abs=0.01)


def test_one_iteration_of_islip_nears_full_throughput():
    """McKeown 1999: under uniform traffic its pointers fall out of step, and stay so."""
    delivered, _ = SWITCH["simulate"]("iSLIP", "uniform", load=1, slots=10_000)
    assert delivered > 0.97


def test_the_plot_has_every_scheduler(tmp_path, monkeypatch):
    monkeypatch.setattr(SWITCH["simulate"], "__defaults__", (20,))
    SWITCH["plot"](str(tmp_path / "delay.svg"))
    drawn = (tmp_path / "delay.svg").read_text()
    assert all(name in drawn for name in ("PIM", "iSLIP", "greedy", "certified", "exact", "Load"))
