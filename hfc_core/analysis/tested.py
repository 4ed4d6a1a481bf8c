"""The one function that tests contrasts, and the one row that holds an answer."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cache
from itertools import repeat
from typing import Any, TypeVar

import numpy as np

from ..arrays import Floats
from ..messages import Undefined
from ..models.reasons import lacking_variance
from ..statistics import procedures
from ..statistics.contrasts import Contrasts
from ..statistics.estimates import Estimates

Maybe = float | Undefined
Columns = dict[str, list[Any]]
"""A list for each field, with an entry for each contrast."""

NO_INTERVAL = Undefined("A procedure that works in steps has no simultaneous intervals.")
NO_CRITICAL_VALUE = Undefined("In this procedure each test's threshold depends on the other tests.")
_OPEN_END = Undefined("A one-sided interval has no limit on this side.")
_KNOWN_VARIANCE = Undefined("The variance of ranks is known, so the statistic is a z, without degrees of freedom.")
_OF_THE_TEST = ("se", "statistic", "df", "p", "significant", "critical", "margin", "ci_low", "ci_high")

_Row = TypeVar("_Row")


@dataclass(frozen=True)
class TestedContrast:
    """`statistic` and `critical` are on the scale of t, and `p` and the interval allow for the rest of the family."""

    estimate: float
    cohens_d: Maybe
    se: Maybe
    statistic: Maybe
    df: Maybe
    p: Maybe
    critical: Maybe
    ci_low: Maybe
    ci_high: Maybe


@dataclass(frozen=True)
class Verdict(TestedContrast):
    """By a two-sided, single-step test that applies."""

    se: float
    statistic: float
    p: float
    critical: float
    ci_low: float
    ci_high: float
    significant: bool


@dataclass(frozen=True, kw_only=True)
class ContrastTest:
    """An error to divide by, and a way to allow for the family."""

    name: str
    method: procedures.Method
    own_error: bool = False
    independent_only: bool = False
    """Whether it is undefined for the paired errors of repeated measures."""

    def lacking(self, estimates: Estimates) -> Undefined | None:
        """Why it applies to no contrast of these estimates."""
        own = estimates.unpaired_own if self.independent_only else estimates.own
        needed = own if self.own_error else estimates.pooled.df
        return needed if isinstance(needed, Undefined) else None


SCHEFFE = ContrastTest(name="Scheffé", method=procedures.scheffe)
BROWN_FORSYTHE = ContrastTest(name="Brown-Forsythe", method=procedures.scheffe, own_error=True, independent_only=True)
HOTELLING = ContrastTest(name="Hotelling", method=procedures.hotelling, own_error=True)


def apply_test(
    contrasts: Contrasts, test: ContrastTest, alpha: float, alternative: str = "two-sided", null_value: float = 0.0
) -> Columns:
    """The fields of a `Verdict`, and `margin`: the smallest estimate that would pass. `weights` is (m, k)."""
    estimates, estimate = contrasts.estimates, contrasts.estimate
    scale = estimates.standardizer
    d = [scale] * len(estimate) if isinstance(scale, Undefined) else (estimate / scale.sd).tolist()
    columns: Columns = {"estimate": estimate.tolist(), "cohens_d": d}
    if (why := test.lacking(estimates)) is not None:
        return columns | {name: [why] * len(estimate) for name in _OF_THE_TEST}
    error = contrasts.own if test.own_error else contrasts.pooled
    se = np.sqrt(error.variance)
    t = (estimate - null_value) / se
    adjusted = test.method(
        procedures.TRatios(
            t=-t if alternative == "less" else t,
            df=error.df,
            alpha=alpha,
            weights=contrasts.weights,
            estimates=estimates,
            tails=2 if alternative == "two-sided" else 1,
        )
    )
    df = _KNOWN_VARIANCE if isinstance(error.df, float) and math.isinf(error.df) else error.df
    found = {"se": se, "statistic": t, "df": df, "p": adjusted.p, "significant": adjusted.p < alpha}
    found |= _limits(estimate, se, adjusted.critical, alternative)
    columns |= {name: _column(values, len(t)) for name, values in found.items()}
    for row in np.flatnonzero(np.isnan(se)):
        why = lacking_variance(estimates.labels, _own_variances(estimates), test.name, contrasts.weights[row] != 0)
        for name in _OF_THE_TEST:
            columns[name][row] = why
    return columns


def _column(values: Any, length: int) -> list[Any]:
    """From one value for each contrast, or one for them all."""
    listed = np.asarray(values).tolist()
    return listed if isinstance(listed, list) and len(listed) == length else np.ravel(values).tolist() * length


def _own_variances(estimates: Estimates) -> Floats:
    return np.ones(estimates.k) if isinstance(estimates.own, Undefined) else estimates.own.variances


def _limits(estimate: Floats, se: Floats, critical: Floats | None, alternative: str) -> dict[str, Any]:
    if critical is None:
        return dict.fromkeys(("critical", "margin"), NO_CRITICAL_VALUE) | dict.fromkeys(
            ("ci_low", "ci_high"), NO_INTERVAL
        )
    margin = critical * se
    return {
        "critical": -critical if alternative == "less" else critical,
        "margin": margin,
        "ci_low": _OPEN_END if alternative == "less" else estimate - margin,
        "ci_high": _OPEN_END if alternative == "greater" else estimate + margin,
    }


def rows_of(kind: type[_Row], columns: Mapping[str, Iterable[Any]]) -> tuple[_Row, ...]:
    """Fills each field from the column of its name, as unpickling would: a frozen class's `__init__` is far slower."""
    names, rows = _field_names(kind), []  # type: ignore[arg-type]
    for values in map(zip, repeat(names), zip(*(columns[name] for name in names), strict=False)):
        rows.append(row := object.__new__(kind))
        row.__dict__.update(values)
    return tuple(rows)


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def scaled(column: list[Maybe], factor: float) -> list[Maybe]:
    return [value if isinstance(value, Undefined) else value * factor for value in column]
