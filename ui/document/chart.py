"""A chart as a few kinds of mark, drawn by plotly on the page and by matplotlib in reports."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["high", "low", "third", "neutral", "ink"]
Symbol = Literal["circle", "open", "up", "down", "diamond", "square"]

TICK_WIDTH = 26


@dataclass(frozen=True)
class Points:
    x: Sequence[float]
    y: Sequence[float]
    tone: Tone
    symbol: Symbol = "circle"
    size: float = 11
    faint: bool = False
    joined: bool = False
    legend: str = ""
    hover: Sequence[str] = ()


@dataclass(frozen=True)
class Lines:
    segments: Sequence[tuple[float, float, float, float]]
    """Each is (x0, y0, x1, y1)."""
    tone: Tone
    width: float = 2
    dashed: bool = False
    faint: bool = False
    legend: str = ""


@dataclass(frozen=True)
class Band:
    """A shaded range of x, over the chart's whole height."""

    low: float
    high: float


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str
    tone: Tone = "ink"
    side: Literal["above", "below", "left", "right"] = "above"


Mark = Points | Lines | Band | Label


@dataclass(frozen=True)
class Axis:
    title: str = ""
    ticks: Sequence[tuple[float, str]] = ()
    """Named positions, in place of a numeric scale."""
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class Chart:
    marks: tuple[Mark, ...]
    x: Axis
    y: Axis
    height: int = 340
    """In CSS pixels."""


def rows_axis(names: Sequence[str], above: float = 0.6, below: float = 0.6) -> Axis:
    """Names at 0, 1, 2…, from the top down. An empty name leaves a gap."""
    ticks = [(float(row), name) for row, name in enumerate(names) if name]
    return Axis(ticks=ticks, limits=(len(names) - 1 + below, -above))


def rows_height(names: Sequence[str], roomy: int = 38) -> int:
    two_lines = any(len(name) > TICK_WIDTH for name in names)
    row = max(roomy if len(names) <= 12 else 20, 40 if two_lines else 0)
    return 120 + row * len(names)


def one_line_names(names: Sequence[str]) -> dict[str, str]:
    """Each cut to a line by losing its middle, and numbered if that leaves two alike."""
    half = TICK_WIDTH // 2 + 3
    cut = [name if len(name) <= 2 * half + 1 else f"{_start(name, half)}… {_end(name, half)}" for name in names]
    if len(set(cut)) < len(cut):
        cut = [f"{text} [{number}]" for number, text in enumerate(cut, start=1)]
    return dict(zip(names, cut, strict=True))


def tick_lines(name: str) -> list[str]:
    """At most two lines. A longer name loses its middle, since names tend to differ at their ends."""
    if "\n" in name:
        return name.split("\n")
    lines = textwrap.wrap(name, TICK_WIDTH) or [name]
    return lines if len(lines) <= 2 else [lines[0], "…" + _end(name, TICK_WIDTH - 1)]


def _start(name: str, most: int) -> str:
    """Whole words, unless that would leave too little."""
    words = name[: most + 1].rpartition(" ")[0]
    return words if 3 * len(words) >= most else name[:most]


def _end(name: str, most: int) -> str:
    return _start(name[::-1], most)[::-1]
