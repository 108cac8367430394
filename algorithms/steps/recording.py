"""Runs an algorithm once more, watched, and closes its story with the result."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...graphs import Graph
from ...graphs.text import counted
from ..counted_edges import edges_that_count
from ..match import match
from ..registry import ALGORITHMS
from ..result import Result
from .exact import ExactNarrator
from .local import GreedyNarrator, ThreeQuartersNarrator
from .relaxed import LinearScalingNarrator, ScalingNarrator, SmallWeightNarrator
from .step import Step, pairs_of
from .story import Story, TooLongError
from .watching import watched_copy
from .wording import number

NARRATORS: dict[str, Callable[[Story], Any]] = {
    "small-weight": SmallWeightNarrator,
    "scaling": ScalingNarrator,
    "three-quarters": ThreeQuartersNarrator,
    "linear-scaling": LinearScalingNarrator,
    "greedy": GreedyNarrator,
    "exact": ExactNarrator,
}


def record(graph: Graph, options: dict[str, Any], result: Result) -> Story:
    """The steps by which `match`, with these options, came to its result."""
    algorithm, pairs = ALGORITHMS[result.algorithm], pairs_of(result.mate.tolist())
    story = Story(edges_that_count(graph, result.objective, result.cutoff), result.objective)
    solve = watched_copy(algorithm.solve, NARRATORS[algorithm.name](story).watchers())
    options = {**options, "objective": result.objective}
    try:
        match(graph, replace(algorithm, solve=solve), **options)
    except TooLongError:
        story.stage, state = "The rest", Step(weights=story.weights, matching=pairs)
        opening = f"The run goes on beyond these {len(story.steps):,} steps, unrecorded, and ends"
    else:
        state, opening = story.last, "The algorithm ends"
        assert list(state.matching) == pairs, "the steps do not lead to the result"
    text = f"{opening} with {_outcome(result)}."
    story.steps.append(replace(state, kind="end", text=text, stage=story.stage, focus=()))
    return story


def _outcome(result: Result) -> str:
    text = f"{counted(result.size, 'pair')} of total weight {number(result.weight)}"
    if 0 < result.guarantee < 1:
        text += f", which its theorem puts at {number(result.guarantee)} of the optimum or more"
    if result.upper_bound is None:
        return text
    is_any_size = not result.objective.puts_size_first and result.required_size is None
    duals = "the duals" if result.guarantee == 1 else "the duals, raised to cover every edge fully,"
    return (
        f"{text}, and {duals} prove that no matching{'' if is_any_size else ' of that size'} weighs"
        f" {'less' if result.objective.minimises else 'more'} than {number(result.upper_bound)}"
    )
