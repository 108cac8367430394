"""The hint for someone who gave no objective, and whose weights are better when small."""

import re

from ..graphs import Graph
from ..graphs.notes import warn

_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_BETTER_WHEN_SMALL = re.compile(r"(edge|arc|total)?(cost|dist|distance|length)s?|km|miles")


def objective_hint(graph: Graph, way_out: str) -> str | None:
    """One line, if the input calls its weights a cost, a distance or a length."""
    words = (word.lower() for word in _WORDS.findall(graph.weight_name or ""))
    word = next(filter(_BETTER_WHEN_SMALL.fullmatch, words), None)
    return word and f"maximising the {word}, as no objective was given; {way_out} minimises"


def hint_if_maximising(graph: Graph) -> None:
    if graph.weight_name and (hint := objective_hint(graph, 'objective="min-weight-max-size"')):
        warn(hint)
