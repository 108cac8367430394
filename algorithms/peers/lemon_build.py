"""Compiles our shim around LEMON's headers, once, into the cache."""

import functools
import hashlib
import os
import platform
import shlex
import subprocess
import tempfile
from pathlib import Path

from ...kernels.cache_folder import cache_root
from .child import run_child

_SOURCE = Path(__file__).with_name("lemon_shim.cpp")
_FLAGS = ["-std=c++14", "-O3", "-DNDEBUG", "-pthread", "-w"]
_ADVICE = "it needs a C++ compiler and LEMON's headers; on Debian, `apt install g++ liblemon-dev`"


def missing() -> str | None:
    """How to install what the shim needs, or None when it is built or can be."""
    return None if os.path.exists(_program()) or _finds_headers(_compiler()) else _ADVICE


def shim() -> Path:
    """The compiled program."""
    program = _program()
    if not program.exists():
        program.parent.mkdir(parents=True, exist_ok=True)
        # Built aside and renamed, so that nobody runs a half-written program.
        with tempfile.TemporaryDirectory(dir=program.parent) as folder:
            built = Path(folder, program.name)
            command = [*_compiler(), *_FLAGS, str(_SOURCE), "-o", str(built)]
            run_child("compiling the shim for lemon", command)
            built.replace(program)
    return program


def _program() -> Path:
    recipe = _SOURCE.read_bytes() + repr((_FLAGS, platform.system(), platform.machine())).encode()
    return cache_root() / "peers" / f"lemon-{hashlib.sha256(recipe).hexdigest()[:16]}"


def _compiler() -> tuple[str, ...]:
    return tuple(shlex.split(os.environ.get("CXX") or "c++"))


@functools.cache
def _finds_headers(compiler: tuple[str, ...]) -> bool:
    probe = b"#include <lemon/config.h>\n"
    try:
        command = [*compiler, "-E", "-x", "c++", "-"]
        subprocess.run(command, input=probe, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return False
    return True
