"""The model of a graph: edge lists, matrices, points and partitions, with labels and weights."""

from .errors import InputError, InputWarning
from .graph import Graph

__all__ = ["Graph", "InputError", "InputWarning"]
