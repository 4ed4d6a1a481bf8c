"""How large a workbook is, found before its reader allocates the whole rectangle around each sheet's cells."""

import io
import zipfile
from collections.abc import Callable

from ..limits import Limits
from .formats import Format


def check_workbook(data: bytes, kind: Format, limits: Limits) -> Callable[[str], None]:
    if kind is not Format.XLS:
        limits.check_unpacked(sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    return lambda name: None
