"""Digests of everything that a stored result depends on, so that a stale one is never reused.

Every run depends on the graph's recipe or file, the objective, parameters, seed, repeats and
limits, the library versions, and our readers, generators and algorithms.

A user's function or generator adds its module and what that imports from any folder, the installed
packages that those import, and the shared libraries and programs that it was seen to load or start.
A program adds its executable, the files that the command names unless it writes them, what its
Python scripts import, and the programs whose paths its shell scripts spell out.
"""

import functools
import hashlib
import importlib.metadata
import importlib.util
import json
from collections.abc import Iterable
from pathlib import Path

from ..graphs import InputError

CODE_SUFFIXES = {".py", ".cpp", ".so", ".pyd"}


class ChangedError(InputError):
    """A worker found another file or other code than the study was planned with."""

    def __str__(self) -> str:
        return (
            f"{self.args[0]} is not the same for the worker as when the study was planned; "
            "run it again, and on a cluster give every worker the same files and code"
        )


def digest(*parts: object) -> str:
    text = json.dumps(parts, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def file_digest(path: Path) -> str | None:
    """None for a file that is gone or cannot be read."""
    try:
        return _content_digest(path, stamp(path))
    except OSError:
        return None


def files_digest(paths: Iterable[Path]) -> str:
    """It does not change when the folder that holds the files moves."""
    return digest([(path.name, file_digest(path)) for path in paths])


def stamp(path: Path) -> tuple[int, ...] | None:
    """What changes whenever a file is written, even if its date is then put back."""
    try:
        facts = path.stat()
    except OSError:
        return None
    return facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns


@functools.cache
def package_digest(*subpackages: str) -> str:
    """A digest of some of mwmlab's own folders."""
    specs = [importlib.util.find_spec(f"mwmlab.{name}") for name in subpackages]
    folders = [Path(spec.origin).parent for spec in specs if spec and spec.origin]
    return files_digest(path for folder in folders for path in code_in(folder))


@functools.cache
def library_versions() -> dict[str, str]:
    """The installed versions of the libraries that can change a graph, a matching or a time."""
    versions = {}
    for name in ("mwmlab", "numpy", "numba", "scipy", "networkx", "rustworkx", "networkit"):
        try:
            versions[name] = importlib.metadata.version(name)
        except importlib.metadata.PackageNotFoundError:
            continue
    return versions


def code_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in CODE_SUFFIXES)


@functools.lru_cache(maxsize=1 << 14)
def _content_digest(path: Path, _stamp: object) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
