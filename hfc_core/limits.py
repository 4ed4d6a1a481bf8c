"""How much input is accepted."""

from dataclasses import dataclass

from .messages import InputError

MEGABYTE = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 50 * MEGABYTE
    unpacked_bytes: int = 400 * MEGABYTE
    rows: int = 1_000_000
    columns: int = 2_000
    cells: int = 10_000_000
    """Rows times columns of a sheet or an SPSS or Stata file, whose readers spend memory on empty cells too."""
    groups: int = 100

    def check_file(self, size: int) -> None:
        if size > self.file_bytes:
            raise InputError(
                f"The file is larger than the limit of {self.file_bytes / MEGABYTE:g} MB. "
                "Save only the group and outcome columns, as CSV."
            )

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked_bytes:
            raise InputError(
                f"Unpacked, the file is larger than the limit of {self.unpacked_bytes / MEGABYTE:g} MB. "
                "Save only the group and outcome columns, as CSV."
            )

    def check_rows(self, count: int, what: str = "rows") -> None:
        if count > self.rows:
            raise InputError(f"The data have more {what} than the limit of {self.rows:,}. Use summary statistics.")

    def check_columns(self, count: int) -> None:
        if count > self.columns:
            raise InputError(
                f"The data have {count:,} columns; the limit is {self.columns:,}. Keep only the columns you need."
            )

    def check_cells(self, rows: int, columns: int) -> None:
        self.check_columns(columns)
        if rows * columns > self.cells:
            raise InputError(
                f"The data span {rows:,} rows by {columns:,} columns; the limit is {self.cells:,} cells. "
                "Keep only the rows and columns you need, or save them as CSV."
            )

    def check_groups(self, count: int, where: str) -> None:
        if count > self.groups:
            raise InputError(
                f"There are more groups in {where} than the limit of {self.groups}. "
                "Check that the right columns are chosen."
            )


DEFAULT_LIMITS = Limits()
