"""Typesets sections as one self-contained HTML page and as a PDF."""

import base64
import dataclasses
import itertools
import json
import re
import shutil
import string
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import jinja2

from ...graphs.text import terminal_safe
from ..document import Block, Figure, Section, Table, Text, citation
from ..figures.drawing import drawn, image_of, panel_images
from ..figures.layout import Size
from ..figures.styles import Style
from .paging import parts

_TEMPLATES = Path(__file__).with_name("templates")
# The width of a page of the PDF, in the ems of `paging`.
_PAGE_WIDTH = 62
# The top and bottom margins in cm, tried in turn until the last page is at least this full.
_MARGINS, _LEAST_LAST_PAGE = (1.9, 1.5, 2.3, 2.7), 0.3
# A reader needs no list of fewer sections.
_LEAST_CONTENTS = 6


@dataclasses.dataclass(frozen=True)
class Manuscript:
    """The report as plain data for the two templates, and its images by file name."""

    content: Mapping[str, Any]
    images: Mapping[str, bytes]


def manuscript(
    title: str,
    subtitle: str,
    sections: Sequence[Section],
    styles: Mapping[str, Style],
    figure_size: Size | None = None,
) -> Manuscript:
    images: dict[str, bytes] = {}
    marks = _marks(sections)
    by_name = {citation(block): mark for block, mark in marks.values()}

    def as_data(block: Block) -> Iterator[dict[str, Any]]:
        if isinstance(block, Text):
            links = [by_name[key] for key in block.cites if key in by_name]
            yield {
                "kind": block.kind,
                "text": block.text,
                "question": block.question,
                "links": links,
            }
        elif isinstance(block, Table) and not block.is_redundant:
            for number, part in enumerate(parts(block, _PAGE_WIDTH)):
                shape = {"widths": part.widths, "wraps": part.wraps, "is_first": not number}
                yield {
                    "kind": "table",
                    **dataclasses.asdict(part.table),
                    **shape,
                    **marks[id(block)][1],
                }
        elif isinstance(block, Figure) and not block.is_redundant:
            if figure_size:
                drawings = [image_of(drawn(block, styles, figure_size), "svg")]
            else:
                drawings = panel_images(block, styles)
            panels = []
            for panel, image in zip(block.panels, drawings, strict=False):
                file = f"panel-{len(images)}.svg"
                images[file] = image
                about = [panel.title, panel.y.label, panel.x.label]
                panels.append({"file": file, "alt": "; ".join(filter(None, about))})
            shown = {"name": block.name, "caption": block.caption, "columns": block.columns}
            yield {"kind": "figure", "panels": panels, **shown, **marks[id(block)][1]}

    numbers = {False: map(str, itertools.count(1)), True: iter(string.ascii_uppercase)}
    content = [
        {
            "title": section.title,
            "number": next(numbers[section.in_appendix]),
            "anchor": re.sub(r"\W+", "-", section.title.lower()),
            "blocks": [data for block in section.blocks for data in as_data(block)],
        }
        for section in sections
    ]
    heading = {
        "title": title,
        "subtitle": subtitle,
        "has_contents": len(content) >= _LEAST_CONTENTS,
    }
    return Manuscript(_printable({**heading, "sections": content}), images)


def _marks(sections: Sequence[Section]) -> dict[int, tuple[Figure | Table, dict[str, str]]]:
    """By its identity, each figure and table that is shown, with its label and its anchor."""
    marks, numbers = {}, Counter[str]()
    for block in (block for section in sections for block in section.blocks):
        if not isinstance(block, Text) and not block.is_redundant:
            kind = type(block).__name__
            numbers[kind] += 1
            anchor = f"{kind.lower()}-{block.name or numbers[kind]}"
            marks[id(block)] = block, {"label": f"{kind} {numbers[kind]}", "anchor": anchor}
    return marks


def filled_template(path: Path, **values: Any) -> str:
    """The HTML of a Jinja template, in which the values are escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(path.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(path.name).render(values)


def as_html(source: Manuscript) -> str:
    images = {file: base64.b64encode(image).decode() for file, image in source.images.items()}
    return filled_template(_TEMPLATES / "report.html.j2", **source.content, images=images)


def as_pdf(source: Manuscript) -> bytes:
    """The template reads the text as JSON, so none of it can be taken for Typst markup."""
    import typst  # Only here, so that a system on which it does not load still gets the rest.

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, image in source.images.items():
            (folder / file).write_bytes(image)
        (folder / "report.json").write_text(json.dumps(source.content))
        template = str(shutil.copy(_TEMPLATES / "report.typ", folder))
        for margin in _MARGINS:
            compiler = typst.Compiler(template, sys_inputs={"margin": str(margin)})
            if json.loads(compiler.query("<end>", field="value", one=True)) >= _LEAST_LAST_PAGE:
                break
        return cast(bytes, compiler.compile())


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    if isinstance(value, str):
        return "\n".join(terminal_safe(line) for line in value.expandtabs(4).split("\n"))
    return value
