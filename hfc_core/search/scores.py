"""A comparison as a row of signs, and the one score that all three rankings share."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Integers
from ..messages import Undefined
from ..statistics.estimates import Estimates, MatrixParts, compact

Ranking = Literal["ss", "ssq", "welch"]

Signs = NDArray[np.int8]
"""1 for a group on the high side, −1 on the low side, 0 left out."""

TIE = 1e-10
"""Scores this close, relatively, are equal."""

# An estimate this small beside the largest mean is rounding error.
_ZERO = 1e-13


def family_size(k: int) -> int:
    """Of the 3^k rows of signs, those with both sides filled, counting a row and its negative once."""
    return int(3**k - 2 ** (k + 1) + 1) // 2


def signs_of(high: Flags, low: Flags) -> Signs:
    return high.astype(np.int8) - low


def weights_of(signs: Signs) -> Floats:
    """1/a for the a groups on the high side, −1/b for the b on the low side."""
    high, low = signs > 0, signs < 0
    return np.asarray(high / high.sum(axis=-1, keepdims=True) - low / low.sum(axis=-1, keepdims=True))


def score_of(estimate: Floats, variance: Floats) -> Floats:
    """ψ²/V, or −1 where V is zero or unknown and the comparison cannot be ranked."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(variance > 0, estimate**2 / variance, -1.0)


def without_rounding(estimate: Floats) -> Floats:
    """For estimates on a `Problem`'s scale."""
    return np.where(np.abs(estimate) > _ZERO, estimate, 0.0)


def covariance_of(estimates: Estimates, rank_by: Ranking) -> tuple[Floats, Floats | None]:
    """The v in V = Σ c² v, and with it the whole matrix where that sum is only the nearest thing to V = c'Sc.

    v has shape (k,) where all samples share it, and is NaN where unknown.
    """
    own = estimates.own
    if rank_by == "ssq":
        return np.ones(estimates.k), None
    if rank_by == "ss":
        covariance = estimates.pooled.unit
    elif isinstance(own, MatrixParts):
        covariance = compact(own.covariance)
    else:
        return np.full(estimates.k, np.nan) if isinstance(own, Undefined) else own.variances, None
    return (covariance, None) if covariance.ndim == 1 else _nearest_diagonal(covariance)


def _nearest_diagonal(covariance: Floats) -> tuple[Floats, Floats]:
    """The v that best gives each pair's variance as a sum of two; and the matrix less what no contrast sees."""
    k = len(covariance)
    centred = covariance - covariance.mean(axis=0) - covariance.mean(axis=1)[:, None] + covariance.mean()
    own = np.diag(centred)
    fitted = 2 * own if k == 2 else (own - own.mean() / (k - 1)) * k / (k - 2)
    return np.maximum(fitted, 0.01 * own.mean()), centred


@dataclass(frozen=True, eq=False)
class Problem:
    """Samples to search, both arrays (samples, k), with no mean beyond ±1. Ties favour the earlier columns."""

    means: Floats
    variance: Floats
    covariance: Floats | None = None
    """Of one sample whose means are correlated. `variance` then only approximates it."""

    @classmethod
    def of(cls, estimates: Estimates, rank_by: Ranking) -> "Problem":
        means = estimates.deviations.reshape(-1, estimates.k)
        largest = np.abs(means).max(axis=1, keepdims=True)
        variance, covariance = covariance_of(estimates, rank_by)
        variance = variance.reshape(-1, estimates.k)
        if variance.shape != means.shape:
            variance = np.broadcast_to(variance, means.shape)
        return cls(means / np.where(largest > 0, largest, 1.0), variance, covariance)

    @property
    def samples(self) -> int:
        return len(self.means)

    @property
    def k(self) -> int:
        return int(self.means.shape[1])

    def __getitem__(self, samples: slice | Integers) -> "Problem":
        return Problem(self.means[samples], self.variance[samples], self.covariance)

    def score(self, signs: Signs) -> Floats:
        """The score of each row of signs, in the one sample or each in its own."""
        weights = weights_of(signs)
        if self.covariance is None:
            variance = np.where(signs == 0, 0.0, weights**2 * self.variance).sum(axis=-1)
        else:
            variance = self.above_rounding(((weights @ self.covariance) * weights).sum(axis=-1))
        return score_of(without_rounding((weights * self.means).sum(axis=-1)), variance)

    def above_rounding(self, variance: Floats) -> Floats:
        """For variances from the whole matrix, whose terms can cancel."""
        return np.where(variance > _ZERO * self.variance.max(), variance, 0.0)
