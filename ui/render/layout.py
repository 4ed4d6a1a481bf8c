"""Fitting tables to a sheet of paper or a terminal."""

from dataclasses import replace

from ..document.model import Table, text_of

_PAGE_CHARACTERS = 104
_WIDEST_TEXT = 24
_PADDING = 2


def column_widths(table: Table) -> list[int]:
    """In characters, given that long text wraps and headers break between words."""
    widths = []
    for index, (name, numeric) in enumerate(zip(table.header, table.numeric, strict=True)):
        longest = max((len(text_of(row[index])) for row in table.rows), default=1)
        heading = min(max(map(len, name.split()), default=1), _WIDEST_TEXT)
        widths.append(max(longest if numeric else min(longest, _WIDEST_TEXT), heading) + _PADDING)
    return widths


def split_wide(table: Table) -> list[Table]:
    """Cuts a table that is too wide into parts of similar width, each repeating the first column."""
    first, *others = column_widths(table)
    free = max(_PAGE_CHARACTERS - first, 1)
    target = sum(others) / max(-(-sum(others) // free), 1)
    parts: list[list[int]] = [[0]]
    used = 0
    for index, width in enumerate(others, start=1):
        # An interval's two ends stay together.
        if used and (used + width > free or used >= target) and not table.header[index].endswith("CI high"):
            parts.append([0])
            used = 0
        parts[-1].append(index)
        used += width
    return [
        replace(
            table,
            header=tuple(table.header[index] for index in part),
            rows=tuple(tuple(row[index] for index in part) for row in table.rows),
        )
        for part in parts
    ]
