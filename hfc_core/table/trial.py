"""A trial read in a child process, for readers whose C or Rust code can crash on a damaged file."""

import subprocess
import sys
from contextlib import suppress

from .formats import Format, damaged

_READS = {
    Format.SPSS: "import pyreadstat; pyreadstat.read_sav(file, user_missing=True, row_limit=100, output_format='dict')",
    Format.XLS: "import python_calamine; python_calamine.CalamineWorkbook.from_filelike(file)",
}
_SECONDS = 60


def refuse_if_fatal(data: bytes, kind: Format) -> None:
    """An ordinary error exits with status 1, and is left for the real read to explain."""
    if kind not in _READS or not sys.executable:
        return
    code = f"import io, sys; file = io.BytesIO(sys.stdin.buffer.read()); {_READS[kind]}"
    with suppress(OSError):  # a host may forbid child processes
        try:
            trial = subprocess.run(
                [sys.executable, "-P", "-c", code], input=data, capture_output=True, timeout=_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise damaged(kind.value) from None
        if trial.returncode not in (0, 1):
            raise damaged(kind.value)
