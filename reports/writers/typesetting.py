"""Typesets sections as one self-contained HTML page and as a PDF."""

import base64
import dataclasses
import json
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import typst

from ...graphs.text import terminal_safe
from ..document import Figure, Section, Table
from ..figures.drawing import panel_images
from ..figures.styles import Style
from .paging import CONTINUED, pages

_TEMPLATES = Path(__file__).with_name("templates")
# The width of a page of the PDF.
_PAGE_LETTERS = 116


@dataclasses.dataclass(frozen=True)
class Manuscript:
    """The report as plain data for the two templates, and its images by file name."""

    content: Mapping[str, Any]
    images: Mapping[str, bytes]


def manuscript(
    title: str, subtitle: str, sections: Sequence[Section], styles: Mapping[str, Style]
) -> Manuscript:
    images: dict[str, bytes] = {}
    numbers: Counter[str] = Counter()

    def as_data(block: Any) -> dict[str, Any]:
        if isinstance(block, Table):
            numbers["table"] += block.caption != CONTINUED
            return {"kind": "table", "number": numbers["table"], **dataclasses.asdict(block)}
        if not isinstance(block, Figure):
            return dataclasses.asdict(block)
        panels = []
        for panel, image in zip(block.panels, panel_images(block, styles), strict=True):
            file = f"panel-{len(images)}.svg"
            images[file] = image
            about = [panel.title, panel.y.label, panel.x.label]
            panels.append({"file": file, "alt": "; ".join(filter(None, about))})
        shown = {"name": block.name, "caption": block.caption, "columns": block.columns}
        numbers["figure"] += 1
        return {"kind": "figure", "number": numbers["figure"], "panels": panels, **shown}

    parts = [
        {
            "title": section.title,
            "anchor": re.sub(r"\W+", "-", section.title.lower()),
            "blocks": [
                as_data(part)
                for block in section.blocks
                for part in (pages(block, _PAGE_LETTERS) if isinstance(block, Table) else [block])
            ],
        }
        for section in sections
    ]
    return Manuscript(_printable({"title": title, "subtitle": subtitle, "sections": parts}), images)


def as_html(source: Manuscript) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    images = {file: base64.b64encode(image).decode() for file, image in source.images.items()}
    return environment.get_template("report.html.j2").render(**source.content, images=images)


def as_pdf(source: Manuscript) -> bytes:
    """The template reads the text as JSON, so none of it can be taken for Typst markup."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, image in source.images.items():
            (folder / file).write_bytes(image)
        (folder / "report.json").write_text(json.dumps(source.content))
        return typst.compile(shutil.copy(_TEMPLATES / "report.typ", folder))


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    if isinstance(value, str):
        return "\n".join(terminal_safe(line) for line in value.expandtabs(4).split("\n"))
    return value
