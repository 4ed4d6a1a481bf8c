"""Which rows are titles, headers, data and footnotes."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..arrays import Integers
from ..messages import InputError, Note
from .grid import Grid
from .options import ReadOptions
from .spelling import is_date, is_missing, number_in
from .wording import quoted, rows_named

_EDGE = 100
"""Titles and footnotes are looked for in this many rows at each end."""
_COMMENT = re.compile(r"(#|//|%) |#+$")
_FOOTNOTE = re.compile(r"[*†‡#(]|(notes?|sources?|key)\b|.*[:=]|.*\w\.$|\S+ \S+ \S", re.IGNORECASE)
_UNIT_OR_RULE = re.compile(r"\(.*\)|\[.*\]|\{.*\}|<.*>|[-=_:+]+")
_HEADER_WORD = re.compile(r"\b(group|condition|treatment|score|outcome|value|id|mean|sd)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Row:
    index: int
    cells: list[str]
    numbers: dict[int, float]
    words: dict[int, str]
    """The cells that are neither numbers nor missing, by column."""

    @classmethod
    def read(cls, grid: Grid, index: int) -> "Row":
        cells = grid.row(index)
        parsed = {at: number_in(cell) for at, cell in enumerate(cells) if cell and not is_missing(cell)}
        numbers = {at: value for at, value in parsed.items() if value is not None}
        return cls(index, cells, numbers, {at: cells[at] for at in parsed if at not in numbers})

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return ", ".join(self.filled)


@dataclass(frozen=True, eq=False)
class Structure:
    header: Row | None
    other_headers: list[Row]
    rows: Integers
    numeric: frozenset[int]
    """The columns that mostly hold numbers."""
    sample: list[Row]
    notes: list[Note]


class _Body:
    """What the table's rows are like, judged from both ends and a spread between."""

    def __init__(self, grid: Grid, rows: Integers) -> None:
        picked = np.unique(np.concatenate([rows[:_EDGE], rows[:: max(len(rows) // _EDGE, 1)], rows[-_EDGE:]]))
        self.rows = [Row.read(grid, index) for index in picked.tolist()]
        # Text above a column's first number or below its last is no evidence against it.
        numbered = [at for at, row in enumerate(self.rows) if row.numbers]
        inner = self.rows[numbered[0] : numbered[-1] + 1] if numbered else []
        numbers = Counter(column for row in inner for column in row.numbers)
        words = Counter(column for row in inner for column in row.words)
        self.numeric = frozenset(column for column, count in numbers.items() if count >= words[column])
        self._labels = Counter(pair for row in inner if row.numbers for pair in row.words.items())
        self._has_labels = any(count > 1 and at not in self.numeric for (at, _), count in self._labels.items())
        self.width = int(np.median([len(row.filled) for row in inner or self.rows]))

    def has_label(self, row: Row) -> bool:
        """Whether the row shares a label with another row that holds numbers."""
        own = bool(row.numbers)
        return any(self._labels[pair] > own for pair in row.words.items() if pair[0] not in self.numeric)

    def has_number(self, row: Row) -> bool:
        return not self.numeric.isdisjoint(row.numbers)

    def is_heading(self, row: Row) -> bool:
        """Words stand over the numbers. A few headings may be numbers themselves: Control, 10 mg, 20 mg."""
        return not self.numeric.isdisjoint(row.words) and not self.has_label(row)

    def is_title(self, row: Row) -> bool:
        if _COMMENT.match(row.cells[0]) and len(row.cells[0]) > 1:
            return True
        alone = len(set(row.filled)) == 1 and (bool(row.words) or len(row.filled) == 1) and not self.has_label(row)
        return alone and self.width > 1

    def is_surely_data(self, row: Row) -> bool:
        if self.has_label(row):
            return True
        if self.is_title(row) or (row.words and next(iter(row.words.values())).endswith(":")):
            return False
        count = len(self.numeric.intersection(row.numbers))
        return count > 1 or (count == 1 and not self._has_labels and not row.words)


def find_structure(grid: Grid, options: ReadOptions) -> Structure:
    rows = grid.filled_rows
    if options.last_row:
        rows = rows[rows < options.last_row]
    if options.header_row and options.header_row - 1 not in rows:
        raise InputError(f"Row {options.header_row} is blank or past the end, so it cannot be the header.")
    below = rows[rows >= max(options.header_row or 0, (options.first_row or 1) - 1)]
    if not len(below):
        raise InputError("There are no rows of data between the first and last rows chosen.")
    body = _Body(grid, below)
    header, others, first, notes = _top(grid, rows, body, options)
    rows = rows[rows >= first]
    if not options.last_row:
        footnotes = _footnotes(body, first)
        rows = rows[: len(rows) - len(footnotes)]
        notes += _skipped(footnotes, "below the data, as a footnote")
    if header:
        rows, repeats = _without_repeats(grid, rows, [header, *others], body.numeric)
        notes += repeats
    if not len(rows):
        raise InputError("There are no rows of data: the file holds only a header or a few words.")
    sample = [row for row in body.rows if rows[0] <= row.index <= rows[-1]]
    return Structure(header, others, rows, body.numeric, sample, notes)


def _top(
    grid: Grid, rows: Integers, body: _Body, options: ReadOptions
) -> tuple[Row | None, list[Row], int, list[Note]]:
    """The header, further header rows, the first data row, and what was skipped."""
    notes: list[Note] = []
    if options.first_row:
        first = options.first_row - 1
        above = [Row.read(grid, index) for index in rows[rows < first][:_EDGE].tolist()]
        headings = [row for row in above if body.is_heading(row) and not body.is_surely_data(row)] or above[-1:]
    else:
        head = body.rows[:_EDGE]
        start = _start_of_data(head, body, options.header_row)
        if options.header_row is None and _has_numeric_header(head[:start], body.rows[start:], body):
            doubt = (
                f"Row {head[start].index + 1} ({quoted(head[start].text)}) was read as the header, although it holds "
                "numbers. If it is data, set the header row to 0."
            )
            notes.append(Note(doubt, caution=bool(head[start].numbers) and len(head[start].words) < 2))
            start += 1
            headings = head[start - 1 : start]
        else:
            headings = [row for row in head[:start] if not body.numeric or body.is_heading(row)]
        above, first = head[:start], head[start].index if start < len(head) else head[-1].index + 1

    if options.header_row is None:
        header = _best_header([row for row in headings if not body.is_title(row) or _names_last_column(row, body)])
    else:
        header = Row.read(grid, options.header_row - 1) if options.header_row else None
    titles = [row for row in above if not header or row.index < header.index]
    others = [row for row in above if header and row.index > header.index]
    notes = [
        *_skipped(titles, "above the table, as a title"),
        *_skipped(others, "under the header, as part of it"),
        *notes,
    ]
    if header is None and options.header_row is None:
        notes.append(Note("No header was found, so the columns are numbered.", len(body.numeric) >= body.width > 1))
    return header, others, first, notes


def _names_last_column(row: Row, body: _Body) -> bool:
    """A header such as “,score”, whose other cells are blank."""
    return (
        body.width == 2 and not row.cells[0] and len(row.words) == 1 and min(row.words) == max(body.numeric, default=0)
    )


def _start_of_data(head: list[Row], body: _Body, header_row: int | None) -> int:
    """The position in `head` after the last title or heading that comes before any sure row of data."""
    if header_row == 0:
        return next((at for at, row in enumerate(head) if not body.is_title(row)), 0)
    if not body.numeric:
        return 0 if header_row else next((at + 1 for at, row in enumerate(head) if not body.is_title(row)), 1)
    start = 0
    for at, row in enumerate(head):
        if body.is_surely_data(row):
            break
        if body.is_heading(row) and not body.has_number(row):
            # After rows with numbers, only a full row of words shows that those were a preamble.
            if start == at or len(row.words) >= max(body.width, 2):
                start = at + 1
        elif (
            start == at
            and (body.is_title(row) or _is_rule(row))
            and not (start and _is_bare_id(row, head[at - 1], body))
        ):
            start = at + 1
    return start


def _is_rule(row: Row) -> bool:
    return all(re.fullmatch(r"[-=_:+ ]{3,}", cell) for cell in row.filled)


def _is_bare_id(row: Row, previous: Row, body: _Body) -> bool:
    """A lone cell straight under the header is a row of data with gaps, not a title."""
    return (
        len(previous.words) > 1
        and body.is_heading(previous)
        and not _is_rule(row)
        and (bool(row.numbers) or " " not in row.text)
    )


def _has_numeric_header(above: list[Row], rows: list[Row], body: _Body) -> bool:
    """Whether the first row with numbers names the columns, as doses or years do."""
    if len(rows) < 3 or len(rows[0].filled) < 2 or not rows[0].numbers or body.has_label(rows[0]):
        return False
    row, below = rows[0], rows[1:]
    if any(
        body.is_heading(other) and len(set(other.filled)) >= len(row.filled) - 1 > 0 and not body.is_title(other)
        for other in above
    ):
        return False
    if body.is_heading(row):
        return True
    values = list(row.numbers.values())
    steps = np.diff(values)
    if len(values) < 2 or not ((steps > 0).all() or (steps < 0).all()):
        return False
    if any(other.numbers == row.numbers for other in below) and len(below) < 20:
        return False
    columns = [[other.numbers[at] for other in below if at in other.numbers] for at in row.numbers]
    united = all(re.search(r"[^\d.,\s+-]", row.cells[at]) for at in row.numbers) and not re.search(
        r"[^\d.,\s+-]", "".join(below[0].cells[at] for at in below[0].numbers)
    )
    strangers = sum(_is_stranger(value, column) for value, column in zip(values, columns, strict=True))
    counting = len(values) > 2 and values[0] in (0, 1) and bool((steps == 1).all())
    return united or counting or 2 * strangers > len(values)


def _is_stranger(value: float, column: list[float]) -> bool:
    if len(column) < 2:
        return False
    low, high = min(column), max(column)
    if value % 1 == 0 and 2 * sum(other % 1 != 0 for other in column) >= len(column) and not low <= value <= high:
        return True
    return not low - 1.5 * (high - low) <= value <= high + 1.5 * (high - low)


def _best_header(rows: list[Row]) -> Row | None:
    """Of the last unbroken run of headings, the fullest; then the one most like names, and then the first."""
    run = [row for at, row in enumerate(rows) if rows[-1].index - row.index == len(rows) - 1 - at]

    def merit(row: Row) -> tuple[bool, bool, int, bool, bool]:
        return (
            not row.filled[0].endswith(":"),
            not all(_UNIT_OR_RULE.fullmatch(cell) for cell in row.filled),
            len(set(row.filled)),
            row is run[0] and any('"ImportId"' in other.text for other in run),
            bool(_HEADER_WORD.search(row.text)) and all(cell.count(" ") < 2 for cell in row.filled),
        )

    return max(run, key=merit, default=None)


def _footnotes(body: _Body, first: int) -> list[Row]:
    """The rows at the end that hold prose rather than a number or a known label."""
    tail = [row for row in body.rows[-_EDGE:] if row.index >= first]
    start = len(tail)
    for at in range(len(tail) - 1, 0, -1):
        row = tail[at]
        lead = row.filled[0] if row.filled else ""
        marked = bool(re.match(r"[*†‡#] |(notes?|sources?)\b *[:.]", lead, re.IGNORECASE))
        if body.has_label(row) or not body.numeric or (body.has_number(row) and not marked):
            break
        after_gap = row.index > tail[at - 1].index + 1
        prose = lead in row.words.values() and not is_date(lead) and (_FOOTNOTE.match(lead) or " " in lead == row.text)
        if marked or prose or (after_gap and row.words):
            start = at
    return tail[start:]


def _without_repeats(
    grid: Grid, rows: Integers, headers: list[Row], numeric: frozenset[int]
) -> tuple[Integers, list[Note]]:
    """Files joined end to end, and printed pages, repeat their header."""
    repeats: list[int] = []
    for header in headers:
        telling = [at for at in header.words if at in numeric]
        if telling:
            found = grid.find(telling[0], rows, header.cells[telling[0]]).tolist()
            repeats += [index for index in found if [cell for cell in grid.row(index) if cell] == header.filled]
    if not repeats:
        return rows, []
    note = Note(f"Skipped {rows_named(index + 1 for index in sorted(repeats))}, where the header is repeated.")
    return rows[~np.isin(rows, repeats)], [note]


def _skipped(rows: list[Row], why: str) -> list[Note]:
    if not rows:
        return []
    text = f"Skipped {rows_named(row.index + 1 for row in rows)} {why}: {quoted(rows[0].text)}."
    return [Note(text, caution=any(row.numbers for row in rows))]
