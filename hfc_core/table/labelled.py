"""SPSS and Stata files, with their value labels and declared missing values."""

import io
import warnings
from typing import Any

import numpy as np

from ..arrays import Flags
from ..limits import Limits
from ..messages import InputError, Note
from .formats import Format, damaged
from .frame import stored_column
from .grid import StoredColumn, StoredGrid, Texts, cell_text
from .model import Column, Table, unique_names
from .numeric import Notation
from .options import ReadOptions
from .spelling import tidy
from .trial import refuse_if_fatal
from .wording import names


def read_labelled(data: bytes, name: str, kind: Format, options: ReadOptions, limits: Limits) -> Table:
    refuse_if_fatal(data, kind)
    _, declared = _read(data, kind, options, metadataonly=True)
    width = max(len(declared.column_names), 1)
    row_bytes = max(sum(declared.variable_storage_width.values()), 1)
    _check_size(declared.number_rows or 0, width, row_bytes, limits)
    # An SPSS file need not state its length, so read just enough to know that it is too long.
    most = min(limits.rows, limits.cells // width, limits.unpacked_bytes // row_bytes)
    frame, meta = _read(data, kind, options, row_limit=0 if (declared.number_rows or 0) > 0 else most + 1)
    _check_size(len(frame), width, row_bytes, limits)
    rows = np.arange(len(frame))[(options.first_row or 1) - 1 : options.last_row]
    if frame.empty or not len(rows):
        raise InputError(f"The {kind.value} has no rows of data.")

    stored, columns = [], []
    headings = [tidy(cell_text(variable)) for variable in frame.columns]
    for position, unique in enumerate(unique_names(enumerate(headings))):
        variable = frame.columns[position]
        cells, missing = _declared(stored_column(frame.iloc[:, position]), meta, variable)
        alias = tidy(meta.column_names_to_labels.get(variable) or "")
        labels = _labels(meta.variable_value_labels.get(variable, {}))
        stored.append(cells)
        columns.append(Column(unique, position, headings[position], (alias,) if alias else (), labels, missing))
    used = ReadOptions(encoding=options.encoding, first_row=int(rows[0]) + 1, last_row=int(rows[-1]) + 1)
    grid = StoredGrid(stored, len(frame))
    notes = _notes(columns) + _weight_note(data, kind)
    return Table(name, kind.value, grid, rows, tuple(columns), used, Notation(options.decimal), notes=notes)


def _check_size(rows: int, width: int, row_bytes: int, limits: Limits) -> None:
    limits.check_rows(rows)
    limits.check_cells(rows, width)
    limits.check_unpacked(rows * row_bytes)


def _read(data: bytes, kind: Format, options: ReadOptions, **settings: Any) -> tuple[Any, Any]:
    import pyreadstat

    reader = pyreadstat.read_sav if kind is Format.SPSS else pyreadstat.read_dta
    try:
        with warnings.catch_warnings(action="ignore"):
            frame, meta = reader(io.BytesIO(data), user_missing=True, encoding=options.encoding, **settings)
    except Exception as error:  # damage surfaces as the reader's own errors and as built-in ones
        if isinstance(error, UnicodeError) or "encoding" in str(error) or "character set" in str(error):
            raise InputError(
                f"The text in the {kind.value} cannot be decoded. Choose its encoding, such as cp1252."
            ) from error
        raise damaged(kind.value) from error
    return frame, meta


def _labels(labels: dict[Any, str]) -> dict[str, str]:
    """Numeric codes in ascending order, then text codes. Two codes with one label stay two groups."""
    codes = sorted(labels, key=lambda code: (isinstance(code, str), code))
    texts = [tidy(cell_text(code)) for code in codes]
    wanted = [tidy(cell_text(labels[code])) or text for code, text in zip(codes, texts, strict=True)]
    return dict(zip(texts, unique_names(enumerate(wanted)), strict=True))


def _declared(cells: StoredColumn, meta: Any, variable: str) -> tuple[StoredColumn, Flags | None]:
    """SPSS declares values and ranges as missing; Stata has .a to .z, which the reader gives as letters."""
    letters = set(meta.missing_user_values.get(variable, ()))
    ranges = meta.missing_ranges.get(variable, ())
    if not letters and not ranges:
        return cells, None
    words = letters | {tidy(span["lo"]) for span in ranges if isinstance(span["lo"], str)}
    missing = cells.texts.where([text in words for text in cells.texts.values])
    for span in ranges:
        if not isinstance(span["lo"], str):
            missing |= ~(cells.numbers < span["lo"]) & ~(cells.numbers > span["hi"]) & ~np.isnan(cells.numbers)
    dotted = [f".{text}" if text in letters else text for text in cells.texts.values]
    return StoredColumn(cells.numbers, Texts(cells.texts.codes, dotted)), missing


def _notes(columns: list[Column]) -> tuple[Note, ...]:
    labelled = [column.name for column in columns if column.labels]
    missing = [column.name for column in columns if column.missing is not None]
    found = (("value labels", labelled), ("missing values", missing))
    return tuple(Note(f"The file declares {what} for {names(where)}.") for what, where in found if where)


def _weight_note(data: bytes, kind: Format) -> tuple[Note, ...]:
    """Bytes 76 to 79 of an SPSS file index its weight variable, if it has one (PSPP's “System File Format”)."""
    if kind is not Format.SPSS or not any(data[76:80]):
        return ()
    return (Note("The file has Weight Cases turned on. Weights are not used here: each row counts once.", True),)
