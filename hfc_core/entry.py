"""The two calls that take a program from a file or a DataFrame to a result."""

from collections.abc import Mapping
from dataclasses import fields
from numbers import Real
from typing import TYPE_CHECKING, Any

from .analysis.result import Analysis
from .analysis.settings import Settings
from .groups import Dataset, GroupOptions, group_table
from .groups.options import MERGE_CASE
from .messages import InputError
from .table import ReadOptions, read_table, table_from_frame
from .table.grid import cell_text

if TYPE_CHECKING:
    import pandas as pd


def read(data: "bytes | pd.DataFrame", name: str = "data", **options: Any) -> Dataset:
    """Finds the groups in a file's bytes or a DataFrame. The options are the fields of ReadOptions and GroupOptions."""
    file_options = {field.name for field in fields(ReadOptions)}
    given = {key: _as_option(key, value) for key, value in options.items() if value is not None}
    reading = ReadOptions(**{key: value for key, value in given.items() if key in file_options})
    grouping = GroupOptions(**{key: value for key, value in given.items() if key not in file_options})
    if isinstance(data, bytes):
        return group_table(read_table(data, name, reading), grouping)
    if not hasattr(data, "columns"):
        raise TypeError("Pass a DataFrame, or a file's bytes, as in hfc.read(Path(name).read_bytes(), name).")
    if reading != ReadOptions():
        raise InputError("Options such as sheet and separator apply to files, not to a DataFrame.")
    return group_table(table_from_frame(data), grouping)


def _as_option(key: str, value: Any) -> Any:
    """Lets callers write lists, a dict for `rename`, and a lone value such as `missing=-99`."""
    if key == "merge_case" and not isinstance(value, bool):
        if value not in tuple(MERGE_CASE):
            raise InputError(f"merge_case must be one of {', '.join(MERGE_CASE)}, not “{value}”.")
        return MERGE_CASE[value]
    if key == "rename":
        pairs = value.items() if isinstance(value, Mapping) else value
        return tuple((cell_text(old), cell_text(new)) for old, new in pairs)
    if isinstance(getattr(GroupOptions(), key, None), tuple):
        return tuple(map(cell_text, [value] if isinstance(value, str | Real) else value))
    return cell_text(value) if key in ("group", "outcome", "sheet") else value


def analyze(
    data: "pd.DataFrame | Dataset", group: str | None = None, outcome: str | None = None, **settings: Any
) -> Analysis:
    """Analyses a DataFrame, or what `read` returned.

    The settings are alpha, list_alpha, rank_by, top, lead, calibrated, resamples, control, procedure, contrasts,
    contrast_method, contrast_welch, alternative and null_value. Raises `InputError` when the data cannot be analysed.
    """
    chosen = Settings(**settings)
    if not isinstance(data, Dataset):
        data = read(data, group=group, outcome=outcome)
    elif group is not None or outcome is not None:
        raise InputError("These data are already grouped. Give group and outcome to read() instead.")
    analysis = Analysis(data, chosen)
    analysis._check()
    return analysis
