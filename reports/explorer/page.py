"""Writes the page, with the runs, its script and plotly.js inside it."""

import json
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from plotly.offline import get_plotlyjs

from ...graphs.text import integer_text, terminal_safe
from ..analysis.measures import GAP, TIME, measures_of
from ..analysis.results import Results
from ..analysis.variants import symbol, variants_in
from ..figures.styles import in_order, styles_for
from ..view import View
from ..writers.typesetting import filled_template

# Plotly's names for the markers of the report's figures.
_SYMBOLS = {
    **{"o": "circle", "s": "square", "D": "diamond", "d": "diamond-tall", "*": "star"},
    **{"^": "triangle-up", "v": "triangle-down", "<": "triangle-left", ">": "triangle-right"},
    **{"p": "pentagon", "h": "hexagon", "H": "hexagon2", "P": "cross", "X": "x"},
}
# What the page says of a run, beside its measures.
_FACTS = {
    "variant": "Algorithm",
    "instance": "Instance",
    "seed": "Seed",
    "status": "Status",
    "family": "Family",
    "setting": "Setting",
    "objective": "Objective",
    "weight": "Weight",
    "optimum": "Optimum",
    "ratio_against": "Gap is against the",
    "detail": "Detail",
    "study": "Study",
    "computer": "Machine",
}
_DIGITS = 9


def explorer_page(results: Results, subtitle: str, view: View) -> str:
    # No name can end the element that holds the data.
    data = json.dumps(_data(results, view), allow_nan=False).replace("<", "\\u003c")
    return filled_template(
        Path(__file__).with_name("templates") / "explore.html.j2",
        title=terminal_safe(results.manifest["title"]),
        subtitle=subtitle,
        notices=map(terminal_safe, results.notices),
        data=data,
        library=get_plotlyjs(),
    )


def _data(results: Results, view: View) -> dict[str, Any]:
    """Every list of `values` or `codes` has an entry for each run."""
    runs, known = results.runs, measures_of(results)
    measures = list(dict.fromkeys(known.values()))
    variants = in_order(variants_in(runs))
    styles = styles_for(variants)
    facts = {
        name: {"label": label, **_coded(runs[name], name, [one.name for one in variants])}
        for name, label in _FACTS.items()
    }
    axes = [{"label": one.label, "values": one.values(runs)} for one in measures]
    axes += _options(runs)
    wanted = [known.get(view.x or "", TIME), known.get(view.y or "", GAP)]
    return {
        "facts": facts,
        "measures": [
            {"label": terminal_safe(axis["label"]), "values": _numbers(axis["values"])}
            for axis in axes
        ],
        "axes": [measures.index(one) if one in measures else 0 for one in wanted],
        "styles": [
            {"color": styles[one.name].colour, "symbol": _SYMBOLS[styles[one.name].marker]}
            for one in variants
        ],
    }


def _options(runs: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """An option that was swept over numbers is an axis too."""
    for name in dict.fromkeys(name for options in runs["options"] for name in options):
        given = [options.get(name) for options in runs["options"]]
        values = [value if type(value) in (int, float) else None for value in given]
        if len(set(values) - {None}) > 1:
            yield {"label": f"Option {symbol(name)}", "values": values}


def _coded(column: pd.Series, name: str, variants: list[str]) -> dict[str, list]:
    """Each text is stored once. The variants come in the order of their styles."""
    cells = [_text(cell) for cell in column]
    first = variants if name == "variant" else []
    texts = {text: code for code, text in enumerate(dict.fromkeys([*first, *cells]))}
    return {"texts": list(map(terminal_safe, texts)), "codes": [texts[cell] for cell in cells]}


def _text(cell: Any) -> str:
    """A weight stays text, since a browser would round a large integer."""
    if isinstance(cell, int):
        return integer_text(cell)
    return "" if pd.isna(cell) else str(cell)


def _numbers(values: Iterable[float | None]) -> list[float | None]:
    return [
        None if value is None or not math.isfinite(value) else _short(value) for value in values
    ]


def _short(value: float) -> float:
    """A count keeps all its digits."""
    return int(value) if abs(value) < 2**53 and value % 1 == 0 else float(f"{value:.{_DIGITS}g}")
