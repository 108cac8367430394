"""What a measurement was made on."""

import contextlib
import functools
import platform
import subprocess
from pathlib import Path
from typing import Any

import psutil

from ..fingerprints import digest, library_versions


@functools.cache
def hardware() -> dict[str, Any]:
    return {
        "processor": _processor(),
        "cores": psutil.cpu_count(),
        "memory_gb": round(psutil.virtual_memory().total / 1e9),
        "system": f"{platform.system()} {platform.machine()}",
    }


@functools.cache
def machine_record() -> dict[str, Any]:
    facts = {
        **hardware(),
        "python": platform.python_version(),
        "libraries": library_versions(),
        "commit": _commit(),
    }
    return {"record": "machine", "key": digest(facts), **facts}


def _processor() -> str:
    with contextlib.suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _commit() -> str | None:
    """The commit of the checkout that mwmlab runs from, or None for an installed copy."""
    checkout = Path(__file__).resolve().parents[2]
    if not (checkout / ".git").exists():
        return None
    command = ["git", "-C", str(checkout), "describe", "--always", "--dirty", "--exclude=*"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
