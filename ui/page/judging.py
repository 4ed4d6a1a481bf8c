"""The work up to the result. Workers run it, so it imports nothing of Shiny, which costs each a second and 40 MB."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import replace

from hfc_core.analysis.result import Analysis
from hfc_core.analysis.settings import Settings
from hfc_core.limits import Limits
from hfc_core.presentation import Presentation
from hfc_core.rows import Dataset

from ..document import result
from ..document.model import Block
from ..sources import Loaded, Source, load
from .effort import is_heavy
from .following import fitted

FIRST_ROWS = 20
"""Of the Barcikowski list, until the rest are asked for. Formatting it was most of the cost of the tab."""


def load_and_judge(
    source: Source, limits: Limits, settings: Settings, presentation: Presentation, narrow: bool
) -> Loaded:
    """Saves more trips to a worker, where the Result tab is too quick to hold up the reading."""
    loaded = load(source, limits)
    if not isinstance(loaded.result, Dataset) or loaded.several or is_heavy(loaded.result, reads_rows=False):
        return loaded
    with suppress(Exception):  # The page meets the same failure, and shows it in its place.
        analysis = Analysis(loaded.result, fitted(replace(settings, resamples=0), loaded.result.groups.labels))
        _ = analysis.finding
        # A copy, so that the lists' rows stay here: they cost more to send than to compute again.
        loaded = replace(loaded, judged=copy(analysis))
        return replace(loaded, built=_result_tab(analysis, presentation, narrow))
    return loaded


def _result_tab(analysis: Analysis, presentation: Presentation, narrow: bool) -> dict[tuple[object, ...], list[Block]]:
    parts: dict[Callable[..., list[Block]], tuple[object, ...]] = {
        result.opening_blocks: (presentation, narrow),
        result.summary_blocks: (),
        result.paper_blocks: (presentation.selected, FIRST_ROWS),
    }
    return {(build, *arguments): build(analysis, *arguments) for build, arguments in parts.items()}


def judge(analysis: Analysis) -> Analysis:
    _ = analysis.finding, analysis.notes, analysis.interactions
    return analysis
