"""The interval plot, for comparisons and for pairs."""

from collections.abc import Sequence
from dataclasses import dataclass

from .chart import Axis, Chart, Lines, Mark, Points, Symbol, Tone, rows_axis, rows_height
from .voice import Voice

_STYLES: dict[bool, tuple[Tone, Symbol, str]] = {
    True: ("high", "circle", "Significant"),
    False: ("neutral", "open", "Not significant"),
}


@dataclass(frozen=True)
class Interval:
    name: str
    estimate: float
    low: float
    high: float
    significant: bool


def interval_chart(voice: Voice, intervals: Sequence[Interval]) -> Chart:
    marks: list[Mark] = [Lines([(0, -0.6, 0, len(intervals) - 0.4)], "ink", 1, dashed=True)]
    text = voice.scale.bound_text
    for significant, (tone, symbol, legend) in _STYLES.items():
        rows = {float(row): one for row, one in enumerate(intervals) if one.significant == significant}
        if rows:
            hover = [f"{text(one.estimate)} ({text(one.low)} to {text(one.high)})" for one in rows.values()]
            estimates = [one.estimate for one in rows.values()]
            marks.append(Lines([(one.low, row, one.high, row) for row, one in rows.items()], tone))
            marks.append(Points(estimates, list(rows), tone, symbol, 10, legend=legend, hover=hover))
    names = [one.name for one in intervals]
    return Chart(tuple(marks), Axis(f"Difference in {voice.outcome}"), rows_axis(names), rows_height(names, 26))
