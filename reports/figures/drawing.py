"""Draws figures with seaborn's theme on matplotlib: panel by panel, or whole."""

import contextlib
import io
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
import matplotlib.figure
import matplotlib.style
import seaborn
from matplotlib.axes import Axes

from ..document import Figure, Panel, Series
from .axes import set_axis, shortened
from .point_labels import place_tags
from .styles import Style

_GREY = Style("#555555", "o")
_THEME = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "axes.labelsize": 7.5,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.5,
    "legend.fontsize": 6.8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "text.parse_math": False,
    # Publishers refuse the default, Type 3.
    "pdf.fonttype": 42,
    "svg.hashsalt": "mwmlab",
    "svg.fonttype": "path",
}
_SHAPES: dict[str, dict[str, Any]] = {
    "line": {"lw": 0.85, "ms": 3.7, "mew": 0},
    "steps": {"lw": 0.85, "ms": 3.7, "mew": 0, "drawstyle": "steps-post", "markevery": 0.2},
    "dashes": {"lw": 0.8, "ls": (0, (4, 2.5)), "marker": "", "zorder": 1.8},
    "points": {"ls": "", "ms": 5.8, "mew": 0, "zorder": 3},
    "hollow": {"ls": "", "ms": 6.2, "mfc": "white", "mew": 0.9, "zorder": 2.5},
    "cloud": {"ls": "", "ms": 4.5, "mew": 0, "alpha": 0.55},
    "bar": {"ls": "", "marker": "|", "ms": 10, "mew": 1.4, "color": "black"},
    "range": {"lw": 3.5, "marker": "", "alpha": 0.35, "solid_capstyle": "butt"},
}
# Inches, for figures of 1, 2 and 3 columns.
_PANEL_WIDTHS = {1: 4.4, 2: 3.35, 3: 2.25}
_PLOT_HEIGHTS = {1: 2.9, 2: 1.33, 3: 1.4}
_MOST_X_TICKS = {1: 8, 2: 6, 3: 3}
_ROOM_FOR_TAGS = {"x": 1.5, "y": 1.1}
_LONG_TAG = 19
_LINE = 0.135
_LETTER = 0.056
_BELOW = 0.37
_RIGHT = 0.13


@dataclass(frozen=True)
class _Layout:
    """The same margins for every panel of a figure, so that their axes line up. In inches."""

    width: float
    left: float
    plot_height: float
    title_height: float
    legend_columns: int
    legend_rows: int

    @property
    def height(self) -> float:
        return _BELOW + self.plot_height + self.legend_rows * _LINE + self.title_height + 0.08


def panel_images(figure: Figure, styles: Mapping[str, Style]) -> list[bytes]:
    """An SVG image of each panel, so that a page can arrange them to suit its width."""
    return [_image(figure, [panel], styles, "svg") for panel in figure.panels]


def whole_image(figure: Figure, styles: Mapping[str, Style], file_format: str) -> bytes:
    return _image(figure, figure.panels, styles, file_format)


def _image(
    figure: Figure, panels: Sequence[Panel], styles: Mapping[str, Style], file_format: str
) -> bytes:
    layout = _layout(figure)
    columns = min(figure.columns, len(panels))
    rows = math.ceil(len(panels) / columns)
    width, height = columns * layout.width, rows * layout.height
    with _themed():
        canvas = matplotlib.figure.Figure(figsize=(width, height))
        for index, panel in enumerate(panels):
            row, column = divmod(index, columns)
            place = (
                (column * layout.width + layout.left) / width,
                ((rows - 1 - row) * layout.height + _BELOW) / height,
                (layout.width - layout.left - _RIGHT) / width,
                layout.plot_height / height,
            )
            _draw(canvas.add_axes(place), panel, figure, layout, styles)
        image = io.BytesIO()
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
        canvas.savefig(image, format=file_format, dpi=220, facecolor="white", metadata=undated)
    return image.getvalue()


@contextlib.contextmanager
def _themed() -> Iterator[None]:
    """Starts from matplotlib's own defaults, whatever the user's matplotlibrc says."""
    theme = seaborn.axes_style("ticks") | _THEME
    with matplotlib.style.context(["default", theme]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _layout(figure: Figure) -> _Layout:
    width = _PANEL_WIDTHS[figure.columns]
    names = [shortened(name) for panel in figure.panels for name in panel.y.names]
    left = 0.12 + _LETTER * max(map(len, names)) if names else 0.6
    legends = [[shortened(s.label) for s in panel.series if s.label] for panel in figure.panels]
    longest = max((len(label) for legend in legends for label in legend), default=0)
    columns = max(int(width / (0.22 + 0.9 * _LETTER * longest)), 1)
    # As few columns as give the same number of rows, so that the rows are even.
    entries = max(map(len, legends))
    rows = math.ceil(entries / columns)
    columns = math.ceil(entries / rows) if rows else 1
    listed = max(len(panel.y.names) for panel in figure.panels)
    return _Layout(
        width,
        left,
        0.17 * listed + 0.15 if listed else _PLOT_HEIGHTS[figure.columns],
        1.3 * _LINE * any(panel.title for panel in figure.panels),
        columns,
        rows,
    )


def _draw(
    axes: Axes, panel: Panel, figure: Figure, layout: _Layout, styles: Mapping[str, Style]
) -> None:
    for index, series in enumerate(panel.series):
        later = sum(one.shape == series.shape for one in panel.series[index + 1 :])
        _plot(axes, series, styles[series.contender] if series.contender else _GREY, min(later, 4))
    in_range = figure.panels if figure.shared else [panel]
    for which, most_ticks in (("x", _MOST_X_TICKS[figure.columns]), ("y", 7)):
        values = [value for p in in_range for s in p.series for value in getattr(s, which)]
        if any(series.tag for series in panel.series):
            values += _room_for_tags(values, which, panel)
        set_axis(axes, which, getattr(panel, which), values, most_ticks)
    seaborn.despine(ax=axes)
    place_tags(axes, panel.series)

    # Titles and legends start at the panel's edge, to have its whole width.
    edge = (0.08 - layout.left) / (layout.width - layout.left - _RIGHT)
    top = 1 + (layout.legend_rows * _LINE + 0.06) / layout.plot_height
    title = shortened(panel.title, int(layout.width / 0.075))
    axes.text(edge, top, title, transform=axes.transAxes, weight="bold", size=7.8, va="bottom")
    labelled = [(line, s.label) for line, s in zip(axes.lines, panel.series, strict=True)]
    if entries := [(line, shortened(label)) for line, label in labelled if label]:
        axes.legend(
            *zip(*entries, strict=True),
            loc="upper left",
            bbox_to_anchor=(edge, top - 0.02 / layout.plot_height),
            ncols=layout.legend_columns,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            handlelength=1.4,
            handletextpad=0.4,
            columnspacing=0.9,
            labelspacing=0.35,
        )


def _room_for_tags(values: Sequence[float], which: str, panel: Panel) -> list[float]:
    """Two values beyond the ends. Long names, as of settings, get more room on the right."""
    low, high = min(values) / _ROOM_FOR_TAGS[which], max(values) * _ROOM_FOR_TAGS[which]
    if which == "x" and max(len(series.tag) for series in panel.series) > _LONG_TAG:
        high *= (high / low) ** 0.4
    return [low, high]


def _plot(axes: Axes, series: Series, style: Style, lines_to_come: int) -> None:
    look: dict[str, Any] = {"color": series.colour or style.colour, "marker": style.marker}
    look |= _SHAPES[series.shape]
    if series.shape in ("line", "steps"):
        # Each line is a little thinner than the one before, so that those that coincide all show.
        look["ms"] += 0.5 * lines_to_come
        look["lw"] += 0.1 * lines_to_come
    if style.bold and series.shape in ("line", "steps"):
        look["lw"] += 0.6
    if look["marker"] == "*":
        look["ms"] *= 1.5
    axes.plot(series.x, series.y, **look)
