"""The one analysis that every tab shows, so that its model is fitted and its test calibrated once."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hfc_core.analysis.result import Analysis
from hfc_core.analysis.settings import Settings
from hfc_core.rows import Dataset

from ..sources import Loaded
from .background import Background
from .effort import Job, slow_to_judge
from .judging import judge


class Analyses:
    def __init__(self, work: Background, loaded: Callable[[], Loaded], settings: Callable[[], Settings]) -> None:
        self._loaded, self._settings = loaded, settings
        # With the page's own dataset, since an analysis that a worker sends back holds an equal one, not the same.
        self._latest: tuple[Dataset, Analysis] | None = None
        self._judged = work.calc(self._judging)

    def judged(self) -> Analysis:
        """With its finding computed. It waits for a worker where that is slow."""
        analysis = self._judged()
        self._latest = self._loaded().dataset, analysis
        return analysis

    def as_chosen(self) -> Analysis:
        """For a worker: it has what is known so far, without waiting for more. Only this one resamples."""
        return self._under(self._settings())

    def _under(self, settings: Settings) -> Analysis:
        loaded = self._loaded()
        dataset = loaded.dataset
        if self._latest and self._latest[0] is dataset:
            return self._latest[1].changed(settings)
        self._latest = None
        return loaded.judged.changed(settings) if loaded.judged else Analysis(dataset, settings)

    def _judging(self) -> Job[Analysis]:
        settings, ahead = replace(self._settings(), resamples=0), self._loaded().judged
        if ahead and ahead.settings == settings:
            return Job(lambda: ahead, slow=False)
        analysis = self._under(settings)
        return Job(partial(judge, analysis), slow_to_judge(analysis.dataset), "Searching for the best comparisons…")
