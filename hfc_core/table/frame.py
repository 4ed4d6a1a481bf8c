"""A pandas data frame as a table."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..limits import DEFAULT_LIMITS, Limits
from ..messages import InputError
from .grid import StoredColumn, StoredGrid, Texts, cell_text
from .model import Column, Table, unique_names
from .spelling import tidy

if TYPE_CHECKING:
    import pandas as pd


def table_from_frame(frame: "pd.DataFrame", limits: Limits = DEFAULT_LIMITS) -> Table:
    """Rows are numbered from 1. A named index counts as a column, and a category's order as declared order."""
    limits.check_rows(len(frame))
    limits.check_columns(frame.shape[1])
    named = [level for level, name in enumerate(frame.index.names) if name is not None and name not in frame.columns]
    if named:
        frame = frame.reset_index(level=named)
    if frame.empty:
        raise InputError("The data frame is empty: it has no rows or no columns.")
    series = [frame.iloc[:, position] for position in range(frame.shape[1])]
    headings = [tidy(cell_text(name)) for name in frame.columns]
    columns = tuple(
        Column(name, position, headings[position], labels=_categories(series[position]))
        for position, name in enumerate(unique_names(enumerate(headings)))
    )
    grid = StoredGrid([stored_column(values) for values in series], len(frame))
    return Table("data frame", "data frame", grid, np.arange(len(frame)), columns)


def stored_column(series: "pd.Series[Any]") -> StoredColumn:
    import pandas as pd

    if series.dtype.kind in "iuf":
        return StoredColumn.of_numbers(series.to_numpy(dtype=np.float64, na_value=np.nan))
    if series.dtype == object:  # factorizing would confuse True with 1, and fail on lists
        return StoredColumn.of_cells(series.where(series.notna(), None).tolist())
    codes, values = pd.factorize(series)
    distinct = StoredColumn.of_cells([*values.tolist(), None])  # a missing value has the code -1
    return StoredColumn(distinct.numbers[codes], Texts(distinct.texts.codes[codes], distinct.texts.values))


def _categories(series: "pd.Series[Any]") -> dict[str, str]:
    if series.dtype.name != "category":
        return {}
    texts = [tidy(cell_text(category)) for category in series.cat.categories.tolist()]
    return dict(zip(texts, texts, strict=True))
