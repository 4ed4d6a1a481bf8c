"""The calibrated Welch test, against R and against plain null draws that share no code with it."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hfc_core.search.welch_null import welch_null

from ..comparisons.designs import all_weights
from .designs import analysed, crossed, one_way, repeated, with_covariate

FILES = Path(__file__).parent / "files"
DRAWS = 20_000


def parts_of(estimates):
    own = estimates.own
    if not hasattr(own, "roots"):
        return np.array([np.diag(row) for row in np.diag(own.variances)])
    return np.array([root.T @ root for root in np.split(own.roots, own.starts[1:])])


def smallest_raw_ps(estimates, random):
    weights, parts, df = all_weights(estimates.k), parts_of(estimates), estimates.own.df
    means = random.multivariate_normal(np.zeros(estimates.k), parts.sum(axis=0), DRAWS)
    if estimates.kind == "repeated_means":
        covariances = stats.wishart(df[0], parts[0] / df[0]).rvs(DRAWS, random_state=random)
        added = np.einsum("ck,dkl,cl->dc", weights, covariances, weights)[..., None]
    else:
        scales = random.chisquare(df, (DRAWS, 1, len(df))) / df
        added = np.einsum("ck,gkl,cl->cg", weights, parts, weights) * scales
    variance = added.sum(axis=-1)
    t = np.abs(means @ weights.T) / np.sqrt(variance)
    return 2 * stats.t.sf(t, variance**2 / (added**2 / df).sum(axis=-1)).min(axis=1)


@pytest.mark.parametrize("name", ["small_and_noisy", "eight_unequal"])
def test_the_finding_is_rs(name):
    """R took 60,000 or more plain draws."""
    expected = json.loads((FILES / f"{name}.json").read_text())["expect"]["finding"]
    found = analysed(pd.read_csv(FILES / f"{name}.csv")).to_dict()["finding"]
    assert (found["test"], found["coefficients"]) == (expected["test"], expected["coefficients"])
    for key in ("estimate", "se", "df"):
        assert found[key] == pytest.approx(expected[key], rel=1e-8)
    for key in ("p", "family_p"):
        assert found[key] == pytest.approx(expected[key], rel=0.05, abs=0.002)
    assert found["ci_high"] - found["estimate"] == pytest.approx(expected["ci_high"] - expected["estimate"], rel=0.03)


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda random: one_way([3, 5, 30], [20, 10, 5], random), {}),
        (lambda random: one_way([9, 14, 20], [1, 3, 2], random), {"compare": "trimmed"}),
        (lambda random: with_covariate(4, random), {"covariates": ["before"]}),
        (lambda random: crossed(3, 2, random), {"factors": ["kind"]}),
        (lambda random: repeated(9, 4, random), {"subject": "person"}),
    ],
    ids=["one-way", "trimmed", "covariate", "factor", "repeated"],
)
def test_the_null_distribution_is_that_of_plain_draws(make, options):
    random = np.random.default_rng(1)
    analysis = analysed(make(random), **options)
    null, smallest = analysis.finding_test.null, smallest_raw_ps(analysis.estimates, random)
    assert null.p_error(0.05) <= 0.002
    for alpha in (0.01, 0.05, 0.3):
        error = np.hypot(null.p_error(alpha), (alpha * (1 - alpha) / DRAWS) ** 0.5)
        assert (smallest < null.threshold(alpha)).mean() == pytest.approx(alpha, abs=3.5 * error)


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda random: one_way([4, 9, 9, 20], [3, 1, 2, 1], random), {}),
        (lambda random: one_way([6] * 12, 1, random), {}),
        (lambda random: crossed(3, 2, random), {"factors": ["kind"], "covariates": ["before"]}),
        (lambda random: repeated(10, 4, random), {"subject": "person"}),
    ],
    ids=["one-way", "twelve", "linear", "repeated"],
)
@pytest.mark.parametrize("test", ["calibrated_welch", "calibrated"])
def test_the_order_of_rows_and_the_units_do_not_matter(make, options, test):
    frame = make(np.random.default_rng(2))
    shuffled = frame.sample(frac=1, random_state=3).assign(score=lambda rows: rows["score"] * 1e-6)
    first, second = (analysed(rows, test=test, **options).finding for rows in (frame, shuffled))
    assert dict(first.coefficients) == dict(second.coefficients)
    assert (second.p, second.family_p, second.ci_low * 1e6) == pytest.approx((first.p, first.family_p, first.ci_low))


@pytest.mark.parametrize("test", ["calibrated_welch", "calibrated", "paper"])
def test_the_interval_touches_zero_at_p(test):
    frame = one_way([5, 10, 20, 12], [3, 2, 1, 2], np.random.default_rng(4))
    frame.loc[frame["group"] == "G02", "score"] += 2.5
    p = analysed(frame, test=test).finding.p
    assert 1e-6 < p < 0.5
    assert analysed(frame, test=test, alpha=p).finding.ci_low == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("test", ["calibrated_welch", "calibrated", "paper"])
def test_p_is_never_zero_and_never_below_the_raw_p(test):
    frame = one_way([30] * 4, 1, np.random.default_rng(5))
    ps = []
    for shift in (1, 2, 5, 1e3, 1e9):
        found = analysed(frame.assign(score=frame["score"] + shift * (frame["group"] == "G00")), test=test).finding
        assert found.p > 2 * stats.t.sf(found.statistic, found.df)
        ps.append(found.p)
    assert ps == sorted(ps, reverse=True)
    assert ps[-1] > 0


def test_two_groups_get_a_t_test():
    frame = one_way([6, 15], [3, 1], np.random.default_rng(6))
    a, b = (rows["score"] for _, rows in frame.groupby("group"))
    assert analysed(frame).finding.p == pytest.approx(stats.ttest_ind(a, b, equal_var=False).pvalue)
    assert analysed(frame, test="calibrated").finding.p == pytest.approx(stats.ttest_ind(a, b).pvalue)
    pairs = repeated(5, 2, np.random.default_rng(6))
    a, b = (rows["score"] for _, rows in pairs.groupby("group"))
    assert analysed(pairs, subject="person").finding.p == pytest.approx(stats.ttest_rel(a, b).pvalue)


def test_another_comparison_is_named_when_only_it_is_significant():
    frame = one_way([4, 40, 40], [30, 1, 1], np.random.default_rng(7))
    frame["score"] += frame["group"].map({"G00": 60, "G01": 1.5, "G02": 0})
    frame["score"] -= (frame["group"] == "G00") * (frame["score"][:4].mean() - 65)
    found = analysed(frame).finding
    assert "G00" in found.high
    assert not found.significant
    assert (found.other.high, found.other.low, found.other.p) == (("G01",), ("G02",), found.family_p)
    assert found.other.significant


@pytest.mark.parametrize(
    ("make", "options", "test", "said"),
    [
        (lambda random: one_way([2, 10, 10], 1, random), {}, "calibrated", "fewer than 3"),
        (lambda random: repeated(7, 6, random), {"subject": "person"}, "calibrated", "too few subjects"),
        (lambda random: one_way([10] * 21, 1, random), {"top": 1}, "brown_forsythe", "up to 20"),
        (lambda random: one_way([4] * 41, 1, random), {"top": 1}, "calibrated", "fewer than 10"),
        (lambda random: repeated(20, 11, random), {"subject": "person"}, "hotelling", "up to 10"),
    ],
)
def test_the_design_decides_a_fallback_and_says_so(make, options, test, said):
    analysis = analysed(make(np.random.default_rng(8)), **options)
    assert analysis.finding.test == test
    assert any(said in note.text and note.caution == (test == "calibrated") for note in analysis.notes)


@pytest.mark.parametrize(
    ("options", "test", "overall"),
    [
        ({}, "calibrated_welch", "welch"),
        ({"test": "calibrated"}, "calibrated", "fisher"),
        ({"lead": "scheffe"}, "paper", "welch"),
    ],
)
def test_one_overall_test_goes_with_the_finding(options, test, overall):
    analysis = analysed(one_way([8, 9, 10], 1, np.random.default_rng(9)), **options)
    assert (analysis.finding.test, analysis.finding.overall) == (test, getattr(analysis.omnibus, overall))


def test_a_finished_analysis_can_be_sent_to_another_process():
    analysis = analysed(crossed(3, 2, np.random.default_rng(10)), factors=["kind"])
    whole = analysis.to_dict()
    assert pickle.loads(pickle.dumps(analysis)).to_dict() == whole


@pytest.mark.parametrize("sizes", [[30] * 7, [4] * 6, [3, 50, 6, 30, 10, 100]], ids=str)
def test_leaving_out_weak_comparisons_does_not_change_the_null_distribution(sizes, monkeypatch):
    frame = one_way(sizes, np.arange(1, len(sizes) + 1), np.random.default_rng(3))
    estimates = analysed(frame).estimates
    pruned = welch_null(estimates)
    monkeypatch.setattr("hfc_core.search.welch_draws._MOST_RIVALS", -1)
    assert pruned.adjusted == pytest.approx(welch_null(estimates).adjusted, rel=1e-6)
