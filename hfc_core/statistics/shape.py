"""Gross outliers and strong skew. Both are set to pass almost every normal sample, whatever its groups' variances."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, median_of_sorted
from .tails import t_tail

# A value is gross when it is this many SDs from the rest of its group, and that would happen by chance this rarely.
_FAR, _RARE = 5.0, 0.004
# A very small group cannot show that, so there this many SDs of the most variable group will do.
_VERY_FAR = 12.0
# A value a tenth of its size cannot be very far out, but it shows itself by fitting once its point is moved back.
_FAR_IF_SLIPPED, _FITS = 4.0, 3.0
_MOST_IN_A_GROUP = 3
_SKEW_Z = 2.5


@dataclass(frozen=True, kw_only=True)
class Outlier:
    group: int
    value: float
    distance: float
    """In SDs from the rest of its group."""


def outliers(samples: Sequence[Floats], origin: float = math.nan) -> tuple[list[Outlier], list[Floats]]:
    """The gross ones, farthest first, and the samples without them.

    Each sample is ascending. If they are the values as written, give the `origin` that they are measured from.
    """
    total = sum(map(len, samples))
    # Two outliers in a group would hide each other, so the few most extreme are all set aside first.
    peeled = [_peeled(values) for values in samples]
    cores = [steps[-1][1] if steps else values for steps, values in zip(peeled, samples, strict=True)]
    sds = np.array([core.std(ddof=1) if len(core) > 1 else 0.0 for core in cores])
    pooled = math.sqrt(np.average(sds**2, weights=[max(len(core) - 1, 1e-9) for core in cores]))
    found, rests = [], list(samples)
    for group, steps in enumerate(peeled):
        for count, (value, rest) in reversed(list(enumerate(steps, 1))):
            mean = rest.sum() / len(rest)
            gap = abs(value - mean) / math.sqrt(1 + 1 / len(rest))
            if pooled == 0 or gap < _FAR_IF_SLIPPED * pooled:
                continue
            own = rest.std(ddof=1)
            slipped = abs(10 * (value + origin) - (mean + origin)) < _FITS * max(own, pooled)
            if gap < (_FAR_IF_SLIPPED if slipped else _FAR) * max(own, pooled):
                continue
            rare = own == 0 or 2 * total * t_tail(gap / own, len(rest) - 1) < _RARE / count**3
            if rare or slipped or gap > _VERY_FAR * max(own, sds.max()):
                distances = ((float(far), abs(far - mean) / max(own, pooled)) for far, _ in steps[:count])
                found += [Outlier(group=group, value=far, distance=float(distance)) for far, distance in distances]
                rests[group] = rest
                break
    return sorted(found, key=lambda outlier: -outlier.distance), rests


def _peeled(values: Floats) -> list[tuple[float, Floats]]:
    """The value farthest from the median with what is left, then the next, while a clear majority remains."""
    steps: list[tuple[float, Floats]] = []
    middle = median_of_sorted(values)
    for _ in range(min(_MOST_IN_A_GROUP, 1 + (len(values) - 3) // 5)):
        steps.append(
            (values[-1], values[:-1]) if values[-1] - middle >= middle - values[0] else (values[0], values[1:])
        )
        values = steps[-1][1]
    return steps


@dataclass(frozen=True)
class Skew:
    """The groups' sample skewnesses, averaged by their precisions under normality."""

    value: float
    se: float

    @property
    def strong(self) -> bool:
        return abs(self.value) > max(_SKEW_Z * self.se, 1 - self.se)


def skew(samples: Sequence[Floats]) -> Skew:
    values, precisions = [0.0], [1e-9]
    for sample in samples:
        n = len(sample)
        if n > 3 and sample[0] != sample[-1]:
            scores = (sample - sample.mean()) / sample.std(ddof=1)
            values.append(float((scores * scores) @ scores) * n / ((n - 1) * (n - 2)))
            precisions.append((n - 2) * (n + 1) * (n + 3) / (6 * n * (n - 1)))
    return Skew(float(np.average(values, weights=precisions)), sum(precisions) ** -0.5)
