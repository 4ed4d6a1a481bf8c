"""Groups that were kept apart, but look like a misspelling of another or like a missing value."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import combinations

from ..messages import Note
from ..table.spelling import number_in, spell
from ..table.wording import quoted
from .labels import is_stray, unspaced

_CODES = ("NULL", "-9", "-99", "-999", "99", "999", "9999")
_MOST_NOTES = 10
# Accents, spaces, quotes, a hyphen or point that joins words, and a last point or comma.
_ORNAMENTS = re.compile(r"[\u0300-\u036f\s_'’\"]|(?<=\w)[-–.](?=[^\W\d])|(?<=[^\W\d])[-–.](?=\d)|[.,;]$")


def doubts_about(sizes: Mapping[str, int]) -> list[Note]:
    notes = []
    for small, large in combinations(sorted(sizes, key=sizes.__getitem__), 2):
        if _look_alike(small, large, sizes[small] < sizes[large] and is_stray(sizes[small], sizes[large])):
            text = f"{quoted(small)} and {quoted(large)} look alike, but were kept apart."
            notes.append(Note(f"{text} If they are one group, give them one name.", caution=True))
    highest = max((abs(number_in(label) or 0) for label in sizes if label not in _CODES), default=0)
    for label in _CODES:
        if label in sizes and (not label.isdigit() or int(label) > 5 * highest):
            text = f"{quoted(label)} was read as a group. If it marks a missing value, declare it as a missing code."
            notes.append(Note(text, caution=True))
    return notes[:_MOST_NOTES]


def _look_alike(first: str, second: str, rare: bool) -> bool:
    if unspaced(first).casefold() == unspaced(second).casefold():
        return False  # merging has spoken of these
    if (value := number_in(first)) is not None and number_in(second) is not None:
        return value == number_in(second) and len({found.unit for found in (spell(first), spell(second)) if found}) == 1
    one, other = (_ORNAMENTS.sub("", unicodedata.normalize("NFKD", text[:100]).casefold()) for text in (first, second))
    if one == other:
        return bool(one)
    if not rare or min(len(one), len(other)) < 3:
        return False
    numbered_apart = re.findall(r"\d+", one) != re.findall(r"\d+", other)
    lettered_apart = first[:-1] == second[:-1] and first[-2:-1] == " "
    return not (numbered_apart or lettered_apart) and _one_slip_apart(one, other)


def _one_slip_apart(one: str, other: str) -> bool:
    """One letter added, dropped or changed, or two swapped."""
    at = next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
    one, other = one[at:], other[at:]
    return one[1:] in (other, other[1:]) or one == other[1:] or one[1::-1] + one[2:] == other
