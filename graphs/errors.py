"""The error that every complaint about input derives from, and the warning beside it."""

import contextlib
import warnings
from collections.abc import Iterator


class InputError(ValueError):
    """A graph, file or option cannot be used. The message names the cause and the place."""


class InputWarning(UserWarning):
    """The input was changed to make a simple undirected graph of it."""


@contextlib.contextmanager
def as_input_error(fault: str) -> Iterator[None]:
    """For a library that fails on a damaged file with errors of many types, or that warns."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{fault}: {' '.join(str(error).split())[:200]}") from None
