"""The studentized range, maximum-modulus and Dunnett distributions, all on the scale of |t|.

Each tail is written as 1 − Π(1 − small), through `log1p` and `expm1`, so nothing cancels when it is tiny.
The integrals are those of Hochberg and Tamhane (1987), Multiple Comparison Procedures.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from ..arrays import Floats
from .quadrature import StudentizedMaximum

_RANGE_STEP = 0.1
_RANGE_GRID = np.arange(-9, 9, _RANGE_STEP)
_LEGENDRE_NODES, _LEGENDRE_WEIGHTS = np.polynomial.legendre.leggauss(10)


@lru_cache(maxsize=128)
def studentized_range(means: int) -> StudentizedMaximum:
    """The largest |t| among all pairs of `means` means. Tukey's q is √2 times this."""

    def normal_tail(t: Floats) -> Floats:
        width = math.sqrt(2) * t[:, None]
        largest = width / 2 + _RANGE_GRID
        below = special.ndtr(largest)
        far_below = _any_of(special.ndtr(largest - width) / below, means - 1)
        return np.asarray(means * _RANGE_STEP * (_density(largest) * below ** (means - 1) * far_below).sum(axis=-1))

    return StudentizedMaximum(normal_tail, math.comb(means, 2))


@lru_cache(maxsize=128)
def maximum_modulus(count: int) -> StudentizedMaximum:
    """The largest of `count` values of |t| with independent numerators."""
    return StudentizedMaximum(lambda t: _any_of(2 * special.ndtr(-t), count), count)


@lru_cache(maxsize=128)
def dunnett(control_size: float, other_sizes: tuple[float, ...]) -> StudentizedMaximum:
    """The largest |t| of each group against a control (Dunnett, 1955), integrated over the control's mean."""
    sizes, repeats = np.unique(other_sizes, return_counts=True)
    shared, own = np.sqrt(sizes / (sizes + control_size)), np.sqrt(control_size / (sizes + control_size))

    def normal_tail(t: Floats) -> Floats:
        control, weights = _control_rule(t, shared.min(), own.min())
        shift, limit = control[..., None] * (shared / own), t[:, None, None] / own
        beyond = special.ndtr(shift - limit) + special.ndtr(-shift - limit)
        return np.asarray(2 * (weights * _density(control) * -np.expm1(_log_complement(beyond) @ repeats)).sum(axis=-1))

    return StudentizedMaximum(normal_tail, len(other_sizes))


def _control_rule(t: Floats, least_shared: float, least_own: float) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights over the control's mean, a row for each t.

    The panels narrow near t, where a control that is small beside the other groups makes a steep step.
    """
    start, end = np.maximum(least_shared * t - 7, 0), t + 7
    even = np.linspace(start, end, math.ceil((end - start).max() / 1.25) + 1, axis=-1)
    offsets = least_own * 1.5 ** np.arange(math.ceil(math.log(1.5 / least_own, 1.5)))
    edges = np.sort(np.hstack([even, np.maximum(t[:, None] + [0, *offsets, *-offsets], 0)]))
    half = np.diff(edges)[..., None] / 2
    nodes = edges[:, :-1, None] + half * (1 + _LEGENDRE_NODES)
    return nodes.reshape(len(t), -1), (half * _LEGENDRE_WEIGHTS).reshape(len(t), -1)


def _any_of(chance: Floats, count: int) -> Floats:
    return np.asarray(-np.expm1(count * _log_complement(chance)))


@np.errstate(divide="ignore")
def _log_complement(chance: Floats) -> Floats:
    return np.asarray(np.log1p(-np.minimum(chance, 1.0)))


def _density(z: Floats) -> Floats:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))
