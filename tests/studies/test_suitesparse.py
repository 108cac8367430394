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


def flipped(name, number):
    """With one bit wrong, anywhere after the header."""
    rng = random.Random(number)
    entries = (
        f"{rng.randrange(1, 99)} {rng.randrange(1, 99)} {rng.random()}\n" for _ in range(200)
    )
    content = bytearray(archive({f"{name}/{name}.mtx": "".join(entries).encode()}))
    content[rng.randrange(10, len(content))] ^= 1 << rng.randrange(8)
    return bytes(content)


@pytest.fixture
def requests(tmp_path, monkeypatch):
    """Serves a small collection on loopback, and lists the paths that were asked for."""
    files = {
        "/HB/path.tar.gz": archive({"path/path_b.mtx": b"other", "path/path.mtx": MATRIX}),
        "/HB/cut.tar.gz": archive({"cut/cut.mtx": random.Random(0).randbytes(99_000)})[:50_000],
        "/HB/page.tar.gz": b"<html>moved</html>",
        "/HB/empty.tar.gz": archive({"README": b""}),
    }
    files["/HB/busy.tar.gz"] = archive({"busy/busy.mtx": MATRIX})
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            if "flip" in self.path:
                name = self.path[4:].partition(".")[0]
                files[self.path] = flipped(name, int(name[4:]))
            if "down" in self.path or ("busy" in self.path and len(asked) < 3):
                self.send_error(503)
                return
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
        monkeypatch.setattr(suitesparse, "_PAUSES_SECONDS", (0, 0, 0))
        yield asked
        server.shutdown()


def test_a_matrix_is_downloaded_once(requests, study):
    for _ in range(2):
        [row] = study('instances = ["suitesparse:HB/path"]\nalgorithms = "greedy"')
        assert (row["instance"], row["weight"], row["optimum"]) == ("suitesparse:HB/path", 3, 4)
    assert requests == ["/HB/path.tar.gz"]


@pytest.mark.parametrize("name", ["absent", "cut", "page", "empty", "down"])
def test_a_failed_download_leaves_nothing_in_the_cache(name, requests, tmp_path):
    with pytest.raises(InputError, match=f"cannot download .*/HB/{name}.tar.gz"):
        suitesparse.fetch(f"HB/{name}")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_no_download_with_a_flipped_bit_is_cached(requests, tmp_path):
    for number in range(100):
        with pytest.raises(InputError, match="cannot download"):
            suitesparse.fetch(f"HB/flip{number}")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_a_busy_server_is_asked_again(requests):
    assert suitesparse.fetch("HB/busy").read_bytes() == MATRIX
    assert len(requests) == 3


@pytest.mark.parametrize(
    ("content", "has_digest", "downloads"),
    [(MATRIX.replace(b"3 2 3", b"3 2 7"), True, 2), (MATRIX[:60], False, 2), (MATRIX, False, 1)],
    ids=["changed", "cut", "whole"],
)
def test_a_damaged_cached_file_is_replaced(content, has_digest, downloads, requests):
    path = suitesparse.fetch("HB/path")
    path.write_bytes(content)
    if not has_digest:
        path.with_name("path.mtx.sha256").unlink()
    assert suitesparse.fetch("HB/path").read_bytes() == MATRIX
    assert len(requests) == downloads
