"""Labelled groups, with their observations when there are any."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, read_only
from ..messages import InputError
from .moments import Moments

# Fourth powers of the spread appear in Welch's degrees of freedom, and must fit in a double.
LARGEST_VALUE = 1e60
SMALLEST_SPREAD = 1e-60


@dataclass(frozen=True, eq=False)
class Groups:
    """`moments.means` and `centred` are measured from `origin`, so a large offset costs no accuracy."""

    labels: tuple[str, ...]
    moments: Moments
    origin: float
    centred: tuple[Floats, ...] | None
    """Each group's observations in ascending order, or None for summary statistics."""

    @property
    def means(self) -> Floats:
        return self.moments.means + self.origin

    @classmethod
    def from_observations(cls, labels: Sequence[str], observations: Sequence[Floats]) -> "Groups":
        _require_two_groups(labels)
        # Sorting makes every sum independent of the order of rows.
        ordered = [np.sort(np.asarray(values, dtype=np.float64)) for values in observations]
        low, high = min(values[0] for values in ordered), max(values[-1] for values in ordered)
        _require_ordinary_size(np.concatenate([values[[0, -1]] for values in ordered]))
        origin = _origin(low, high)
        centred = tuple(read_only(np.subtract(values, origin, out=values)) for values in ordered)
        constant = np.array([values[0] == values[-1] for values in centred])
        sizes = np.array([len(values) for values in centred], dtype=np.float64)
        # Three copies of 0.1 have a computed variance above zero, so constant groups are found by comparison.
        means = np.where(constant, [values[0] for values in centred], [values.mean() for values in centred])
        variances = np.array([0.0 if flat else v.var(ddof=1) for v, flat in zip(centred, constant, strict=True)])
        if _equal_but_for_rounding(means, variances, max(abs(low), abs(high))):
            means = np.full_like(means, np.median(means))
        return cls(tuple(labels), _checked_moments(sizes, means, variances, constant.all()), origin, centred)

    @classmethod
    def from_summaries(cls, labels: Sequence[str], sizes: Floats, means: Floats, sds: Floats) -> "Groups":
        """`sds` are sample standard deviations; that of a group of one is ignored."""
        _require_two_groups(labels)
        sizes, means = np.array(sizes, dtype=np.float64), np.array(means, dtype=np.float64)
        sds = np.where(sizes > 1, sds, 0.0)
        _require_ordinary_size(np.concatenate([means, sds]))
        origin = _origin(means.min(), means.max())
        return cls(tuple(labels), _checked_moments(sizes, means - origin, sds**2, not sds.any()), origin, None)


def _origin(low: float, high: float) -> float:
    """Zero, unless all values lie within a factor of two: then subtracting one of them is exact (Sterbenz)."""
    near, far = sorted((float(low), float(high)), key=abs)
    return near if near * far > 0 and abs(far) <= 2 * abs(near) else 0.0


def _equal_but_for_rounding(means: Floats, variances: Floats, magnitude: float) -> bool:
    return bool(np.ptp(means) <= min(4 * math.ulp(magnitude), 1e-6 * math.sqrt(variances.max())))


def _require_two_groups(labels: Sequence[str]) -> None:
    if len(labels) < 2:
        found = f"only one group (“{labels[0]}”)" if labels else "no groups"
        raise InputError(f"The data hold {found}. A comparison needs at least two groups; check the group column.")


def _require_ordinary_size(values: Floats) -> None:
    if not (np.abs(values) <= LARGEST_VALUE).all():
        raise InputError(f"The outcome has values beyond ±{LARGEST_VALUE:g}. Rescale it, or declare them as missing.")


def _checked_moments(sizes: Floats, means: Floats, variances: Floats, all_constant: bool | np.bool_) -> Moments:
    if sizes.max() < 2:
        raise InputError(
            "Every group has a single observation, so there is no variation within groups to test against. "
            "Check that the group column is not an ID."
        )
    if all_constant:
        raise InputError(
            "There is no variation within any group: each group repeats the same value, so no test is possible. "
            "Check the outcome column."
        )
    if variances.max() < SMALLEST_SPREAD**2:
        raise InputError(f"The outcome varies by less than {SMALLEST_SPREAD:g} within groups. Rescale it.")
    return Moments(read_only(sizes), read_only(means), read_only(np.where(sizes > 1, variances, np.nan)))
