"""Whether a table of observations has a row for each, or a column for each group."""

from .headings import suggests_group_names
from .options import Layout
from .profiles import MOST_CODES, Profile, measures_among


def plausible_layouts(profiles: list[Profile]) -> tuple[Layout, ...]:
    """Best first. More than one means that the cells alone cannot tell."""
    measures = measures_among(profiles)
    if _could_be_bare_summary(profiles):
        return ("summary", "wide")
    if len(measures) < 2 or any(p.holds_labels or (p.declared and p.distinct > 1) for p in profiles):
        return ("long",)
    if any(p.named_group and not p.numeric for p in profiles):
        return ("long",)
    longest = max(p.length for p in measures)
    full = [p for p in measures if p.length >= 0.9 * longest]
    codes = [p for p in full if p.holds_codes and p.distinct <= MOST_CODES]
    unlike = [p for p in codes if any(_is_unlike(p, other) for other in full)]
    if suggests_group_names([p.column.heading for p in measures]):
        return ("long",) if len(measures) == 2 and any(p.patterned and p.span[0] <= 1 for p in unlike) else ("wide",)
    if (
        (_headed_as_long(measures) and (codes or full == measures))
        or unlike
        or (len(full) > 1 and any(p.patterned for p in codes))
    ):
        return ("long",)
    if len(full) == len(measures) == 2 and any(p.span[0] in (0, 1) for p in codes) and full[0].span != full[1].span:
        return ("long", "wide")
    return ("wide",)


def _headed_as_long(measures: list[Profile]) -> bool:
    """One column, and not each of them, is headed as the outcome, or as the group."""
    groups = [p for p in measures if p.named_group]
    coded = any(p.repeats or p.holds_codes for p in groups) and len(groups) < len(measures)
    return coded or sum(p.named_outcome for p in measures) == 1


def _is_unlike(codes: Profile, other: Profile) -> bool:
    """Columns of one outcome resemble each other, so a few values beside many varied ones are codes."""
    counting = codes.span[0] in (0, 1) and not codes.fractional
    if counting or codes.patterned:
        return other.distinct >= 3 * codes.distinct or (other.fractional and not codes.fractional)
    return other.distinct >= 4 * codes.distinct


def _could_be_bare_summary(profiles: list[Profile]) -> bool:
    """Name, n, mean and SD without a header look just like a name and three groups."""
    if len(profiles) != 4 or any(p.column.heading for p in profiles):
        return False
    name, size, mean, spread = profiles
    statistics = size.numeric and mean.numeric and spread.numeric and size.span[0] >= 1 and spread.span[0] >= 0
    return statistics and not size.fractional and name.distinct == name.filled <= MOST_CODES and not name.fractional
