"""The finding in two or three sentences that a first-year student can read."""

from hfc_core.analysis.comparison import Comparison
from hfc_core.messages import Undefined

from .model import Paragraph, Styled
from .numbers import percent
from .voice import Reading, Voice, reading


def finding(voice: Voice) -> Paragraph:
    best = voice.analysis.maximum.barcikowski
    if isinstance(best, Undefined):
        return Paragraph((best.reason,), "finding")
    leading = voice.leading(best)
    shown = leading if isinstance(leading, Reading) else Reading("Scheffé", best.p, best.ci_low, best.ci_high)
    rest = [_strength(voice, best, leading), _qualification(voice, best, leading)]
    return Paragraph((*_difference(voice, best, shown), *(f" {text}" for text in rest if text)), "finding")


def _difference(voice: Voice, best: Comparison, shown: Reading) -> tuple[str | Styled, ...]:
    scale = voice.scale
    high, low = voice.side_averages(best)
    together = " taken together" if len(best.high) > 1 else ""
    return (
        f"The average {voice.outcome} is ",
        Styled(f"{scale.bound_text(best.estimate)} higher", "bold"),
        " for ",
        Styled(voice.side(best.high), "bold"),
        f"{together} ({scale.text(high)}) than for ",
        Styled(voice.side(best.low), "bold"),
        f" ({scale.text(low)}), with a {voice.confidence} confidence interval from "
        f"{scale.bound_text(shown.ci_low)} to {scale.bound_text(shown.ci_high)}.",
    )


def _strength(voice: Voice, best: Comparison, leading: Reading | Undefined) -> str:
    subject = "This difference"
    if len(voice.data.labels) > 2 and isinstance(best.share, float):
        subject = f"This comparison accounts for {percent(best.share)} of the variation between the groups, and"
    if isinstance(leading, Undefined):
        return (
            f"{subject} {_is(best.p < voice.alpha)} statistically significant by the Scheffé test "
            f"({voice.p_is(best.p)}); the Brown-Forsythe test, which would lead, is not defined for it."
        )
    passes = leading.p < voice.alpha
    text = f"{subject} {_is(passes)} statistically significant by the {leading.test} test ({voice.p_is(leading.p)})"
    other = reading(best, "scheffe" if voice.analysis.lead.unequal_variances else "brown_forsythe")
    if isinstance(other, Reading) and (other.p < voice.alpha) != passes:
        assumes = "assumes" if voice.analysis.lead.unequal_variances else "does not assume"
        text += f"; the {other.test} test, which {assumes} equal variances, disagrees ({voice.p_is(other.p)})"
    return text + "."


def _is(true: bool) -> str:
    return "is" if true else "is not"


def _qualification(voice: Voice, best: Comparison, leading: Reading | Undefined) -> str:
    overall = voice.overall_test
    anova = f"({overall.name}, {voice.p_is(overall.p)})"
    if isinstance(leading, Reading) and leading.p < voice.alpha:
        return "" if overall.p < voice.alpha else f"The overall ANOVA, however, is not significant {anova}."
    if rival := strongest_listed(voice):
        comparison, test = rival
        return (
            f"Another listed comparison is significant by the {test.test} test: {voice.side(comparison.high)} against "
            f"{voice.side(comparison.low)}, a difference of {voice.scale.bound_text(comparison.estimate)} "
            f"({voice.p_is(test.p)})."
        )
    if isinstance(leading, Undefined):
        return ""
    if overall.p >= voice.alpha:
        return (
            f"The overall ANOVA is not significant {'either ' if best.p >= voice.alpha else ''}{anova}, so a gap like "
            "this could be chance; that does not show that the groups are the same."
        )
    if _no_comparison_passes(voice):
        return (
            f"The overall ANOVA is significant {anova}, but no human-friendly comparison is: it takes Scheffé's "
            "uneven weights, shown below, to reach significance."
        )
    return f"The overall ANOVA is significant {anova}, but no comparison in the list below is."


def strongest_listed(voice: Voice) -> tuple[Comparison, Reading] | None:
    """The listed comparison with the smallest p under the leading test, if it is significant."""
    family = voice.analysis.barcikowski
    comparison = family.smallest_brown_forsythe_p if voice.analysis.lead.unequal_variances else family.smallest_p
    if isinstance(comparison, Undefined):
        return None
    test = voice.leading(comparison)
    return (comparison, test) if isinstance(test, Reading) and test.p < voice.alpha else None


def _no_comparison_passes(voice: Voice) -> bool:
    """Whether the maximum's failure is known to hold for the whole family, and not for the list alone."""
    analysis = voice.analysis
    return not analysis.lead.unequal_variances and analysis.settings.rank_by == "ss" and analysis.barcikowski.proven
