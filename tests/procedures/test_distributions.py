import csv
import math

import numpy as np
import pytest
from scipy import stats

from hfc_core.statistics.distributions import dunnett, maximum_modulus, studentized_range

from .examples import FILES

DFS = np.array([1, 1.3, 2, 4.7, 30, 1e3, 1e6, 1e9])
TAILS = list(csv.DictReader((FILES / "tails.csv").read_text().splitlines()))


def distribution(name, parameter):
    first, *rest = map(int, parameter.split())
    if name == "dunnett":
        return dunnett(first, tuple(rest))
    return {"range": studentized_range, "modulus": maximum_modulus}[name](first)


@pytest.mark.parametrize("row", TAILS, ids=lambda row: " ".join(list(row.values())[:4]))
def test_tail_and_quantile_match_mpmath(row):
    t, df, tail = (float(row[key]) for key in ("t", "df", "tail"))
    ours = distribution(row["distribution"], row["parameter"])
    assert ours.tail(t, df) == pytest.approx(tail, rel=1e-9, abs=0)
    if tail < 0.9:
        assert ours.critical(tail, df) == pytest.approx(t, rel=1e-9)


@pytest.mark.parametrize(("means", "df", "q"), [(3, 1, 20), (3, 2.5, 0.3), (5, 12, 4.5), (8, 57.3, 5), (40, 300, 5.5)])
def test_range_matches_scipy(means, df, q):
    expected = stats.studentized_range.sf(q, means, df)
    assert studentized_range(means).tail(q / math.sqrt(2), df) == pytest.approx(expected, rel=1e-7)


def test_dunnett_matches_scipys_multivariate_t():
    control, others, t, df = 6, np.array([4, 9, 20]), 2.4, 35
    shared = np.sqrt(others / (others + control))
    correlation = np.outer(shared, shared) + np.diag(1 - shared**2)
    inside = stats.multivariate_t(shape=correlation, df=df).cdf(
        [t] * 3, lower_limit=[-t] * 3, maxpts=200_000, random_state=1
    )
    assert dunnett(control, tuple(others)).tail(t, df) == pytest.approx(1 - inside, abs=2e-5)


@pytest.mark.parametrize(
    "single", [studentized_range(2), maximum_modulus(1), dunnett(7, (7,)), dunnett(1, (10**6,)), dunnett(10**6, (1,))]
)
def test_one_comparison_is_students_t(single):
    t = np.geomspace(1e-6, 35, 80)[:, None]
    np.testing.assert_allclose(single.tail(t, DFS), 2 * stats.t.sf(t, DFS), rtol=1e-9)
    np.testing.assert_allclose(single.tail(1e40, 3), 2 * stats.t.sf(1e40, 3), rtol=1e-9)


def test_dunnett_with_a_huge_control_is_the_maximum_modulus():
    t = np.linspace(0, 9, 40)[:, None]
    np.testing.assert_allclose(dunnett(1e12, (3,) * 9).tail(t, DFS), maximum_modulus(9).tail(t, DFS), rtol=1e-9)


@pytest.mark.parametrize("alpha", [0.999, 0.5, 0.05, 1e-6, 1e-30])
@pytest.mark.parametrize("many", [studentized_range(100), maximum_modulus(4950), dunnett(1, (50,) * 99)])
def test_the_critical_value_has_tail_alpha(many, alpha):
    np.testing.assert_allclose(many.tail(many.critical(alpha, DFS), DFS), alpha, rtol=1e-9)


def test_many_critical_values_at_once_equal_those_found_singly():
    df, many = np.geomspace(1, 1e5, 700)[::-1], studentized_range(100)
    singly = [many.critical(0.05, one) for one in df[::37]]
    np.testing.assert_allclose(many.critical(0.05, df)[::37], singly, rtol=1e-11)


def test_the_ends_and_missing_values():
    tails = studentized_range(5).tail([0, np.inf, np.nan, 2], [3, 3, 3, np.nan])
    np.testing.assert_allclose(tails, [1, 0, np.nan, np.nan], atol=1e-11)
    assert np.isnan(studentized_range(5).critical(0.05, [np.nan])).all()
