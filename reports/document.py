"""What a report is made of. Sections build these, and HTML and PDF are typeset from them.

Every string here is plain text. No writer ever reads one as markup.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal


class Quantity(str):
    """Text that keeps the unrounded `numbers` that it shows, each under its unit or its role."""

    numbers: Mapping[str, float]

    def __new__(cls, text: str, numbers: Mapping[str, float] | None = None) -> "Quantity":
        quantity = super().__new__(cls, text)
        quantity.numbers = numbers or {}
        return quantity


# `Figure` or `Table`, and its name.
Citation = tuple[type, str]


@dataclass(frozen=True)
class Text:
    """It ends in links to those of `cites` that are shown. An answer follows its `question`."""

    kind: Literal["paragraph", "answer", "warning", "heading", "code"]
    text: str
    cites: Sequence[Citation] = ()
    question: str = ""


@dataclass(frozen=True)
class Answer:
    """The first page has the `sentences`. A section with this `title` has the rest."""

    title: str
    question: str
    sentences: Sequence[str]
    cites: Sequence[Citation]
    remarks: Sequence[str] = ()


@dataclass(frozen=True)
class Cell:
    """`note` is a smaller second line, and `marked` shades the cell. `bold` is for each line."""

    text: str
    note: str = ""
    marked: bool = False
    bold: tuple[bool, bool] = (False, False)


Row = Sequence[str | Cell]


@dataclass(frozen=True)
class Table:
    """`align` has a letter for each column: l for text, r for numbers, p for prose that wraps.

    Where a page is too narrow, the table is continued, and its first `fixed` columns repeated.
    A rule sets off the last `footer` rows. One that `is_redundant` can be exported, but is left off
    the page, since the study gives it too little to show or another has its figures.
    """

    name: str
    caption: str
    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    align: str
    fixed: int = 0
    footer: int = 0
    is_redundant: bool = False


@dataclass(frozen=True)
class Axis:
    """`root` is a square-root scale. With `names`, the axis lists them."""

    label: str
    scale: Literal["linear", "log", "log-with-zero", "root"] = "log"
    names: Sequence[str] = ()


@dataclass(frozen=True)
class Series:
    """Points in a variant's colour and marker, or with no variant in grey.

    `label` goes into the legend, and `tag` beside the first point.
    """

    x: Sequence[float]
    y: Sequence[float]
    shape: Literal[
        "line", "curve", "steps", "trace", "dashes", "points", "hollow", "bar", "range", "cloud"
    ]
    variant: str | None = None
    label: str = ""
    tag: str = ""
    colour: str | None = None


@dataclass(frozen=True)
class Panel:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]


@dataclass(frozen=True)
class Figure:
    """Panels in rows of `columns`. With `shared`, all of them show the same ranges."""

    name: str
    caption: str
    panels: Sequence[Panel]
    columns: int = 2
    shared: bool = False
    is_redundant: bool = False


Block = Text | Table | Figure


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    in_appendix: bool = False


def citation(block: Figure | Table) -> Citation:
    return type(block), block.name


def redundant_if(is_redundant: bool, blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield (
            replace(block, is_redundant=True)
            if is_redundant and not isinstance(block, Text)
            else block
        )


def paragraph(text: str) -> Text:
    return Text("paragraph", text)


def table(
    name: str, caption: str, head: Row, rows: Sequence[Row], align: str, fixed: int = 0
) -> Table:
    return Table(name, caption, _cells(head), [_cells(row) for row in rows], align, fixed)


def _cells(row: Row) -> list[Cell]:
    return [cell if isinstance(cell, Cell) else Cell(cell) for cell in row]
