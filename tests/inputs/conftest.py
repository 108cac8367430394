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
