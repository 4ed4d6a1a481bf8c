"""Reading the numbers and group labels in a typed contrast. Nothing is ever evaluated."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

from ..messages import InputError

_MINUS, _VULGAR = "-−–—", "¼-¾⅐-⅞"
# The lengths are bounded because Fraction("1e999999999") would build the whole integer.
_DECIMAL = r"(?:[0-9]{1,30}(?:\.[0-9]{0,30})?|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?"
_NUMBER = re.compile(
    rf"(?P<sign>[{_MINUS}+]?)(?:(?P<whole>[0-9]{{0,30}})(?P<vulgar>[{_VULGAR}])|(?P<top>{_DECIMAL})(?:[/⁄](?P<bottom>{_DECIMAL}))?)"
)
_ASSIGNED = re.compile(rf"\s*=\s*((?:[{_MINUS}+]\s*)?[^\s,;=/]+(?:\s*/\s*[^\s,;=]+)?)(?:\s*[,;]\s*|\s+|$)")
_JOINED = re.compile(r"(\s+(?:vs\.?|versus)\s+)|\s*,\s*and\s+|\s*[,;+&]\s*|\s+and\s+|$", re.IGNORECASE)
VERSUS = re.compile(r"\s(?:vs\.?|versus)\s", re.IGNORECASE)

# Places where a label could end. Only labels that overlap in very many ways make more, and take long to follow.
_MOST_DIVISIONS = 400

# Each label in the order typed, with what follows it: its weight, the word "vs", or nothing.
Reading = tuple[tuple[str, str], ...]


def as_number(text: str) -> Fraction | None:
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    if match["vulgar"]:
        size = int(match["whole"] or 0) + Fraction(unicodedata.numeric(match["vulgar"])).limit_denominator(10)
    elif bottom := Fraction(match["bottom"] or 1):
        size = Fraction(match["top"]) / bottom
    else:
        return None
    return size if match["sign"] in ("", "+") else -size


def read_weight(text: str) -> Fraction:
    number = as_number("".join(text.split()))
    if number is None:
        raise InputError(f"“{_shortened(text)}” cannot be read as a weight. Use numbers such as 1, -0.5 or 1/3.")
    return number


def read_weights(text: str) -> list[Fraction]:
    """Numbers separated by commas, semicolons or spaces. Between semicolons, a comma is a decimal mark."""
    if bracketed := re.fullmatch(r"c?\((.*)\)|\[(.*)\]", text):
        text = bracketed[1] or bracketed[2] or ""
    if ";" in text:
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
    text = re.sub(rf"(?<=[{_MINUS}+/]) | (?=/)", "", " ".join(text.split()))
    return [read_weight(part) for part in re.split(r"[ ,;]", text) if part]


def read_assignments(text: str, labels: Sequence[str]) -> Reading:
    return _read_labels(text, labels, _ASSIGNED, "A=1/2, B=1/2, C=-1")


def read_sides(text: str, labels: Sequence[str]) -> tuple[list[str], list[str]]:
    reading = _read_labels(text, labels, _JOINED, "A, B vs C")
    breaks = [place + 1 for place, (_, follower) in enumerate(reading) if follower]
    if len(breaks) != 1:
        raise InputError("Write “vs” once, between the two sides, as in “A, B vs C”.")
    names = [label for label, _ in reading]
    return names[: breaks[0]], names[breaks[0] :]


def _read_labels(text: str, labels: Sequence[str], follower: re.Pattern[str], example: str) -> Reading:
    """A label may hold any punctuation, so every way to divide the text into known labels is followed."""
    spellings = _spellings(labels)
    readings: dict[int, list[Reading]] = {0: [()]}
    for start in range(len(text)):
        if len(readings) > _MOST_DIVISIONS:
            break
        # Two readings are enough to show an ambiguity, and one with more labels than groups is already wrong.
        so_far = [reading for reading in readings.get(start, [])[:2] if len(reading) <= len(labels)]
        for label, spelling in spellings if so_far else ():
            if (name := spelling.match(text, start)) and (after := follower.match(text, name.end())):
                readings.setdefault(after.end(), []).extend((*reading, (label, after[1] or "")) for reading in so_far)
    complete = readings.get(len(text), [])
    if len(complete) > 1 or len(readings) > _MOST_DIVISIONS:
        raise InputError("That can be read as different sets of groups. Put each group's label in double quotes.")
    if not complete:
        raise InputError(
            f"The contrast cannot be read from “{_shortened(text[max(readings) :])}” on. Write it like “{example}”, "
            f"naming each group at most once. The groups are: {_shortened(', '.join(labels), 300)}."
        )
    return complete[0]


def _spellings(labels: Sequence[str]) -> list[tuple[str, re.Pattern[str]]]:
    """Bare or in quotes; capitals matter only if they tell two groups apart."""
    flags = re.IGNORECASE if len({label.casefold() for label in labels}) == len(labels) else re.NOFLAG
    return [
        (label, re.compile(re.escape(form), flags))
        for label in labels
        for form in {label, f'"{label}"', f"“{label}”", f"'{label}'", '"' + label.replace('"', '""') + '"'}
        if form == label or form not in labels
    ]


def _shortened(text: str, most: int = 40) -> str:
    return text if len(text) <= most else f"{text[:most]}…"
