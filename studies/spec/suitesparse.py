"""Downloads matrices of the SuiteSparse Matrix Collection, once, into the cache.

Only an archive whose checksum holds is cached, a busy server is asked four times, and a damaged
cached file is replaced.
"""

import gzip
import http.client
import logging
import os
import re
import shutil
import tarfile
import time
import urllib.error
import urllib.request
import zlib
from pathlib import Path

from ...graphs import InputError
from ...graphs.atomic import atomic_writer, write_atomically
from ...inputs import read_graph
from ...kernels.cache_folder import cache_root
from ..fingerprints import file_digest

_COLLECTION = "https://sparse.tamu.edu/MM"
_NAME = re.compile(r"\w[\w.+-]*/\w[\w.+-]*", re.ASCII)
_PATIENCE_SECONDS = 60
_PAUSES_SECONDS = (0.5, 2, 6)
_LONGEST_PAUSE_SECONDS = 30
_PASSING_TROUBLE = {429, 500, 502, 503, 504}
_DAMAGED = (
    *(EOFError, ConnectionResetError, gzip.BadGzipFile),
    *(tarfile.TarError, zlib.error, http.client.HTTPException),
)


def fetch(name: str) -> Path:
    """The Matrix Market file of `GROUP/NAME`."""
    if not _NAME.fullmatch(name):
        raise InputError(f"write a SuiteSparse matrix as suitesparse:GROUP/NAME, not {name!r}")
    path = cache_root() / "suitesparse" / f"{name}.mtx"
    if path.exists():
        if _is_intact(path):
            return path
        logging.getLogger(__name__).warning("mwmlab: the cached %s is damaged; replacing it", name)
    collection = os.environ.get("MWMLAB_SUITESPARSE_URL") or _COLLECTION
    address = f"{collection.rstrip('/')}/{name}.tar.gz"
    try:
        _download_patiently(address, path)
    except _DAMAGED as error:
        raise InputError(f"cannot download {address}: it arrives damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot download {address}: {error}") from None
    write_atomically(_digest_file(path), file_digest(path) or "")
    return path


def _digest_file(path: Path) -> Path:
    return path.with_name(f"{path.name}.sha256")


def _is_intact(path: Path) -> bool:
    if _digest_file(path).is_file():
        return _digest_file(path).read_text(errors="replace") == file_digest(path)
    # It was put there by hand, or before digests were kept.
    try:
        with path.open("rb") as file:
            has_banner = file.read(14).lower() == b"%%matrixmarket"
        return has_banner and read_graph(path) is not None
    except (InputError, OSError):
        return False


def _download_patiently(address: str, path: Path) -> None:
    for pause in _PAUSES_SECONDS:
        try:
            return _download(address, path)
        except urllib.error.HTTPError as error:
            if error.code not in _PASSING_TROUBLE:
                raise
            asked = error.headers.get("Retry-After", "")
            error.close()
            time.sleep(min(int(asked), _LONGEST_PAUSE_SECONDS) if asked.isdecimal() else pause)
        except _DAMAGED:
            break
    return _download(address, path)


def _download(address: str, path: Path) -> None:
    """Copy one member out of the archive as it arrives. No name in it is used as a path."""
    with (
        urllib.request.urlopen(address, timeout=_PATIENCE_SECONDS) as response,
        gzip.GzipFile(fileobj=response) as unpacked,
        tarfile.open(fileobj=unpacked, mode="r|") as archive,
    ):
        for member in archive:
            if member.isfile() and member.name.rpartition("/")[2] == path.name:
                path.parent.mkdir(parents=True, exist_ok=True)
                if member.size > shutil.disk_usage(path.parent).free:
                    raise OSError(f"its {member.size:,} bytes do not fit on the disk")
                content = archive.extractfile(member)
                assert content is not None
                with atomic_writer(path) as file:
                    shutil.copyfileobj(content, file)
                    _check_sum(unpacked)
                return
        _check_sum(unpacked)
    raise OSError(f"the archive holds no {path.name}")


def _check_sum(unpacked: gzip.GzipFile) -> None:
    """The checksum stands at the very end, and is compared only when that is read."""
    while unpacked.read(1 << 20):
        pass
