"""The groups described, and the one-way ANOVA table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import median_of_sorted
from ..messages import Undefined
from ..rows.aligned import Rows
from ..rows.groups import Groups
from ..statistics.effect_sizes import eta_squared, explained_interval, omega_squared
from ..statistics.tails import t_upper_quantile

NO_RAW_DATA = Undefined("This needs the individual observations, and only summary statistics were given.")
_NO_SPREAD = Undefined("A group of one observation has no standard deviation.")


@dataclass(frozen=True)
class GroupSummary:
    """The interval is the t interval from the group's own standard deviation."""

    label: str
    n: int
    mean: float
    sd: float | Undefined
    se: float | Undefined
    ci_low: float | Undefined
    ci_high: float | Undefined
    median: float | Undefined
    min: float | Undefined
    max: float | Undefined


@dataclass(frozen=True)
class Anova:
    """η² and ω² estimate the same share of the population's variance, so one interval serves both."""

    ss_between: float
    ss_within: float
    ss_total: float
    df_between: int
    df_within: int
    df_total: int
    ms_between: float
    ms_within: float
    eta_squared: float
    omega_squared: float
    effect_ci_low: float
    effect_ci_high: float


def describe(groups: Groups, alpha: float) -> tuple[GroupSummary, ...]:
    summaries = []
    for index, label in enumerate(groups.labels):
        order: Sequence[float | Undefined] = [NO_RAW_DATA] * 3
        if groups.centred is not None:
            values = groups.centred[index]
            order = [float(value + groups.origin) for value in (median_of_sorted(values), values[0], values[-1])]
        n, mean = int(groups.moments.sizes[index]), float(groups.means[index])
        summaries.append(
            GroupSummary(label, n, mean, *_spread(n, mean, groups.moments.variances[index], alpha), *order)
        )
    return tuple(summaries)


def describe_rows(rows: Rows, alpha: float) -> tuple[GroupSummary, ...]:
    """Before any transform. Unlike `Groups`, these need not vary enough to be tested."""
    outcome, summaries = rows.outcome if rows.untransformed is None else rows.untransformed, []
    for code, label in enumerate(rows.group.levels):
        values = outcome[rows.group.codes == code]
        n, mean = len(values), float(values.mean())
        spread = _spread(n, mean, values.var(ddof=1) if n > 1 else math.nan, alpha)
        summaries.append(GroupSummary(label, n, mean, *spread, *np.quantile(values, [0.5, 0, 1]).tolist()))
    return tuple(summaries)


def _spread(n: int, mean: float, variance: float, alpha: float) -> Sequence[float | Undefined]:
    """The SD, the SE and the ends of the interval."""
    if n < 2:
        return [_NO_SPREAD] * 4
    sd = math.sqrt(variance)
    se = sd / math.sqrt(n)
    margin = se * float(t_upper_quantile(alpha / 2, n - 1))
    return [sd, se, mean - margin, mean + margin]


def anova(groups: Groups, alpha: float) -> Anova:
    moments = groups.moments
    low, high = explained_interval(moments, alpha)
    return Anova(
        ss_between=float(moments.ss_between),
        ss_within=float(moments.ss_within),
        ss_total=float(moments.ss_between + moments.ss_within),
        df_between=moments.k - 1,
        df_within=moments.df_within,
        df_total=moments.total - 1,
        ms_between=float(moments.ss_between) / (moments.k - 1),
        ms_within=float(moments.ms_within),
        eta_squared=float(eta_squared(moments)),
        omega_squared=float(omega_squared(moments)),
        effect_ci_low=low,
        effect_ci_high=high,
    )
