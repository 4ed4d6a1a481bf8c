"""Bytes to table: the format, the header, and which rows hold data."""

from .frame import table_from_frame
from .model import ColumnInfo, Overview, PreviewRow, Table
from .options import ReadOptions
from .reading import read_table, sheet_names

__all__ = [
    "ColumnInfo",
    "Overview",
    "PreviewRow",
    "ReadOptions",
    "Table",
    "read_table",
    "sheet_names",
    "table_from_frame",
]
