"""From the arguments of `match` to a `Problem`, which is checked here once."""

import numbers
from typing import Any

import numpy as np

from ..graphs import Graph, InputError
from ..graphs.arguments import whole_number
from ..graphs.notes import holds_choices, warn
from ..graphs.text import quoted
from .counted_edges import edges_that_count
from .counts_by_vertex import counts_by_vertex, for_columns
from .errors import InfeasibleError, label_phrase
from .objective import Objective
from .problem import Capacities, Problem


def posed_problem(
    graph: Graph, objective: Objective, size: Any, capacity: Any, minimum: Any, cutoff: Any
) -> Problem:
    """Raises `InputError` if the arguments contradict one another or the graph."""
    capacities = None
    if capacity is not None or minimum is not None:
        capacities = _capacities(graph, objective, capacity, minimum)
    if size is not None:
        size = whole_number("size", size, least=0)
        places = graph.n if capacities is None else int(capacities.most.sum())
        if objective == Objective.MIN_WEIGHT_PERFECT and 2 * size != places:
            what = "vertices" if capacities is None else "places"
            raise InputError(
                f"size={size} is no perfect matching of {places:,} {what};"
                " the objective min-weight-max-size takes any size"
            )
    if cutoff is not None:
        cutoff = _checked_cutoff(cutoff)
    return Problem(edges_that_count(graph, objective, cutoff), objective, size, capacities, cutoff)


def _checked_cutoff(cutoff: Any) -> int | float:
    if isinstance(cutoff, bool) or not isinstance(cutoff, numbers.Real) or cutoff != cutoff:
        raise InputError(f"cutoff must be a number, not {quoted(cutoff)}")
    return int(cutoff) if isinstance(cutoff, numbers.Integral) else float(cutoff)


def _capacities(
    graph: Graph, objective: Objective, capacity: Any, minimum: Any
) -> Capacities | None:
    """None if they say no more than a matching does."""
    most = counts_by_vertex(graph, "capacity", capacity, default=1)
    least = counts_by_vertex(graph, "minimum", minimum, default=0)
    # One table usually gives both, and then leaves the same vertices out of both.
    for omission in most.omissions or least.omissions:
        warn(omission)
    if holds_choices(graph) and isinstance(capacity, numbers.Real) and float(capacity) > 1:
        warn(
            "that capacity lets each person have several options too;"
            f" {for_columns('capacity', capacity)} is for the options alone"
        )
    for label, count in least.strangers.items():
        if count:
            raise InfeasibleError(
                f"{label_phrase(label)} has a minimum of {count:,}, but the input never names it"
            )
    labels = graph.labels or range(graph.n)
    if len(endless := np.flatnonzero(least.counts == Capacities.UNLIMITED)):
        raise InputError(f"the minimum of {label_phrase(labels[endless[0]])} cannot be unlimited")
    if len(above := np.flatnonzero(least.counts > most.counts)):
        vertex = above[0]
        raise InputError(
            f"the minimum of {label_phrase(labels[vertex])}, {least.counts[vertex]:,}, is above"
            f" its capacity of {most.counts[vertex]:,}"
        )
    if objective != Objective.MIN_WEIGHT_PERFECT:
        is_plain = (most.counts == 1).all() and not least.counts.any()
        return None if is_plain else Capacities(most.counts, least.counts)
    if len(endless := np.flatnonzero(most.counts == Capacities.UNLIMITED)):
        raise InputError(
            f"{objective} fills every capacity, and that of {label_phrase(labels[endless[0]])} is"
            " unlimited; the objective min-weight-max-size fills as many places as it can"
        )
    return None if (most.counts == 1).all() else Capacities(most.counts, most.counts)
