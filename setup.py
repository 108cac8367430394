"""Maps the source folders onto the package `mwmlab`, and compiles the kernels that it ships.

The rest is in pyproject.toml.
"""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, find_packages, setup
from setuptools.command.build_py import build_py

SUBPACKAGES = ["algorithms", "generators", "graphs", "inputs", "kernels", "reports", "studies"]
FOLDERS = {"mwmlab": "api"} | {f"mwmlab.{name}": name for name in SUBPACKAGES}
SHIPS_CODE = os.environ.get("MWMLAB_PRECOMPILE") != "0"


class TaggedByContent(Distribution):
    def has_ext_modules(self) -> bool:
        """A wheel with machine code names its interpreter and its platform."""
        return SHIPS_CODE


class BuildWithMachineCode(build_py):
    def run(self) -> None:
        if self.editable_mode:
            return super().run()
        # What an earlier build left here would go into the wheel.
        site = Path(self.build_lib).resolve()
        shutil.rmtree(site / "mwmlab", ignore_errors=True)
        super().run()
        if SHIPS_CODE:
            precompile(site)


def precompile(site: Path) -> None:
    """If it fails, the package is built all the same, and compiles what it lacks on first use."""
    settings = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    settings["PYTHONPATH"] = os.pathsep.join([str(site), os.environ.get("PYTHONPATH", "")])
    settings.pop("PYTHONOPTIMIZE", None)
    command = [sys.executable, "-B", "-m", "mwmlab.precompile"]
    status = subprocess.run(command, cwd=site, env=settings).returncode
    if status:
        print(f"warning: not all kernels were compiled in advance ({status=})", file=sys.stderr)
    # Windows gives the number of a processor's exception as the status.
    if -status in (signal.SIGSEGV, signal.SIGILL, signal.SIGABRT) or status >= 0xC0000000:
        shipped = site / "mwmlab/kernels/shipped"
        shutil.rmtree(shipped, ignore_errors=True)
        shipped.mkdir()
        (shipped / "crashed").touch()  # for kernels/platforms.py


setup(
    distclass=TaggedByContent,
    cmdclass={"build_py": BuildWithMachineCode},
    package_dir=FOLDERS,
    packages=[
        *FOLDERS,
        *(f"{name}.{inner}" for name, folder in FOLDERS.items() for inner in find_packages(folder)),
    ],
)
