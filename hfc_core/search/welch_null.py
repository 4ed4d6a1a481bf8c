"""The null distribution of the smallest own-error p in the Barcikowski family: the calibrated Welch test.

It is the single-step minimum-p method (Westfall and Young 1993), by a parametric bootstrap. A draw's means are a radius
times a direction, and its variances are a common scale times their proportions. The squared radius over the scale is an
F ratio, independent of the rest. So only directions and proportions are sampled, and F is integrated exactly.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Flags, Floats
from ..messages import Undefined
from ..statistics.estimates import Estimates
from ..statistics.procedures import Adjusted, TRatios
from ..statistics.tails import SMALLEST_P, scheffe_critical, scheffe_tail, t_upper_quantile
from .welch_draws import Draws, Singles, draws_for

LARGEST_ERROR = 0.0016
"""Draws are added until the sampling error of a p of .05 is below this."""

_SEED = 1993
_BATCH = 256
_FEWEST_BATCHES = 4
_NODES = 26
_TABLE = 768
# Past the last node whose p has this relative error or less, p is extrapolated.
_TRUSTED_ERROR = 0.2


@dataclass(frozen=True, eq=False)
class WelchNull:
    """The adjusted p against the raw p, both as log(−log(1 − p)), on which scale the curve is nearly straight."""

    raw: Floats
    adjusted: Floats
    errors: Floats
    draws: int

    def p(self, raw_p: Floats) -> Floats:
        """The chance that some comparison has a raw p this small, when all population means are equal."""
        adjusted = _from_scale(np.interp(_to_scale(raw_p), self.raw, self.adjusted))
        return np.asarray(np.maximum(np.maximum(adjusted, raw_p), SMALLEST_P))

    def p_error(self, p: float) -> float:
        """The sampling error of an adjusted p."""
        return float(p * np.interp(_to_scale(p), self.adjusted, self.errors / _from_scale(self.adjusted)))

    def threshold(self, alpha: float) -> float:
        """The raw p below which a comparison is significant."""
        return min(alpha, float(_from_scale(np.interp(_to_scale(alpha), self.adjusted, self.raw))))

    def adjust(self, ratios: TRatios) -> Adjusted:
        return Adjusted(self.p(ratios.unadjusted_p), t_upper_quantile(self.threshold(ratios.alpha) / 2, ratios.df))


def welch_null(estimates: Estimates) -> WelchNull | Undefined:
    """For one sample in which every comparison has an own error. Seeded, so the same data give the same answer."""
    draws = draws_for(estimates)
    if isinstance(draws, Undefined):
        return draws
    raw, worth = _nodes(estimates.k, tuple(draws.bins.df))
    count, total, squares = 0, np.zeros(_NODES), np.zeros(_NODES)
    for chances in _chances(draws, worth):
        count, total, squares = count + len(chances), total + chances.sum(axis=0), squares + (chances**2).sum(axis=0)
        p = total / count
        errors = np.sqrt(np.maximum(squares / count - p**2, 0) / count)
        if count >= _FEWEST_BATCHES * _BATCH and np.interp(math.log(0.05), _log(p), errors) <= LARGEST_ERROR:
            break
    return _curve(raw, p, errors, count)


def is_significant(draws: Draws, raw_p: float, alpha: float) -> bool:
    """The test's decision alone, for a simulation. It makes the same draws, but stops once the side of α is plain."""
    if not raw_p < alpha:
        return False
    # About the error that `welch_null` leaves at this α.
    enough = LARGEST_ERROR * math.sqrt(alpha * (1 - alpha) / (0.05 * 0.95))
    met = np.empty(0)
    for chances in _chances(draws, _worth(np.array([max(raw_p, 1e-100)]), draws.bins.df)):
        met = np.concatenate([met, chances[:, 0]])
        p, error = met.mean(), met.std() / math.sqrt(len(met))
        if is_plain(p, error, len(met), alpha) or (len(met) >= _FEWEST_BATCHES * _BATCH and error <= enough):
            break
    return bool(met.mean() < alpha)


def is_plain(p: Floats | float, error: Floats | float, draws: int, alpha: float) -> Flags:
    """Whether so many draws show on which side of α a p lies. Most of a small p can come from draws not yet met."""
    return np.asarray((p - alpha > 3 * error + 0.5 / draws) | (alpha - p > 3 * error + 2 / draws))


@lru_cache(maxsize=64)
def _nodes(k: int, df: tuple[float, ...]) -> tuple[Floats, Singles]:
    """The raw p-values at which the curve is found, and their `_worth`."""
    raw = np.exp(-(np.linspace(math.sqrt(16 + 1.2 * k), 0.3, _NODES) ** 2))
    return raw, _worth(raw, np.array(df))


def _worth(raw: Floats, df: Floats) -> Singles:
    """One over the t² that has each raw p at each df."""
    return (t_upper_quantile(raw[:, None] / 2, df) ** -2.0).astype(np.float32)


def _chances(draws: Draws, worth: Singles) -> Iterator[Floats]:
    """Batches of (draw, raw p): the chance that the draw's F takes some comparison past that raw p."""
    random = np.random.default_rng(_SEED)
    discounts = (worth / worth.max(axis=1, keepdims=True)).min(axis=0)
    start, step, log_tails, slopes = _tail_table(draws.dimensions, draws.df)
    while True:
        scores = np.ascontiguousarray(draws.best_scores(_BATCH, random, discounts).T)
        nearest = (worth[:, :, None] * scores).max(axis=1)
        # The table's steps are equal, so this needs no search, as np.interp would.
        places = ((-_log(nearest) - start) / step).clip(0, _TABLE - 1)
        below = places.astype(np.intp)
        yield np.exp(log_tails.take(below) + (places - below) * slopes.take(below)).T


@lru_cache(maxsize=64)
def _tail_table(dimensions: int, df: float) -> tuple[float, float, Floats, Floats]:
    """The log of the squared radius's tail, at equal steps in its log: the start, the step, the values, their rises."""
    low, high = (math.log(scheffe_critical(level, dimensions, df)) for level in (1 - 1e-7, 1e-30))
    log_tails = _log(scheffe_tail(np.exp(np.linspace(low, high, _TABLE)), dimensions, df))
    return low, (high - low) / (_TABLE - 1), log_tails, np.diff(log_tails, append=log_tails[-1])


def _curve(raw: Floats, p: Floats, errors: Floats, count: int) -> WelchNull:
    """The far tail comes from draws too rare to meet. There the curve goes straight on, which errs on the safe side."""
    first = min(int(np.flatnonzero(errors > _TRUSTED_ERROR * p).max(initial=-1)) + 1, _NODES - 4)
    x, y, errors = _to_scale(raw[first:]), _to_scale(np.maximum(p, raw)[first:]), errors[first:]
    slope = min(1.0, (y[3] - y[0]) / (x[3] - x[0]))
    end = math.log(SMALLEST_P)
    far = y[0] + slope * (end - x[0])
    far_error = float(_from_scale(far)) * errors[0] / p[first]
    return WelchNull(np.r_[end, x], np.r_[far, y], np.r_[far_error, errors], count)


def _log(values: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(values, SMALLEST_P, dtype=np.float64)))


def _to_scale(p: Floats | float) -> Floats:
    return np.asarray(np.log(-np.log1p(-np.clip(p, SMALLEST_P, 1 - 1e-15))))


def _from_scale(scaled: Floats | float) -> Floats:
    return np.asarray(-np.expm1(-np.exp(scaled)))
