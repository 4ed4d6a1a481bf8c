"""A column as numbers: one decimal mark and one unit for the whole column, and a reason for every other cell."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Integers
from ..messages import Note
from .grid import Grid, Texts
from .options import Decimal
from .spelling import Spelling, is_missing, number_text, spell, tidy
from .wording import quoted

_SAMPLE = 300


class Status(IntEnum):
    NUMBER = 0
    BLANK = 1
    MISSING = 2
    DECLARED_MISSING = 3
    TEXT = 4
    OTHER_UNIT = 5
    OTHER_MARK = 6


@dataclass(frozen=True)
class Notation:
    """What the table as a whole says about decimal marks."""

    given: Decimal | None = None
    seen: Decimal | None = None
    """The mark of the table's unambiguous numbers."""
    separator: str | None = None


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats
    """NaN wherever the status is not NUMBER."""
    status: NDArray[np.uint8]
    unit: str
    notes: tuple[Note, ...]

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.status == Status.NUMBER))

    @property
    def filled(self) -> int:
        """Cells that are neither blank nor marked as missing."""
        return self.count + int(np.count_nonzero(self.status >= Status.TEXT))

    @property
    def is_numeric(self) -> bool:
        return self.count > 0 and 5 * self.count >= 4 * self.filled


def mark_shown(spellings: Sequence[Spelling | None]) -> Decimal | None:
    """The mark that most of the unambiguous numbers use."""
    points = sum(math.isnan(found.with_comma) for found in spellings if found)
    commas = sum(math.isnan(found.with_point) for found in spellings if found)
    return None if not points + commas else "," if commas > points else "."


def read_numbers(
    grid: Grid, column: int, rows: Integers, notation: Notation, missing: Sequence[str], name: str
) -> Numbers:
    values = grid.numbers(column, rows)
    codes = [tidy(code) for code in missing]
    if grid.lengths is not None and not _points_are_decimal(grid, column, rows, values, notation):
        values[:] = np.nan
    rest = np.flatnonzero(np.isnan(values))
    texts = grid.texts(column, rows[rest])
    spellings = [None if text in codes else spell(text) for text in texts.values]
    plain = values[~np.isnan(values)] if len(rest) else values
    mark, notes = _decimal_mark(texts, spellings, plain, notation, grid.lengths is None, name)
    unit, unit_notes = _unit(texts, spellings, len(plain), name)

    folded = {code.casefold() for code in codes}
    read = [_read(text, found, mark, unit, folded) for text, found in zip(texts.values, spellings, strict=True)]
    status = np.zeros(len(rows), dtype=np.uint8)
    values[rest] = np.array([value for value, _ in read], dtype=np.float64)[texts.codes]
    status[rest] = np.array([state for _, state in read], dtype=np.uint8)[texts.codes]
    declared = np.isin(values, [_value(found, mark, either=True) for found in map(spell, codes) if found])
    values[declared], status[declared] = np.nan, Status.DECLARED_MISSING
    return Numbers(values, status, unit, (*notes, *unit_notes))


def _points_are_decimal(grid: Grid, column: int, rows: Integers, plain: Floats, notation: Notation) -> bool:
    """Whether the quickly read numbers of a text file stand, or 1.200 may have to be read again as 1200."""
    if notation.given:
        return notation.given == "."
    is_plain = ~np.isnan(plain)
    if not is_plain.any():
        return True
    spread = slice(None, None, max(len(rows) // _SAMPLE, 1))
    sampled = grid.texts(column, rows[spread])
    if mark_shown([spell(text) for text in sampled.cells()]) == ".":
        return True
    # Whole numbers read alike under either mark, unless they were written like 2.000.
    return (
        not any("." in text for text in sampled.values)
        and bool((plain[is_plain] % 1 == 0).all())
        and (notation.seen != "," and notation.separator != ";")
    )


def _decimal_mark(
    texts: Texts, spellings: Sequence[Spelling | None], plain: Floats, notation: Notation, stored: bool, name: str
) -> tuple[Decimal, list[Note]]:
    if notation.given:
        return notation.given, []
    # In a text file, the plain numbers were kept only if their points are decimal.
    shown = (
        "." if not stored and (plain % 1 != 0).any() else mark_shown([spellings[code] for code in texts.codes.tolist()])
    )
    pairs = [(text, found) for text, found in zip(texts.values, spellings, strict=True) if found]
    unclear = [(text, found) for text, found in pairs if abs(found.with_point - found.with_comma) > 0]
    if shown or not unclear:
        used = shown == "," or any("," in text for text, _ in pairs)
        meaning = "are decimal marks" if shown == "," else "separate thousands"
        informative = used and (shown == "," or bool(unclear))
        return shown or ".", [Note(f"Commas in {quoted(name)} {meaning}.")] if informative else []
    text, found = unclear[0]
    others = [*plain[:_SAMPLE].tolist(), *(f.with_point for _, f in pairs if f.with_point == f.with_comma)]
    mark, sure = _likely_mark(text, others, notation)
    if sure:
        return mark, []
    chosen, other = (found.with_point, found.with_comma)[:: 1 if mark == "." else -1]
    doubt = (
        f"In {quoted(name)}, {quoted(text)} was read as {number_text(chosen)}, but it could mean {number_text(other)}. "
        f"If it does, set the decimal mark to a {'comma' if mark == '.' else 'point'}."
    )
    return mark, [Note(doubt, caution=True)]


def _likely_mark(example: str, others: Sequence[float], notation: Notation) -> tuple[Decimal, bool]:
    """The better reading of a column in which every mark is followed by three digits, and whether it is safe."""
    beside_hundreds = bool(others) and float(np.median(np.abs(others))) >= 100
    if "," in example:
        if notation.seen:
            return notation.seen, False
        return ("." if beside_hundreds or not (others or notation.separator == ";") else ","), False
    if notation.seen == "," or (beside_hundreds and notation.seen is None and notation.separator != ","):
        return ",", False
    return ".", not beside_hundreds and (notation.seen == "." or notation.separator != ";")


def _unit(texts: Texts, spellings: Sequence[Spelling | None], plain: int, name: str) -> tuple[str, list[Note]]:
    units: Counter[str] = Counter({"": plain})
    notes = []
    for text, found, count in zip(texts.values, spellings, texts.counts().tolist(), strict=True):
        if found:
            units[found.unit] += count
            if found.bracketed and not notes:
                notes.append(
                    Note(f"In {quoted(name)}, a number in brackets, {quoted(text)}, was read as negative.", True)
                )
    bare = units.pop("")
    if not units:
        return "", notes
    unit = units.most_common(1)[0][0]
    if bare:
        doubt = f"Only some numbers in {quoted(name)} carry the unit {quoted(unit)}. All were taken to be in that unit."
        return unit, [*notes, Note(doubt, caution=True)]
    return unit, [*notes, Note(f"The numbers in {quoted(name)} are in {quoted(unit)}, and were used as written.")]


def _value(found: Spelling, mark: Decimal, either: bool = False) -> float:
    value, other = (found.with_point, found.with_comma)[:: 1 if mark == "." else -1]
    return other if either and math.isnan(value) else value


def _read(text: str, found: Spelling | None, mark: Decimal, unit: str, codes: set[str]) -> tuple[float, Status]:
    if not text:
        return math.nan, Status.BLANK
    if found is None:
        declared = text.casefold() in codes
        return math.nan, Status.DECLARED_MISSING if declared else Status.MISSING if is_missing(text) else Status.TEXT
    if found.unit not in ("", unit):
        return math.nan, Status.OTHER_UNIT
    value = _value(found, mark)
    return (value, Status.NUMBER) if math.isfinite(value) else (math.nan, Status.OTHER_MARK)
