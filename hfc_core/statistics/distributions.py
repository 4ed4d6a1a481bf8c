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

    def normal_tail(t: float) -> float:
        control, weights = _control_rule(t, own.min())
        shift = control[:, None] * shared
        beyond = special.ndtr((shift - t) / own) + special.ndtr((-shift - t) / own)
        return float(2 * (weights * _density(control)) @ -np.expm1(_log_complement(beyond) @ repeats))

    return StudentizedMaximum(np.vectorize(normal_tail), len(other_sizes))


def _control_rule(t: float, narrowest: float) -> tuple[Floats, Floats]:
    """Gauss-Legendre panels over the control's mean. They narrow near t, where a small control makes a steep step."""
    graded = narrowest / 2 * 1.5 ** np.arange(math.ceil(math.log(6 / narrowest, 1.5)))
    edges = np.unique(np.concatenate([np.arange(t + 9), [t], np.maximum(t - graded, 0), t + graded]))
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _LEGENDRE_NODES)).ravel(), (half * _LEGENDRE_WEIGHTS).ravel()


def _any_of(chance: Floats, count: int) -> Floats:
    return np.asarray(-np.expm1(count * _log_complement(chance)))


@np.errstate(divide="ignore")
def _log_complement(chance: Floats) -> Floats:
    return np.asarray(np.log1p(-np.minimum(chance, 1.0)))


def _density(z: Floats) -> Floats:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))
