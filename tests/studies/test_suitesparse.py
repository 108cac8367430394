import http.server
import io
import random
import tarfile
import threading

import pytest

from mwmlab import InputError
from mwmlab.studies.spec import suitesparse

MATRIX = b"%%MatrixMarket matrix coordinate integer symmetric\n4 4 3\n2 1 2\n3 2 3\n4 3 2\n"


def archive(members):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:gz") as tar:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))
    return content.getvalue()


@pytest.fixture
def requests(tmp_path, monkeypatch):
    """Serves a small collection on loopback, and lists the paths that were asked for."""
    files = {
        "/HB/path.tar.gz": archive({"path/path_b.mtx": b"other", "path/path.mtx": MATRIX}),
        "/HB/cut.tar.gz": archive({"cut/cut.mtx": random.Random(0).randbytes(99_000)})[:50_000],
        "/HB/page.tar.gz": b"<html>moved</html>",
        "/HB/empty.tar.gz": archive({"README": b""}),
    }
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200 if self.path in files else 404)
            self.end_headers()
            self.wfile.write(files.get(self.path, b""))

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("MWMLAB_SUITESPARSE_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(suitesparse, "cache_root", lambda: tmp_path / "cache")
        yield asked
        server.shutdown()


def test_a_matrix_is_downloaded_once(requests, study):
    for _ in range(2):
        [row] = study('instances = ["suitesparse:HB/path"]\nalgorithms = "greedy"')
        assert (row["instance"], row["weight"], row["optimum"]) == ("suitesparse:HB/path", 3, 4)
    assert requests == ["/HB/path.tar.gz"]


@pytest.mark.parametrize("name", ["absent", "cut", "page", "empty"])
def test_a_failed_download_leaves_nothing_in_the_cache(name, requests, tmp_path):
    with pytest.raises(InputError, match=f"cannot download .*/HB/{name}.tar.gz"):
        suitesparse.fetch(f"HB/{name}")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
