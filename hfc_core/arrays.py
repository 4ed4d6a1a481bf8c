"""Names for the array types, and read-only arrays for results that must not change."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])


def read_only(array: _Array) -> _Array:
    array.setflags(write=False)
    return array


def median_of_sorted(values: Floats) -> float:
    return float(values[(len(values) - 1) // 2] + values[len(values) // 2]) / 2
