"""Splits a sheet into regions: at blank rows and columns, and where a new heading or a list of statistics begins."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..arrays import Integers
from .context import in_context
from .grid import Grid
from .ranges import CellRange
from .regions import Region
from .rows import EDGE, Row
from .statistic_names import names_statistic

_MOST_REGIONS = 300
_MOST_ROWS = 3_000
_MOST_CELLS = 60_000
_MOST_GAPS = 50
_AROUND_A_GAP = 6


def lines_of(grid: Grid, closely: bool = False) -> list[Row]:
    """The filled rows, with one empty row for each gap. Of a long sheet, only the ends and the rows near a gap."""
    rows = grid.filled_rows
    gaps = np.zeros(0, np.int64) if rows[-1] - rows[0] + 1 == len(rows) else np.flatnonzero(np.diff(rows) > 1)
    if len(gaps) > 3 and 2 * len(gaps) > len(rows):  # some programs write a blank line after every row
        gaps = np.flatnonzero(np.diff(rows) > 2)
    before_gap, lines = set(rows[gaps[:_MOST_ROWS]].tolist()), []
    whole = len(rows) <= 2 * EDGE or (closely and len(rows) <= _MOST_ROWS and len(rows) * grid.width <= _MOST_CELLS)
    for index in (rows if whole else _ends_and_gaps(rows, gaps)).tolist():
        lines.append(Row.read(grid, index))
        if index in before_gap:
            lines.append(Row(index + 1, [], {}, {}))
    return in_context(lines)


def _ends_and_gaps(rows: Integers, gaps: Integers) -> Integers:
    near = (gaps[:_MOST_GAPS, None] + np.arange(-_AROUND_A_GAP, _AROUND_A_GAP)).clip(0, len(rows) - 1)
    return np.unique(np.concatenate([rows[:EDGE], rows[near.ravel()], rows[-EDGE:]]))


def split(lines: Sequence[Row]) -> list[Region]:
    """None for a sheet that is too scattered to make sense of."""
    found: list[Region] = []
    waiting = _islands(lines)
    while waiting:
        if len(found) + len(waiting) > _MOST_REGIONS:
            return []
        region = Region(waiting.pop(), lines)
        if parts := _cut_before_statistics(region) or _cut_before_headings(region):
            waiting += [island for part in parts for island in _islands(part)]
        else:
            found.append(region)
    return found


def _islands(lines: Sequence[Row]) -> list[CellRange]:
    """The rectangles around filled cells that touch."""
    islands: list[CellRange] = []
    reaching: list[CellRange] = []
    for line, runs in _where_shapes_change(lines):
        for left, right in runs:
            top = line.index
            for touched in [other for other in reaching if other.left <= right and left <= other.right]:
                reaching.remove(touched)
                top, left, right = min(top, touched.top), min(left, touched.left), max(right, touched.right)
            reaching.append(CellRange(top, left, line.index, right))
            if len(islands) + len(reaching) > _MOST_REGIONS:
                return islands + reaching
        islands += [cells for cells in reaching if cells.bottom < line.index]
        reaching = [cells for cells in reaching if cells.bottom == line.index]
    return islands + reaching


def _where_shapes_change(lines: Sequence[Row]) -> list[tuple[Row, list[tuple[int, int]]]]:
    """Each line's runs of filled cells. Of many lines with the same runs, the first two and the last tell all."""
    kept = []
    for runs, alike in groupby(lines, _runs):
        stretch = list(alike)
        del stretch[2:-1]
        kept += [(line, runs) for line in stretch]
    return kept


def _runs(line: Row) -> list[tuple[int, int]]:
    if all(line.cells):
        return [(0, len(line.cells) - 1)] if line.cells else []
    runs, left = [], 0
    for filled, cells in groupby(line.cells, bool):
        after = left + len(list(cells))
        if filled:
            runs.append((left, after - 1))
        left = after
    return runs


def _cut_before_statistics(region: Region) -> list[list[Row]]:
    """Output that touches the data on their right opens with a column of labels that do not follow the data's rows."""
    for at in sorted({at for line in region.lines for at in line.words} - {*region.numeric}):
        beside = [line for line in region.body if min(line.numbers) < at]
        labels = [line.words[at] for line in region.lines if at in line.words]
        if len(beside) < 2 or len(set(labels)) < 0.7 * len(labels):
            continue
        astray = any(not line.cell(at) or names_statistic(line.cell(at)) for line in beside)
        words = {word for line in region.lines for column, word in line.words.items() if column >= at}
        if astray and any(at + 1 in line.numbers for line in region.body) and sum(map(names_statistic, words)) > 1:
            left = Region(replace(region.cells, right=at - 1), region.sheet)
            right = Region(replace(region.cells, left=at), region.sheet)
            return [] if left.statistics else [left.lines, right.lines]
    return []


def _cut_before_headings(region: Region) -> list[list[Row]]:
    """A line of words between numbers, unless it has a group's label and so is a row without its value."""
    labels = Counter(label for line in region.body for label in line.words.items())
    parts: list[list[Row]] = [[]]
    under_numbers = False
    for line in region.lines:
        wordy = not line.numbers and len(line.words) == len(line.filled) > 0
        heads = wordy and not any(labels[label] > 1 for label in line.words.items())
        if heads and under_numbers and line.index < region.body[-1].index:
            parts.append([])
        under_numbers = bool(line.numbers) or (under_numbers and not heads)
        parts[-1].append(line)
    return parts if len(parts) > 1 else []
