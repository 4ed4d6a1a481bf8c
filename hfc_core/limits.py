"""How much input is accepted."""

from dataclasses import dataclass

MEGABYTE = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 50 * MEGABYTE
    unpacked_bytes: int = 400 * MEGABYTE
    rows: int = 1_000_000
    columns: int = 2_000
    groups: int = 100
