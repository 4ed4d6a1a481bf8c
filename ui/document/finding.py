"""The finding in two or three sentences that a first-year student can read."""

from hfc_core.analysis.comparison import Comparison
from hfc_core.messages import Undefined

from .model import Paragraph, Styled
from .numbers import percent
from .rival import find_rival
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
    article = "an" if voice.confidence.startswith("8") else "a"
    return (
        f"The average {voice.outcome_in_prose} is ",
        Styled(f"{scale.bound_text(best.estimate)} higher", "bold"),
        " for ",
        Styled(voice.side(best.high), "bold"),
        f"{together} ({scale.text(high)}) than for ",
        Styled(voice.side(best.low), "bold"),
        f" ({scale.text(low)}), with {article} {voice.confidence} confidence interval from "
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
    other = voice.dissenting_test
    dissent = f"; {other.name} disagrees, {voice.p_is(other.p)}" if other else ""
    anova = f"({overall.name}, {voice.p_is(overall.p)}{dissent})"
    if isinstance(leading, Reading) and leading.p < voice.alpha:
        return "" if overall.p < voice.alpha else f"The overall ANOVA, however, is not significant {anova}."
    search = find_rival(voice)
    if rival := search.found:
        comparison = rival.comparison
        which = "Another listed comparison" if rival.listed else "A comparison outside the list"
        return (
            f"{which} is significant by the {rival.test.test} test: {voice.side(comparison.high)} against "
            f"{voice.side(comparison.low)}, a difference of {voice.scale.bound_text(comparison.estimate)} "
            f"({voice.p_is(rival.test.p)})."
        )
    if isinstance(leading, Undefined):
        return ""
    if overall.p >= voice.alpha:
        return (
            f"The overall ANOVA is not significant {'either ' if best.p >= voice.alpha else ''}{anova}, so a gap like "
            "this could be chance; that does not show that the groups are the same."
        )
    none = "no human-friendly comparison" if search.exhaustive else "none of the best human-friendly comparisons"
    uneven = ": it takes Scheffé's uneven weights, shown below" * (voice.analysis.lead.test == "scheffe")
    return f"The overall ANOVA is significant {anova}, but {none} passes the {voice.lead_name} test{uneven}."
