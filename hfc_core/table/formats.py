"""What kind of file this is, judged by its content."""

import io
import re
import zipfile
from enum import Enum

from ..messages import InputError
from .unpacking import member_bytes, open_stream


class Format(Enum):
    TEXT = "delimited text"
    XLSX = "Excel workbook"
    XLSB = "Excel binary workbook"
    XLS = "Excel 97–2003 workbook"
    ODS = "OpenDocument spreadsheet"
    SPSS = "SPSS file"
    SPSS_PORTABLE = "SPSS portable file"
    STATA = "Stata file"
    SAS = "SAS data set"
    SAS_TRANSPORT = "SAS transport file"
    JAMOVI = "jamovi file"
    R = "R data file"


WORKBOOKS = (Format.XLSX, Format.XLSB, Format.XLS, Format.ODS)
WITH_DATA_SETS = (Format.R, Format.SAS_TRANSPORT)
PROGRAMS = ("Excel", "OpenDocument", "SPSS", "Stata", "SAS", "jamovi", "R")
"""Whose files are read, besides text."""

_SAS = rb"\0{12}\xc2\xea\x81"
_SIGNATURES = (
    (rb"\$FL[23]", Format.SPSS),
    # Before version 13, a Stata file begins with its format number, its byte order, and a 1.
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", Format.STATA),
    (_SAS + rb"\x60", Format.SAS),
    (rb"HEADER RECORD\*{7}LIB(RARY|V8)", Format.SAS_TRANSPORT),
)
_R = re.compile(rb"(RD[XA][23]\r?\n)?(X\n\0\0\0[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n)")

_SAVE = "Save the data as CSV or Excel, or paste the cells."
_UNPACK = "Unpack it, and choose the data file inside."
_OTHERS = (
    (rb"%PDF-", "a PDF", _SAVE),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(heic|avif)", "an image", _SAVE),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a", "a compressed archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "an archive or an R file compressed with zstd", 'In R, save it with compress = "gzip".'),
    (rb"RD[XAB]\d\n", "an old or unusual kind of R file", "In R, save the data with saveRDS() or write.csv()."),
    (_SAS, "a SAS catalog or index", "Choose the data set, whose name ends in .sas7bdat."),
    (rb"\*\*COMPRESSED\*\* |LIB CONTROL ", "a SAS CPORT file", "In SAS, save the data set as .sas7bdat or CSV."),
    (rb"PAR1[\0-\x1f]|ARROW1\0|SQLite format 3", "a database or Parquet file", _SAVE),
    (rb"\{\\rtf", "a word-processor document", _SAVE),
)
_MARKUP = (
    (rb"\s*<(\?xml|!doctype|html|table|head|meta|body)\b", "a web page or XML", f"Open it in a spreadsheet. {_SAVE}"),
    (rb'\s*(\[\s*[\[{]|\{\s*"[^"\n]*"\s*:)', "JSON", _SAVE),
)


def detect_format(data: bytes) -> Format:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped_format(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _compound_format(data)
    for signature, kind in _SIGNATURES:
        if re.match(signature, data):
            return kind
    if _is_portable(data):
        return Format.SPSS_PORTABLE
    if _R.match(_first_bytes(data)):
        return Format.R
    if data[8:20] == b"ENCRYPTEDSAV":
        raise protected(Format.SPSS.value)
    _refuse_others(data, _OTHERS)
    return Format.TEXT


def refuse_markup(text: bytes) -> None:
    _refuse_others(text[:1000].lower(), _MARKUP)


def damaged(kind: str) -> InputError:
    return InputError(f"The {kind} is damaged or incomplete, and cannot be read. Save it again, or save it as CSV.")


def protected(kind: str) -> InputError:
    return InputError(f"The {kind} is protected by a password. Save a copy without one.")


def _refuse_others(data: bytes, others: tuple[tuple[bytes, str, str], ...]) -> None:
    for signature, kind, advice in others:
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"This is {kind}, a format that cannot be read as a table of data. {advice}")


def _is_portable(data: bytes) -> bool:
    """The tag follows a banner of 200 letters and a table of 256, in lines of 80 that may be trimmed."""
    lines = data[:600].replace(b"\r", b"").split(b"\n")
    return b"".join(line.ljust(80) for line in lines)[456:464] == b"SPSSPORT"


def _first_bytes(data: bytes) -> bytes:
    try:
        with open_stream(data) as stream:
            return stream.read(40)
    except Exception:  # each decompressor has its own errors
        return b""


def _zipped_format(data: bytes) -> Format:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
            declared, manifest, listing = (
                member_bytes(archive, members[name], 1 << 16) if name in members else b""
                for name in ("mimetype", "meta-inf/manifest.mf", "meta-inf/manifest.xml")
            )
    except Exception as error:  # zipfile reports damage through many unrelated types
        raise damaged("workbook or zip archive") from error
    if "xl/workbook.xml" in members:
        return Format.XLSX
    if "xl/workbook.bin" in members:
        return Format.XLSB
    if b"opendocument.spreadsheet" in declared:
        if b":encryption-data" in listing:
            raise protected("workbook")
        return Format.ODS
    if b"jamovi" in manifest.lower():
        return Format.JAMOVI
    raise _other_archive(set(members), declared, manifest)


def _other_archive(members: set[str], declared: bytes, manifest: bytes) -> InputError:
    if b"jasp" in manifest.lower() or members & {"analyses.json", "internal.sqlite"}:
        return InputError(
            "This is a JASP file, a format that cannot be read. In JASP, open the main menu, choose Export Data, "
            "and save the data as CSV."
        )
    if any(name.startswith("outputviewer") for name in members):
        return InputError("This is SPSS output, which holds no data. Choose the data file, whose name ends in .sav.")
    if declared or "[content_types].xml" in members:
        return InputError(f"This is a document or presentation, not a spreadsheet. {_SAVE}")
    if any(name.endswith(".iwa") for name in members):
        return InputError("This is an Apple Numbers file, a format that cannot be read. Export it as CSV or Excel.")
    return InputError(f"This is a zip archive, not a data file. {_UNPACK}")


def _compound_format(data: bytes) -> Format:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise protected("workbook")
    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise InputError(f"This is a Word document, not a spreadsheet. {_SAVE}")
    return Format.XLS
