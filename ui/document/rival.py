"""When the maximum is not significant, is any other human-friendly comparison?"""

from dataclasses import dataclass, replace

from hfc_core.analysis.comparison import Comparison
from hfc_core.analysis.families import Family
from hfc_core.analysis.result import Analysis
from hfc_core.messages import Undefined

from .voice import Reading, Voice


@dataclass(frozen=True)
class Rival:
    comparison: Comparison
    test: Reading
    listed: bool


@dataclass(frozen=True)
class RivalSearch:
    found: Rival | None
    exhaustive: bool
    """Whether finding none shows that there is none."""


def find_rival(voice: Voice) -> RivalSearch:
    """The significant comparison with the smallest p under the leading test: a listed one, or else any."""
    analysis = voice.analysis
    if rival := _smallest_p(voice, analysis.barcikowski, listed=True):
        return RivalSearch(rival, True)
    # The list is usually filtered by Scheffé's p, which can miss what Brown-Forsythe's finds among precise groups.
    by_lead = replace(analysis.settings, rank_by="welch" if analysis.lead.unequal_variances else "ss")
    family = Analysis(analysis.dataset, replace(by_lead, list_alpha=voice.alpha, top=100)).barcikowski
    return RivalSearch(_smallest_p(voice, family, listed=False), family.listed_count is not None)


def _smallest_p(voice: Voice, family: Family, listed: bool) -> Rival | None:
    comparison = family.smallest_brown_forsythe_p if voice.analysis.lead.unequal_variances else family.smallest_p
    if isinstance(comparison, Undefined):
        return None
    test = voice.leading(comparison)
    return Rival(comparison, test, listed) if isinstance(test, Reading) and test.p < voice.alpha else None
