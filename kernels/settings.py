"""The settings of Numba that we honour, read without importing it."""

import os
import sys

_CHANGE_THE_CODE = ("OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO", "ENABLE_AVX")


def text(name: str) -> str | None:
    return os.environ.get(f"NUMBA_{name}")


def is_on(name: str) -> bool:
    """Once Numba is imported, a program may have changed the setting there."""
    configuration = getattr(sys.modules.get("numba"), "config", None)
    if hasattr(configuration, name):
        return bool(getattr(configuration, name))
    return (text(name) or "0").strip().lstrip("0").isdigit()


def those_that_change_code() -> list[object]:
    return [is_on("BOUNDSCHECK"), *map(text, _CHANGE_THE_CODE)]
