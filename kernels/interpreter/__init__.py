"""Runs a kernel as Python, for NUMBA_DISABLE_JIT=1, with the arithmetic of compiled code.

What comes from an argument or a cast wraps around at 64 bits, as in compiled code. Literals and
loop counters alone follow Python's arithmetic. To step over the arithmetic, use
`pdb.Pdb(skip=["mwmlab.kernels.*"])`.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import for_kernel, for_python


def interpreted(function: Callable) -> Callable:
    def call(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return for_python(function(*for_kernel(arguments)))

    return call
