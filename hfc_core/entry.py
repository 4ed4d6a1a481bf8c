"""The two calls that take a program from a file or a DataFrame to a result."""

from collections.abc import Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from .analysis.result import Analysis
from .analysis.settings import Settings
from .groups import Dataset, GroupOptions, group_table
from .messages import InputError
from .table import ReadOptions, read_table, table_from_frame

if TYPE_CHECKING:
    import pandas as pd


def read(data: "bytes | pd.DataFrame", name: str = "data", **options: Any) -> Dataset:
    """Finds the groups in a file's bytes or a DataFrame. The options are the fields of ReadOptions and GroupOptions."""
    file_options = {field.name for field in fields(ReadOptions)}
    reading = ReadOptions(**{key: value for key, value in options.items() if key in file_options})
    grouping = GroupOptions(**{key: _tupled(key, value) for key, value in options.items() if key not in file_options})
    if isinstance(data, bytes):
        return group_table(read_table(data, name, reading), grouping)
    if not hasattr(data, "columns"):
        raise TypeError("Pass a DataFrame, or a file's bytes, as in hfc.read(Path(name).read_bytes(), name).")
    if reading != ReadOptions():
        raise InputError("Options such as sheet and separator apply to files, not to a DataFrame.")
    return group_table(table_from_frame(data), grouping)


def _tupled(key: str, value: Any) -> Any:
    """Lets callers write lists, a dict for `rename`, and a lone value such as `missing=-99`."""
    if key == "rename":
        return tuple((str(old), str(new)) for old, new in (value.items() if isinstance(value, Mapping) else value))
    if isinstance(getattr(GroupOptions(), key, None), tuple):
        return tuple(map(str, [value] if isinstance(value, str | int | float) else value))
    return str(value) if key in ("group", "outcome") and value is not None else value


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
