"""Where a command's result goes."""

import sys
from collections.abc import Collection, Iterable
from pathlib import Path

from hfc_core.messages import InputError


def destination(text: str) -> Path | None:
    """By custom, a dash is standard output."""
    return None if text == "-" else Path(text)


def format_of(path: Path | None, formats: Collection[str]) -> str:
    ending = path.suffix.lower().lstrip(".") if path else ""
    if ending not in ("", "txt", *formats):
        endings = ", ".join(f".{kind}" for kind in formats if kind != "text")
        raise InputError(f"There is no .{ending} report. End --out with {endings} or .txt.")
    return ending if ending in formats else "text"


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
