"""Delimited text as a grid, kept as offsets into the file's bytes so that only the columns in use cost anything.

`csv.reader` is about ten times slower than `pandas.read_csv`, which in turn hides how many cells each row had.
"""

import re
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Integers
from ..limits import Limits
from ..messages import InputError
from .bulk_numbers import plain_numbers
from .grid import Texts, factorize
from .options import Decimal
from .spelling import tidy

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_WORD = 8
_WIDEST = 64
"""Cells up to this many bytes are handled in bulk, and longer ones one at a time."""
_FEW_ROWS = 32
"""So few cells are quicker to read one at a time."""
_FEW_BYTES = 40_000
"""So small a file is split once, since the checks come back to its cells many times."""
# Small steps stay in the processor's cache.
_BLOCK = 1 << 18
_ROWS_AT_ONCE = 1 << 16
# Titles, headers and footnotes do not count towards the row limit, which is checked exactly once they are known.
SPARE_ROWS = 1_000


class TextGrid:
    """`data` is UTF-8 with \\n line ends and no NUL; `separator` is one ASCII character."""

    def __init__(self, data: bytes, separator: str, limits: Limits) -> None:
        self._separator = separator.encode()
        # The padding lets a window of any width start at any cell.
        self._data = b"".join([_without_blank_margins(data, self._separator, limits), b"\n", bytes(_WIDEST)])
        self._bytes = np.frombuffer(self._data, np.uint8)
        self._opens, self._closes = self._quotations()
        self._ends, row_starts = self._cell_ends(limits)
        self._first_cells = row_starts[:-1]
        self.lengths: Integers = np.diff(row_starts)
        self.width = int(self.lengths.max())
        self.filled_rows = self._find_filled(self._ends[row_starts])
        self._small = self._split() if len(self._data) <= _FEW_BYTES else None

    def _split(self) -> list[list[str]]:
        text, separator = self._data[: -_WIDEST - 1].decode(), self._separator.decode()
        if '"' in text:
            return list(map(self._read_row, range(len(self.lengths))))
        rows = [line.split(separator) for line in text.split("\n")]
        spaced = text.replace(separator, " ").replace("\n", " ")
        is_tidy = tidy(spaced) == spaced
        return rows if is_tidy else [list(map(tidy, row)) for row in rows]

    def row(self, row: int) -> list[str]:
        return self._small[row].copy() if self._small else self._read_row(row)

    def _read_row(self, row: int) -> list[str]:
        first = self._first_cells[row]
        ends = self._ends[first : first + self.lengths[row] + 1].tolist()
        return [_unquote(self._data[start + 1 : end]) for start, end in pairwise(ends)]

    def texts(self, column: int, rows: Integers) -> Texts:
        if self._small:
            chosen = map(self._small.__getitem__, rows.tolist())
            return Texts.of([cells[column] if column < len(cells) else "" for cells in chosen])
        starts, sizes = self._spans(column, rows)
        if len(rows) > _FEW_ROWS and sizes.max() <= _WIDEST:
            words = self._windows(starts, sizes).view(np.uint64)
            codes, firsts = factorize(words[:, 0])
            for word in words.T[1:]:
                codes, firsts = factorize(factorize(word)[0] * len(firsts) + codes)
            starts, sizes = starts[firsts], sizes[firsts]
        else:
            codes = np.arange(len(rows))
        spans = zip(starts.tolist(), (starts + sizes).tolist(), strict=True)
        merged = Texts.of([_unquote(self._data[start:end]) for start, end in spans])
        return Texts(merged.codes[codes], merged.values)

    def numbers(self, column: int, rows: Integers, mark: Decimal | None, unit: str = "") -> Floats:
        numbers = np.empty(len(rows))
        for at in range(0, len(rows), _ROWS_AT_ONCE):
            part = slice(at, at + _ROWS_AT_ONCE)
            starts, sizes = self._inside_quotes(*self._spans(column, rows[part]))
            if unit:
                starts, sizes = self._beside(unit.encode(), starts, sizes)
            sizes[sizes >= _WIDEST] = 0
            numbers[part] = plain_numbers(self._windows(starts, sizes, spare=1), mark)
        return numbers

    def find(self, column: int, rows: Integers, text: str) -> Integers:
        starts, sizes = self._inside_quotes(*self._spans(column, rows))
        first = self._bytes[starts]
        # A byte-order mark opens each of several files that were joined end to end.
        likely = (first == text.encode()[0]) | (first == _SPACE) | (first == 0xEF)
        rows = rows[likely & (sizes >= len(text))]
        texts = self.texts(column, rows)
        return np.extract(texts.where([value == text for value in texts.values]), rows)

    def unclosed_quote(self) -> int | None:
        """The first row with a cell that opens a quotation and does not close it."""
        if self._regular:
            return None
        for found in re.finditer(rb'(?<![^%b\n]) *"[^"%b\n]*[%b\n]' % ((re.escape(self._separator),) * 3), self._data):
            if len(self._unquoted(np.array([found.end() - 1]))):
                return self._row_at(found.start())
        return None

    def swallowed_rows(self) -> int | None:
        """The first row with a quotation that runs over lines which look like rows of the table."""
        if not len(self._opens) or np.count_nonzero(self._bytes == _NEWLINE) == len(self.lengths):
            return None
        breaks = np.flatnonzero(self._bytes == _NEWLINE)
        for quotation in np.unique(
            np.searchsorted(self._opens, np.setdiff1d(breaks, self._unquoted(breaks))) - 1
        ).tolist():
            start = int(self._opens[quotation])
            row = self._row_at(start)
            line_start = self._data.rfind(b"\n", 0, start) + 1
            lines = self._data[line_start : self._data.find(b"\n", self._closes[quotation])].split(b"\n")
            if all(line.count(self._separator) >= max(self.lengths[row] - 1, 1) for line in lines):
                return row
        return None

    def _row_at(self, position: int) -> int:
        cell = np.searchsorted(self._ends, np.int32(position)) - 1
        return int(np.searchsorted(self._first_cells, cell, side="right")) - 1

    def _quotations(self) -> tuple[Integers, Integers]:
        """Where quoted stretches open and close. Quotes simply alternate, unless some stand inside a cell (5" pot)."""
        marks = np.flatnonzero(self._bytes == _QUOTE) if b'"' in self._data else np.zeros(0, np.int64)
        opens, closes = marks[::2], marks[1::2]
        borders = np.zeros(256, dtype=np.bool_)
        borders[[0, _NEWLINE, _QUOTE, self._separator[0]]] = True
        self._regular = len(opens) == len(closes) and bool(
            borders[self._bytes[opens - 1]].all() and borders[self._bytes[closes + 1]].all()
        )
        if self._regular:
            return opens, closes
        cell = rb'(?<![^%b\n]) *"(?:[^"]++|"")*+" *(?=[%b\n])' % ((re.escape(self._separator),) * 2)
        spans = np.fromiter((at for found in re.finditer(cell, self._data) for at in found.span()), np.int64)
        return spans[::2], spans[1::2] - 1

    def _unquoted(self, positions: Integers) -> Integers:
        if not len(self._opens) or not len(positions):
            return positions
        near = slice(np.searchsorted(self._closes, positions[0]), np.searchsorted(self._opens, positions[-1]))
        opens, closes = self._opens[near], self._closes[near]
        holding = positions[np.searchsorted(positions, opens)] < closes
        if not holding.any():
            return positions
        edges = np.stack([opens[holding], closes[holding]], axis=1).ravel()
        return np.extract(np.searchsorted(edges, positions) % 2 == 0, positions)

    def _cell_ends(self, limits: Limits) -> tuple[NDArray[np.int32], Integers]:
        """Each cell's end, after a leading -1, and the count of cells up to each row's start. Stops at a limit."""
        ends, row_starts = [np.array([-1], dtype=np.int32)], [np.zeros(1, dtype=np.int64)]
        cells = rows = 0
        for offset in range(0, len(self._bytes), _BLOCK):
            block = self._bytes[offset : offset + _BLOCK]
            found = self._unquoted(np.flatnonzero((block == self._separator[0]) | (block == _NEWLINE)) + offset)
            starts = np.flatnonzero(self._bytes[found] == _NEWLINE) + (cells + 1)
            cells, rows = cells + len(found), rows + len(starts)
            ends.append(found.astype(np.int32))
            if len(starts):
                limits.check_columns(int(np.diff(starts).max(initial=starts[0] - row_starts[-1][-1])))
                row_starts.append(starts)
            # Some programs write a blank line after every row.
            limits.check_rows((rows - SPARE_ROWS) // 2)
        return np.concatenate(ends), np.concatenate(row_starts)

    def _find_filled(self, line_ends: NDArray[np.int32]) -> Integers:
        """A glance at a few bytes settles nearly every row. `line_ends` begins with -1."""
        sure = np.zeros(256, dtype=np.bool_)
        sure[_SPACE + 1 : 127] = True
        sure[[_QUOTE, self._separator[0]]] = False
        filled = sure.take(self._bytes.take(line_ends[1:] - 1))
        rows = np.flatnonzero(~filled)
        starts, ends = line_ends[rows] + 1, line_ends[rows + 1]
        for at in (starts, starts + 1, ends - 2):
            filled[rows] |= (starts <= at) & (at < ends) & sure[self._bytes[at]]
        doubtful = ~filled[rows] & (ends - starts >= self.lengths[rows])
        padding = b' \t"' + self._separator
        for row, start, end in zip(*(part[doubtful].tolist() for part in (rows, starts, ends)), strict=True):
            filled[row] = bool(tidy(self._data[start:end].translate(None, padding).decode()))
        return np.flatnonzero(filled)

    def _spans(self, column: int, rows: Integers) -> tuple[Integers, Integers]:
        """Where the column's cells start, and their sizes. `rows` is ascending."""
        if len(rows) and rows[-1] - rows[0] == len(rows) - 1:
            lengths = self.lengths[rows[0] : rows[-1] + 1]
            if column < lengths.min() == lengths.max():  # a solid block, whose cells lie at equal steps
                ends, step = self._ends[self._first_cells[rows[0]] + column :], int(lengths[0])
                starts = np.add(ends[::step][: len(rows)], 1, dtype=np.int64)
                return starts, np.subtract(ends[1::step][: len(rows)], starts, dtype=np.int64)
        cells = np.minimum(self._first_cells[rows] + column, len(self._ends) - 2)
        starts = np.add(self._ends[cells], 1, dtype=np.int64)
        return starts, np.where(self.lengths[rows] > column, self._ends[cells + 1] - starts, 0)

    def _inside_quotes(self, starts: Integers, sizes: Integers) -> tuple[Integers, Integers]:
        if not len(self._opens):
            return starts, sizes
        quoted = (sizes > 1) & (self._bytes[starts] == _QUOTE) & (self._bytes[starts + sizes - 1] == _QUOTE)
        return np.where(quoted, starts + 1, starts), np.where(quoted, sizes - 2, sizes)

    def _beside(self, unit: bytes, starts: Integers, sizes: Integers) -> tuple[Integers, Integers]:
        """The rest of each cell that opens or closes with the unit, and nothing of the other cells."""
        rest = np.maximum(sizes - len(unit), 0)
        windows = np.ndarray(len(self._data) - len(unit) + 1, f"S{len(unit)}", self._data, strides=(1,))
        before, after = windows[starts] == unit, windows[starts + rest] == unit
        return np.where(before, starts + len(unit), starts), np.where(before | after, rest, 0)

    def _windows(self, starts: Integers, sizes: Integers, spare: int = 0) -> NDArray[np.uint8]:
        """The cells as rows of one width, a whole number of words, filled out with zeros."""
        width = max(-(-(int(sizes.max(initial=0)) + spare) // _WORD), 1) * _WORD
        windows = np.ndarray(len(self._data) - width + 1, f"V{width}", self._data, strides=(1,))
        masks = (np.tri(width + 1, width, -1, dtype=np.uint8) * np.uint8(255)).view(f"V{width}")[:, 0]
        cells = windows[starts].view(np.uint8)
        cells &= masks.take(sizes).view(np.uint8)
        return cells.reshape(-1, width)


def _without_blank_margins(data: bytes, separator: bytes, limits: Limits) -> memoryview:
    """Spreadsheets may write out every empty row and column of the sheet."""
    if separator * limits.columns in data[:_BLOCK]:
        data = re.sub(rb"(?<!%b)%b++$" % ((re.escape(separator),) * 2), b"", data, flags=re.MULTILINE)
    end = len(data)
    while end and not (rest := data[max(end - _BLOCK, 0) : end].rstrip(b" \t\n" + separator)):
        end = max(end - _BLOCK, 0)
    end = data.find(b"\n", max(end - _BLOCK, 0) + len(rest)) if end else 0
    return memoryview(data)[: end if end >= 0 else None]


def _unquote(cell: bytes) -> str:
    text = tidy(cell.decode())
    if len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1].replace('""', '"').strip()
    if text.startswith('="') and text.endswith('"'):  # how exports stop a spreadsheet from reformatting a cell
        return text[2:-1].strip()
    return text


def refuse_unclosed_quote(grid: TextGrid) -> None:
    row = grid.unclosed_quote()
    if row is not None:
        raise InputError(
            f'Row {row + 1} opens a quotation mark (") that is never closed, so its cells cannot be told apart. '
            "Close or remove the quote."
        )
