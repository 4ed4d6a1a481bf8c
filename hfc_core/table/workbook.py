"""The sheets of an Excel or OpenDocument workbook, as grids."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from ..limits import Limits
from ..messages import InputError, Note
from .formats import Format, damaged
from .grid import StoredColumn, StoredGrid, Texts
from .trial import refuse_if_fatal
from .workbook_size import Extent, Package

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_CELLS_AT_ONCE = 200_000


class Workbook:
    def __init__(self, data: bytes, kind: Format, limits: Limits) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._kind, self._limits = kind, limits
        refuse_if_fatal(data, kind)
        with self._reading():
            self._package = None if kind is Format.XLS else Package(data, kind, limits)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = tuple(sheet.name for sheet in sheets)
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def grid(self, name: str) -> tuple[StoredGrid, tuple[Note, ...]]:
        with self._reading():
            extent = self._package.check_sheet(name) if self._package else Extent(name, self._limits)
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end is None:
                return StoredGrid([], 0), ()
            height, width = sheet.end[0] + 1, sheet.end[1] + 1
            extent.reach(height, width)
            columns = _columns(sheet, height, width)
            notes = _fill_merged(columns, sheet.merged_cell_ranges or [], height)
        if extent.hides_rows:
            notes += (Note("The sheet has hidden or filtered rows, and they were read too.", caution=True),)
        return StoredGrid(columns, height), notes

    @contextmanager
    def _reading(self) -> Iterator[None]:
        from python_calamine import PasswordError

        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except PasswordError:
            raise InputError("The workbook is protected by a password. Save a copy without one.") from None
        except BaseException as error:  # a panic in the Rust reader is not an Exception
            raise damaged(self._kind.value) from error


def _columns(sheet: "CalamineSheet", height: int, width: int) -> list[StoredColumn]:
    """Converts a few rows at a time, since a Python object for every cell would triple the memory."""
    numbers = np.full((width, height), np.nan)
    codes = np.zeros((width, height), dtype=np.int64)
    known: list[dict[str, int]] = [{"": 0} for _ in range(width)]
    rows, done = sheet.iter_rows(), 0
    while block := list(islice(rows, max(_CELLS_AT_ONCE // width, 1))):
        span = slice(done, done + len(block))
        # The reader keeps empty rows above the data, but not empty columns to their left.
        for position, cells in enumerate(zip(*block, strict=True), start=width - len(block[0])):
            part, texts = StoredColumn.of_cells(cells), known[position]
            numbers[position, span] = part.numbers
            codes[position, span] = np.array([texts.setdefault(t, len(texts)) for t in part.texts.values])[
                part.texts.codes
            ]
        done = span.stop
    return [StoredColumn(numbers[at], Texts(codes[at], list(known[at]))) for at in range(width)]


def _fill_merged(
    columns: list[StoredColumn], ranges: list[tuple[tuple[int, int], tuple[int, int]]], height: int
) -> tuple[Note, ...]:
    """A label merged down several rows belongs to each of them. A number may be one measurement, so it is flagged."""
    downward = [(top, bottom, left) for (top, left), (bottom, right) in ranges if left == right and top < bottom]
    notes = []
    for top, bottom, left in downward:
        if left < len(columns) and top < height:
            column = columns[left]
            column.numbers[top : bottom + 1] = column.numbers[top]
            column.texts.codes[top : bottom + 1] = column.texts.codes[top]
            notes.append(not np.isnan(column.numbers[top]))
    return (Note("A cell merged down several rows was repeated in each of them.", any(notes)),) if notes else ()
