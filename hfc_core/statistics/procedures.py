"""Ways to control the error rate of a family of t ratios. Each keeps its p-value and its critical value together."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats
from . import adjustments, distributions
from .estimates import Estimates
from .quadrature import StudentizedMaximum
from .tails import scheffe_critical, scheffe_tail, t_tail, t_upper_quantile

_FACTOR_STEPS = 200


@dataclass(frozen=True, eq=False, kw_only=True)
class TRatios:
    """With one tail, a large positive `t` is evidence; with two, a large |t|. `weights` are the contrasts' own."""

    t: Floats
    df: Floats | float
    alpha: float
    weights: Floats
    estimates: Estimates
    tails: int = 2

    @property
    def unadjusted_p(self) -> Floats:
        return self.tails * t_tail(np.abs(self.t) if self.tails == 2 else self.t, self.df)


@dataclass(frozen=True, eq=False)
class Adjusted:
    """`critical` is on the scale of t, and None where each test's threshold depends on the other tests."""

    p: Floats
    critical: Floats | None


Method = Callable[[TRatios], Adjusted]


def unadjusted(ratios: TRatios) -> Adjusted:
    return Adjusted(ratios.unadjusted_p, t_upper_quantile(ratios.alpha / ratios.tails, ratios.df))


def bonferroni(ratios: TRatios) -> Adjusted:
    level = ratios.alpha / (ratios.tails * len(ratios.t))
    return Adjusted(adjustments.bonferroni(ratios.unadjusted_p), t_upper_quantile(level, ratios.df))


def holm(ratios: TRatios) -> Adjusted:
    return Adjusted(adjustments.holm(ratios.unadjusted_p), None)


def hochberg(ratios: TRatios) -> Adjusted:
    return Adjusted(adjustments.hochberg(ratios.unadjusted_p), None)


def scheffe(ratios: TRatios) -> Adjusted:
    """Scheffé (1953) with the pooled error; Brown and Forsythe (1974) with the own error."""
    return _scheffe(ratios.estimates.k - 1, ratios)


def scheffe_over(dimensions: int) -> Method:
    """For every contrast in a space of so many dimensions."""
    return partial(_scheffe, dimensions)


@np.errstate(over="ignore")
def _scheffe(dimensions: int, ratios: TRatios) -> Adjusted:
    critical = np.sqrt(scheffe_critical(ratios.alpha, dimensions, ratios.df))
    return Adjusted(scheffe_tail(ratios.t**2, dimensions, ratios.df), critical)


@np.errstate(over="ignore")
def hotelling(ratios: TRatios) -> Adjusted:
    """Every contrast of repeated measures, each on its paired error, from Hotelling's T² (Roy and Bose 1953)."""
    dimensions = ratios.estimates.k - 1
    df = ratios.df - dimensions + 1
    critical = np.sqrt(scheffe_critical(ratios.alpha, dimensions, df) * ratios.df / df)
    return Adjusted(scheffe_tail(ratios.t**2 * df / ratios.df, dimensions, df), critical)


def studentized_range(ratios: TRatios) -> Adjusted:
    return _single_step(distributions.studentized_range(ratios.estimates.k), ratios)


def maximum_modulus(ratios: TRatios) -> Adjusted:
    return _single_step(distributions.maximum_modulus(len(ratios.t)), ratios)


def dunnett(ratios: TRatios) -> Adjusted:
    """Exact for uncorrelated values. Otherwise the nearest correlations of that form stand in (Hsu 1992)."""
    pooled, control = ratios.estimates.pooled, int(ratios.weights[0].argmin())
    if pooled.diagonal:
        precisions = pooled.unit[control] / np.delete(pooled.unit, control)
    else:
        shared = _one_factor(ratios.weights @ pooled.unit @ ratios.weights.T) ** 2
        precisions = shared / (1 - shared)
    return _single_step(distributions.dunnett(1.0, tuple(precisions.tolist())), ratios)


def _one_factor(covariance: Floats) -> Floats:
    """The loadings λ whose products are closest to the correlations, by iterated principal axes."""
    sds = np.sqrt(np.diag(covariance))
    reduced, loadings = covariance / np.outer(sds, sds), np.full(len(sds), 0.5**0.5)
    for _ in range(_FACTOR_STEPS):
        np.fill_diagonal(reduced, loadings**2)
        values, vectors = np.linalg.eigh(reduced)
        loadings = np.clip(np.sqrt(values[-1]) * np.abs(vectors[:, -1]), 1e-3, 0.9999)
    return loadings


def fisher_hayter(ratios: TRatios) -> Adjusted:
    """Hayter (1986): once the ANOVA rejects, at most k − 1 means can be equal."""
    estimates = ratios.estimates
    overall = scheffe_tail(estimates.ss_between / estimates.pooled.mean_square, estimates.k - 1, ratios.df)
    second_stage = _single_step(distributions.studentized_range(estimates.k - 1), ratios)
    return Adjusted(np.maximum(second_stage.p, overall), second_stage.critical)


def _single_step(distribution: StudentizedMaximum, ratios: TRatios) -> Adjusted:
    return Adjusted(distribution.tail(ratios.t, ratios.df), distribution.critical(ratios.alpha, ratios.df))
