"""Which analyses are quick enough for the page's own process: a few tens of milliseconds at most."""

from collections.abc import Callable
from functools import partial
from typing import Any

from hfc_core.analysis.result import Analysis
from hfc_core.groups import Dataset

from ..document.model import Block
from .background import Job

_QUICK_GROUPS = 8
_QUICK_OBSERVATIONS = 5_000
_QUICK_ROWS = 200
_QUICK_CONTRASTS = 30


def is_large(dataset: Dataset) -> bool:
    groups = dataset.groups
    return len(groups.labels) > _QUICK_GROUPS or (
        groups.centred is not None and groups.moments.total > _QUICK_OBSERVATIONS
    )


def blocks_job(build: Callable[..., list[Block]], analysis: Analysis, *arguments: Any) -> Job[list[Block]]:
    settings = analysis.settings
    long = settings.top > _QUICK_ROWS or len(settings.contrasts) > _QUICK_CONTRASTS
    slow = is_large(analysis.dataset) or long or settings.calibrated or bool(settings.resamples)
    return Job(partial(build, analysis, *arguments), slow)
