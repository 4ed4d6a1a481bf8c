"""Each kind of sentence, against numbers from R or from a hand-checkable design."""

import re

import numpy as np
import pytest
from scipy import stats

from tests.datasets import analysed, reference_case, scores_csv
from ui.document.anova import anova_blocks
from ui.document.apa import results_paragraph
from ui.document.chart import tick_lines
from ui.document.finding import finding
from ui.document.lesson import STARTING_MEANS, lesson_blocks
from ui.document.model import Paragraph
from ui.document.pairwise import pairwise_blocks
from ui.document.voice import Voice


def said(analysis):
    return finding(Voice(analysis)).text


def test_a_significant_comparison():
    assert said(reference_case("chick_weights")[0]) == (
        "The average weight is 136.78 higher for sunflower and casein taken together (326.25) than for horsebean and "
        "linseed (189.47), with a 95% confidence interval from 81.09 to 192.46. This comparison accounts for 93% of "
        "the variation between the groups, and is statistically significant by the Scheffé test (p < .001)."
    )


def test_the_tests_disagree_and_another_comparison_passes():
    text = said(reference_case("poster_four_groups")[0])
    assert "8.00 higher for groups 1 and 3" in text
    assert "from −0.002 to 16.00" in text
    assert "is not statistically significant by the Brown-Forsythe test (p = .0501)" in text
    assert "the Scheffé test, which assumes equal variances, disagrees (p = .039)" in text
    assert text.endswith("group 1 against groups 2, 3 and 4, a difference of 7.47 (p = .010).")


def test_forcing_the_leading_test_changes_the_verdict_and_the_interval():
    text = said(reference_case("poster_four_groups", lead="scheffe")[0])
    assert "from 0.31 to 15.69" in text
    assert "is statistically significant by the Scheffé test (p = .039)" in text
    assert "does not assume equal variances, disagrees (p = .0501)" in text


def test_only_the_anova_is_significant():
    # In R the ANOVA's p is .0285 and the best comparison's .0387.
    text = said(reference_case("poster_four_groups", lead="scheffe", alpha=0.03)[0])
    assert "is not statistically significant by the Scheffé test (p = .039)" in text
    assert "is significant (Fisher's F, p = .029), but no human-friendly comparison passes the Scheffé test" in text


def test_a_significant_comparison_outside_the_list_is_named():
    # G2 against G1 has t = 2 / √(2 / 20) = 6.3 by its own variances, but G3's swamps the pooled one.
    analysis = analysed(scores_csv([10, 12, 14], [1, 1, 12], 20))
    assert analysis.barcikowski.listed_count == 0
    assert said(analysis).endswith(
        "A comparison outside the list is significant by the Brown-Forsythe test: group G2 against group G1, "
        "a difference of 2.00 (p < .001)."
    )


def test_numbered_groups_keep_their_columns_name():
    assert "higher for dose 2 (6.00) than for dose 0.5" in said(analysed(b"dose,y\n0.5,1.5\n0.5,2.5\n2,5.5\n2,6.5\n"))


def test_the_anova_tab_says_when_fisher_and_welch_disagree():
    # In R, Welch's p is .008 and Fisher's .029.
    text = anova_blocks(reference_case("poster_four_groups", alpha=0.01)[0])[0].text
    assert "p = .008); Fisher's F, which assumes equal variances, disagrees (p = .029)." in text


def test_the_paragraph_and_the_finding_say_when_the_other_anova_disagrees():
    # In R, Welch's p is .008 and Fisher's .029.
    analysis = reference_case("poster_four_groups", lead="scheffe", alpha=0.01)[0]
    text = results_paragraph(Voice(analysis)).text
    assert "the means did not differ significantly" in text
    assert re.search(r"Welch's test, which does not assume equal variances, was significant, F\(3, .*p = .008", text)
    assert "(Fisher's F, p = .029; Welch's F disagrees, p = .008)" in said(analysis)


def test_a_survey_question_is_quoted():
    content = b"g,How well did you sleep?\nA,1.5\nA,2.5\nB,5.5\nB,6.5\n"
    assert said(analysed(content)).startswith("The average value of “How well did you sleep?” is 4.00 higher")


def test_long_labels_leave_every_plotted_pair_its_own_name():
    labels = [
        f"Cognitive behavioural therapy {kind} with usual care from the GP" for kind in ("alone", "daily", "mixed")
    ]
    blocks = pairwise_blocks(analysed(scores_csv([1, 2, 3], 1, 5, labels)))
    plot = next(block for block in blocks if getattr(block, "key", "") == "pair_intervals")
    shown = {tuple(tick_lines(name)) for _, name in plot.chart.y.ticks}
    assert len(shown) == 3
    assert all(second.startswith("− ") for _, second in shown)


def test_nothing_is_significant():
    # F = 10 × (1 + 0 + 1) / 2 / 25 = 0.4 on 2 and 27 df.
    text = said(analysed(scores_csv([10, 11, 12], 5, 10)))
    assert f"not significant either (Fisher's F, p = {stats.f.sf(0.4, 2, 27):.3f}".replace("0.", ".") in text
    assert "does not show that the groups are the same" in text


def test_equal_means():
    assert (
        said(analysed(b"g,y\nA,1\nA,3\nB,0\nB,4\n"))
        == "All group means are equal, so no comparison shows a difference."
    )


def test_two_groups_have_no_share():
    text = said(analysed(scores_csv([10, 14], 2, 12, labels=["Control", "Drug"])))
    assert "4.00 higher for Drug (14.00) than for Control (10.00)" in text
    assert "This difference is statistically significant" in text


def test_a_leading_test_that_is_undefined_is_not_given_a_verdict():
    text = said(analysed(b"g,y\nA,1\nA,2\nA,3\nB,2\nB,3\nB,5\nC,30\n", lead="brown_forsythe"))
    assert "significant by the Scheffé test" in text
    assert "Brown-Forsythe test, which would lead, is not defined" in text


@pytest.mark.parametrize("seed", range(40))
def test_the_finding_is_short_modest_and_true_to_the_tables(seed):
    random = np.random.default_rng(seed)
    k = int(random.integers(2, 7))
    content = scores_csv(random.normal(50, 3, k), random.uniform(3, 12, k), random.integers(5, 25, k), seed=seed)
    analysis = analysed(content, rank_by=["ss", "ssq", "welch"][seed % 3])
    text, best = said(analysis), analysis.maximum.barcikowski
    test = best.brown_forsythe if analysis.lead.test == "brown_forsythe" else best
    numbers = [float(n.replace("−", "-")) for n in re.findall(r"−?\d+\.\d+", text)]
    estimate, high, low, *interval = numbers[:5]
    assert [estimate, *interval] == pytest.approx([best.estimate, test.ci_low, test.ci_high], abs=0.00501)
    assert high - low == pytest.approx(estimate, abs=0.0151)
    assert ("is statistically significant" in text) == (test.p < 0.05) == (interval[0] > 0)
    assert len(re.findall(r"\.(?: [A-Z]|$)", text)) in (2, 3)
    assert not re.search(r"cause|effect of|leads to|due to|are equal|similar", text)


def test_the_apa_paragraph():
    paragraph = results_paragraph(Voice(reference_case("poster_four_groups")[0]))
    for piece in (
        "one-way Welch ANOVA compared the mean score across 4 groups (N = 40)",
        "differed significantly, F(3, 18.35) = 5.29, p = .008, η² = .22, ω² = .15",
        "indicated unequal variances, F(3, 32) = 5.93, p = .002",
        "by 8.00, simultaneous 95% CI [−0.002, 16.00], d = 0.96",
        "not significant by the Brown-Forsythe test, F(3, 19.91) = 3.10, p = .0501",
    ):
        assert piece in paragraph.text
    assert {part.text for part in paragraph.parts if not isinstance(part, str)} == {"N", "F", "p", "d"}


@pytest.mark.parametrize("name", ["plant_growth", "paper_figure_10", "poster_four_groups"])
def test_every_f_in_the_apa_paragraph_yields_its_p(name):
    text = results_paragraph(Voice(reference_case(name)[0])).text
    tests = re.findall(r"F\((\d+), ([\d.]+)\) = ([\d.]+), p = (\.\d+)", text)
    assert len(tests) >= 3
    for df1, df2, ratio, p in (map(float, test) for test in tests):
        assert stats.f.sf(ratio + 0.005, df1, df2) - 0.0006 <= p <= stats.f.sf(ratio - 0.005, df1, df2) + 0.0006


def test_the_verdict_on_the_assumptions():
    text = anova_blocks(reference_case("poster_four_groups")[0])[0].text
    assert text == (
        "The means differ significantly (Welch's F(3, 18.35) = 5.29, p = .008). The variances differ "
        "(zero-correction Levene, p = .002). Normality is not rejected (Shapiro-Wilk by group)."
    )


def test_a_significant_anova_with_no_pair_points_to_the_comparison():
    text = pairwise_blocks(analysed(scores_csv([60, 61, 70, 71], 10, 10, labels=list("ABCD"))))[0].text
    assert text.startswith("None of 6 pairs tested differs significantly by Tukey-Kramer")
    assert "groups C and D against groups A and B is significant" in text


def test_the_lesson_starts_with_the_puzzle_and_follows_the_means():
    def prose(means):
        return " ".join(block.text for block in lesson_blocks(means) if isinstance(block, Paragraph))

    # F = 10 × 2 × (5.5² + 4.5²) / 3 / 100.
    assert "ANOVA is significant (F = 3.37, p = .029), and Tukey's test finds none" in prose(STARTING_MEANS.values())
    assert "20.00 higher for Reread (80.00)" in prose([80, 60, 60, 60])
    assert "All group means are equal" in prose([60] * 4)
