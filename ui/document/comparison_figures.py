"""Pictures of a comparison: its two sides, its weights, and its interval."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hfc_core.analysis.comparison import Comparison

from .chart import TICK_WIDTH, Axis, Chart, Label, Lines, Mark, Points, Symbol, Tone, rows_axis, rows_height
from .intervals import Interval, interval_chart
from .model import Figure
from .numbers import fixed, percent, weight
from .voice import Reading, Voice, brief, sentences

MOST_OBSERVATIONS = 1_500
_MOST_INTERVALS = 15
_SIDES: tuple[tuple[Tone, Symbol, str], ...] = (
    ("high", "up", "Higher side"),
    ("low", "down", "Lower side"),
    ("neutral", "open", "Not compared"),
)


def sides_figure(voice: Voice, comparison: Comparison | None, prefix: str = "") -> Figure:
    means = {group.label: group.mean for group in voice.analysis.groups}
    high, low = (comparison.high, comparison.low) if comparison else ((), ())
    rest = [label for label in means if label not in high and label not in low]
    sides = [sorted(side, key=lambda label: -means[label]) for side in (high, low, rest)]
    # Empty rows hold the gap's label, and the low side's average.
    names = [*sides[0], "", *sides[1], *[""] * bool(rest), *sides[2]] if comparison else sides[2]
    marks: list[Mark] = []
    for side, (tone, symbol, legend) in zip(sides, _SIDES, strict=True):
        if side:
            rows = [float(names.index(label)) for label in side]
            hover = [f"{label}: mean {voice.scale.text(means[label])}" for label in side]
            marks.append(_observations(voice, side, rows, tone))
            marks.append(Points([means[n] for n in side], rows, tone, symbol, 15, legend=legend, hover=hover))
    margin = 1.3 if len(names) <= 12 else 2.0
    if comparison:
        marks += _gap(voice, comparison, marks)
    y = replace(rows_axis(names, above=margin, below=0.6 if rest else margin), title=voice.analysis.dataset.group_name)
    chart = Chart(tuple(marks), Axis(voice.outcome), y, rows_height(names, 34) + 30)
    title = prefix + brief(comparison.high, comparison.low) if comparison else "The groups"
    lines = f"Dashed lines are each side's {_kind_of_average(comparison)}." if comparison else ""
    return Figure("comparison", title, sentences("Large marks are group means.", _spread_words(voice), lines), chart)


def _kind_of_average(comparison: Comparison) -> str:
    sides = ([comparison.coefficients[name] for name in side] for side in (comparison.high, comparison.low))
    return "weighted average" if any(np.ptp(side) > 1e-9 * abs(side[0]) for side in sides) else "plain average of means"


def _spread_words(voice: Voice) -> str:
    if voice.data.centred is None:
        return "Bars reach one standard deviation either way."
    if voice.data.moments.total > MOST_OBSERVATIONS:
        return "Bars span the middle 80% of each group's observations."
    return "Dots are observations."


def _observations(voice: Voice, labels: Sequence[str], rows: Sequence[float], tone: Tone) -> Mark:
    data = voice.data
    indices = [data.labels.index(label) for label in labels]
    if data.centred is None:
        sds = np.sqrt(np.nan_to_num(data.moments.variances))
        spans = [(data.means[i] - sds[i], data.means[i] + sds[i]) for i in indices]
    elif data.moments.total > MOST_OBSERVATIONS:
        spans = [tuple(np.quantile(data.centred[i], [0.1, 0.9]) + data.origin) for i in indices]
    else:
        samples = [data.centred[i] + data.origin for i in indices]
        # Steps of the golden ratio spread sorted values evenly, with no randomness.
        heights = [
            row + 0.56 * ((0.5 + np.arange(len(s)) * 0.618) % 1 - 0.5) for row, s in zip(rows, samples, strict=True)
        ]
        x, y = np.concatenate(samples).tolist(), np.concatenate(heights).round(2).tolist()
        return Points(x, y, tone, size=6, faint=True)
    return Lines([(low, row, high, row) for (low, high), row in zip(spans, rows, strict=True)], tone, 7, faint=True)


def _gap(voice: Voice, comparison: Comparison, drawn: Sequence[Mark]) -> Iterator[Mark]:
    high, low = voice.side_averages(comparison)
    between = len(comparison.high)
    bottom = between + len(comparison.low) + 0.45
    yield Lines([(high, -0.45, high, between)], "high", dashed=True)
    yield Lines([(low, between, low, bottom)], "low", dashed=True)
    yield Label(high, -0.45, f"average {voice.scale.text(high)}", "high")
    yield Label(low, bottom, f"average {voice.scale.text(low)}", "low", "below")
    yield Points([low, high], [between, between], "ink", size=7, joined=True)
    xs = [x for mark in drawn if isinstance(mark, Points) for x in mark.x]
    xs += [x for mark in drawn if isinstance(mark, Lines) for segment in mark.segments for x in segment[::2]]
    text = f"gap {voice.scale.bound_text(high - low)}"
    room_left, room_right = low - min(xs), max(xs) - high
    if high - low > 2 * max(room_left, room_right):
        yield Label((low + high) / 2, between, text)
    else:
        yield (
            Label(high, between, text, side="right")
            if room_right > room_left
            else Label(low, between, text, side="left")
        )


def weights_figure(voice: Voice, scheffe: Comparison, friendly: Comparison) -> Figure:
    names = sorted(voice.data.labels, key=lambda label: -scheffe.coefficients[label])
    rows = [float(row) for row in range(len(names))]
    exact, rounded = ([c.coefficients[name] for name in names] for c in (scheffe, friendly))
    marks = (
        Lines([(0, -0.6, 0, len(names) - 0.4)], "neutral", 1),
        Lines(list(zip(exact, rows, rounded, rows, strict=True)), "neutral", 2, faint=True),
        Points(exact, rows, "ink", "open", 13, legend="Scheffé (scaled)", hover=[fixed(w, 3) for w in exact]),
        Points(rounded, rows, "third", "diamond", 10, legend="Human-friendly", hover=[weight(w).text for w in rounded]),
    )
    share = friendly.share if isinstance(friendly.share, float) else 0.0
    explanation = (
        "Scheffé's weights account for all the variation between the groups. The human-friendly weights of "
        f"{brief(friendly.high, friendly.low)} keep {percent(share)} of it."
    )
    chart = Chart(marks, Axis("Weight"), rows_axis(names), rows_height(names, 28))
    return Figure("weights", "What the rounding gave up", explanation, chart)


def listed_figure(voice: Voice, listed: Sequence[Comparison]) -> list[Figure]:
    readings = [(rank, c, voice.leading(c)) for rank, c in enumerate(listed[:_MOST_INTERVALS], start=1)]
    intervals = [
        Interval(
            f"#{rank}: {brief(c.high, c.low, 2 * TICK_WIDTH - 10)}", c.estimate, r.ci_low, r.ci_high, r.p < voice.alpha
        )
        for rank, c, r in readings
        if isinstance(r, Reading)
    ]
    if not intervals:
        return []
    which = f"first {_MOST_INTERVALS} " if len(listed) > _MOST_INTERVALS else ""
    explanation = (
        f"Simultaneous {voice.confidence} {voice.lead_name} intervals for the {which}listed Barcikowski comparisons. "
        "One that excludes zero is significant."
    )
    return [Figure("intervals", "Intervals of the listed comparisons", explanation, interval_chart(voice, intervals))]
