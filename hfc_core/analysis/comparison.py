"""One comparison with its estimate, effect sizes, the papers' two tests and the finding's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import compress
from typing import ClassVar

import numpy as np

from ..arrays import Floats
from ..messages import Undefined
from ..statistics.contrasts import Contrasts
from ..statistics.estimates import Estimates
from ..statistics.tails import SMALLEST_P
from .finding_test import FindingTest
from .named_numbers import ByLevel, FQuantiles, NamedNumbers
from .tested import BROWN_FORSYTHE, SCHEFFE, Columns, Maybe, TestedContrast, Verdict, apply_test, rows_of

EQUAL_MEANS = Undefined("All group means are equal, so no comparison shows a difference.")
UNRANKED = Undefined(
    "No comparison of this family shows a difference that has a Brown-Forsythe statistic to rank by. "
    "Rank by share instead."
)
NOT_COVERED = Undefined("A calibrated test covers only a plain average of some groups against that of others.")
_NOT_JUDGED = Undefined("The finding's test was not asked for.")
_GROUP_OF_ONE = Undefined(
    "The Brown-Forsythe test needs each group's own variance, and this comparison includes a group of one observation."
)
_ONLY_CONSTANT = Undefined("The Brown-Forsythe test needs some variation, and no group in this comparison varies.")


@dataclass(frozen=True, kw_only=True)
class BrownForsythe:
    """The statistic is t². `critical` is for it, and is k − 1 times `f_quantile`. Both are keyed as `LEVELS`."""

    statistic: float
    df: float
    p: float
    ci_low: float
    ci_high: float
    critical: Mapping[str, float]
    f_quantile: Mapping[str, float]
    f_ratio: float


@dataclass(frozen=True)
class Comparison(TestedContrast):
    """`p` and the interval are Scheffé's. `high` and `low` name the groups with positive and negative weights."""

    KEY_ORDER: ClassVar = "coefficients high low estimate ci_low ci_high p cohens_d share ssq brown_forsythe"

    coefficients: Mapping[str, float]
    high: tuple[str, ...]
    low: tuple[str, ...]
    high_mean: float
    low_mean: float
    """Each side's average, weighted as the comparison weighs it."""
    f_ratio: Maybe
    """Scheffé's, on k − 1 and `df`."""
    share: Maybe
    """Undefined only when all means are equal, so never in a comparison that the search found."""
    ssq: Maybe
    brown_forsythe: BrownForsythe | Undefined
    verdict: Verdict | Undefined
    """By the finding's test."""


def evaluate(
    estimates: Estimates, weights: Floats, alpha: float, judge: FindingTest | None = None
) -> tuple[Comparison, ...]:
    """Tests each row of `weights`, (m, k), with its sign and scale as given."""
    contrasts, df = Contrasts(weights, estimates), estimates.pooled.df
    unpooled = [df] * len(weights) if isinstance(df, Undefined) else None
    tested = cache(partial(apply_test, contrasts, alpha=alpha))  # The judge may be one of the papers' two tests.
    columns = {
        **tested(SCHEFFE),
        **described(contrasts),
        "f_ratio": unpooled or (contrasts.pooled.t_squared / (estimates.k - 1)).tolist(),
        "ssq": unpooled or contrasts.ssq.tolist(),
        "brown_forsythe": _brown_forsythe(contrasts, tested(BROWN_FORSYTHE)),
        "verdict": verdicts(weights, judge, tested(judge.test)) if judge else [_NOT_JUDGED] * len(weights),
    }
    return rows_of(Comparison, columns)


def described(contrasts: Contrasts) -> Columns:
    """The fields of a `Comparison` that no test changes."""
    weights, estimates = contrasts.weights, contrasts.estimates
    places = {label: place for place, label in enumerate(estimates.labels)}
    high, low = np.maximum(weights, 0), np.maximum(-weights, 0)
    return {
        "coefficients": [NamedNumbers(places, row) for row in (weights + 0.0).tolist()],
        "high": [tuple(compress(estimates.labels, row)) for row in (weights > 0).tolist()],
        "low": [tuple(compress(estimates.labels, row)) for row in (weights < 0).tolist()],
        "high_mean": (high @ estimates.values / high.sum(axis=1) + estimates.origin).tolist(),
        "low_mean": (low @ estimates.values / low.sum(axis=1) + estimates.origin).tolist(),
        "share": [EQUAL_MEANS if math.isnan(share) else share for share in contrasts.share.tolist()],
    }


def are_plain_averages(weights: Floats) -> list[bool]:
    """For each row, whether all the weights on each side are equal."""
    sides = np.stack([np.maximum(weights, 0), np.maximum(-weights, 0)])
    plain = ((sides == 0) | (sides >= (1 - 1e-9) * sides.max(axis=-1, keepdims=True))).all(axis=(0, 2))
    return np.asarray(plain).tolist()  # type: ignore[no-any-return]


def verdicts(weights: Floats, judge: FindingTest, tested: Columns) -> list[Verdict | Undefined]:
    """`tested` is what the judge's test gave for these weights."""
    p_values = [p if isinstance(p, Undefined) else max(p, SMALLEST_P) for p in tested["p"]]
    covered = are_plain_averages(weights) if judge.null else [True] * len(weights)
    rows = zip(rows_of(Verdict, tested | {"p": p_values}), p_values, covered, strict=True)
    return [p if isinstance(p, Undefined) else row if plain else NOT_COVERED for row, p, plain in rows]


def _brown_forsythe(contrasts: Contrasts, tested: Columns) -> list[BrownForsythe | Undefined]:
    own, df1 = contrasts.estimates.unpaired_own, contrasts.estimates.k - 1
    if isinstance(own, Undefined):
        return [own] * len(contrasts.weights)
    t_squared = contrasts.own.t_squared
    quantiles, every = FQuantiles(df1, np.asarray(contrasts.own.df)), range(len(t_squared))
    columns = tested | {
        "statistic": t_squared.tolist(),
        "critical": [ByLevel(quantiles, row, df1) for row in every],
        "f_quantile": [ByLevel(quantiles, row, 1) for row in every],
        "f_ratio": (t_squared / df1).tolist(),
    }
    rows: list[BrownForsythe | Undefined] = list(rows_of(BrownForsythe, columns))
    for row in np.flatnonzero(np.isnan(t_squared)):
        has_single = contrasts.weights[row, np.isnan(own.variances)].any()
        rows[row] = _GROUP_OF_ONE if has_single else _ONLY_CONSTANT
    return rows
