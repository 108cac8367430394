"""Puts the sections in order, and writes the report's files."""

from collections.abc import Sequence
from pathlib import Path

from ..graphs import InputError
from ..graphs.atomic import write_atomically
from ..graphs.text import counted
from .analysis.results import Results
from .document import Figure, Section
from .figures.drawing import whole_image
from .figures.styles import styles_for
from .sections import (
    adversarial,
    failures,
    findings,
    growth,
    method,
    parameters,
    published,
    quality,
    real_graphs,
    trade_off,
)
from .typesetting import as_html, as_pdf, manuscript

_SECTIONS = {
    "Findings": findings,
    "Ratios and guarantees": quality,
    "Gap against time": trade_off,
    "Growth": growth,
    "Parameters": parameters,
    "Adversarial graphs": adversarial,
    "Real graphs": real_graphs,
    "Published figures": published,
    "Failed and skipped runs": failures,
    "Method and machine": method,
}
_IMAGE_FORMATS = (".svg", ".png", ".pdf")


def sections_of(results: Results) -> list[Section]:
    """A section for which the study has no data is left out."""
    sections = [Section(title, list(part.blocks(results))) for title, part in _SECTIONS.items()]
    return [section for section in sections if section.blocks]


def publish(results: Results, folder: Path) -> list[Path]:
    """Write the CSV, the HTML and the PDF, and return their paths."""
    csv, html, pdf = (folder / name for name in ("results.csv", "report.html", "report.pdf"))
    write_atomically(csv, results.as_csv())
    title, styles = results.manifest["title"], styles_for(results.algorithms)
    source = manuscript(title, _subtitle(results), sections_of(results), styles)
    write_atomically(html, as_html(source))
    write_atomically(pdf, as_pdf(source))
    return [html, pdf, csv]


def export_figures(results: Results, paths: Sequence[Path]) -> None:
    """Each path's stem names a figure, and its suffix the format."""
    blocks = [block for section in sections_of(results) for block in section.blocks]
    figures = {block.name: block for block in blocks if isinstance(block, Figure)}
    for path in paths:
        if path.suffix not in _IMAGE_FORMATS:
            raise InputError(f"{path}: a figure's file must end in {', '.join(_IMAGE_FORMATS)}")
        if path.stem not in figures:
            names = ", ".join(figures) or "none"
            raise InputError(f"there is no figure {path.stem!r}; this study has: {names}")
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        image = whole_image(figures[path.stem], styles_for(results.algorithms), path.suffix[1:])
        write_atomically(path, image)


def _subtitle(results: Results) -> str:
    days = results.runs["finished"].dropna().str[:10]
    counts = [counted(len(results.algorithms), "algorithm"), counted(len(results.graphs), "graph")]
    return " · ".join([*counts, counted(len(results.runs), "run"), *sorted(days)[-1:]])
