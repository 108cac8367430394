"""Maps the source folders onto the package `mwmlab`. The rest is in pyproject.toml."""

from setuptools import find_packages, setup

SUBPACKAGES = ["algorithms", "generators", "graphs", "kernels", "reports", "studies"]
FOLDERS = {"mwmlab": "api"} | {f"mwmlab.{name}": name for name in SUBPACKAGES}

setup(
    package_dir=FOLDERS,
    packages=[
        *FOLDERS,
        *(f"{name}.{inner}" for name, folder in FOLDERS.items() for inner in find_packages(folder)),
    ],
)
