"""A chart as a PNG or SVG image, drawn by matplotlib, so that reports need no browser."""

import io
import textwrap
import warnings
from dataclasses import dataclass
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..document.chart import Axis, Band, Chart, Label, Lines, Mark, Points, Tone, tick_lines
from .fonts import Lettering

WIDTH_INCHES = 6.5
_PIXELS_PER_INCH = 120
_POINTS_PER_PIXEL = 72 / _PIXELS_PER_INCH
_TALLEST_INCHES = 8.0
# Blue, vermilion and green stay distinct under the common kinds of colour blindness.
_COLOURS: dict[Tone, str] = {
    "high": "#0b67ad",
    "low": "#c2510a",
    "third": "#00795c",
    "neutral": "#6f7a86",
    "ink": "#1d2733",
}
_TITLE_WIDTH = 55
_MARKERS = {"circle": "o", "open": "o", "up": "^", "down": "v", "diamond": "D", "square": "s"}
_PLACEMENTS: dict[str, dict[str, Any]] = {
    "above": {"xytext": (0, 3), "ha": "center", "va": "bottom"},
    "below": {"xytext": (0, -3), "ha": "center", "va": "top"},
    "left": {"xytext": (-5, 0), "ha": "right", "va": "center"},
    "right": {"xytext": (5, 0), "ha": "left", "va": "center"},
}


@dataclass(frozen=True)
class Image:
    content: bytes
    inches: float
    """The height."""
    key: str
    """Spells out the names that no installed font can draw; usually empty."""


def draw(chart: Chart, kind: Literal["png", "svg"]) -> Image:
    # An SVG keeps its text as text, for the reader's own fonts to draw.
    lettering = Lettering(substitute=kind == "png")
    names = [lettering.drawable(text) for text in (chart.x.title, chart.y.title, *(n for _, n in chart.y.ticks))]
    inches = chart.height / _PIXELS_PER_INCH
    style: dict[Any, Any] = {
        "font.family": [*lettering.families, "sans-serif"],
        "font.size": 8.5,
        "ytick.labelsize": 8.5 * min(1, 1.1 * _TALLEST_INCHES / inches),
        "text.parse_math": False,
        "axes.formatter.useoffset": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "hfc",
    }
    with mpl.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(figsize=(WIDTH_INCHES, min(inches, _TALLEST_INCHES)), layout="constrained")
        axes = figure.add_subplot()
        for mark in chart.marks:
            _draw_mark(axes, mark)
        _frame(axes, chart.x, chart.y, names)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside upper left", ncols=3, frameon=False)
        output = io.BytesIO()
        figure.savefig(output, format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else None)
    return Image(output.getvalue(), figure.get_figheight(), lettering.key)


def _draw_mark(axes: Axes, mark: Mark) -> None:
    if isinstance(mark, Band):
        axes.axvspan(mark.low, mark.high, color=_COLOURS["third"], alpha=0.16, linewidth=0)
    elif isinstance(mark, Label):
        place = _PLACEMENTS[mark.side]
        axes.annotate(mark.text, (mark.x, mark.y), textcoords="offset points", color=_COLOURS[mark.tone], **place)
    elif isinstance(mark, Points):
        axes.plot(
            mark.x,
            mark.y,
            marker=_MARKERS[mark.symbol],
            markersize=mark.size * _POINTS_PER_PIXEL,
            markerfacecolor="white" if mark.symbol == "open" else None,
            markeredgewidth=1.2 if mark.symbol == "open" else 0,
            linestyle="-" if mark.joined else "none",
            **_ink(mark),
        )
    else:
        segments = [[(x0, y0), (x1, y1)] for x0, y0, x1, y1 in mark.segments]
        dashes = "--" if mark.dashed else "-"
        axes.add_collection(
            LineCollection(segments, linewidths=mark.width * _POINTS_PER_PIXEL, linestyles=dashes, **_ink(mark))
        )


def _ink(mark: Points | Lines) -> dict[str, Any]:
    return {"color": _COLOURS[mark.tone], "alpha": 0.38 if mark.faint else 1, "label": mark.legend}


def _frame(axes: Axes, x: Axis, y: Axis, names: list[str]) -> None:
    x_title, y_title, *rows = names
    axes.autoscale_view()
    axes.set(xlabel=textwrap.fill(x_title, _TITLE_WIDTH), ylabel=y_title, axisbelow=True)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    axes.grid(axis="x" if y.ticks else "both", color="#e1e5ea")
    axes.xaxis.set_visible(bool(x.title))
    if x.limits:
        axes.set_xlim(x.limits)
    if y.limits:
        axes.set_ylim(y.limits)
    if y.ticks:
        axes.set_yticks([position for position, _ in y.ticks], ["\n".join(tick_lines(name)) for name in rows])
