"""Where the panels and legends of a figure go. Lengths are in inches, and text never shrinks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..document import Figure, Panel
from .axes import shortened

Size = tuple[float, float]

LINE = 0.135
BELOW = 0.37
_RIGHT = 0.13
_ABOVE = 0.08
_LETTER = 0.056
# For figures of 1, 2 and 3 columns.
_PANEL_WIDTHS = {1: 4.4, 2: 3.35, 3: 2.25}
_PLOT_HEIGHTS = {1: 2.9, 2: 1.33, 3: 1.4}
# In a smaller plot, the ticks and the names of its rows would touch.
_LEAST_PLOT_WIDTH, _LEAST_PLOT_HEIGHT, _LEAST_ROW = 0.85, 0.75, 0.095


@dataclass(frozen=True)
class Layout:
    """Every panel has the same `width` and margins, so that their axes line up.

    With `shares_legend`, one legend stands above all the panels.
    """

    panels: Sequence[Panel]
    columns: int
    width: float
    left: float
    plot_height: float
    legend_columns: int
    legend_rows: int
    shares_legend: bool = False

    @property
    def rows(self) -> int:
        return math.ceil(len(self.panels) / self.columns)

    @property
    def plot_width(self) -> float:
        return self.width - self.left - _RIGHT

    @property
    def own_legend_rows(self) -> int:
        return 0 if self.shares_legend else self.legend_rows

    @property
    def height(self) -> float:
        """Of one panel."""
        lines = self.own_legend_rows + 1.3 * any(panel.title for panel in self.panels)
        return BELOW + self.plot_height + lines * LINE + _ABOVE

    @property
    def size(self) -> Size:
        legend = (self.legend_rows - self.own_legend_rows) * LINE
        return self.columns * self.width, self.rows * self.height + legend


def natural_layout(figure: Figure) -> Layout:
    panels, width = figure.panels, _PANEL_WIDTHS[figure.columns]
    named_rows = max(len(panel.y.names) for panel in panels)
    return Layout(
        panels,
        min(figure.columns, len(panels)),
        width,
        _left_margin(panels),
        0.17 * named_rows + 0.15 if named_rows else _PLOT_HEIGHTS[figure.columns],
        *_legend_shape([_labels([panel]) for panel in panels], width),
    )


def fitted_layout(figure: Figure, size: Size) -> Layout:
    """Of just this size if that is legible, and otherwise as little larger as can be."""
    layout = _squeezed(figure.panels, figure.columns, size)
    if figure.shared and layout.size[1] > size[1] + 1e-6:
        # Such panels only split one plot's lines into groups.
        series = {(s.variant, s.label): s for panel in figure.panels for s in panel.series}
        return _squeezed([replace(figure.panels[0], title="", series=[*series.values()])], 1, size)
    return layout


def _squeezed(panels: Sequence[Panel], most_columns: int, size: Size) -> Layout:
    left = _left_margin(panels)
    narrowest = left + _LEAST_PLOT_WIDTH + _RIGHT
    width = max(size[0], narrowest)
    columns = min(most_columns, len(panels), int(width / narrowest))
    legend = _legend_shape([_labels(panels)], width)
    margins = Layout(panels, columns, width / columns, left, 0, *legend, shares_legend=True)
    least = max(_LEAST_PLOT_HEIGHT, _LEAST_ROW * max(len(panel.y.names) for panel in panels))
    return replace(margins, plot_height=max((size[1] - margins.size[1]) / margins.rows, least))


def _left_margin(panels: Sequence[Panel]) -> float:
    names = [shortened(name) for panel in panels for name in panel.y.names]
    return 0.12 + _LETTER * max(map(len, names)) if names else 0.6


def _labels(panels: Sequence[Panel]) -> list[str]:
    labels = dict.fromkeys(one.label for panel in panels for one in panel.series if one.label)
    return [shortened(label) for label in labels]


def _legend_shape(legends: list[list[str]], width: float) -> tuple[int, int]:
    """Columns and rows in which each of the legends fits the width, with the fewest rows."""
    entries = max(map(len, legends))
    for rows in range(1, entries + 1):
        columns = math.ceil(entries / rows)
        if columns == 1 or all(_legend_width(one, columns) <= width - 0.05 for one in legends):
            return columns, rows
    return 1, 0


def _legend_width(labels: list[str], columns: int) -> float:
    # Matplotlib fills a legend column by column, and makes the first ones the longer.
    rows, longer = divmod(len(labels), columns)
    starts = [column * rows + min(column, longer) for column in range(columns + 1)]
    parts = [labels[start:end] for start, end in pairwise(starts)]
    return sum(0.25 + 0.92 * _LETTER * max(map(len, part)) for part in parts if part) - 0.08
