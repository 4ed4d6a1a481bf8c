"""Tests of the user's own contrasts, planned or post hoc."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..arrays import Floats
from ..messages import InputError, Undefined, require_choice
from ..rows.groups import LARGEST_VALUE
from ..statistics import procedures
from ..statistics.contrasts import Contrasts
from ..statistics.estimates import Estimates, MatrixParts
from .catalog import ratio_name
from .tested import BROWN_FORSYTHE, HOTELLING, SCHEFFE, Columns, ContrastTest, Maybe, Verdict, apply_test, rows_of
from .weights import UserContrast, from_weights

MOST_CONTRASTS = 200
ALTERNATIVES = ("two-sided", "greater", "less")
_NO_SHARE = Undefined("The means are all equal, so there is no variation between groups to share.")


@dataclass(frozen=True)
class ContrastMethod:
    name: str
    description: str
    adjust: procedures.Method


_PLANNED = "For contrasts chosen before seeing the data."
METHODS = {
    "none": ContrastMethod(
        "Unadjusted", f"{_PLANNED} Each has its own α risk of a false finding.", procedures.unadjusted
    ),
    "bonferroni": ContrastMethod("Bonferroni", f"{_PLANNED} α is divided among them.", procedures.bonferroni),
    "holm": ContrastMethod("Holm", f"{_PLANNED} More powerful than Bonferroni, without intervals.", procedures.holm),
    "hochberg": ContrastMethod("Hochberg", f"{_PLANNED} A little more powerful than Holm.", procedures.hochberg),
    "scheffe": ContrastMethod(
        "Scheffé",
        "For contrasts suggested by the data (post hoc). α covers every contrast that you could have chosen.",
        procedures.scheffe,
    ),
}


@dataclass(frozen=True)
class ContrastResult(Verdict):
    """`statistic` is t against the null value. The effect size, sum of squares and share ignore the null value."""

    KEY_ORDER: ClassVar = (
        "name coefficients estimate sum_of_squares share cohens_d se statistic df p significant critical ci_low ci_high"
    )

    name: str
    coefficients: dict[str, float]
    sum_of_squares: Maybe
    share: Maybe


@dataclass(frozen=True)
class ContrastTable:
    """`orthogonal_pairs` holds positions in `rows`. Shares add up only when `all_orthogonal`."""

    method: str
    name: str
    welch: bool
    alternative: str
    null_value: float
    alpha: float
    rows: tuple[ContrastResult, ...]
    orthogonal_pairs: tuple[tuple[int, int], ...]
    all_orthogonal: bool


def evaluate_contrasts(
    estimates: Estimates,
    contrasts: Sequence[UserContrast],
    *,
    alpha: float,
    method: str = "bonferroni",
    welch: bool = False,
    alternative: str = "two-sided",
    null_value: float = 0.0,
) -> ContrastTable:
    """`method` is a key of `METHODS`. "scheffe" with `welch` is the Brown-Forsythe test."""
    check_choices(len(contrasts), method, alternative, null_value)
    checked = [from_weights(contrast.weights, estimates.labels, contrast.name) for contrast in contrasts]
    weights = np.array([list(contrast.weights.values()) for contrast in checked]).reshape(-1, estimates.k)
    test, rows = _test(estimates, method, welch), Contrasts(weights, estimates)
    pairs = _orthogonal_pairs(weights, estimates)
    return ContrastTable(
        method=method,
        name=test.name,
        welch=welch,
        alternative=alternative,
        null_value=null_value,
        alpha=alpha,
        rows=_rows(checked, rows, apply_test(rows, test, alpha, alternative, null_value)) if checked else (),
        orthogonal_pairs=pairs,
        all_orthogonal=len(pairs) == math.comb(len(checked), 2),
    )


def check_choices(count: int, method: str, alternative: str, null_value: float) -> None:
    if count > MOST_CONTRASTS:
        raise InputError(f"At most {MOST_CONTRASTS} contrasts can be tested together, and there are {count}.")
    require_choice("way to test contrasts", method, tuple(METHODS))
    if alternative not in ALTERNATIVES:
        raise InputError(f"“{alternative}” is not an alternative. Choose one of: {', '.join(ALTERNATIVES)}.")
    if method == "scheffe" and alternative != "two-sided":
        raise InputError("A post hoc test is two-sided, since the data suggested the direction too. Choose two-sided.")
    if not abs(null_value) <= LARGEST_VALUE:
        raise InputError(f"The null value must be a number between −{LARGEST_VALUE:g} and {LARGEST_VALUE:g}.")


def _test(estimates: Estimates, method: str, welch: bool) -> ContrastTest:
    if method != "scheffe":
        name = f"{METHODS[method].name} ({ratio_name(estimates, welch)})"
        return ContrastTest(name=name, method=METHODS[method].adjust, own_error=welch)
    if not welch:
        return SCHEFFE
    own = estimates.own
    # Hotelling's T² needs at least as many subjects as contrasts.
    if isinstance(own, MatrixParts) and own.wishart and own.df[0] >= estimates.k - 1:
        return HOTELLING
    return BROWN_FORSYTHE


def _rows(named: list[UserContrast], contrasts: Contrasts, columns: Columns) -> tuple[ContrastResult, ...]:
    df = contrasts.estimates.pooled.df
    columns["name"], columns["coefficients"] = [each.name for each in named], [each.weights for each in named]
    columns["sum_of_squares"] = [df] * len(named) if isinstance(df, Undefined) else contrasts.sum_of_squares.tolist()
    columns["share"] = [_NO_SHARE if math.isnan(share) else share for share in contrasts.share.tolist()]
    return rows_of(ContrastResult, columns)


def _orthogonal_pairs(weights: Floats, estimates: Estimates) -> tuple[tuple[int, int], ...]:
    """Two contrasts are orthogonal when their estimates are uncorrelated: for plain means, when Σ cᵢdᵢ/nᵢ = 0."""
    covariance = weights @ estimates.pooled.matrix @ weights.T
    scale = np.sqrt(np.diag(covariance))
    orthogonal = np.abs(covariance) <= 1e-9 * np.outer(scale, scale)
    return tuple((first, second) for first, second in np.argwhere(np.triu(orthogonal, 1)).tolist())
