"""The model of a graph: edge lists, matrices, points and partitions, with labels and weights."""

from importlib import import_module
from typing import Any

from .errors import InputError, InputWarning
from .graph import Graph

__all__ = ["Graph", "InputError", "InputWarning"]


def __getattr__(name: str) -> Any:
    """Released programs may take the readers from here. Nothing in the package does."""
    if name not in ("as_graph", "read_graph", "write_graph"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("mwmlab"), name)
