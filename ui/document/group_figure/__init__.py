"""The figure for a paper: each group's observations, mean and spread, under the finding's bracket or the pairs'."""

import re
from dataclasses import replace

import numpy as np

from hfc_core.analysis.comparison import Comparison
from hfc_core.analysis.result import Analysis
from hfc_core.messages import Undefined
from hfc_core.presentation import Presentation

from ..model import Figure
from ..selection import resolve
from ..voice import Voice
from .brackets import interleaved
from .caption import caption_of, title_of
from .drawing import Drawing
from .observations import observations_of
from .samples import Sample, samples_of

_WIDEST_ON_A_PHONE = 400


def group_figure(analysis: Analysis, options: Presentation, narrow: bool = False) -> Figure:
    """For a `narrow` window, it is also laid out for a phone."""
    voice, observations = Voice(analysis.with_one_test()), observations_of(analysis)
    selected = resolve(voice, options.selected) if options.annotation == "finding" else None
    comparison = selected[1] if selected and not isinstance(selected, Undefined) else None
    if observations is None:
        options = replace(options, points=False, bars="ci" if options.bars == "box" else options.bars)
    drawing = Drawing(
        voice=voice,
        samples=_ordered(samples_of(analysis, options.bars, observations), comparison, options, analysis),
        comparison=comparison,
        options=options,
        observations=observations,
    )
    chart = drawing.chart()
    if narrow and drawing.frame.width > _WIDEST_ON_A_PHONE:
        chart = replace(chart, narrow=drawing.for_a_phone())
    return Figure("comparison", title_of(drawing), caption_of(drawing), chart)


def _ordered(
    samples: list[Sample], comparison: Comparison | None, options: Presentation, analysis: Analysis
) -> list[Sample]:
    if options.figure_order in ("ascending", "descending"):
        return sorted(samples, key=lambda sample: sample.compared, reverse=options.figure_order == "descending")
    if options.figure_order == "data" or comparison is None or _has_an_order(analysis):
        return samples
    labels = [sample.label for sample in samples]
    if not interleaved(*([labels.index(label) for label in side] for side in (comparison.high, comparison.low))):
        return samples
    weights = comparison.coefficients
    return sorted(samples, key=lambda sample: (-np.sign(weights[sample.label]), -sample.compared))


def _has_an_order(analysis: Analysis) -> bool:
    """Doses, times and repeated measures keep their order, as do groups that the user has ordered."""
    numbered = all(re.search(r"\d", label) for label in analysis.estimates.labels)
    return numbered or bool(analysis.dataset.used.order) or analysis.estimates.kind == "repeated_means"
