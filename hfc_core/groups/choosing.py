"""Which layout a table has, and which of its columns to use."""

from dataclasses import replace
from typing import get_args

from ..messages import InputError, Note
from ..table.model import Table
from ..table.wording import names, quoted
from .headings import suggests_group_names
from .options import GroupOptions, Layout
from .profiles import Profile, profile_columns
from .summary_columns import is_summary, summary_columns

_MOST_CODES = 100


class AmbiguousColumns(InputError):
    """Several columns could be the group or the outcome. The message lists them."""


def choose_columns(table: Table, options: GroupOptions = GroupOptions(), *, pick: bool = False) -> GroupOptions:
    """The options with the layout and its columns filled in."""
    return resolve(table, options, pick)[0]


def resolve(table: Table, options: GroupOptions, pick: bool) -> tuple[GroupOptions, list[Note]]:
    options = _with_exact_names(table, options)
    layout = options.layout or _implied_layout(table, options)
    if layout == "summary":
        return replace(options, layout=layout, group=None, outcome=None, columns=summary_columns(table, options)), []
    if layout == "wide" and options.columns:
        return replace(options, layout=layout, group=None, outcome=None), []
    if layout == "long" and options.group and options.outcome:
        return replace(options, layout=layout, columns=()), []
    profiles = profile_columns(table, options)
    if len(profiles) < 2:
        held = f"only one column with values ({quoted(profiles[0].name)})" if profiles else "no values"
        raise InputError(
            f"The data have {held}. A comparison needs a group column and a column of numbers, or a column for each "
            "group. If several values stand in one cell, choose the separator."
        )
    if layout == "wide" or (layout is None and _looks_wide(profiles)):
        return _choose_wide(profiles, options)
    return _choose_long(table, profiles, options, pick)


def _with_exact_names(table: Table, options: GroupOptions) -> GroupOptions:
    if options.layout not in (None, *get_args(Layout)):
        raise InputError(f"The layout must be long, wide or summary, not {quoted(str(options.layout))}.")
    if options.layout in ("wide", "summary"):
        options = replace(options, outcome=None, group=options.group if options.layout == "summary" else None)
    group, outcome = (None if name is None else table.column(name).name for name in (options.group, options.outcome))
    if group and group == outcome:
        raise InputError(f"{quoted(group)} cannot be both the group and the outcome. Choose two different columns.")
    columns = () if options.layout == "long" else tuple(table.column(name).name for name in options.columns)
    return replace(options, group=group, outcome=outcome, columns=columns)


def _implied_layout(table: Table, options: GroupOptions) -> Layout | None:
    if options.outcome:
        return "long"
    if is_summary(table):
        return "summary"
    return "long" if options.group else "wide" if options.columns else None


def _measures(profiles: list[Profile]) -> list[Profile]:
    """The columns of numbers that are not IDs, unless that would leave none."""
    numeric = [p for p in profiles if p.numeric]
    unnamed = [p for p in numeric if not p.named_identifier]
    if suggests_group_names([p.column.heading for p in unnamed]):
        return unnamed
    headed = any(p.column.heading for p in profiles)
    row_names = (
        profiles[0]
        if headed and not profiles[0].column.heading and not profiles[0].repeats and not profiles[0].fractional
        else None
    )
    return [p for p in unnamed if p.named_outcome or not (p.counts_rows or p is row_names)] or unnamed


def _looks_wide(profiles: list[Profile]) -> bool:
    measures = _measures(profiles)
    if len(measures) < 2 or any(p.declared and p.distinct > 1 for p in profiles):
        return False
    if any(not p.numeric and (p.named_group or _is_label(p)) for p in profiles):
        return False
    if suggests_group_names([p.column.heading for p in measures]):
        return True
    if sum(p.named_outcome for p in measures) == 1 or sum(p.named_group for p in measures) == 1:
        return not any(p.repeats or p.named_group for p in measures) and sum(p.named_outcome for p in measures) != 1
    if any(p.named_group and p.repeats for p in measures):
        return False
    longest = max(p.length for p in measures)
    codes = [p for p in measures if p.repeats and 1 < p.distinct <= _MOST_CODES and p.length == longest]
    if any(p.patterned for p in codes):
        return False
    # Columns of one outcome are alike, so a few whole numbers beside many varied ones are codes.
    varied = [p for p in measures if p.length >= 0.9 * longest]
    return not any(
        other.distinct >= 3 * p.distinct or (other.fractional and not p.fractional) for p in codes for other in varied
    )


def _is_label(profile: Profile) -> bool:
    """Text that repeats down most of the table."""
    mostly_unique = profile.distinct > 0.8 * profile.filled
    return (
        profile.distinct > 1
        and not mostly_unique
        and profile.coverage > 0.5
        and not (profile.dates or profile.named_identifier)
    )


def _choose_wide(profiles: list[Profile], options: GroupOptions) -> tuple[GroupOptions, list[Note]]:
    measures = _measures(profiles)
    if len(measures) < 2:
        found = f"only {quoted(measures[0].name)} holds" if measures else "no column holds"
        raise InputError(f"A column per group needs at least two columns of numbers, but {found} numbers.")
    chosen = tuple(p.name for p in measures)
    unused = [p.name for p in profiles if p.name not in chosen]
    text = f"Each of the columns {names(chosen)} was read as a group."
    if unused:
        text += f" Not used: {names(unused)}."
    paired = len({p.length for p in measures}) == 1
    if paired:
        text += " This is right only if the columns hold one outcome, measured on different people or things."
    doubtful = bool(unused) or (options.layout is None and (paired or not suggests_group_names(chosen)))
    return replace(options, layout="wide", group=None, outcome=None, columns=chosen), [Note(text, doubtful)]


def _choose_long(
    table: Table, profiles: list[Profile], options: GroupOptions, pick: bool
) -> tuple[GroupOptions, list[Note]]:
    free = [p for p in profiles if p.name not in (options.group, options.outcome)]
    outcomes = [] if options.outcome else _outcome_candidates(table, free)
    groups = [] if options.group else _group_candidates(table, free, outcomes)
    pairs = [
        (group, outcome)
        for group in [p.name for p in groups] or [options.group]
        for outcome in [p.name for p in outcomes] or [options.outcome]
        if group != outcome
    ]
    if not pairs:
        raise InputError(f"No column could be the group. The columns are {table.column_list()}.")
    chosen = replace(options, layout="long", group=pairs[0][0], outcome=pairs[0][1], columns=())
    text = f"{quoted(pairs[0][0] or '')} was taken as the group and {quoted(pairs[0][1] or '')} as the outcome"
    if len(pairs) == 1:
        by_values = bool(groups) and groups[0].numeric and not (groups[0].named_group or groups[0].declared)
        return chosen, [Note(f"{text}.", caution=by_values and not options.outcome)]
    if pick:
        return chosen, [Note(f"{text}, but other columns could be meant. Check the choice.", caution=True)]
    could = [
        f"the {role} could be {names(found, most=12).replace('” and “', '” or “')}"
        for role, found in (
            ("group", dict.fromkeys(g for g, _ in pairs if g)),
            ("outcome", dict.fromkeys(o for _, o in pairs if o)),
        )
        if len(found) > 1
    ]
    raise AmbiguousColumns(
        f"Several columns are plausible: {', and '.join(could)}. The columns are {table.column_list()}."
    )


def _outcome_candidates(table: Table, profiles: list[Profile]) -> list[Profile]:
    """Best first."""
    measures = _measures(profiles)
    if not measures:
        raise InputError(
            "No column holds numbers that could be the outcome: at least four fifths of its filled cells must be "
            f"numbers. The columns are {table.column_list()}."
        )
    varying = [p for p in measures if p.distinct > 1 or p.named_outcome] or measures
    return sorted(
        varying,
        key=lambda p: (
            p.named_group,
            p.declared,
            not p.named_outcome,
            p.patterned,
            p.coverage < 0.5,
            not p.fractional,
            p.repeats,
        ),
    )


def _group_candidates(table: Table, profiles: list[Profile], outcomes: list[Profile]) -> list[Profile]:
    """Best first. Where the only group is a column of codes, it is taken out of `outcomes`."""
    if len(outcomes) == 1:
        profiles = [p for p in profiles if p is not outcomes[0]]
    labels = [p for p in profiles if not p.numeric and (_is_label(p) or (p.named_group and p.distinct > 1))]
    codes = [
        p
        for p in profiles
        if p.numeric
        and p.distinct > 1
        and (p.repeats or p.declared or (p.named_group and p.distinct < p.filled))
        and not p.named_identifier
    ]
    usable = [p for p in labels + codes if p.distinct <= _MOST_CODES and (p.coverage > 0.5 or p.named_group)]
    if not any(p in labels for p in usable):
        for sign in ("named_group", "declared", "patterned"):
            marked = [p for p in usable if getattr(p, sign)]
            if marked:
                usable = marked if len(outcomes) == 2 and len(marked) == 1 else usable
                break
    if usable:
        return sorted(
            usable,
            key=lambda p: (
                not p.named_group,
                p.named_outcome,
                p.numeric and not p.declared,
                not p.patterned,
                p.distinct == 2,
            ),
        )
    # Nothing looks like groups. The likeliest column is tried, so that the refusal can say what is wrong with it.
    fallback = [p for p in profiles if p.named_group or p.repeats or not p.numeric]
    if not fallback:
        raise InputError(
            f"No column could be the group: none repeats its values. The columns are {table.column_list()}. "
            "If each column is a group, choose the wide layout."
        )
    return [min(fallback, key=lambda p: (not p.named_group, p.named_identifier or p.dates, p.numeric, p.distinct))]
