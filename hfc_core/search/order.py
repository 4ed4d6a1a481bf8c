"""The order of comparisons: by score, then fewer groups, then the high side's columns, then the low side's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers
from .scores import TIE, Signs

_TIED_AT_ONCE = 1 << 16


def rank_order(score: Floats, signs_at: Callable[[Integers], Signs], sample: Integers | None = None) -> Integers:
    """Row numbers, best first within each sample. Only tied rows have their signs looked up."""
    order = np.argsort(-score) if sample is None else np.lexsort((-score, sample))
    ranked = score[order]
    starts = np.ones(len(order) + 1, dtype=bool)
    starts[1:-1] = ranked[:-1] - ranked[1:] > TIE * np.abs(ranked[:-1])
    if sample is not None:
        starts[1:-1] |= np.diff(sample[order]) != 0
    tied = np.flatnonzero(~(starts[:-1] & starts[1:]))
    if len(tied):
        for block in np.split(tied, _block_edges(starts[tied])):
            rows = order[block]
            order[block] = rows[np.lexsort((*_tie_keys(signs_at(rows))[::-1], np.cumsum(starts[block])))]
    return order


def _block_edges(starts: Flags) -> Integers:
    """Where to cut so that memory stays bounded and no run of ties is divided."""
    runs = np.flatnonzero(starts)
    return np.asarray(runs[1:][np.diff(runs // _TIED_AT_ONCE) > 0])


def _tie_keys(signs: Signs) -> list[np.ndarray]:
    """Sort keys, the most important first. A side is its column numbers followed by zeros, so a prefix sorts first."""
    k = signs.shape[1]
    columns = np.arange(1, k + 1, dtype=np.min_scalar_type(k + 1))
    keys = [np.count_nonzero(signs, axis=1)]
    for side in (1, -1):
        members = np.sort(np.where(signs == side, columns, k + 1), axis=1)
        keys.extend((members % (k + 1)).T)
    return keys


def place_in_run(starts: Flags) -> Integers:
    """0, 1, 2, … beginning again wherever `starts` is true."""
    index = np.arange(len(starts))
    return np.asarray(index - np.maximum.accumulate(np.where(starts, index, 0)))


def place_among_equals(ascending: Integers) -> Integers:
    return place_in_run(np.diff(ascending, prepend=-1) != 0)


@dataclass(frozen=True, eq=False)
class Candidates:
    """Comparisons with their scores, each belonging to one sample."""

    sample: Integers
    signs: Signs
    score: Floats

    @classmethod
    def none(cls, k: int) -> "Candidates":
        return cls(np.empty(0, dtype=np.int64), np.empty((0, k), dtype=np.int8), np.empty(0))

    @classmethod
    def joined(cls, *parts: "Candidates") -> "Candidates":
        return cls(
            np.concatenate([part.sample for part in parts]),
            np.concatenate([part.signs for part in parts]),
            np.concatenate([part.score for part in parts]),
        )

    def __getitem__(self, rows: np.ndarray) -> "Candidates":
        return Candidates(self.sample[rows], self.signs[rows], self.score[rows])

    def best(self, count: int) -> "Candidates":
        """Each sample's first `count` in rank order, without repeats."""
        ranked = self[rank_order(self.score, self.signs.__getitem__, self.sample)]
        new = np.ones(len(ranked.score), dtype=bool)
        new[1:] = (ranked.signs[1:] != ranked.signs[:-1]).any(axis=1) | (np.diff(ranked.sample) != 0)
        distinct = ranked[new]
        return distinct[place_among_equals(distinct.sample) < count]
