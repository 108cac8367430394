"""Notes what users' functions turn out to depend on as they run, which no reading of them shows.

That is modules found by a computed name or path, shared libraries, and programs that they start.
"""

import os
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from ..fingerprints import file_digest
from .dependencies import command_files, is_installed
from .functions import Function

_EVENTS = frozenset(["exec", "import", "ctypes.dlopen", "os.system", "subprocess.Popen"])


class Observer:
    """One to a worker process: Python cannot remove an audit hook."""

    def __init__(self) -> None:
        self.user: str | None = None
        self._listening = False
        self._commands: defaultdict[str, set[tuple]] = defaultdict(set)
        self._started: defaultdict[str, set[Path]] = defaultdict(set)
        self._loaded: set[str] = set()
        self._planned: set[Path] = set()
        self._first_seen: dict[Path, str | None] = {}

    def follow(self, function: Function | None) -> None:
        """What happens from now on is the doing of this function, or else our own."""
        self.user = function.name if function else None
        self._planned.update(function.files if function else ())
        if function and not self._listening:
            self._listening = True
            sys.addaudithook(self._hear)

    def digests(self) -> dict[str, str | None]:
        """By path. What is loaded once serves every function, so it counts for them all."""
        if self.user is None:
            return {}
        started = self._started[self.user]
        for words, folder in self._commands.pop(self.user, ()):
            started.update(command_files(words, Path(folder).absolute())[0])
        paths = started | ({Path(name).absolute() for name in self._loaded} - self._planned)
        for path in paths - self._first_seen.keys():
            passing = path.is_relative_to(tempfile.gettempdir())
            ignored = passing or is_installed(path) or _is_ours(path)
            self._first_seen[path] = None if ignored else file_digest(path)
        return {str(path): found for path in sorted(paths) if (found := self._first_seen[path])}

    def _hear(self, event: str, arguments: Any) -> None:
        if event not in _EVENTS or self.user is None:
            return
        if event == "exec":
            self._loaded.add(getattr(arguments[0], "co_filename", ""))
        elif event in ("import", "ctypes.dlopen"):
            if name := arguments[1 if event == "import" else 0]:
                self._loaded.add(os.fsdecode(name))
        elif event == "os.system":
            self._commands[self.user].add((("sh", os.fsdecode(arguments[0])), "."))
        else:
            words = arguments[1] if isinstance(arguments[1], list | tuple) else [arguments[1]]
            folder = os.fsdecode(arguments[2] or ".")
            self._commands[self.user].add((tuple(map(os.fsdecode, words)), folder))


def _is_ours(path: Path) -> bool:
    ours = (module for name, module in list(sys.modules.items()) if name.startswith("mwmlab"))
    return any(getattr(module, "__file__", None) == str(path) for module in ours)
