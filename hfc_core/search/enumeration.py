"""Scoring a whole Barcikowski family, which is the quickest way while it is small."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, read_only
from .order import Candidates
from .scores import TIE, Problem, Signs, score_of, signs_of, weights_of, without_rounding

Sets = NDArray[np.uint16]
"""Sets of groups, one bit for each."""

# Scores held at once: few enough to stay in the processor's cache.
_BLOCK = 1 << 16


@lru_cache(maxsize=8)
def side_pairs(k: int) -> tuple[Sets, Sets]:
    """Every comparison once, as its two sides. The first side holds the earliest group involved."""
    first, second = np.zeros(1, dtype=np.uint16), np.zeros(1, dtype=np.uint16)
    firsts, seconds = [], []
    for group in reversed(range(k)):
        bit, filled = 1 << group, second > 0
        firsts.append(first[filled] | bit)
        seconds.append(second[filled])
        if group:
            first, second = np.concatenate([first, first | bit, first]), np.concatenate([second, second, second | bit])
    return read_only(np.concatenate(firsts)), read_only(np.concatenate(seconds))


def signs_of_sets(high: Sets, low: Sets, k: int) -> Signs:
    bits = 1 << np.arange(k, dtype=np.uint16)
    return signs_of((high[:, None] & bits) > 0, (low[:, None] & bits) > 0)


@cache
def whole_family(k: int) -> tuple[Signs, Floats]:
    """The signs and the weights of every comparison."""
    signs = signs_of_sets(*side_pairs(k), k)
    return read_only(signs), read_only(weights_of(signs))


def enumerate_best(problem: Problem, count: int) -> Candidates:
    """Each sample's first `count`, with ties settled by the rule."""
    signs, weights = whole_family(problem.k)
    squares, last = weights**2, min(count, len(signs))
    step = max(1, _BLOCK // len(signs))
    parts = []
    for start in range(0, problem.samples, step):
        block = problem[start : start + step]
        estimate = without_rounding(block.means @ weights.T)
        score = score_of(estimate, block.variance @ squares.T)
        cut = np.partition(score, -last, axis=1)[:, -last, None]
        sample, member = np.nonzero(score >= np.maximum(cut * (1 - 4 * TIE), 0))
        oriented = np.where(estimate[sample, member, None] < 0, -signs[member], signs[member])
        parts.append(Candidates(sample + start, oriented, score[sample, member]).best(count))
    return Candidates.joined(*parts)


def enumerate_weights(means: Floats, variance: Floats, count: int) -> Floats:
    """The weights (samples, count, k) of each sample's best, for continuous data: ties fall either way.

    `variance` is positive, of shape (k,) or (samples, k), and `count` is at most the family's size.
    """
    weights = whole_family(means.shape[1])[1]
    squares = np.ascontiguousarray(weights.T**2)
    columns = np.ascontiguousarray(weights.T if variance.ndim > 1 else weights.T / np.sqrt(variance @ squares))
    chosen = np.empty((len(means), count), dtype=np.int64)
    step = max(4, _BLOCK // len(weights))
    for start in range(0, len(means), step):
        rows = slice(start, start + step)
        ratio = means[rows] @ columns
        score = ratio * ratio
        if variance.ndim > 1:
            score /= variance[rows] @ squares
        offsets = np.arange(0, score.size, len(weights))
        for place in range(count):
            member = score.argmax(axis=1)
            cells = offsets + member
            score.ravel()[cells] = -1.0
            chosen[rows, place] = np.where(ratio.ravel()[cells] < 0, member + len(weights), member)
    return np.concatenate([weights, 0.0 - weights]).take(chosen, axis=0)
