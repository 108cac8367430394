"""`explain`: run an algorithm on a small graph, and keep its steps."""

import html
import os
from functools import cached_property
from typing import Any

from mwmlab.algorithms import NotApplicableError, Objective, Result, match
from mwmlab.algorithms.match import find_algorithm, take_reading_options
from mwmlab.algorithms.steps.recording import NARRATORS, record
from mwmlab.algorithms.steps.step import Step, named
from mwmlab.algorithms.steps.story import Story
from mwmlab.graphs import Graph, InputError
from mwmlab.graphs.atomic import write_atomically
from mwmlab.graphs.text import counted, quoted
from mwmlab.inputs import as_graph

from .page import page

# A drawing of more cannot be read.
MOST_VERTICES = 64
_NOTEBOOK_HEIGHT = 780


class Explanation:
    """The steps of one run. A notebook shows it as the page that `save` writes.

    Attributes
    ----------
    result
        What `match` returns.
    """

    def __init__(self, graph: Graph, story: Story, result: Result) -> None:
        self._graph, self._story, self.result = graph, story, result

    @cached_property
    def steps(self) -> list[Step]:
        """Each `Step` in the caller's labels. The last holds the result's pairs."""
        return named(self._story.steps, self._graph.labels or range(self._graph.n))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page that steps through a drawing: one HTML file, which needs no network."""
        write_atomically(path, page(self._graph, self._story, self.result))

    def __repr__(self) -> str:
        steps = counted(len(self._story.steps), "step")
        return f"<Explanation in {steps} of the {repr(self.result)[1:]}"

    def _repr_html_(self) -> str:
        """In a frame, so that neither the notebook nor another page shares its styles and keys."""
        content = html.escape(page(self._graph, self._story, self.result))
        return (
            f'<iframe title="The steps of {self.result.algorithm}" sandbox="allow-scripts"'
            f' style="width: 100%; height: {_NOTEBOOK_HEIGHT}px; border: 0"'
            f' srcdoc="{content}"></iframe>'
        )


def explain(graph: Any, algorithm: str = "exact", **options: Any) -> Explanation:
    """Run an algorithm as `match` does, and record each of its steps.

    Parameters
    ----------
    graph
        Anything that `match` takes, with at most 64 vertices.
    algorithm
        `exact`, `small-weight`, `scaling`, `linear-scaling`, `three-quarters` or `greedy`.
    **options
        Those of `match`, such as `epsilon`, `objective` and `size`, but no capacities, and not
        the objective `max-size`.

    Returns
    -------
    Explanation
        It has the `steps` and the `result`, and can `save` a page that draws the steps.

    Raises
    ------
    InputError
        The graph is too large, the algorithm is another, or `match` refuses the arguments.
    InfeasibleError
        No matching is perfect, or has that size.

    Examples
    --------
    >>> explanation = explain([("a", "b", 2), ("b", "c", 3), ("c", "d", 2)], "greedy")
    >>> [step.kind for step in explanation.steps]
    ['start', 'augment', 'skip', 'end']
    >>> explanation.steps[2].text
    'a–b and c–d are next in order, but each touches a vertex that is matched already.'
    """
    if not isinstance(algorithm, str) or algorithm not in NARRATORS:
        raise NotApplicableError(
            f"explain cannot show {quoted(algorithm)}; name one of {', '.join(NARRATORS)}"
        )
    for name in ("capacity", "minimum"):
        if options.get(name) is not None:
            raise NotApplicableError(f"explain shows plain matchings, and takes no {name}")
    if options.get("objective") == Objective.MAX_SIZE:
        raise NotApplicableError(
            "explain cannot show max-size, for which exact runs 'cardinality'; to see a largest"
            " matching found, give every edge the same weight, or choose max-weight-max-size"
        )
    drawn = as_graph(graph, **take_reading_options(options, ()))
    if drawn.n > MOST_VERTICES:
        raise InputError(
            f"explain draws at most {MOST_VERTICES} vertices, and this graph has {drawn.n:,};"
            " give it a part of the graph"
        )
    # Only the solver for lists of edges is narrated.
    solved = drawn.listed if find_algorithm(algorithm).needs_no_list(drawn) else drawn
    result = match(solved, algorithm, **options)
    return Explanation(drawn, record(solved, options, result), result)
