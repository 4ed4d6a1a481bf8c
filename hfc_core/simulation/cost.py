"""An estimate of how long a simulation takes, so that a server can refuse one that is too large."""

from ..search.calibration import LARGEST_UNEQUAL
from .design import Condition, Rules

# Seconds on one core, fitted roughly to the timings that `benchmarks.simulation` prints.
_PER_VALUE = {"normal": 40e-9, "uniform": 30e-9, "skewed": 110e-9}
_PER_VALUE_FOR_ASSUMPTIONS = 350e-9
_PER_GROUP = 1e-6


def work(condition: Condition, rules: Rules, replications: int) -> float:
    """Roughly the seconds on one core. It is a formula, so the same request always gets the same answer."""
    k, equal_sizes = len(condition.sizes), len(set(condition.sizes)) == 1
    per_value = _PER_VALUE[condition.shape]
    if rules.assumptions and not rules.paper_only:
        per_value += _PER_VALUE_FOR_ASSUMPTIONS
    easy_search = rules.rank_by == "ssq" or (rules.rank_by == "ss" and equal_sizes)
    per_sample = per_value * sum(condition.sizes) + _PER_GROUP * k + _search(k, easy_search)
    calibrated = rules.calibrated and not rules.paper_only
    return replications * per_sample + (_calibration(k, equal_sizes) if calibrated else 0.0)


def _calibration(k: int, equal_sizes: bool) -> float:
    if equal_sizes:
        return 0.015 * k
    return min(2.0, 12_000 * _search(k, easy=False)) if k <= LARGEST_UNEQUAL else 0.0


def _search(k: int, easy: bool) -> float:
    """Up to nine groups the whole family is scored; beyond that it is searched."""
    if k <= 9:
        return 1.5e-9 * 3.0**k
    return float(60e-6 + 10e-9 * k**3 if easy else 150e-6 + 70e-9 * k**3)
