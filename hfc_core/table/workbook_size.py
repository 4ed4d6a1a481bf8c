"""How far a sheet's cells reach, found before it is read.

The reader allocates the whole rectangle around the cells, and ends the process if it cannot: one stray cell at
XFD1048576 asks for 550 GB. A sheet's own record of its size is not reliable, so the cells are walked.
"""

import io
import posixpath
import string
import zipfile
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from ..limits import Limits
from ..messages import InputError
from .formats import Format
from .wording import quoted

Attributes = dict[str, str]


class Extent:
    """Refuses a sheet as soon as it passes a limit."""

    def __init__(self, sheet: str, limits: Limits) -> None:
        self._sheet, self._limits = sheet, limits
        self.rows = self.columns = 0
        self.hides_rows = False

    def reach(self, row: int, column: int) -> None:
        if row <= self.rows and column <= self.columns:
            return
        self.rows, self.columns = max(row, self.rows), max(column, self.columns)
        try:
            self._limits.check_cells(self.rows, self.columns)
        except InputError as error:
            where = f"The sheet {quoted(self._sheet)} has a value as far out as {_letters(column)}{row}"
            raise InputError(f"{where}. {error}") from None


class Package:
    """A zipped workbook whose unpacked size is within the limit."""

    def __init__(self, data: bytes, kind: Format, limits: Limits) -> None:
        self._kind, self._limits = kind, limits
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._members = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}
        limits.check_unpacked(sum(member.file_size for member in self._zip.infolist()))
        # zipfile stops at each declared size, so an understated one fails its checksum.
        if self._zip.testzip() is not None:
            raise zipfile.BadZipFile
        if kind is Format.ODS:  # every sheet is read when the file is opened
            self._walk("content.xml", _OpenDocumentWalk(limits).start)

    def check_sheet(self, name: str) -> Extent:
        extent = Extent(name, self._limits)
        if self._kind is Format.XLSX:
            self._walk(self._sheet_member(name), _ExcelWalk(extent).start)
        elif self._kind is Format.XLSB:
            for member in self._members:
                if member.startswith("xl/worksheets/") and member.endswith(".bin"):
                    _walk_binary(
                        self._zip.read(self._members[member]), Extent(posixpath.basename(member), self._limits)
                    )
        return extent

    def _walk(self, member: str, start: Callable[[str, Attributes], None]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        with self._zip.open(self._members[member.lower()]) as stream:
            while chunk := stream.read(1 << 20):
                parser.Parse(chunk)

    def _sheet_member(self, name: str) -> str:
        elements: list[Attributes] = []
        for member in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
            self._walk(member, lambda _, attributes: elements.append(attributes))
        sheet = next(found for found in elements if found.get("name") == name and "sheetId" in found)
        link = next(value for key, value in sheet.items() if key.endswith(":id"))
        target = next(found["Target"] for found in elements if found.get("Id") == link).lstrip("/")
        return posixpath.normpath(target if target.startswith("xl/") else f"xl/{target}")


class _ExcelWalk:
    """A row or cell without an address follows the one before it."""

    def __init__(self, extent: Extent) -> None:
        self._extent = extent
        self._row = self._column = 0
        self._hidden = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "c":
            if address := attributes.get("r"):
                letters = address.rstrip(string.digits)
                self._row, self._column = int(address[len(letters) :]), _column_number(letters)
            else:
                self._column += 1
        elif tag in ("v", "is"):
            self._extent.reach(self._row, self._column)
            self._extent.hides_rows |= self._hidden
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            self._hidden = attributes.get("hidden") in ("1", "true")


class _OpenDocumentWalk:
    """Rows and cells carry a count of repeats, and empty ones commonly repeat to the edge of the sheet."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._extent = Extent("", limits)
        self._row = self._column = self._earlier_cells = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "table:formula" in attributes or any(key.startswith("office:") for key in attributes):
                self._extent.reach(self._row, self._column)
        elif tag == "table:table-row":
            self._row, self._column = self._row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag == "table:table":
            self._earlier_cells += self._extent.rows * self._extent.columns
            if self._earlier_cells > self._limits.cells:
                raise InputError(
                    f"The sheets together pass the limit of {self._limits.cells:,} cells. Save one as CSV."
                )
            self._extent, self._row = Extent(attributes.get("table:name", ""), self._limits), 0


def _walk_binary(data: bytes, extent: Extent) -> None:
    """Each record has a type and a size. Type 0 starts a row, and types 2 to 11 are filled cells ([MS-XLSB])."""
    at = row = 0
    while at < len(data):
        kind, at = _seven_bit_number(data, at)
        size, at = _seven_bit_number(data, at)
        index = int.from_bytes(data[at : at + 4], "little") + 1
        if kind == 0:
            row = index
        elif 2 <= kind <= 11:
            extent.reach(row, index)
        at += size


def _seven_bit_number(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for place, byte in enumerate(data[at : at + 4]):
        value |= (byte & 0x7F) << (7 * place)
        if byte < 0x80:
            return value, at + place + 1
    raise ValueError("A record is cut short.")


@lru_cache(maxsize=4096)
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + string.ascii_uppercase[(column - 1) % 26] if column > 0 else ""
