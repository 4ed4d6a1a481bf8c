"""A file's cells, before anything is known about headers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Integers
from .options import Decimal
from .spelling import number_text, tidy


@dataclass(frozen=True, eq=False)
class Texts:
    """Many cells as their different texts: cell i reads `values[codes[i]]`."""

    codes: Integers
    values: Sequence[str]

    @classmethod
    def of(cls, cells: Sequence[str]) -> "Texts":
        code_of = dict(zip(dict.fromkeys(cells), count()))
        return cls(np.fromiter(map(code_of.__getitem__, cells), np.int64, len(cells)), list(code_of))

    def tidied(self) -> "Texts":
        merged = Texts.of([tidy(value) for value in self.values])
        return Texts(merged.codes[self.codes], merged.values)

    def counts(self) -> Integers:
        return np.bincount(self.codes, minlength=len(self.values))

    def cells(self) -> list[str]:
        return [self.values[code] for code in self.codes.tolist()]

    def where(self, chosen: Sequence[bool]) -> Flags:
        """Which cells hold one of the chosen values."""
        flags = np.array(chosen, dtype=np.bool_)
        return flags[self.codes] if flags.any() else np.zeros(len(self.codes), dtype=np.bool_)


class Grid(Protocol):
    """Rows and columns count from 0. A cell past the end of its row is blank."""

    @property
    def width(self) -> int: ...

    @property
    def filled_rows(self) -> Integers:
        """The rows that are not blank, in order."""

    @property
    def lengths(self) -> Integers | None:
        """How many cells each row has in delimited text; None where the file stores typed cells."""

    def row(self, row: int) -> list[str]:
        """One row's tidy cells."""

    def texts(self, column: int, rows: Integers) -> Texts:
        """Tidy cells, with the values in order of first appearance."""

    def numbers(self, column: int, rows: Integers, mark: Decimal | None, unit: str = "") -> Floats:
        """Numbers that are stored, or written plainly with this mark and unit. NaN means that the text must be read."""

    def find(self, column: int, rows: Integers, text: str) -> Integers:
        """The rows whose cell reads `text`."""


def factorize(values: NDArray[Any]) -> tuple[Integers, Integers]:
    """A code for each value, numbered in order of first appearance, and where each code first appears."""
    import pandas as pd

    codes = np.asarray(pd.factorize(values, use_na_sentinel=False)[0], dtype=np.int64)
    return codes, np.searchsorted(np.maximum.accumulate(codes), np.arange(codes.max(initial=-1) + 1))


@dataclass(frozen=True, eq=False)
class StoredColumn:
    """Each cell is a finite number, or else NaN in `numbers` and a text in `texts`."""

    numbers: Floats
    texts: Texts

    @classmethod
    def of_numbers(cls, numbers: Floats) -> "StoredColumn":
        codes = np.select([numbers == np.inf, numbers == -np.inf], [1, 2])
        return cls(np.where(np.isfinite(numbers), numbers, np.nan), Texts(codes, ["", "inf", "-inf"]))

    @classmethod
    def of_cells(cls, cells: Sequence[object]) -> "StoredColumn":
        numbers = np.fromiter(map(_stored_number, cells), np.float64, len(cells))
        is_number = np.isfinite(numbers)
        texts = ["" if number else cell_text(cell) for cell, number in zip(cells, is_number.tolist(), strict=True)]
        return cls(np.where(is_number, numbers, np.nan), Texts.of(texts).tidied())

    def filled(self) -> Flags:
        return ~np.isnan(self.numbers) | self.texts.where([bool(value) for value in self.texts.values])

    def text(self, row: int) -> str:
        number = self.numbers[row]
        return self.texts.values[self.texts.codes[row]] if np.isnan(number) else number_text(number)


def _stored_number(cell: object) -> float:
    if isinstance(cell, float | int | np.integer) and not isinstance(cell, bool) and -1e308 < cell < 1e308:
        return float(cell)
    return np.nan


def cell_text(cell: object) -> str:
    if cell is None or (isinstance(cell, float) and np.isnan(cell)):
        return ""
    return number_text(cell) if isinstance(cell, float) else str(cell)


class StoredGrid:
    """The cells of a sheet, an SPSS or Stata file, or a data frame."""

    lengths = None

    def __init__(self, columns: Sequence[StoredColumn], height: int) -> None:
        self._columns = columns
        self.width = len(columns)
        filled = np.zeros(height, dtype=np.bool_)
        for column in columns:
            filled |= column.filled()
        self.filled_rows = np.flatnonzero(filled)

    def row(self, row: int) -> list[str]:
        return [column.text(row) for column in self._columns]

    def texts(self, column: int, rows: Integers) -> Texts:
        stored = self._columns[column]
        number_codes, _ = factorize(stored.numbers[rows])
        codes, firsts = factorize(number_codes * len(stored.texts.values) + stored.texts.codes[rows])
        merged = Texts.of([stored.text(row) for row in rows[firsts].tolist()])
        return Texts(merged.codes[codes], merged.values)

    def numbers(self, column: int, rows: Integers, mark: Decimal | None, unit: str = "") -> Floats:
        return np.full(len(rows), np.nan) if unit else self._columns[column].numbers[rows]

    def find(self, column: int, rows: Integers, text: str) -> Integers:
        stored = self._columns[column].texts
        return rows[stored.where([value == text for value in stored.values])[rows]]
