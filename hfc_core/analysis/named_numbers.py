"""The mappings in a comparison. They keep their order, cannot be changed, and are cheap to build for a long list."""

from collections.abc import ItemsView, Iterator, Mapping, Sequence

import numpy as np

from ..arrays import Floats
from ..statistics.tails import f_upper_quantile

LEVELS = {"0.10": 0.10, "0.05": 0.05, "0.01": 0.01}
_BLOCK = 16


class _Frozen(Mapping[str, float]):
    __slots__ = ()

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __repr__(self) -> str:
        return repr(dict(self))


class NamedNumbers(_Frozen):
    """`places` gives each name's place in `numbers`, and the rows of a list share it."""

    __slots__ = ("_numbers", "_places")

    def __init__(self, places: Mapping[str, int], numbers: Sequence[float]) -> None:
        self._places, self._numbers = places, numbers

    def __getitem__(self, name: str) -> float:
        return self._numbers[self._places[name]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def items(self) -> ItemsView[str, float]:
        return {name: self._numbers[place] for name, place in self._places.items()}.items()


class FQuantiles:
    """For the rows of a list, a block at a time when someone looks: the page shows those of very few."""

    def __init__(self, df1: int, df2: Floats) -> None:
        self._df1, self._df2 = df1, df2
        self._known: dict[int, dict[str, float]] = {}

    def of(self, row: int) -> dict[str, float]:
        if row not in self._known:
            start = row - row % _BLOCK
            df2 = self._df2[start : start + _BLOCK, None]
            block = f_upper_quantile(np.array([*LEVELS.values()]), self._df1, df2).tolist()
            self._known |= {at: dict(zip(LEVELS, found, strict=True)) for at, found in enumerate(block, start)}
        return self._known[row]


class ByLevel(_Frozen):
    """One row's quantiles times a factor, keyed as `LEVELS`."""

    __slots__ = ("_factor", "_quantiles", "_row")

    def __init__(self, quantiles: FQuantiles, row: int, factor: int) -> None:
        self._quantiles, self._row, self._factor = quantiles, row, factor

    def __getitem__(self, name: str) -> float:
        return self._factor * self._quantiles.of(self._row)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(LEVELS)

    def items(self) -> ItemsView[str, float]:
        return {name: self._factor * value for name, value in self._quantiles.of(self._row).items()}.items()
