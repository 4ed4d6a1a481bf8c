"""Tests of normality, on values that ascend along the last axis and are not all equal.

SciPy's and statsmodels' versions take one sample at a time, which is too slow for a simulation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from ..arrays import Floats
from .samples import ChiSquared, Samples, centre, sum_of_squares


@dataclass(frozen=True, eq=False)
class Fit:
    statistic: Floats
    p: Floats


def residuals(samples: Samples) -> Floats:
    return np.sort(np.concatenate([centre(values) for values in samples], axis=-1), axis=-1)


def normal_scores(n: int) -> Floats:
    """Blom's (1958) approximation to the expected order statistics."""
    return np.asarray(special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25)))


def _standardized(values: Floats) -> Floats:
    centred = centre(values)
    return np.asarray(centred / np.sqrt(sum_of_squares(centred) / (values.shape[-1] - 1))[..., None])


def _shapiro_wilk(values: Floats) -> Fit:
    """Royston's (1995) approximation, algorithm AS R94."""
    n = values.shape[-1]
    statistic = np.minimum((_standardized(values) @ _shapiro_weights(n)) ** 2 / (n - 1), 1.0)
    return Fit(statistic, _shapiro_p(statistic, n))


def _shapiro_weights(n: int) -> Floats:
    scores = normal_scores(n)
    weights = scores / math.sqrt(scores @ scores)
    if n == 3:
        return weights
    corrections = [
        polyval(n**-0.5, [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633]),
        polyval(n**-0.5, [0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056]),
    ]
    ends = 2 if n > 5 else 1
    outer, inner = weights[-ends:] + corrections[-ends:], scores[ends:-ends]
    return np.concatenate([-outer[::-1], inner * math.sqrt((1 - 2 * outer @ outer) / (inner @ inner)), outer])


@np.errstate(divide="ignore")
def _shapiro_p(statistic: Floats, n: int) -> Floats:
    if n == 3:
        return np.asarray(np.clip(6 / math.pi * np.arcsin(np.sqrt(statistic)) - 2, 0, 1))
    transformed = np.log1p(-statistic)
    if n <= 11:
        transformed = -np.log(0.459 * n - 2.273 - transformed)
        mean = polyval(n, [0.5440, -0.39978, 0.025054, -0.0006714])
        log_sd = polyval(n, [1.3822, -0.77857, 0.062767, -0.0020322])
    else:
        mean = polyval(math.log(n), [-1.5861, -0.31082, -0.083751, 0.0038915])
        log_sd = polyval(math.log(n), [-0.4803, -0.082676, 0.0030302])
    return np.asarray(special.ndtr((mean - transformed) / math.exp(log_sd)))


def _lilliefors(values: Floats) -> Fit:
    """The Kolmogorov-Smirnov distance from the fitted normal (Lilliefors, 1967)."""
    n = values.shape[-1]
    distance = np.abs(special.ndtr(_standardized(values)) - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n
    small_p = _dallal_wilkinson(distance, n)
    return Fit(distance, np.where(small_p > 0.1, _stephens(distance, n), small_p))


def _dallal_wilkinson(distance: Floats, n: int) -> Floats:
    """Dallal and Wilkinson (1986), for p up to .10."""
    size = min(n, 100)
    scaled = distance * (n / size) ** 0.49 * math.sqrt(size + 2.78019)
    offset = 0.974598 / math.sqrt(size) + 1.67997 / size - 0.122119
    return np.asarray(np.exp(-7.01256 * scaled**2 + 2.99587 * scaled + offset))


def _stephens(distance: Floats, n: int) -> Floats:
    """Stephens's (1974) modified statistic, with the polynomials that R's nortest uses for larger p."""
    modified = distance * (math.sqrt(n) - 0.01 + 0.85 / math.sqrt(n))
    pieces = {
        0.302: [1.0],
        0.5: [2.76773, -19.828315, 80.709644, -138.55152, 81.218052],
        0.9: [-4.901232, 40.662806, -97.490286, 94.029866, -32.355711],
        1.31: [6.198765, -19.558097, 23.186922, -12.234627, 2.423045],
    }
    return np.select([modified <= end for end in pieces], [polyval(modified, piece) for piece in pieces.values()])


def _pearson(values: Floats) -> ChiSquared:
    """Counts in ⌈2 n^0.4⌉ equally likely classes (Moore, 1986), with two df spent on the mean and SD."""
    n = values.shape[-1]
    classes = math.ceil(2 * n**0.4)
    # A value at the mean can lie on a boundary. The nudge keeps rounding from choosing its side.
    member = np.minimum((classes * special.ndtr(_standardized(values)) + 1e-9).astype(np.int64), classes - 1)
    rows = member.reshape(-1, n)
    counts = np.bincount((rows + classes * np.arange(len(rows))[:, None]).ravel(), minlength=classes * len(rows))
    surplus = counts.reshape(*values.shape[:-1], classes) - n / classes
    return ChiSquared(sum_of_squares(surplus) * classes / n, classes - 3)


@dataclass(frozen=True)
class NormalityTest:
    name: str
    run: Callable[[Floats], Fit | ChiSquared]
    fewest: int
    most: float = math.inf

    def accepts(self, n: int) -> bool:
        return self.fewest <= n <= self.most


SHAPIRO_WILK = NormalityTest("Shapiro-Wilk", _shapiro_wilk, 3, 5000)
LILLIEFORS = NormalityTest("Lilliefors", _lilliefors, 5)
PEARSON = NormalityTest("Pearson chi-squared", _pearson, 3)

BY_GROUP = {"shapiro_by_group": SHAPIRO_WILK, "lilliefors_by_group": LILLIEFORS}
ON_RESIDUALS = {"shapiro_residuals": SHAPIRO_WILK, "lilliefors_residuals": LILLIEFORS, "pearson_residuals": PEARSON}
