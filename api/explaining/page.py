"""Writes the page of an explanation, with its steps, its script and its styles inside it."""

import json
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import jinja2

from mwmlab.algorithms import ALGORITHMS, Result
from mwmlab.algorithms.duals import Exact
from mwmlab.algorithms.steps.step import Edge, Step
from mwmlab.algorithms.steps.story import Story
from mwmlab.algorithms.steps.wording import name, number
from mwmlab.graphs import Graph
from mwmlab.graphs.labels import Sides
from mwmlab.graphs.text import counted

from .layout import layout

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)


def page(graph: Graph, story: Story, result: Result) -> str:
    settings = {**result.parameters, "size": result.required_size, "cutoff": result.cutoff}
    facts = [
        counted(graph.n, "vertex", "vertices"),
        counted(len(story.edges), "edge"),
        result.objective,
    ]
    for key, value in settings.items():
        if value is not None:
            facts.append(f"{key} {value:g}" if isinstance(value, float) else f"{key} {name(value)}")
    # No label can end the element that holds the data.
    data = json.dumps(_data(graph, story, result), separators=(",", ":")).replace("<", "\\u003c")
    return _TEMPLATES.get_template("steps.html.j2").render(
        algorithm=ALGORITHMS[result.algorithm], facts=", ".join(facts), data=data
    )


def _data(graph: Graph, story: Story, result: Result) -> dict[str, Any]:
    """Numbers are text, since a browser would round them. An edge is its place in `edges`."""
    places = {edge: place for place, edge in enumerate(story.edges)}
    used = {edge for step in story.steps for edge in (*step.matching, *step.trees)}
    used |= {edge for step in story.steps for blossom in step.blossoms for edge in blossom.cycle}
    drawing, labels = layout(graph, story.edges, sorted(used), story.last.matching), graph.labels
    captions, headings = story.names, []
    if isinstance(labels, Sides) and drawing.sides:  # The place says which side a vertex is on.
        captions = [name(label) for label in (*labels.rows, *labels.columns)]
        headings = ["rows", "columns"]
    # Only then does the dual objective come down to meet the matching's weight.
    has_bound = not (result.objective.puts_size_first or story.has_other_unit)
    has_bound &= result.required_size is None
    return {
        "names": story.names,
        "captions": captions,
        "places": drawing.places.round(1).tolist(),
        "size": drawing.size,
        "sides": drawing.sides,
        "headings": headings,
        "edges": story.edges,
        "weights": [number(weight) for weight in story.weights.values()],
        "steps": list(_changes(story, places)),
        **_progress(story, has_bound),
    }


def _changes(story: Story, places: dict[Edge, int]) -> Iterator[dict[str, Any]]:
    """Each step holds what differs from the last. For a set, that is what joins or leaves it."""
    before = Step()
    for step in story.steps:
        change: dict[str, Any] = {"kind": step.kind, "text": step.text, "focus": step.focus}
        for field in ("matching", "eligible", "trees", "outer", "inner"):
            if toggled := {*getattr(step, field)} ^ {*getattr(before, field)}:
                change[field] = sorted(places.get(one, one) for one in toggled)
        if step.stage != before.stage:
            change["stage"] = step.stage
        if step.weights is not before.weights:
            change["weights"] = {places[edge]: number(one) for edge, one in step.weights.items()}
        if [*step.blossoms] != [*before.blossoms]:
            change["blossoms"] = [
                {"vertices": members, "z": number(z), "cycle": [places[edge] for edge in cycle]}
                for members, z, cycle in step.blossoms
            ]
        if moved := [one for one in {*step.y, *before.y} if step.y.get(one) != before.y.get(one)]:
            change["y"] = {one: number(step.y[one]) if one in step.y else None for one in moved}
        yield change
        before = step


def _progress(story: Story, has_bound: bool) -> dict[str, list]:
    """The matching's weight and the dual objective at each step, as text and as a height."""
    curves: dict[str, list] = {
        "weight": [story.weight_of(step.matching) for step in story.steps],
        "dual": [_dual_objective(step) if has_bound and step.y else None for step in story.steps],
    }
    values = [0, *(value for curve in curves.values() for value in curve if value is not None)]
    least, span = min(values), max(values) - min(values) or 1
    return {
        key: [
            None
            if value is None
            else [number(value), round(float(Fraction(value - least, span)), 3)]
            for value in curve
        ]
        for key, curve in curves.items()
    }


def _dual_objective(step: Step) -> Exact:
    return sum(step.y.values()) + sum(z * (len(members) // 2) for members, z, _ in step.blossoms)
