"""Programs written against a release keep working. Add one for a new release; never edit one."""

import pytest

from tests.compatibility import program_for_0_1


@pytest.mark.parametrize("part", program_for_0_1.PARTS)
def test_a_program_for_release_0_1(part, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    part()
