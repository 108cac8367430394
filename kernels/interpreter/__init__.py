"""Runs a kernel as Python, for NUMBA_DISABLE_JIT=1, with the arithmetic of compiled code."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import for_kernel, for_python


def interpreted(function: Callable) -> Callable:
    def call(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return for_python(function(*for_kernel(arguments)))

    return call
