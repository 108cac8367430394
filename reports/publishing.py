"""Writes a report's files, and gives its tables and figures by name."""

import logging
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import pandas as pd
from matplotlib.figure import Figure as Canvas

from ..graphs import InputError
from ..graphs.atomic import write_atomically
from ..graphs.text import counted
from .analysis.results import Results
from .analysis.variants import variants_in
from .document import Block, Figure, Table, Text
from .explorer.page import explorer_page
from .figures.drawing import drawn, image_of
from .figures.styles import styles_for
from .outline import exhibits, sections_of
from .view import View
from .writers.csv_files import runs_as_csv, table_as_csv
from .writers.frames import table_as_frame
from .writers.latex import table_as_latex
from .writers.typesetting import as_html, as_pdf, manuscript

_EVERYTHING = View()
_IMAGE_FORMATS = (".svg", ".png", ".pdf")
_TABLE_FORMATS = {".tex": table_as_latex, ".csv": table_as_csv}

_Named = TypeVar("_Named", Figure, Table)


def summary(results: Results, view: View = _EVERYTHING) -> list[str]:
    """The paragraphs of the first page."""
    blocks = sections_of(view.chosen_from(results), view)[0].blocks
    return [f"{one.question} {one.text}".strip() for one in blocks if isinstance(one, Text)]


def publish(results: Results, folder: Path, view: View = _EVERYTHING) -> list[Path]:
    """Write the HTML, the PDF, the CSV and the explorer, and return their paths."""
    results = view.chosen_from(results)
    csv, html, pdf = (folder / name for name in ("results.csv", "report.html", "report.pdf"))
    sections = sections_of(results, view)
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(csv, runs_as_csv(results.rows))
    title, styles = results.manifest["title"], styles_for(variants_in(results.runs))
    source = manuscript(title, _subtitle(results), sections, styles, view.figure_size)
    write_atomically(html, as_html(source))
    try:
        write_atomically(pdf, as_pdf(source))
    except ImportError as error:
        pdf.unlink(missing_ok=True)  # An earlier one would pass for this report.
        logging.getLogger("mwmlab").warning("mwmlab: no PDF, as Typst does not load: %s", error)
    explorer = folder / "explore.html"
    write_atomically(explorer, explorer_page(results, _subtitle(results), view))
    return [path for path in (html, pdf, csv, explorer) if path.exists()]


def named_table(results: Results, name: str, view: View = _EVERYTHING) -> pd.DataFrame:
    return table_as_frame(_named(name, Table, exhibits(view.chosen_from(results), view)))


def named_figure(results: Results, name: str, view: View = _EVERYTHING) -> Canvas:
    results = view.chosen_from(results)
    figure = _named(name, Figure, exhibits(results, view))
    _check_axes([figure], view)
    return drawn(figure, styles_for(variants_in(results.runs)), view.figure_size)


def export(
    results: Results, figures: Sequence[Path], tables: Sequence[Path], view: View = _EVERYTHING
) -> list[str]:
    """Each path's stem names a figure or a table, and its suffix the format.

    Returns a remark on each figure that had to be larger than was asked.
    """
    results = view.chosen_from(results)
    blocks, styles = list(exhibits(results, view)), styles_for(variants_in(results.runs))
    files: dict[Path, str | bytes] = {}
    remarks = []
    chosen = _chosen(figures, blocks, Figure, _IMAGE_FORMATS)
    _check_axes(chosen.values(), view)
    for path, figure in chosen.items():
        canvas = drawn(figure, styles, view.figure_size)
        files[path] = image_of(canvas, path.suffix[1:])
        width, height = canvas.get_size_inches()
        if view.figure_size and math.dist((width, height), view.figure_size) > 0.01:
            remarks.append(f"{path} is {width:.1f}x{height:.1f} inches, to keep its text legible")
    for path, table in _chosen(tables, blocks, Table, list(_TABLE_FORMATS)).items():
        files[path] = _TABLE_FORMATS[path.suffix](table)
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)
    return remarks


def _check_axes(figures: Iterable[Figure], view: View) -> None:
    if (view.x or view.y) and not any(one.name.startswith("trade-off") for one in figures):
        raise InputError(
            "only the figures trade-off and trade-off-by-graph take other axes; for the growth of "
            "a measure, give trade-off m as its x"
        )


def _named(name: str, kind: type[_Named], blocks: Iterable[Block]) -> _Named:
    names = []
    for block in blocks:
        if isinstance(block, kind):
            if block.name == name:
                return block
            names.append(block.name)
    others = ", ".join(names) or "none"
    raise InputError(f"there is no {kind.__name__.lower()} {name!r}; this study has: {others}")


def _chosen(
    paths: Sequence[Path], blocks: Sequence[Block], kind: type[_Named], suffixes: Sequence[str]
) -> Mapping[Path, _Named]:
    chosen: dict[Path, _Named] = {}
    for path in paths:
        if path.suffix not in suffixes:
            noun = kind.__name__.lower()
            raise InputError(f"{path}: a {noun}'s file must end in {', '.join(suffixes)}")
        if path.stem == "all":
            chosen |= {path.with_stem(one.name): one for one in blocks if isinstance(one, kind)}
        else:
            chosen[path] = _named(path.stem, kind, blocks)
    return chosen


def _subtitle(results: Results) -> str:
    days = [finished[:10] for finished in results.runs["finished"].dropna()]
    algorithms = counted(results.runs["label"].nunique(), "algorithm")
    counts = [algorithms, counted(len(results.graphs), "graph"), counted(len(results.runs), "run")]
    return " · ".join([*counts, *sorted(days)[-1:]])
