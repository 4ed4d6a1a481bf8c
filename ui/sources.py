"""Where data come from, and what came of reading them."""

import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hfc_core.analysis.result import Analysis
from hfc_core.limits import Limits
from hfc_core.messages import InputError
from hfc_core.rows import AmbiguousColumns, Dataset, Datasets, GroupOptions, choose_columns, read_groups
from hfc_core.table import Overview, ReadOptions, Table, read_table, sheet_names


@dataclass(frozen=True)
class Packed:
    """A data file inside a saved analysis that has been checked."""

    archive: Path
    member: str

    def read_bytes(self) -> bytes:
        with zipfile.ZipFile(self.archive) as archive, archive.open(self.member) as file:
            return file.read(archive.getinfo(self.member).file_size)


@dataclass(frozen=True)
class Source:
    name: str
    content: Path | Packed | bytes = field(repr=False)
    """A file of the user's, or else text that has no file: an example, a paste, a typed grid."""
    credit: str = ""
    """Set for an example."""
    reading: ReadOptions = field(default_factory=ReadOptions)
    grouping: GroupOptions = field(default_factory=GroupOptions)

    def data(self) -> bytes:
        return self.content if isinstance(self.content, bytes) else self.content.read_bytes()


@dataclass(frozen=True)
class Loaded:
    """As far as reading got, so that the page can offer the controls that would mend a refusal."""

    sheets: tuple[str, ...]
    overview: Overview | None
    columns: GroupOptions | None
    result: Dataset | InputError
    picked: bool = False
    """Whether other columns were plausible too."""
    several: Datasets | None = None
    """With several outcomes, `result` is one of these."""
    judged: Analysis | None = None
    """The analysis of `result`, where the worker that read the file went on to its finding."""
    built: Mapping[tuple[object, ...], list[Any]] = field(default_factory=dict)
    """The blocks that it made of `judged`, by their function and its other arguments."""

    def showing(self, outcome: str) -> "Loaded":
        found = self.several.by_outcome.get(outcome) if self.several else None
        return replace(self, result=found) if isinstance(found, Dataset) else self

    @property
    def dataset(self) -> Dataset:
        if isinstance(self.result, InputError):
            raise InputError(str(self.result), *self.result.remedies)
        return self.result


def load(source: Source, limits: Limits) -> Loaded:
    data = source.data()
    try:
        table = read_table(data, source.name, source.reading, limits)
    except InputError as refusal:
        return Loaded(sheet_names(data, source.name, limits), None, None, refusal.with_traceback(None))
    overview = table.overview()
    try:
        dataset, picked = _grouped(table, source.grouping, limits)
    except InputError as refusal:
        return Loaded(overview.sheets, overview, _columns(table, source.grouping), refusal.with_traceback(None))
    if isinstance(dataset, Datasets):
        columns = replace(dataset.used, outcome=dataset.used.outcome or next(iter(dataset.by_outcome)))
        return Loaded(overview.sheets, overview, columns, dataset.first, picked, dataset)
    return Loaded(overview.sheets, overview, dataset.used, dataset, picked)


def _grouped(table: Table, grouping: GroupOptions, limits: Limits) -> tuple[Dataset | Datasets, bool]:
    try:
        return read_groups(table, grouping, limits=limits), False
    except AmbiguousColumns:
        return read_groups(table, grouping, pick=True, limits=limits), True


def _columns(table: Table, grouping: GroupOptions) -> GroupOptions | None:
    try:
        return choose_columns(table, grouping, pick=True)
    except InputError:
        return None
