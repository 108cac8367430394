"""Draws figures with seaborn's theme on matplotlib: panel by panel, or whole."""

import contextlib
import io
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import matplotlib
import matplotlib.figure
import matplotlib.style
import seaborn
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..document import Figure, Panel, Series
from .axes import set_axis, shortened
from .layout import BELOW, LINE, Layout, Size, fitted_layout, natural_layout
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
    "curve": {"lw": 0.9, "marker": "", "alpha": 0.7, "zorder": 2},
    "steps": {"lw": 0.85, "ms": 3.7, "mew": 0, "drawstyle": "steps-post", "markevery": 0.2},
    "trace": {"lw": 1.1, "marker": "", "drawstyle": "steps-post"},
    "dashes": {"lw": 0.8, "ls": (0, (4, 2.5)), "marker": "", "zorder": 1.8},
    "points": {"ls": "", "ms": 5.8, "mew": 0, "zorder": 3},
    "hollow": {"ls": "", "ms": 6.2, "mfc": "white", "mew": 0.9, "zorder": 2.5},
    "cloud": {"ls": "", "ms": 4.5, "mew": 0, "alpha": 0.55},
    "bar": {"ls": "", "marker": "|", "ms": 10, "mew": 1.4, "color": "black"},
    "range": {"lw": 3.5, "marker": "", "alpha": 0.35, "solid_capstyle": "butt"},
}
_INCHES_PER_X_TICK = 0.45
_INCHES_PER_Y_TICK = 0.18
_ROOM_FOR_TAGS = {"x": 1.5, "y": 1.1}
_LONG_TAG = 19
_LEGEND: dict[str, Any] = {
    "loc": "upper left",
    "frameon": False,
    "borderpad": 0,
    "borderaxespad": 0,
    "handlelength": 1.4,
    "handletextpad": 0.4,
    "columnspacing": 0.9,
    "labelspacing": 0.35,
}


class _Canvas(matplotlib.figure.Figure):
    """Keeps its fonts when a user saves it, and shows in a notebook without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with _themed():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        return image_of(self, "png", dpi=150)


def panel_images(figure: Figure, styles: Mapping[str, Style]) -> list[bytes]:
    """An SVG image of each panel, so that a page can arrange them to suit its width."""
    layout = natural_layout(figure)
    return [
        image_of(_canvas(figure, replace(layout, panels=[panel], columns=1), styles), "svg")
        for panel in figure.panels
    ]


def drawn(
    figure: Figure, styles: Mapping[str, Style], size: Size | None = None
) -> matplotlib.figure.Figure:
    """The whole figure. It exceeds `size` only where its text would not fit."""
    return _canvas(figure, fitted_layout(figure, size) if size else natural_layout(figure), styles)


def image_of(canvas: matplotlib.figure.Figure, file_format: str, dpi: int = 220) -> bytes:
    image = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    canvas.savefig(image, format=file_format, dpi=dpi, facecolor="white", metadata=undated)
    return image.getvalue()


def _canvas(figure: Figure, layout: Layout, styles: Mapping[str, Style]) -> _Canvas:
    width, height = layout.size
    legend: dict[str, Line2D] = {}
    with _themed():
        canvas = _Canvas(figsize=(width, height))
        for index, panel in enumerate(layout.panels):
            row, column = divmod(index, layout.columns)
            place = (
                (column * layout.width + layout.left) / width,
                ((layout.rows - 1 - row) * layout.height + BELOW) / height,
                layout.plot_width / width,
                layout.plot_height / height,
            )
            legend |= _draw(canvas.add_axes(place), panel, figure, layout, styles)
        if layout.shares_legend and legend:
            corner = (0.05 / width, 1 - 0.03 / height)
            canvas.legend(
                legend.values(),
                [shortened(label) for label in legend],
                bbox_to_anchor=corner,
                ncols=layout.legend_columns,
                **_LEGEND,
            )
    return canvas


@contextlib.contextmanager
def _themed() -> Iterator[None]:
    """Starts from matplotlib's own defaults, whatever the user's matplotlibrc says."""
    theme = seaborn.axes_style("ticks") | _THEME
    with matplotlib.style.context(["default", theme]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _draw(
    axes: Axes, panel: Panel, figure: Figure, layout: Layout, styles: Mapping[str, Style]
) -> dict[str, Line2D]:
    """Returns the lines that have a label."""
    for index, series in enumerate(panel.series):
        later = sum(one.shape == series.shape for one in panel.series[index + 1 :])
        _plot(axes, series, styles[series.variant] if series.variant else _GREY, min(later, 4))
    in_range = figure.panels if figure.shared else [panel]
    most_ticks = {
        "x": max(int(layout.plot_width / _INCHES_PER_X_TICK), 2),
        "y": min(int(layout.plot_height / _INCHES_PER_Y_TICK), 7),
    }
    for which, most in most_ticks.items():
        values = [value for p in in_range for s in p.series for value in getattr(s, which)]
        if any(series.tag for series in panel.series):
            values += _room_for_tags(values, which, panel)
        set_axis(axes, which, getattr(panel, which), values, most)
    seaborn.despine(ax=axes)
    legend = {s.label: line for line, s in zip(axes.lines, panel.series, strict=True) if s.label}
    place_tags(axes, panel.series)

    # Titles and legends start at the panel's edge, to have its whole width.
    edge = (0.08 - layout.left) / layout.plot_width
    top = 1 + (layout.own_legend_rows * LINE + 0.06) / layout.plot_height
    title = shortened(panel.title, int(layout.width / 0.075))
    axes.text(edge, top, title, transform=axes.transAxes, weight="bold", size=7.8, va="bottom")
    if legend and not layout.shares_legend:
        axes.legend(
            legend.values(),
            [shortened(label) for label in legend],
            bbox_to_anchor=(edge, top - 0.02 / layout.plot_height),
            ncols=layout.legend_columns,
            **_LEGEND,
        )
    return legend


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
