"""Which files and analyses are quick enough for the page's own process: a few tens of milliseconds at most."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from string import ascii_letters, digits
from typing import Any, Generic, TypeVar

from hfc_core.analysis.result import Analysis
from hfc_core.rows import Dataset

from ..document.model import Block
from ..sources import Packed, Source

T = TypeVar("T")

_QUICK_BYTES = 32_000
_QUICK_COLUMNS = 12
_POSSIBLE_SEPARATOR = re.compile(rb' +|[^A-Za-z0-9"\x80-\xff]')
_ALIKE = bytes.maketrans((ascii_letters + digits).encode(), b"x" * len(ascii_letters + digits))
_QUICK_GROUPS = 8
_QUICK_GROUPS_TO_CALIBRATE = 7
_QUICK_OBSERVATIONS = 5_000
_QUICK_ROWS = 200
_QUICK_CONTRASTS = 30


@dataclass(frozen=True, eq=False)
class Job(Generic[T]):
    run: Callable[[], T]
    slow: bool
    """It goes to a worker."""
    waiting: str = "Computing…"


def slow_to_read(source: Source) -> bool:
    """All but short, narrow text. Workbooks and the like go through native readers, which a bad file could crash."""
    content = source.content
    if isinstance(content, Packed):
        return True
    if (len(content) if isinstance(content, bytes) else content.stat().st_size) > _QUICK_BYTES:
        return True
    data = source.data()
    # Lines that differ only in their letters and digits are equally wide.
    return b"\0" in data or any(map(_may_be_wide, set(data.translate(_ALIKE).splitlines())))


def _may_be_wide(line: bytes) -> bool:
    """Each column costs milliseconds, however short the file. After an open quote, a row goes on in the next line."""
    if line.count(b'"') % 2:
        return True
    marks = _POSSIBLE_SEPARATOR.findall(line)
    return len(marks) >= _QUICK_COLUMNS and max(Counter(mark[0] for mark in marks).values()) >= _QUICK_COLUMNS


def is_heavy(dataset: Dataset, reads_rows: bool = True) -> bool:
    """Large, or in need of a model: statsmodels takes a second to import, and 100 MB."""
    groups, rows = dataset.groups, dataset.rows
    if len(groups.labels) > _QUICK_GROUPS:
        return True
    return rows is not None and (not rows.is_one_way or (reads_rows and groups.moments.total > _QUICK_OBSERVATIONS))


def slow_to_judge(dataset: Dataset) -> bool:
    return is_heavy(dataset) or len(dataset.groups.labels) > _QUICK_GROUPS_TO_CALIBRATE


def blocks_job(
    build: Callable[..., list[Block]], analysis: Analysis, *arguments: Any, reads_rows: bool = True
) -> Job[list[Block]]:
    """For an analysis whose finding is known. Blocks that read no rows are not worth sending the rows to a worker."""
    settings = analysis.settings
    long = settings.top > _QUICK_ROWS or len(settings.contrasts) > _QUICK_CONTRASTS
    slow = is_heavy(analysis.dataset, reads_rows) or long or settings.calibrated or bool(settings.resamples)
    return Job(partial(build, analysis, *arguments), slow)
