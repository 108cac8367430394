import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mwmlab.graphs.atomic import atomic_writer, write_atomically
from mwmlab.graphs.text import csv_restored, csv_safe, terminal_safe


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "kept"
    path.write_text("old")

    def interrupted():
        with atomic_writer(path) as file:
            file.write(b"half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_write_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, "new")
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)


@settings(derandomize=True, deadline=None)
@given(st.text("=+-@' \t\n;1a"))
def test_no_cell_starts_a_formula_and_each_can_be_restored(text):
    cell = csv_safe(text)
    assert csv_restored(cell) == text
    assert not cell.lstrip().startswith(("=", "@"))
    assert not cell.startswith(("+", "-")) or cell[1:].isdigit()


def test_control_codes_are_spelled_out():
    assert terminal_safe("é\x1b]0;x\x07\n\u202e") == "é\\x1b]0;x\\x07\\n\\u202e"
