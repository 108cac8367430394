"""A table as the decision about its shape sees it, whichever source holds it."""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .entries import rough_value

SAMPLE_ROWS = 60


class Table(ABC):
    """Rows of cells under an optional header.

    Attributes
    ----------
    names
        The header's cells, one for each column, or None.
    height
        The number of rows. Of a long file, only enough are counted to show that it is not square.
    numbers, is_text
        For the first rows: each cell's rough value or NaN, and whether it is text.
    notes
        What was assumed to find the header. They matter only if the table is a matrix.
    """

    # Whether the cells are a file's text, so that names are yet to be cleaned and count from 1.
    is_written = False
    # Whether each row is one cell longer than the last, or each one shorter.
    is_triangle = False

    def __init__(self, names: list | None, height: int, sample: tuple[NDArray, NDArray]) -> None:
        self.names, self.height = names, height
        self.numbers, self.is_text = sample
        self.notes: list[str] = []
        self.title = ""

    @property
    def width(self) -> int:
        return self.numbers.shape[1]

    def name(self, column: int) -> str:
        return "" if self.names is None else text_of(self.names[column])

    @abstractmethod
    def column(self, place: int, height: int | None = None) -> list:
        """The cells of a column, or only the first ones."""

    @abstractmethod
    def block(self, columns: Sequence[int]) -> NDArray:
        """All rows of these columns. A cell without a value is None, NaN or empty."""

    @abstractmethod
    def place(self, row: int) -> str:
        """Where a row stands, for a message. The header is the row -1."""


def sample_of(cells: NDArray) -> tuple[NDArray, NDArray]:
    """The `numbers` and `is_text` of some cells."""
    if cells.dtype.kind in "biuf":
        values = cells.astype(np.float64)
        return np.where(np.isfinite(values), values, np.nan), np.zeros(cells.shape, np.bool_)
    found = [_value(cell) for cell in cells.ravel().tolist()]
    is_text = np.array([value is None for value in found], np.bool_).reshape(cells.shape)
    return sample_of(np.array(found, np.float64).reshape(cells.shape))[0], is_text


def text_of(cell: Any) -> str:
    """A name as a file would spell it."""
    if isinstance(cell, float) and (cell.is_integer() or math.isnan(cell)):
        return "" if math.isnan(cell) else str(int(cell))
    return "" if cell is None else str(cell)


def _value(cell: Any) -> float | None:
    if isinstance(cell, str):
        return rough_value(cell)
    if isinstance(cell, numbers.Real | Decimal | np.bool_):
        try:
            return float(cell)
        except (OverflowError, ValueError):
            return 1e300
    return math.nan if cell is None else None
