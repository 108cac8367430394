"""Downloads matrices of the SuiteSparse Matrix Collection, once, into the cache."""

import http.client
import os
import re
import shutil
import tarfile
import urllib.request
import zlib
from pathlib import Path

from ...graphs import InputError
from ...graphs.atomic import atomic_writer
from ...kernels.cache_folder import cache_root

_COLLECTION = "https://sparse.tamu.edu/MM"
_NAME = re.compile(r"\w[\w.+-]*/\w[\w.+-]*", re.ASCII)
_PATIENCE_SECONDS = 60
_BROKEN_DOWNLOAD = (OSError, EOFError, tarfile.TarError, zlib.error, http.client.HTTPException)


def fetch(name: str) -> Path:
    """The Matrix Market file of `GROUP/NAME`."""
    if not _NAME.fullmatch(name):
        raise InputError(f"write a SuiteSparse matrix as suitesparse:GROUP/NAME, not {name!r}")
    path = cache_root() / "suitesparse" / f"{name}.mtx"
    if not path.exists():
        collection = os.environ.get("MWMLAB_SUITESPARSE_URL") or _COLLECTION
        address = f"{collection.rstrip('/')}/{name}.tar.gz"
        try:
            _download(address, path)
        except _BROKEN_DOWNLOAD as error:
            raise InputError(f"cannot download {address}: {error}") from None
    return path


def _download(address: str, path: Path) -> None:
    """Copy one member out of the archive as it arrives. No name in it is used as a path."""
    with (
        urllib.request.urlopen(address, timeout=_PATIENCE_SECONDS) as response,
        tarfile.open(fileobj=response, mode="r|gz") as archive,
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
                return
    raise OSError(f"the archive holds no {path.name}")
