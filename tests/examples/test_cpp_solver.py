import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "cpp_solver"


@pytest.mark.skipif(not shutil.which("c++") or sys.platform == "win32", reason="needs c++ and sh")
def test_the_script_reports_on_the_solver_and_stops_a_regression(tmp_path):
    for name in ("study.toml", "ci.sh"):
        shutil.copy(EXAMPLE / name, tmp_path)
    shutil.copy(EXAMPLE / "solver.cpp", tmp_path / "earlier.cpp")
    # Still within its guarantee, but the sweeps now gain nothing.
    source = (EXAMPLE / "solver.cpp").read_text()
    (tmp_path / "solver.cpp").write_text(source.replace("left > 0", "left > 9"))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        ["sh", "ci.sh", "earlier.cpp"],
        cwd=tmp_path,
        env=os.environ | {"PATH": path, "CHECK_SECONDS": "1"},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, "passed" in run.stdout) == (1, True), run.stdout + run.stderr
    assert "WORSE" in (tmp_path / "after" / "compare.csv").read_text("utf-8")
    assert "greedy + sweeps" in (tmp_path / "before" / "report.html").read_text("utf-8")
    with (tmp_path / "before" / "results.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {row["status"] for row in rows} == {"ok"}
    none, one, four, greedy, _, exact = (float(row["weight"]) for row in rows[:6])
    assert greedy == pytest.approx(none, rel=1e-3)
    assert none < one <= four < exact
