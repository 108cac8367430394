"""How a caller's object or file becomes a `Graph`, and how a graph is written."""

from .conversion import as_graph
from .formats.reading import read_graph
from .formats.writing import write_graph

__all__ = ["as_graph", "read_graph", "write_graph"]
