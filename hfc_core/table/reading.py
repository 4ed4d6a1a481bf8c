"""From a file's bytes to a table."""

from dataclasses import replace

from ..limits import DEFAULT_LIMITS, Limits
from ..messages import InputError, Note
from .decoding import decode
from .delimited import SPARE_ROWS, TextGrid, refuse_unclosed_quote
from .finding import HOLDS_DATA, find_table
from .formats import WITH_DATA_SETS, WORKBOOKS, Format, detect_format, refuse_markup
from .model import Table
from .options import GUESS_READING, ReadOptions
from .separators import NAMES, guess_separator, named_separator, spaces_to_tabs, take_hint
from .structure import NoData
from .tabulating import tabulate
from .wording import names, quoted
from .workbook import Workbook, sheet_named


def read_table(data: bytes, name: str, options: ReadOptions = GUESS_READING, limits: Limits = DEFAULT_LIMITS) -> Table:
    """`name` only labels the result: the format is judged by the content."""
    limits.check_file(len(data))
    options.check()
    kind = detect_format(data)
    if kind in WORKBOOKS:
        return _read_workbook(Workbook(data, kind, limits), name, kind, options, limits)
    if options.sheet is not None and kind not in WITH_DATA_SETS:
        raise InputError(f"This is not a workbook, so it has no sheet named {quoted(options.sheet)}.")
    if kind is Format.TEXT:
        return _read_text(data, name, options, limits)
    if options.range is not None:
        raise InputError(f"A range of cells applies to workbooks and text, not to this file ({kind.value}).")
    from .stored import read_stored  # Few files need these readers.

    return read_stored(data, name, kind, options, limits)


def sheet_names(data: bytes, name: str, limits: Limits = DEFAULT_LIMITS) -> tuple[str, ...]:
    """A workbook's sheets, or an R or SAS file's data sets. None for other files, or one that cannot be opened."""
    from .stored import data_set_names

    try:
        limits.check_file(len(data))
        kind = detect_format(data)
        return Workbook(data, kind, limits).names if kind in WORKBOOKS else data_set_names(data, kind, limits)
    except InputError:
        return ()


def _read_text(data: bytes, name: str, options: ReadOptions, limits: Limits) -> Table:
    data, encoding, notes = decode(data, options.encoding)
    refuse_markup(data)
    data, hinted = take_hint(data)
    separator = named_separator(options.separator) if options.separator else hinted or guess_separator(data)
    if separator == " ":
        limits.check_rows((data.count(b"\n") - SPARE_ROWS) // 2)
        data = spaces_to_tabs(data)
    grid = TextGrid(data, "\t" if separator == " " else separator, limits)
    if not len(grid.filled_rows):
        raise InputError("The file is empty: it holds no data.")
    refuse_unclosed_quote(grid)
    if (row := grid.swallowed_rows()) is not None:
        text = f'In row {row + 1}, quotation marks (") join several lines into one cell. Check that they are meant to.'
        notes += (Note(text, caution=True),)
    words = f"{NAMES.get(separator, quoted(separator))}-separated text"
    options = replace(options, encoding=encoding, separator=separator)
    table = tabulate(find_table(grid, options), options, limits)
    if separator == " " and (grid.lengths[table.rows] < len(table.columns)).any():
        text = "Spaces separate the cells, and some rows are short. Check that each cell is in its column."
        notes += (Note(text, caution=True),)
    return replace(table, source=name, format=words, notes=notes + table.notes, sheet=grid)


def _read_workbook(book: Workbook, name: str, kind: Format, options: ReadOptions, limits: Limits) -> Table:
    """The sheet that is named, or else the first with data, or else the one that comes nearest."""
    best: tuple[tuple[int, int], Table] | None = None
    refusal = None
    chosen = None if options.sheet is None else sheet_named(options.sheet, book.names)
    for title in [chosen] if chosen else sorted(book.names, key=book.hidden.__contains__):
        sheet, settings = book.sheet(title), replace(options, sheet=title, encoding=None, separator=None)
        try:
            if not len(sheet.grid.filled_rows):
                raise NoData(f"The sheet {quoted(title)} is empty: it holds no data.")
            placement = find_table(sheet.grid, settings)
            table = tabulate(placement, settings, limits, sheet.merged)
        except NoData as error:
            refusal = refusal or error
            continue
        notes = sheet.notes
        if others := [other for other in book.names if other != title]:
            notes += (Note(f"The sheet {quoted(title)} was read. The workbook also has {names(others)}."),)
        source = f"{name}, sheet {title}"
        table = replace(table, source=source, format=kind.value, sheets=book.names, notes=notes + table.notes)
        if best is None or (placement.merit, len(table.rows)) > best[0]:
            best = (placement.merit, len(table.rows)), replace(table, sheet=sheet.grid)
        if placement.merit == HOLDS_DATA:
            break
    if best is None:
        raise refusal or InputError("The workbook is empty: it has no sheets.")
    return best[1]
