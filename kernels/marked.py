"""The type of the functions that are marked for compiling."""

import functools
from collections.abc import Callable
from typing import Any


class Marked(functools.partial):
    """A function that compiled code can call. A `partial` passes calls on without a frame."""

    __wrapped__: Callable
    __qualname__: str
    options: dict[str, bool]

    def __reduce__(self) -> Any:
        return self.__qualname__
