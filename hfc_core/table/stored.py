"""The files of statistics programs, which name their columns and need no search for the table."""

from ..limits import Limits
from .formats import Format
from .jamovi import read_jamovi
from .labelled import read_labelled, read_transport, transport_members
from .model import Table
from .options import ReadOptions
from .variables import Contents, table_of


def read_stored(data: bytes, name: str, kind: Format, options: ReadOptions, limits: Limits) -> Table:
    return table_of(_contents(data, kind, options, limits), name, kind, options)


def data_set_names(data: bytes, kind: Format, limits: Limits) -> tuple[str, ...]:
    """What can be chosen as a sheet, in the formats that hold several data sets."""
    if kind is Format.R:
        from .r_data import RFile

        return RFile(data, limits).names
    return tuple(transport_members(data)) if kind is Format.SAS_TRANSPORT else ()


def _contents(data: bytes, kind: Format, options: ReadOptions, limits: Limits) -> Contents:
    if kind is Format.R:
        from .r_data import RFile

        return RFile(data, limits).contents(options)
    if kind is Format.SAS_TRANSPORT:
        return read_transport(data, options, limits)
    return read_jamovi(data, limits) if kind is Format.JAMOVI else read_labelled(data, kind, options, limits)
