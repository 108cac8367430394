"""Finds the files that a user's code depends on, by reading it and without running it."""

import ast
import contextlib
import functools
import importlib.machinery
import importlib.util
import itertools
import os
import re
import shutil
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...graphs import InputError
from ..fingerprints import CODE_SUFFIXES, code_in, library_versions

_SCRIPT_SUFFIXES = {".sh", ".jl", ".r", ".js", ".pl", ".rb", ".jar", ".class", ".dll", ".dylib"}
_BETWEEN_WORDS = re.compile(r"""[\s=;:,|&<>()"'`]+""")
_LONGEST_SCRIPT = 1 << 20


def imported_files(modules: Iterable[str], folders: Sequence[Path] = ()) -> list[Path]:
    """The code of the modules and of all that they import, from `folders` or from `sys.path`.

    An installed package counts, but what it imports does not: that would be all of site-packages.
    """
    files: dict[Path, None] = {}
    names, seen = list(modules), set()
    while names:
        name = names.pop().partition(".")[0]
        if name not in seen:
            seen.add(name)
            for path in _files_of(name, folders):
                files[path] = None
                names.extend([] if is_installed(path) else _imports(path))
    return sorted(files)


def command_files(words: Sequence[str], folder: Path) -> tuple[list[Path], list[Path]]:
    """The code that a command runs, and the other files that it names."""
    program = find_program(words[0], folder)
    named = list(_named_files(words[1:], folder))
    code = dict.fromkeys([*filter(None, [program]), *filter(_is_code, named)])
    modules = [module for flag, module in itertools.pairwise(words) if flag == "-m"]
    code |= dict.fromkeys(path for path in imported_files(modules, [folder]) if _is_own(path))
    unread = list(code)
    while unread:
        found = [path for path in _called_by(unread.pop(), folder) if path not in code]
        code |= dict.fromkeys(found)
        unread += found
    return list(code), [path for path in named if path not in code]


def find_program(name: str, folder: Path) -> Path | None:
    """As a shell would: a name with a slash from the folder, and any other from PATH."""
    found = shutil.which(str(folder / name) if os.sep in name else name)
    return Path(found).absolute() if found else None


def watched_files(pattern: str, folder: Path) -> list[Path]:
    """A file, all files in a folder, or those that match a pattern such as `src/*.cpp`."""
    path = folder / Path(pattern).expanduser()
    found = [path] if path.exists() else Path(path.anchor).glob(str(path.relative_to(path.anchor)))
    files = [
        file
        for place in found
        for file in (place.rglob("*") if place.is_dir() else [place])
        if file.is_file() and "__pycache__" not in file.parts
    ]
    if not files:
        raise InputError(f"there is no file {path}")
    return sorted(files)


def is_installed(path: Path) -> bool:
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return in_packages or path.is_relative_to(_standard_library())


@functools.cache
def _standard_library() -> str:
    return sysconfig.get_path("stdlib")


def _is_own(path: Path) -> bool:
    return not is_installed(path)


def _is_code(path: Path) -> bool:
    return path.suffix.lower() in CODE_SUFFIXES | _SCRIPT_SUFFIXES or os.access(path, os.X_OK)


def _named_files(words: Iterable[str], folder: Path) -> Iterator[Path]:
    """Also those inside a word, as in `--model=a.bin` or the text after `sh -c`."""
    for word in words:
        for part in dict.fromkeys([word, *_BETWEEN_WORDS.split(word)]):
            if os.path.isfile(folder / part):
                yield folder / part


def _called_by(path: Path, folder: Path) -> list[Path]:
    """What a script imports, and the code whose path it spells out."""
    with contextlib.suppress(OSError, ValueError):
        if _is_own(path) and path.stat().st_size < _LONGEST_SCRIPT:
            text = path.read_text("utf-8")
            if path.suffix == ".py" or re.match("#!.*python", text):
                return list(filter(_is_own, imported_files(_imports(path), [path.parent])))
            if path.suffix == ".sh" or text.startswith("#!"):
                return list(filter(_is_code, _named_files([text], folder)))
    return []


def _files_of(name: str, folders: Sequence[Path]) -> list[Path]:
    # A study's keys hold the versions of these libraries already.
    if name in library_versions():
        return []
    try:
        spec = importlib.machinery.PathFinder.find_spec(name, list(map(str, folders)))
        spec = spec or (None if name in sys.stdlib_module_names else importlib.util.find_spec(name))
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    if spec.submodule_search_locations:
        return [path for place in spec.submodule_search_locations for path in code_in(Path(place))]
    return [Path(spec.origin)] if spec.has_location and spec.origin else []


def _imports(path: Path) -> Iterator[str]:
    try:
        tree = ast.parse(path.read_bytes() if path.suffix in (".py", "") else b"")
    except (SyntaxError, ValueError, OSError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module
