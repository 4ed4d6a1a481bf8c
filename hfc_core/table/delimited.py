"""Delimited text as a grid, kept as offsets into the file's bytes so that only the columns in use cost anything.

`csv.reader` is about ten times slower than `pandas.read_csv`, which in turn hides how many cells each row had.
"""

import io
import re
import string
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Integers
from ..limits import Limits
from ..messages import InputError
from .grid import Texts, factorize
from .options import Decimal
from .spelling import tidy

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_WORD = 8
_WIDEST = 64
"""Cells up to this many bytes are handled in bulk, and longer ones one at a time."""
_BLOCK = 1 << 20
_DIGIT, _FOREIGN = 1, 2
_BYTES = bytes(range(256)).decode("latin-1")
_BYTE_KINDS = {
    mark: bytes(
        _DIGIT if sign in string.digits else 0 if sign in f"\0 +-eE{mark or ''}" else _FOREIGN for sign in _BYTES
    )
    for mark in (".", ",", None)
}
_COMMA_TO_POINT = bytes.maketrans(b",", b".")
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
        self._ends, last_cells = self._cell_ends(limits)
        self._first_cells = np.concatenate([[0], last_cells[:-1] + 1])
        self.lengths: Integers = last_cells + 1 - self._first_cells
        self.width = int(self.lengths.max())
        self.filled_rows = self._find_filled(self._ends[last_cells + 1])

    def row(self, row: int) -> list[str]:
        first = self._first_cells[row]
        ends = self._ends[first : first + self.lengths[row] + 1].tolist()
        return [_unquote(self._data[start + 1 : end]) for start, end in pairwise(ends)]

    def texts(self, column: int, rows: Integers) -> Texts:
        starts, sizes = self._spans(column, rows)
        if sizes.max(initial=0) <= _WIDEST:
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

    def numbers(self, column: int, rows: Integers, mark: Decimal | None) -> Floats:
        starts, sizes = self._inside_quotes(*self._spans(column, rows))
        cells = self._windows(starts, np.where(sizes < _WIDEST, sizes, 0), spare=1)
        words = np.frombuffer(cells.tobytes().translate(_BYTE_KINDS[mark]), np.uint64).reshape(
            -1, cells.shape[1] // _WORD
        )
        kinds = np.zeros(len(rows), dtype=np.uint64)
        for word in words.T:
            kinds |= word
        plain = (kinds != 0) & (kinds & np.uint64(_FOREIGN * 0x0101010101010101) == 0)
        numbers = np.full(len(rows), np.nan)
        if plain.any():
            numbers[plain] = _parse(cells if plain.all() else cells[plain])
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
            if not self._quoted(np.array([found.end() - 1]))[0]:
                return self._row_at(found.start())
        return None

    def swallowed_rows(self) -> int | None:
        """The first row with a quotation that runs over lines which look like rows of the table."""
        if not len(self._opens):
            return None
        breaks = np.flatnonzero(self._bytes == _NEWLINE)
        if len(breaks) == len(self.lengths):
            return None
        for quotation in np.unique(np.searchsorted(self._opens, breaks[self._quoted(breaks)]) - 1).tolist():
            start = int(self._opens[quotation])
            row = self._row_at(start)
            line_start = self._data.rfind(b"\n", 0, start) + 1
            lines = self._data[line_start : self._closes[quotation]].split(b"\n")[:-1]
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

    def _quoted(self, positions: Integers) -> NDArray[np.bool_]:
        if not len(self._opens):
            return np.zeros(len(positions), dtype=np.bool_)
        latest = np.searchsorted(self._opens, positions) - 1
        return (latest >= 0) & (positions < self._closes[latest])

    def _cell_ends(self, limits: Limits) -> tuple[NDArray[np.int32], Integers]:
        """Each cell's end, after a leading -1, and each row's last cell. Stops as soon as a limit is passed."""
        ends, last_cells = [np.array([-1], dtype=np.int32)], []
        cells = rows = row_start = 0
        for offset in range(0, len(self._bytes), _BLOCK):
            block = self._bytes[offset : offset + _BLOCK]
            found = np.flatnonzero((block == self._separator[0]) | (block == _NEWLINE)) + offset
            if len(self._opens):
                found = found[~self._quoted(found)]
            last = np.flatnonzero(self._bytes[found] == _NEWLINE) + cells
            cells, rows = cells + len(found), rows + len(last)
            if len(last):
                limits.check_columns(int(np.diff(last, prepend=row_start - 1).max()))
                row_start = int(last[-1]) + 1
            # Some programs write a blank line after every row.
            limits.check_rows((rows - SPARE_ROWS) // 2)
            ends.append(found.astype(np.int32))
            last_cells.append(last)
        return np.concatenate(ends), np.concatenate(last_cells)

    def _find_filled(self, line_ends: NDArray[np.int32]) -> Integers:
        starts = np.concatenate([[0], line_ends[:-1] + 1])
        filled = line_ends - starts >= self.lengths
        sure = np.zeros(256, dtype=np.bool_)
        sure[_SPACE + 1 : 127] = True
        sure[[_QUOTE, self._separator[0]]] = False
        doubtful = np.flatnonzero(filled & ~sure[self._bytes[line_ends - 1]])
        for at in (starts, starts + 1, line_ends - 2):
            inside = (at[doubtful] >= starts[doubtful]) & (at[doubtful] < line_ends[doubtful])
            doubtful = doubtful[~(inside & sure[self._bytes[at[doubtful]]])]
        padding = b' \t"' + self._separator
        for row, start, end in zip(
            *(a.tolist() for a in (doubtful, starts[doubtful], line_ends[doubtful])), strict=True
        ):
            filled[row] = bool(tidy(self._data[start:end].translate(None, padding).decode()))
        return np.flatnonzero(filled)

    def _spans(self, column: int, rows: Integers) -> tuple[Integers, Integers]:
        cells = np.minimum(self._first_cells[rows] + column, len(self._ends) - 2)
        starts = self._ends[cells].astype(np.int64) + 1
        return starts, (self._ends[cells + 1] - starts) * (self.lengths[rows] > column)

    def _inside_quotes(self, starts: Integers, sizes: Integers) -> tuple[Integers, Integers]:
        if not len(self._opens):
            return starts, sizes
        quoted = (sizes > 1) & (self._bytes[starts] == _QUOTE) & (self._bytes[starts + sizes - 1] == _QUOTE)
        return starts + quoted, sizes - 2 * quoted

    def _windows(self, starts: Integers, sizes: Integers, spare: int = 0) -> NDArray[np.uint8]:
        """The cells as rows of one width, a whole number of words, filled out with zeros."""
        width = max(-(-(int(sizes.max(initial=0)) + spare) // _WORD), 1) * _WORD
        windows = np.ndarray(len(self._data) - width + 1, f"V{width}", self._data, strides=(1,))
        masks = (np.tri(width + 1, width, -1, dtype=np.uint8) * np.uint8(255)).view(f"V{width}")[:, 0]
        cells = windows[starts].view(np.uint8)
        cells &= masks[sizes].view(np.uint8)
        return cells.reshape(-1, width)


def _without_blank_margins(data: bytes, separator: bytes, limits: Limits) -> bytes:
    """Spreadsheets may write out every empty row and column of the sheet."""
    if separator * limits.columns in data[:_BLOCK]:
        data = re.sub(rb"(?<!%b)%b++$" % ((re.escape(separator),) * 2), b"", data, flags=re.MULTILINE)
    end = data.find(b"\n", len(data.rstrip(b" \t\n" + separator)))
    return data if end < 0 else data[:end]


def _unquote(cell: bytes) -> str:
    text = tidy(cell.decode())
    if len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1].replace('""', '"').strip()
    if text.startswith('="') and text.endswith('"'):  # how exports stop a spreadsheet from reformatting a cell
        return text[2:-1].strip()
    return text


def _parse(cells: NDArray[np.uint8]) -> Floats:
    """Cells of digits and signs. pandas rounds correctly from version 3.1, at several times the speed of `float`."""
    import pandas as pd

    cells[:, -1] = _NEWLINE
    lines = io.BytesIO(cells.tobytes().translate(_COMMA_TO_POINT, b"\0"))
    try:
        numbers = pd.read_csv(lines, header=None, dtype=np.float64, na_filter=False)[0].to_numpy(np.float64)
    except ValueError:  # something like 2024-01-31 is among them
        return np.full(len(cells), np.nan)
    return np.where(np.isfinite(numbers), numbers, np.nan)


def refuse_unclosed_quote(grid: TextGrid) -> None:
    row = grid.unclosed_quote()
    if row is not None:
        raise InputError(
            f'Row {row + 1} opens a quotation mark (") that is never closed, so its cells cannot be told apart. '
            "Close or remove the quote."
        )
