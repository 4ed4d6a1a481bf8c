"""A chart as plotly figure JSON. Plain dictionaries, since graph_objects validates each one slowly."""

import html
from typing import Any

from ..document.chart import Axis, Band, Chart, Label, Lines, Points, Tone, tick_lines

Json = dict[str, Any]

_SYMBOLS = {"open": "circle-open", "up": "triangle-up", "down": "triangle-down"}
_PLACEMENTS: dict[str, Json] = {
    "above": {"yanchor": "bottom", "yshift": 2},
    "below": {"yanchor": "top", "yshift": -2},
    "left": {"xanchor": "right", "xshift": -6},
    "right": {"xanchor": "left", "xshift": 6},
}


def figure_json(chart: Chart) -> Json:
    traces = [_points(m) if isinstance(m, Points) else _lines(m) for m in chart.marks if isinstance(m, Points | Lines)]
    layout = {
        "height": chart.height,
        "margin": {"l": 10, "r": 16, "t": 34, "b": 10},
        "xaxis": _axis(chart.x) | _room_for_lines(chart),
        "yaxis": _axis(chart.y),
        "annotations": [_label(mark) for mark in chart.marks if isinstance(mark, Label)],
        "shapes": [_band(mark) for mark in chart.marks if isinstance(mark, Band)],
        "showlegend": any(trace["showlegend"] for trace in traces),
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
        "hovermode": "closest",
        "dragmode": False,
    }
    return {"data": traces, "layout": layout}


def _room_for_lines(chart: Chart) -> Json:
    """Plotly leaves a margin around markers only, so a line that ends at the edge would look cut off."""
    ends = [float(x) for mark in chart.marks if isinstance(mark, Lines) for line in mark.segments for x in line[::2]]
    if not ends or chart.x.limits:
        return {}
    margin = 0.02 * (max(ends) - min(ends))
    return {"autorangeoptions": {"include": [min(ends) - margin, max(ends) + margin]}}


def _as_text(text: str) -> str:
    """Plotly reads labels as markup, links included."""
    return html.escape(text, quote=False)


def _colour(tone: Tone) -> str:
    """The page fills these in from its style sheet, light or dark."""
    return f"var(--hfc-{tone})"


def _trace(mark: Points | Lines) -> Json:
    return {
        "type": "scatter",
        "name": _as_text(mark.legend),
        "showlegend": bool(mark.legend),
        "opacity": 0.38 if mark.faint else 1,
        "hoverinfo": "skip",
    }


def _points(mark: Points) -> Json:
    marker = {"color": _colour(mark.tone), "size": mark.size, "symbol": _SYMBOLS.get(mark.symbol, mark.symbol)}
    trace = _trace(mark) | {
        "x": [float(x) for x in mark.x],
        "y": [float(y) for y in mark.y],
        "mode": "lines+markers" if mark.joined else "markers",
        "marker": marker | {"line": {"width": 2 if mark.symbol == "open" else 0}},
        "line": {"color": _colour(mark.tone)},
    }
    if mark.hover:
        del trace["hoverinfo"]
        trace |= {"customdata": [_as_text(t) for t in mark.hover], "hovertemplate": "%{customdata}<extra></extra>"}
    return trace


def _lines(mark: Lines) -> Json:
    return _trace(mark) | {
        "x": [x for x0, _, x1, _ in mark.segments for x in (float(x0), float(x1), None)],
        "y": [y for _, y0, _, y1 in mark.segments for y in (float(y0), float(y1), None)],
        "mode": "lines",
        "line": {"color": _colour(mark.tone), "width": mark.width, "dash": "6px,4px" if mark.dashed else "solid"},
    }


def _label(mark: Label) -> Json:
    place = {"x": float(mark.x), "y": float(mark.y), **_PLACEMENTS[mark.side]}
    return place | {"text": _as_text(mark.text), "showarrow": False, "font": {"color": _colour(mark.tone)}}


def _band(mark: Band) -> Json:
    extent = {"type": "rect", "x0": mark.low, "x1": mark.high, "yref": "paper", "y0": 0, "y1": 1}
    return extent | {"fillcolor": _colour("third"), "opacity": 0.16, "line": {"width": 0}, "layer": "below"}


def _axis(axis: Axis) -> Json:
    # Named rows sit on a linear axis, so a name that looks like a number or a date is never read as one.
    spec: Json = {"type": "linear", "automargin": True, "zeroline": False, "fixedrange": True, "exponentformat": "e"}
    spec["title"] = {"text": _as_text(axis.title), "standoff": 8}
    if axis.limits:
        spec["range"] = [float(limit) for limit in axis.limits]
    if axis.ticks:
        spec["tickvals"] = [position for position, _ in axis.ticks]
        spec["ticktext"] = ["<br>".join(map(_as_text, tick_lines(name))) for _, name in axis.ticks]
        spec |= {"showgrid": False, "ticklabelstandoff": 6}
    spec["visible"] = bool(axis.title or axis.ticks)
    return spec
