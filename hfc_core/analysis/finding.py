"""The finding: the best human-friendly comparison under one test, and what that test says of the whole family."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ..messages import Undefined
from ..models import Model
from ..search.calibration import Calibration
from ..search.scores import Ranking, Signs
from ..search.strongest import Strongest, largest_share, smallest_own_p
from ..search.welch_null import WelchNull
from ..statistics.contrasts import Contrasts
from ..statistics.estimates import Estimates
from ..statistics.named import ChiSquaredTest, FTest
from .comparison import EQUAL_MEANS, UNRANKED, described, verdicts
from .finding_test import FindingTest
from .searching import LabelOrder, Search
from .tested import Maybe, Verdict, apply_test


@dataclass(frozen=True)
class JudgedComparison(Verdict):
    """A comparison by the finding's test. Under a log, the ratios are of geometric means; otherwise they are None."""

    coefficients: Mapping[str, float]
    high: tuple[str, ...]
    low: tuple[str, ...]
    high_mean: float
    low_mean: float
    share: Maybe
    ratio: float | None
    ratio_ci_low: float | None
    ratio_ci_high: float | None


@dataclass(frozen=True)
class Finding(JudgedComparison):
    """The Barcikowski maximum."""

    KEY_ORDER: ClassVar = "test name coefficients high low"

    test: str
    name: str
    """Reads before the word “test”."""
    unequal_variances: bool
    alpha: float
    p_error: float
    """The sampling error of `p`; zero where nothing is sampled."""
    family_p: float
    """The smallest p of any human-friendly comparison, which tests the whole family."""
    exhaustive: bool
    """Whether `family_p` is proven to be the smallest."""
    other: JudgedComparison | None
    """Where the maximum is not significant and another comparison is, the one with the smallest p."""
    overall: FTest | ChiSquaredTest
    standardizer: str | Undefined

    @property
    def announced(self) -> JudgedComparison:
        """The comparison that a summary should name."""
        return self.other or self


def overall_test(model: Model, test: FindingTest) -> FTest | ChiSquaredTest:
    """The one test that all the means are equal which goes with the finding. The papers recommend Welch's."""
    allows_unequal = test.key == "paper" or test.test.own_error
    tests = (model.overall, model.omnibus.welch if allows_unequal else None, model.omnibus.fisher)
    return next(found for found in tests if isinstance(found, FTest | ChiSquaredTest))


def finding(
    model: Model, search: Search, test: FindingTest, *, alpha: float, rank_by: Ranking, logged: bool
) -> Finding | Undefined:
    estimates, order = model.estimates, LabelOrder.of(model.estimates)
    if not len(search.selection.best):
        return UNRANKED if estimates.deviations.any() else EQUAL_MEANS
    strongest = _strongest(order.estimates, search, test, rank_by)
    signs = np.concatenate([search.selection.best[:1], strongest.signs])
    contrasts = Contrasts(order.weights(signs), estimates)
    found, sides = verdicts(contrasts.weights, test, apply_test(contrasts, test.test, alpha)), described(contrasts)
    if isinstance(found[0], Undefined):
        return found[0]
    best, *rest = (
        vars(verdict) | {name: column[row] for name, column in sides.items()} | _ratios(verdict, logged)
        for row, verdict in enumerate(found)
        if isinstance(verdict, Verdict)
    )
    smallest = min([best, *rest], key=lambda judged: judged["p"])
    scale = estimates.standardizer
    return Finding(
        **best,
        test=test.key,
        name=test.test.name,
        unequal_variances=test.test.own_error,
        alpha=alpha,
        p_error=_p_error(test, best["p"], best["statistic"]),
        family_p=smallest["p"],
        exhaustive=strongest.proven,
        other=JudgedComparison(**smallest) if smallest["significant"] and not best["significant"] else None,
        overall=overall_test(model, test),
        standardizer=scale if isinstance(scale, Undefined) else scale.name,
    )


def _strongest(estimates: Estimates, search: Search, test: FindingTest, rank_by: Ranking) -> Strongest:
    if test.test.own_error:
        known: Signs = np.concatenate([search.selection.best, search.selection.listed])
        return smallest_own_p(estimates, 1 if test.null else estimates.k - 1, known)
    return Strongest(search.selection.best[:1], search.proven) if rank_by == "ss" else largest_share(estimates)


def _ratios(verdict: Verdict, logged: bool) -> dict[str, Any]:
    differences = {"ratio": verdict.estimate, "ratio_ci_low": verdict.ci_low, "ratio_ci_high": verdict.ci_high}
    return {name: ratio_of(difference) if logged else None for name, difference in differences.items()}


def ratio_of(difference: Maybe) -> float | None:
    """From a difference of logs."""
    if isinstance(difference, Undefined):
        return None
    return math.exp(difference) if difference < 700 else math.inf


def _p_error(test: FindingTest, p: float, t: float) -> float:
    if isinstance(test.null, WelchNull):
        return test.null.p_error(p)
    return test.null.p_error(t) if isinstance(test.null, Calibration) else 0.0
