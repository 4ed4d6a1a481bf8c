"""Where a command's result goes."""

import sys
from collections.abc import Iterable
from pathlib import Path

from hfc_core.messages import InputError


def write(pieces: Iterable[bytes], path: Path | None) -> None:
    """To the file, or else to standard output."""
    if path is None:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
        return
    try:
        with path.open("wb") as file:
            file.writelines(pieces)
    except OSError as error:
        raise InputError(f"Cannot write “{path}”: {error.strerror}.") from None
