"""Puts the sections in order, and writes the report's files.

A figure or table has a name, by which it is exported. Those of a second objective end in its name,
and a sweep's second instance in `-2`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ..graphs import InputError
from ..graphs.atomic import write_atomically
from ..graphs.text import counted
from .analysis.contenders import contenders_in
from .analysis.results import Results
from .document import Block, Figure, Section, Table, Text
from .figures.drawing import whole_image
from .figures.styles import styles_for
from .sections import (
    adversarial,
    failures,
    findings,
    growth,
    head_to_head,
    matrices,
    method,
    parameters,
    published,
    quality,
    real_graphs,
    rounds,
    trade_off,
)
from .writers.csv_files import runs_as_csv, table_as_csv
from .writers.latex import table_as_latex
from .writers.typesetting import as_html, as_pdf, manuscript

_FOR_EACH_OBJECTIVE = {
    "Findings": findings,
    "Head to head": head_to_head,
    "Ratios and guarantees": quality,
    "Gap against time": trade_off,
    "Growth": growth,
    "Parameters": parameters,
    "Rounds": rounds,
    "Adversarial graphs": adversarial,
    "Real graphs": real_graphs,
    "Matrices and points": matrices,
    "Published figures": published,
}
_FOR_THE_STUDY = {"Failed and skipped runs": failures, "Method and machine": method}
_IMAGE_FORMATS = (".svg", ".png", ".pdf")
_TABLE_FORMATS = {".tex": table_as_latex, ".csv": table_as_csv}

_Named = TypeVar("_Named", Figure, Table)


def sections_of(results: Results) -> list[Section]:
    """A section for which the study has no data is left out."""
    parts = results.by_objective()
    sections, taken = [], set[tuple[type, str]]()
    for title, section in _FOR_EACH_OBJECTIVE.items():
        for number, (objective, part) in enumerate(parts.items()):
            blocks = _renamed(section.blocks(part), f"-{objective}" if number else "", taken)
            is_plain = list(parts) == ["max-weight"]
            sections.append(Section(title if is_plain else f"{title}: {objective}", list(blocks)))
    sections += [Section(title, list(p.blocks(results))) for title, p in _FOR_THE_STUDY.items()]
    return [section for section in sections if section.blocks]


def publish(results: Results, folder: Path) -> list[Path]:
    """Write the CSV, the HTML and the PDF, and return their paths."""
    csv, html, pdf = (folder / name for name in ("results.csv", "report.html", "report.pdf"))
    write_atomically(csv, runs_as_csv(results.rows))
    title, styles = results.manifest["title"], styles_for(contenders_in(results.runs))
    source = manuscript(title, _subtitle(results), sections_of(results), styles)
    write_atomically(html, as_html(source))
    write_atomically(pdf, as_pdf(source))
    return [html, pdf, csv]


def export(results: Results, figures: Sequence[Path], tables: Sequence[Path]) -> None:
    """Each path's stem names a figure or a table, and its suffix the format."""
    blocks = [block for section in sections_of(results) for block in section.blocks]
    styles = styles_for(contenders_in(results.runs))
    files: dict[Path, str | bytes] = {}
    for path, figure in _chosen(figures, blocks, Figure, _IMAGE_FORMATS).items():
        files[path] = whole_image(figure, styles, path.suffix[1:])
    for path, table in _chosen(tables, blocks, Table, list(_TABLE_FORMATS)).items():
        files[path] = _TABLE_FORMATS[path.suffix](table)
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)


def _chosen(
    paths: Sequence[Path], blocks: Sequence[Block], kind: type[_Named], suffixes: Sequence[str]
) -> Mapping[Path, _Named]:
    named = {block.name: block for block in blocks if isinstance(block, kind)}
    noun = kind.__name__.lower()
    chosen: dict[Path, _Named] = {}
    for path in paths:
        if path.suffix not in suffixes:
            raise InputError(f"{path}: a {noun}'s file must end in {', '.join(suffixes)}")
        if path.stem == "all":
            chosen |= {path.with_stem(name): block for name, block in named.items()}
        elif path.stem in named:
            chosen[path] = named[path.stem]
        else:
            names = ", ".join(named) or "none"
            raise InputError(f"there is no {noun} {path.stem!r}; this study has: {names}")
    return chosen


def _renamed(blocks: Iterator[Block], suffix: str, taken: set[tuple[type, str]]) -> Iterator[Block]:
    """Every figure and table with a name of its own, though two options may give the same."""
    for block in blocks:
        if isinstance(block, Text):
            yield block
            continue
        name = block.name + suffix
        while (type(block), name) in taken:
            name += "-more"
        taken.add((type(block), name))
        yield replace(block, name=name)


def _subtitle(results: Results) -> str:
    days = [finished[:10] for finished in results.runs["finished"].dropna()]
    algorithms = counted(results.runs["label"].nunique(), "algorithm")
    counts = [algorithms, counted(len(results.graphs), "graph"), counted(len(results.runs), "run")]
    return " · ".join([*counts, *sorted(days)[-1:]])
