"""The first a of some ordered groups against the last b, for every a and b."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Integers, read_only
from .scores import Signs, signs_of, weights_of


@dataclass(frozen=True, eq=False)
class Ends:
    """One row for each (a, b) with a + b ≤ k."""

    a: Integers
    b: Integers
    signs: Signs
    weights: Floats
    squares: Floats

    def __len__(self) -> int:
        return len(self.a)


@lru_cache(maxsize=4)
def ends(k: int) -> Ends:
    last_high, first_low = np.triu_indices(k, 1)
    signs = signs_of(np.arange(k) <= last_high[:, None], np.arange(k) >= first_low[:, None])
    weights = read_only(weights_of(signs))
    return Ends(read_only(last_high + 1), read_only(k - first_low), read_only(signs), weights, read_only(weights**2))
