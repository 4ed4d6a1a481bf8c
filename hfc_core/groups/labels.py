"""Which labels name the same group, and in what order the groups come."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from ..messages import InputError, Note
from ..table.spelling import is_error, number_in, spell, tidy
from ..table.wording import counted, names, quoted
from .options import GroupOptions

# Narrower than for numbers: None, null, Na (sodium) and ND (North Dakota) are all names.
_MISSING = frozenset(
    {"", ".", "..", "?", "-", "--", "–", "—", "NA", "na", "N/A", "n/a", "N/a", "N.A.", "n.a.", "<NA>", "NaN", "nan"}
    | {"NAN", "\\N", "missing", "Missing", "MISSING", "(missing)", "(blank)"}
)
_DOUBTFUL = frozenset({"NULL", "-9", "-99", "-999", "99", "999", "9999"})
_WHOLE = re.compile(r"(-?\d+)(?:[.,]0{1,2}|[.,]0{4,}|\.000)?")
_SPACE = re.compile(r"(?<!\d) | (?!\d)")


def is_missing_label(label: str, labels: Iterable[str] = ()) -> bool:
    """A dash is a name where other labels show that signs are in use: − and +."""
    if label in ("-", "--", "–") and any(other in ("+", "++") for other in labels):
        return False
    return label in _MISSING or is_error(label)


def merge_labels(counts: Mapping[str, int], merge_case: bool | None) -> tuple[dict[str, str], list[Note]]:
    """The group for each spelling, given how many rows have it."""
    groups = {label: label for label in counts}
    notes: list[Note] = []
    wholes = [_WHOLE.fullmatch(label) for label in counts]
    if all(wholes):
        groups = {found[0]: found[1] for found in wholes if found}
        twins = [spellings for spellings in _families(counts, groups.__getitem__) if len(spellings) > 1]
        notes += [Note(f"The codes {names(spellings)} were read as one group.", True) for spellings in twins]
    for spellings in _families(_totals(counts, groups), lambda label: _SPACE.sub("", label)):
        if len(spellings) > 1:
            groups = _redirect(groups, spellings[1:], spellings[0])
            notes.append(Note(f"{names(spellings)} differ only in spacing, and were read as one group.", True))
    totals = _totals(counts, groups)
    for spellings in _families(totals, lambda label: _SPACE.sub("", label).casefold()):
        strays = _strays(spellings, totals, merge_case)
        if strays:
            groups = _redirect(groups, strays, spellings[0])
            rows = counted(sum(totals[stray] for stray in strays), "row")
            text = f"{names(strays)} ({rows}) was read as {quoted(spellings[0])}. To keep them apart, turn off merging by case."
            notes.append(Note(text, caution=True))
        apart = [label for label in spellings if label not in strays]
        if len(apart) > 1:
            text = (
                f"{names(apart)} differ only in letter case, and were kept apart. If they are one group, merge by case."
            )
            notes.append(Note(text, caution=merge_case is None))
    return groups, notes


def _strays(spellings: list[str], totals: Mapping[str, int], merge_case: bool | None) -> list[str]:
    if merge_case is not None:
        return spellings[1:] if merge_case else []
    most = totals[spellings[0]]
    strays = [
        label for label in spellings[1:] if totals[label] < most and (totals[label] <= 2 or 10 * totals[label] < most)
    ]
    # Beside two well-filled spellings, case has a meaning, and a third may be a rare genotype.
    return strays if len(strays) == len(spellings) - 1 else []


def _totals(counts: Mapping[str, int], groups: Mapping[str, str]) -> dict[str, int]:
    totals: dict[str, int] = defaultdict(int)
    for label, count in counts.items():
        totals[groups[label]] += count
    return totals


def _families(counts: Mapping[str, int], key: Callable[[str], str]) -> list[list[str]]:
    """Labels with the same key, the most frequent first."""
    families = defaultdict(list)
    for label in counts:
        families[key(label)].append(label)
    return [sorted(family, key=lambda label: -counts[label]) for family in families.values()]


def _redirect(groups: Mapping[str, str], old: Sequence[str], new: str) -> dict[str, str]:
    return {label: new if group in old else group for label, group in groups.items()}


def doubts_about(sizes: Mapping[str, int]) -> list[Note]:
    """Groups that look like a misspelling of another, or like a missing value."""
    notes = []
    labels = list(sizes)
    for at, first in enumerate(labels):
        for second in labels[at + 1 :]:
            small, large = sorted((first, second), key=sizes.__getitem__)
            rare = sizes[small] <= max(2, sizes[large] / 10) and sizes[small] < sizes[large]
            if _look_alike(small, large, rare):
                text = f"{quoted(small)} and {quoted(large)} look alike, but were kept apart. If they are one group, give them one name."
                notes.append(Note(text, caution=True))
    highest = max((abs(number_in(label) or 0) for label in labels if label not in _DOUBTFUL), default=0)
    for label in _DOUBTFUL.intersection(labels):
        if label == "NULL" or label.startswith("-") or float(label) > 5 * highest:
            notes.append(
                Note(
                    f"{quoted(label)} was read as a group. If it marks a missing value, declare it as a missing code.",
                    True,
                )
            )
    return notes[:10]


def _look_alike(first: str, second: str, rare: bool) -> bool:
    if _SPACE.sub("", first).casefold() == _SPACE.sub("", second).casefold():
        return False  # merging has spoken of these
    if number_in(first) is not None and number_in(second) is not None:
        return spell(first) == spell(second) or first.replace(",", ".") == second.replace(",", ".")
    one, other = _skeleton(first), _skeleton(second)
    if one == other:
        return bool(one)
    if not rare or min(len(one), len(other)) < 3 or re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    return first[:-1].strip() != second[:-1].strip() or " " not in first if _one_slip_apart(one, other) else False


def _skeleton(label: str) -> str:
    """Letters, digits and the signs that carry meaning, without accents or case."""
    plain = unicodedata.normalize("NFKD", label[:100]).casefold()
    return re.sub(r"[\u0300-\u036f\s_'’\"]|(?<=\w)[-–.](?=[^\W\d])|(?<=[^\W\d])[-–.](?=\d)|[.,;]$", "", plain)


def _one_slip_apart(one: str, other: str) -> bool:
    """One letter added, dropped or changed, or two swapped."""
    at = next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
    one, other = one[at:], other[at:]
    return one[1:] in (other, other[1:]) or one == other[1:] or one[1::-1] + one[2:] == other


def natural_order(labels: Sequence[str], declared: Sequence[str] = ()) -> list[str]:
    """Declared order, else numeric order if every label is a number, else the order given."""
    if declared:
        rank = {label: at for at, label in reversed(list(enumerate(declared)))}
        return sorted(labels, key=lambda label: rank.get(label, len(declared)))
    if all((found := spell(label)) and not found.unit for label in labels):
        return sorted(labels, key=lambda label: number_in(label) or 0.0)
    return list(labels)


def arrange(labels: Sequence[str], options: GroupOptions) -> dict[str, list[str]]:
    """Each final group's name, in order, with the labels that it takes in. Giving two groups one name joins them."""
    left_out = {find_label(label, labels, "leave out") for label in options.leave_out}
    renamed = {find_label(old, labels, "rename"): tidy(new) for old, new in options.rename}
    if not all(renamed.values()):
        raise InputError("A group cannot be renamed to a blank. Give it a name.")
    first = [find_label(label, labels, "put in order") for label in options.order]
    arranged: dict[str, list[str]] = {}
    for label in dict.fromkeys([*first, *labels]):
        if label not in left_out:
            arranged.setdefault(renamed.get(label, label), []).append(label)
    return arranged


def find_label(wanted: str, labels: Sequence[str], action: str) -> str:
    if tidy(wanted) in labels:
        return tidy(wanted)
    alike = [label for label in labels if label.casefold() == tidy(wanted).casefold()]
    if len(alike) != 1:
        raise InputError(f"There is no group {quoted(wanted)} to {action}. The groups are {names(labels, most=30)}.")
    return alike[0]
