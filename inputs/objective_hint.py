"""The objective for someone who gave none."""

import re
from collections.abc import Callable

from ..graphs import Graph
from ..graphs.notes import holds_choices, warn
from .spelling import option

_MINIMISING = "min-weight-max-size"
_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_BETTER_WHEN_SMALL = re.compile(r"(edge|arc|total)?(cost|dist|distance|length)s?|km|miles|rank")


def default_objective(graph: Graph, say: Callable[[str], None] = warn) -> str:
    """Ranks are minimised. So would costs, distances and lengths be, which `say` is told."""
    if graph.weight_name is None:
        return "max-weight"
    if holds_choices(graph):
        return _MINIMISING
    words = (word.lower() for word in _WORDS.findall(graph.weight_name))
    if word := next(filter(_BETTER_WHEN_SMALL.fullmatch, words), None):
        way_out = option("objective", _MINIMISING)
        say(f"maximising the {word}, as no objective was given; {way_out} minimises")
    return "max-weight"
