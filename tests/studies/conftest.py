import pytest

from mwmlab.reports.analysis.results import load_results
from mwmlab.studies.running.runner import run_study
from mwmlab.studies.spec.study_spec import parse_spec


@pytest.fixture
def study(tmp_path):
    """Runs a spec whose files lie in `tmp_path`, and returns the rows of its results."""

    def run(spec, **options):
        run_study(parse_spec(spec, tmp_path), tmp_path / "out", **options)
        return load_results(tmp_path / "out").rows

    return run
